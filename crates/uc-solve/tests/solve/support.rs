//! Shorthand for building and solving cases.

use uc_model::check::check;
use uc_model::{Bus, Case, Generator, Line, Network, Solution, Status, StopReason};
use uc_solve::Options;

/// A unit with a linear cost, as `edit` leaves it.
pub(crate) fn unit(
    name: &str,
    range: (f64, f64),
    cost: f64,
    edit: impl FnOnce(&mut Generator),
) -> Generator {
    let mut unit = Generator::new(name, range.0, range.1);
    unit.linear_cost = cost;
    edit(&mut unit);
    unit
}

pub(crate) fn exact() -> Options {
    let mut options = Options::default();
    (options.gap, options.threads) = (1e-7, Some(1));
    options
}

/// Solves the case, and confirms what must hold of any solution.
pub(crate) fn solve_with(case: &Case, options: &Options) -> Solution {
    let solution = uc_solve::solve(case, options).unwrap();
    assert!(solution.stop_reason.is_some_and(|reason| reason != StopReason::BoundDropped));
    match &solution.schedule {
        Some(schedule) => {
            assert_eq!(check(case, schedule).unwrap(), []);
            assert_eq!(solution.cost, Some(schedule.costs(case).total()));
        }
        None => assert!(solution.explanation.is_some()),
    }
    solution
}

pub(crate) fn solve(case: &Case) -> Solution {
    solve_with(case, &exact())
}

/// The proven optimum, which is infinite if it is proven that there is no schedule.
#[track_caller]
pub(crate) fn proven(solution: &Solution) -> f64 {
    let Solution { status, cost, bound, explanation, .. } = solution;
    let is_proven = matches!(status, Status::Optimal | Status::Infeasible);
    assert!(is_proven, "{status}: cost {cost:?}, bound {bound:?}, {explanation:?}");
    cost.unwrap_or(f64::INFINITY)
}

/// `A` is cheap and runs from 30 to 100 MW, as `edit` leaves it. `B` is dear and flexible.
pub(crate) fn pair(demand: &[f64], edit: impl FnOnce(&mut Generator)) -> Case {
    let units = vec![unit("A", (30.0, 100.0), 10.0, edit), unit("B", (0.0, 200.0), 100.0, |_| ())];
    Case::new(units, demand.to_vec())
}

pub(crate) fn running(unit: &mut Generator, hours: f64, mw: f64) {
    (unit.initial_h, unit.initial_mw) = (Some(hours), Some(mw));
}

/// Three equal lines, with a cheap unit at `a`, a dear one at `b`, and all demand at `c`.
pub(crate) fn triangle(demand: f64, limit_ac: f64) -> Case {
    let at = |bus: &'static str| move |unit: &mut Generator| unit.bus = Some(bus.to_owned());
    let units =
        vec![unit("A", (0.0, 200.0), 10.0, at("a")), unit("B", (0.0, 200.0), 30.0, at("b"))];
    let mut lines = ["ab", "bc", "ac"].map(|name| Line::new(name, &name[..1], &name[1..], 0.1));
    lines[2].limit_mw = Some(limit_ac);
    let buses = vec![Bus::new("a", 0.0), Bus::new("b", 0.0), Bus::new("c", 1.0)];
    let mut case = Case::new(units, vec![demand]);
    case.network = Some(Network::new(buses, lines.to_vec()));
    case
}

#[track_caller]
pub(crate) fn assert_near(found: &[f64], expected: &[f64]) {
    let near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-4 + 1e-8 * b.abs());
    assert!(near && found.len() == expected.len(), "{found:?}, not {expected:?}");
}

#[track_caller]
pub(crate) fn assert_optimum(case: &Case, cost: f64) -> Solution {
    let solution = solve(case);
    assert_near(&[proven(&solution)], &[cost]);
    solution
}
