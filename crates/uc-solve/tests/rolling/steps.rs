//! Stretches that are solved apart, and joined.

use std::ops::ControlFlow;

use fastrand::Rng;
use uc_solve::model::check::check;
use uc_solve::model::{Case, StartupTier, Status, Storage};
use uc_solve::rolling::{Outcome, Run, Step, Windows};
use uc_solve::{Options, SolveError};

use crate::{assert_near, options, roll, states, systems, unit};

type Request<'a> = (&'a Case, Windows, &'a Options);

fn step(request: Request, position: usize, from: [Option<&Step>; 2]) -> Result<Step, SolveError> {
    Step::solve(request, position, from, |_| ControlFlow::Continue(()))
}

/// Solves a stretch from window `first` on, and then the run up to where it meets that. Gives the
/// joined run, and that window.
fn joined(request: Request, first: usize) -> (Outcome, Option<usize>) {
    let mut run = Run::new(request.0, request.1, request.2).unwrap();
    let (mut steps, mut met) = (vec![None; run.windows()], None);
    for start in [first, 0] {
        let mut before: Option<Step> = None;
        for (position, other) in steps.iter_mut().enumerate().skip(start) {
            let solved = step(request, position, [before.as_ref(), other.as_ref()]).unwrap();
            met = solved.has_met().then_some(position);
            (*other, before) = (Some(solved.clone()), Some(solved.clone()));
            if solved.has_met() || !solved.has_schedule() {
                break;
            }
        }
    }
    for step in steps.into_iter().flatten() {
        let is_last = !step.has_schedule();
        step.join(&mut run).unwrap();
        if is_last {
            break;
        }
    }
    (run.finish().unwrap(), met)
}

/// Days of four periods, with a peaker that pays more for a start after ten periods off.
fn days(count: usize) -> Case {
    let mut peaker = unit("peaker", 10.0, 60.0, 50.0);
    peaker.no_load_cost = 500.0;
    peaker.startup_tiers = vec![StartupTier { after_h: 10.0, cost: 700.0 }];
    let mut demand = vec![60.0; 4 * count];
    (demand[3], demand[4 * count - 2]) = (130.0, 130.0);
    Case::new(vec![unit("base", 20.0, 100.0, 10.0), peaker], demand)
}

#[test]
fn states_meet_only_once_no_rule_tells_them_apart() {
    // The stretch takes the peaker to be off for long. In the run that is so after period 14.
    let (outcome, met) = joined((&days(6), Windows::new(4, 2), &options()), 1);
    assert_eq!((met, outcome.solution.status), (Some(3), Status::Optimal));
    assert_eq!(outcome.solution.cost, roll(&days(6), 4, 2).solution.cost);
    let kept: f64 = outcome.solution.horizons.iter().filter_map(|it| it.kept_cost).sum();
    assert_near(kept, outcome.solution.cost.unwrap());
}

#[test]
fn a_run_is_steered_to_the_stretch_only_within_the_gap() {
    // The run keeps `old` on for its start-up cost. The stretch guesses that both are on.
    let (mut old, mut new) = (unit("old", 50.0, 100.0, 10.1), unit("new", 50.0, 100.0, 10.0));
    (old.initial_h, old.startup_cost, new.startup_cost) = (Some(9.0), 100.0, 100.0);
    let case = Case::new(vec![old, new], vec![60.0; 16]);
    for (gap, meeting, on) in [(0.05, Some(1), "0000"), (0.001, None, "1111")] {
        let mut options = options();
        options.gap = gap;
        let (outcome, met) = joined((&case, Windows::new(4, 2), &options), 1);
        assert_eq!((met, &states(&outcome, 0)[12..]), (meeting, on));
        assert!(outcome.solution.horizons.iter().all(|window| window.gap().unwrap() <= gap));
    }
}

#[test]
fn a_store_is_steered_to_the_energy_that_the_stretch_has() {
    let mut case = Case::new(vec![unit("base", 0.0, 100.0, 10.0)], vec![50.0; 24]);
    case.storage.push(Storage::new("idle", 100.0, 20.0, 20.0));
    case.storage[0].initial_mwh = 30.0;
    let (outcome, met) = joined((&case, Windows::new(4, 4), &options()), 2);
    assert_eq!(met, Some(2));
    assert_near(outcome.solution.cost.unwrap(), 24.0 * 500.0);
}

#[test]
fn a_joined_run_keeps_every_rule_and_proves_every_window() {
    let (mut options, mut meetings) = (options(), 0);
    options.gap = 0.02;
    for seed in 0..40 {
        let case = systems::case(&mut Rng::with_seed(seed));
        let windows = Windows::new(3, 2);
        if Run::new(&case, windows, &options).is_err() {
            continue;
        }
        let (Outcome { case, solution, .. }, met) = joined((&case, windows, &options), 1);
        if let Some(schedule) = solution.schedule.as_ref().filter(|_| solution.cost.is_some()) {
            assert_eq!(check(&case, schedule).unwrap(), [], "seed {seed}");
            assert_eq!(solution.status, Status::Optimal, "seed {seed}");
            // A run of one window is a plain solve, which lists none.
            if !solution.horizons.is_empty() {
                let kept: f64 = solution.horizons.iter().filter_map(|it| it.kept_cost).sum();
                assert_near(kept, solution.cost.unwrap());
            }
            meetings += usize::from(met.is_some());
        }
    }
    assert!(meetings >= 5, "{meetings}");
}

#[test]
fn a_step_with_no_schedule_ends_the_run() {
    let mut case = days(4);
    case.scenarios[0].demand_mw[13] = 500.0;
    let request = (&case, Windows::new(4, 0), &options());
    let (outcome, _) = joined(request, 2);
    assert_eq!((outcome.solution.status, outcome.case.periods()), (Status::Unknown, 12));
    assert!(outcome.solution.explanation.unwrap().to_string().starts_with("Window 4"));
    assert!(step(request, 4, [None, None]).is_err());
}
