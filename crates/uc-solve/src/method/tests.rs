//! Each bound that the search relies on, as it comes, against the dispatch of every commitment.

use std::cell::Cell;
use std::time::Duration;

use mbqp::Settings;
use uc_model::Case;
use uc_model::decomposition::{Diagnosis, Row, System};
use uc_model::form::Formulation;

use crate::Options;
use crate::engine::{self, Task};
use crate::lagrangian::Lagrangian;
use crate::progress::Channel;
use crate::prove::{core_bound, core_restriction};
use crate::reference::for_seeds;
use crate::reference::mixed::features::shrinking;
use crate::reference::mixed::{mixed_case, scarce_reserve_case};
use crate::reference::random::{Dice, small_case};
use crate::reference::truth::Truth;
use crate::relax::relax;
use crate::search::{Relaxation, Search};

type States = [Vec<Option<bool>>];

fn follows(states: &States, on: &[Vec<bool>]) -> bool {
    states.iter().flatten().zip(on.iter().flatten()).all(|(state, on)| *state != Some(!on))
}

/// The bound that the engine proves for the form with these states decided.
fn engine_bound(
    search: &Search,
    relaxation: &Relaxation,
    states: &States,
    settings: &Settings,
) -> f64 {
    let task = Task::new(search.system, core_restriction(search, relaxation, states));
    core_bound(&task.solve(settings, search.control), settings)
}

fn confirm_relaxation(search: &Search, relaxation: &Relaxation, truth: &Truth, dice: &mut Dice) {
    truth.confirm("Lagrangian", relaxation.bound, |_| true);
    for (item, regrets) in relaxation.regrets.iter().enumerate() {
        for (t, pair) in regrets.iter().enumerate() {
            for state in [false, true] {
                let bound = relaxation.bound + pair[usize::from(state)];
                truth.confirm("regret", bound, |on| on[item][t] == state);
            }
        }
    }
    for open in [dice.0.usize(..6), usize::MAX] {
        let (states, outside) = relaxation.core(relaxation.regret_for(open));
        truth.confirm("outside of the core's", outside, |on| !follows(&states, on));
        let mut settings = Settings::default();
        settings.node_limit = dice.pick(&[Some(0), Some(3), None]);
        let inside = engine_bound(search, relaxation, &states, &settings);
        truth.confirm("core's", inside, |on| follows(&states, on));
    }
    let mut states = search.system.forced();
    for state in states.iter_mut().flatten().filter(|state| state.is_none()) {
        *state = dice.chance(0.3).then(|| dice.chance(0.6));
    }
    let node = engine_bound(search, relaxation, &states, &engine::relaxation(1e-8));
    truth.confirm("node's", node, |on| follows(&states, on));
}

/// Returns whether the case had prices to test.
fn confirm_bounds(case: &Case, truth: &Truth, seed: u64) -> bool {
    let mut dice = Dice::new(seed ^ 1);
    let system = System::new(case, Formulation::Tight).unwrap();
    if Diagnosis::new(&system, None).has_findings() {
        truth.confirm("envelope's", f64::INFINITY, |_| true);
        return false;
    }
    let (lagrangian, channel) = (Lagrangian::new(&system), Channel::default());
    for (on, cost) in &truth.schedules {
        let ruled_out = Diagnosis::new(&system, Some(on)).has_findings();
        assert!(!ruled_out, "the envelope's bound is inf, above {cost}");
        assert!(
            *cost <= system.ceiling(system.rows()) + 1e-3 + truth.allowance,
            "{cost} is above the ceiling"
        );
    }
    let options = Options { gap: 1e-7, ..Options::default() };
    let control = channel.control(Duration::MAX);
    truth.confirm("search's", super::run(&system, &options, None, control).bound, |_| true);

    let mut search = Search::new(&lagrangian, &options, control);
    let Some(relaxation) = relax(&mut search) else { return false };
    confirm_relaxation(&search, &relaxation, truth, &mut dice);
    // The bounds hold at any prices, and not only at good ones.
    let dual = |row: &Row| row.admissible(dice.round(-50.0, 100.0) * case.step_h() * row.scale());
    let evaluation = lagrangian.evaluate(&search.rows, search.rows.iter().map(dual).collect());
    let relaxation = Relaxation::new(&lagrangian, evaluation, relaxation.commitment, None);
    confirm_relaxation(&search, &relaxation, truth, &mut dice);
    true
}

#[test]
fn no_raw_bound_is_above_what_it_bounds() {
    let mut priced = 0;
    for_seeds(120, |seed| {
        let (case, truth) = Truth::vary(small_case(seed, false), seed);
        priced += usize::from(confirm_bounds(&case, &truth, seed));
    });
    assert!(priced >= 30, "only {priced} cases had prices to test");
}

#[test]
fn no_raw_bound_of_a_mixed_system_is_above_what_it_bounds() {
    let priced = Cell::new(0);
    for_seeds(30, |seed| {
        shrinking(mixed_case(seed), |case| {
            priced.set(priced.get() + usize::from(confirm_bounds(case, &Truth::of(case), seed)));
        });
    });
    assert!(priced.get() >= 20, "only {priced:?} cases had prices to test");
}

#[test]
fn no_raw_bound_rules_out_a_schedule_whose_reserve_is_scarce() {
    for_seeds(10, |seed| {
        shrinking(scarce_reserve_case(seed), |case| {
            confirm_bounds(case, &Truth::of(case), seed);
        });
    });
}
