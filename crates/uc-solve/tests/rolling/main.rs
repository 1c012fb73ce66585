//! Rolling horizons, from the library.

mod budgets;
mod constraints;
mod fleets;
mod random;
mod resume;
mod state;
mod steps;
mod stops;
mod stores;
mod systems;

use uc_solve::Options;
use uc_solve::model::check::check;
use uc_solve::model::{Case, Generator, StopReason};
use uc_solve::rolling::{self, Outcome, Windows};

fn options() -> Options {
    let mut options = Options::default();
    (options.gap, options.threads) = (1e-6, Some(1));
    options
}

fn unit(name: &str, p_min_mw: f64, p_max_mw: f64, linear_cost: f64) -> Generator {
    let mut unit = Generator::new(name, p_min_mw, p_max_mw);
    unit.linear_cost = linear_cost;
    unit
}

/// Rolls, and confirms that any schedule keeps every rule of the case that it comes with.
fn roll(case: &Case, horizon: usize, lookahead: usize) -> Outcome {
    let outcome = rolling::solve(case, Windows::new(horizon, lookahead), &options()).unwrap();
    let reason = outcome.solution.stop_reason;
    assert!(reason.is_some_and(|reason| reason != StopReason::BoundDropped), "{reason:?}");
    if let Some(schedule) = &outcome.solution.schedule {
        assert_eq!(check(&outcome.case, schedule).unwrap(), [], "{horizon}+{lookahead}: {case:?}");
    }
    outcome
}

/// The states of one unit, as a text of 1 and 0.
fn states(outcome: &Outcome, unit: usize) -> String {
    let on = &outcome.solution.schedule.as_ref().unwrap().on[unit];
    on.iter().map(|&on| if on { '1' } else { '0' }).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-3 + 1e-6 * expected.abs(), "{found} is not {expected}");
}
