//! Units without an on/off choice, columns that vary in time, and curves that are not convex.
//!
//! In a `pair`, `A` runs from 30 to 100 MW at 10, and `B` from 0 at 100.

use uc_model::{Case, CostPoint, Status};

use super::{assert_cleared, assert_roughly, hull_pricing};
use crate::support::{assert_near, pair, running, solve, unit};

#[test]
fn a_unit_that_is_not_committable_follows_its_profile_and_never_stops() {
    // The import gives its minimum of 20 MW, then the 10 and the 0 MW that it has, and then sets the
    // price with 50 MW. It pays 5 in each of the four hours. A gives 40, 50, 60 and 100 MW.
    let mut case = pair(&[60.0, 60.0, 60.0, 150.0], |_| ());
    case.generators.push(unit("import", (20.0, 80.0), 50.0, |it| {
        (it.committable, it.no_load_cost) = (false, 5.0);
        it.availability_mw = Some(vec![80.0, 10.0, 0.0, 80.0]);
    }));
    let cost = 80.0 * 50.0 + 20.0 + 250.0 * 10.0;
    let solution = assert_cleared(&case, cost, &[10.0, 10.0, 10.0, 50.0]);
    assert_eq!(solution.schedule.unwrap().on[2], [true; 4]);
}

#[test]
fn without_ramps_in_a_start_only_the_start_up_limit_holds() {
    // A ramps from its minimum, to 40 and 50 MW.
    let mut case = pair(&[80.0, 80.0], |a| {
        (a.ramp_up_mw_per_h, a.startup_limit_mw) = (Some(10.0), Some(60.0));
    });
    assert_cleared(&case, 90.0 * 10.0 + 70.0 * 100.0, &[100.0, 100.0]);
    // It starts at 60 MW, and ramps to 70.
    case.generators[0].ramp_on_start_stop = false;
    assert_cleared(&case, 130.0 * 10.0 + 30.0 * 100.0, &[100.0, 100.0]);
}

#[test]
fn a_unit_that_cannot_start_or_stop_stays_as_it_is() {
    assert_cleared(&pair(&[80.0], |a| a.can_start = false), 80.0 * 100.0, &[100.0]);
    let case = pair(&[50.0], |a| {
        running(a, 500.0, 30.0);
        (a.linear_cost, a.can_stop) = (150.0, false);
    });
    assert_cleared(&case, 30.0 * 150.0 + 20.0 * 100.0, &[100.0]);
}

#[test]
fn costs_that_vary_in_time_move_the_run() {
    // In each case A serves one period for 500, and B the other for 5,000.
    let case = pair(&[50.0; 2], |a| a.by_period.linear_cost = vec![None, Some(120.0)]);
    assert_cleared(&case, 5500.0, &[10.0, 100.0]);
    let case = pair(&[50.0; 2], |a| a.by_period.no_load_cost = vec![None, Some(5000.0)]);
    assert_cleared(&case, 5500.0, &[10.0, 100.0]);
    let case = pair(&[50.0; 2], |a| {
        (a.startup_cost, a.by_period.startup_cost) = (10_000.0, vec![None, Some(1000.0)]);
    });
    assert_cleared(&case, 5500.0 + 1000.0, &[100.0, 10.0]);
}

#[test]
fn a_fixed_state_holds_whatever_it_costs() {
    let case = pair(&[50.0; 2], |a| a.by_period.on = vec![Some(false), None]);
    assert_cleared(&case, 5000.0 + 500.0, &[100.0, 10.0]);
    // A is dear, so it gives its minimum and then stops.
    let case =
        pair(&[50.0; 2], |a| (a.linear_cost, a.by_period.on) = (150.0, vec![Some(true), None]));
    assert_cleared(&case, 30.0 * 150.0 + 70.0 * 100.0, &[100.0, 100.0]);
}

#[test]
fn a_raised_minimum_must_be_reached_by_the_ramp() {
    // A is dear, so it gives 30 and 60 MW.
    let mut case = pair(&[80.0; 2], |a| {
        running(a, 5.0, 30.0);
        (a.linear_cost, a.must_run, a.by_period.p_min_mw) = (150.0, true, vec![None, Some(60.0)]);
    });
    assert_cleared(&case, 90.0 * 150.0 + 70.0 * 100.0, &[100.0, 100.0]);
    // With 20 MW an hour it must begin at 40.
    case.generators[0].ramp_up_mw_per_h = Some(20.0);
    assert_cleared(&case, 100.0 * 150.0 + 60.0 * 100.0, &[100.0, 100.0]);
    // It can reach 50 and 70 MW, and no more.
    for out_of_reach in [[Some(55.0), None], [None, Some(75.0)]] {
        case.generators[0].by_period.p_min_mw = out_of_reach.to_vec();
        assert_eq!(solve(&case).status, Status::Infeasible);
    }
}

#[test]
fn a_curve_that_is_not_convex_is_paid_as_it_is() {
    // A's first 50 MW cost 40 each, and the next 10 each. Its convex hull would cost 25 throughout.
    let points = [(0.0, 0.0), (50.0, 2000.0), (100.0, 2500.0)];
    let curve = points.map(|(mw, cost_per_h)| CostPoint { mw, cost_per_h }).to_vec();
    let a = unit("A", (0.0, 100.0), 0.0, |a| a.cost_curve = curve);
    let case = Case::new(vec![a, unit("B", (0.0, 200.0), 30.0, |_| ())], vec![60.0, 90.0, 120.0]);
    // 60 MW would cost 2,100 from A, and cost 1,800 from B. 90 MW cost 2,400 from A.
    let solution = assert_cleared(&case, 1800.0 + 2400.0 + (2500.0 + 600.0), &[30.0, 10.0, 30.0]);
    assert_near(&solution.timelines[0].power_mw, &[0.0, 90.0, 100.0]);

    // At 25, A would break even at 0 or 100 MW. It loses 2,400 − 90·25 in period 2.
    let hull = hull_pricing(&case);
    assert_roughly(&hull.scenarios[0].energy, &[25.0, 25.0, 30.0]);
    assert!((hull.settlements[0].lost_opportunity - 150.0).abs() < 0.1, "{hull:?}");
}
