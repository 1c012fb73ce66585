//! Figures that miss each other by less than the checker's tolerance, and by more.

use uc_model::{Case, Generator, Status, Storage};

use crate::support::{exact, pair, proven, running, solve, triangle, unit};

/// Confirms the cost with each error that is within the tolerance, and the other cost beyond it.
#[track_caller]
fn assert_edge(case: impl Fn(f64) -> Case, within: f64, beyond: f64) {
    for (error, cost) in [(1e-13, within), (1e-7, within), (5e-5, within), (1e-3, beyond)] {
        let found = proven(&solve(&case(error)));
        assert!(found == cost || (found - cost).abs() <= 1e-4 + 200.0 * error, "{error}: {found}");
    }
}

fn alone(demand: f64) -> Case {
    Case::new(vec![unit("A", (50.0, 100.0), 10.0, |_| ())], vec![demand])
}

#[test]
fn an_availability_just_below_the_minimum_is_no_outage() {
    let case = |error: f64| pair(&[30.0], |a| a.availability_mw = Some(vec![30.0 - error]));
    assert_edge(case, 300.0, 3000.0);
}

#[test]
fn demand_just_outside_a_units_range_is_served_by_it() {
    assert_edge(|error| alone(50.0 - error), 500.0, f64::INFINITY);
    assert_edge(|error| alone(100.0 + error), 1000.0, f64::INFINITY);
    assert_edge(|error| pair(&[30.0 - error], |_| ()), 300.0, 3000.0);
    let with_reserve = |error: f64| {
        let mut case = alone(80.0);
        case.scenarios[0].reserve_mw[0] = 20.0 + error;
        case
    };
    assert_edge(with_reserve, 800.0, f64::INFINITY);
}

#[test]
fn the_slack_sets_no_price() {
    let solution = uc_solve::dispatch(&alone(100.00005), &[vec![true]], &exact()).unwrap();
    let price = solution.pricing.unwrap().scenarios[0].energy[0];
    assert!(price.abs() < 100.0, "{price}");
}

#[test]
fn a_line_may_be_just_over_its_limit() {
    let case = |error: f64| {
        let mut case = triangle(90.0, 60.0 - error);
        case.generators.truncate(1);
        case
    };
    assert_edge(case, 900.0, f64::INFINITY);
}

#[test]
fn an_initial_output_just_too_high_still_comes_down_in_time() {
    let stops = |error: f64| {
        pair(&[10.0], |a| {
            running(a, 5.0, 50.0 + error);
            a.shutdown_limit_mw = Some(50.0);
        })
    };
    assert_edge(stops, 1000.0, f64::INFINITY);
    let derated = |error: f64| {
        pair(&[80.0, 70.0], |a| {
            running(a, 5.0, 90.0 + error);
            (a.ramp_down_mw_per_h, a.availability_mw) = (Some(10.0), Some(vec![100.0, 70.0]));
        })
    };
    assert_edge(derated, 1500.0, f64::INFINITY);
}

#[test]
fn a_store_may_be_just_overfull_or_just_short_of_its_target() {
    let with = |edit: &dyn Fn(&mut Storage)| {
        let mut case = pair(&[50.0, 60.0], |_| ());
        case.storage.push(Storage::new("S", 100.0, 20.0, 20.0));
        edit(&mut case.storage[0]);
        case
    };
    assert_edge(|error| with(&|s| s.final_mwh = Some(40.0 + error)), 1500.0, f64::INFINITY);
    for initial_mwh in [100.0001, -1e-4] {
        assert!((proven(&solve(&with(&|s| s.initial_mwh = initial_mwh))) - 1100.0).abs() < 1e-3);
    }
}

#[test]
fn validation_takes_what_the_checker_does() {
    let edits: [fn(&mut Generator, f64); 4] = [
        |a, error| a.p_max_mw = 30.0 - error,
        |a, error| a.startup_limit_mw = Some(30.0 - error),
        |a, error| a.shutdown_limit_mw = Some(30.0 - error),
        |a, error| a.availability_mw = Some(vec![30.0, -error]),
    ];
    for edit in edits {
        let solution = solve(&pair(&[30.0, 0.0], |a| edit(a, 5e-5)));
        assert_eq!((solution.status, solution.cost), (Status::Optimal, Some(300.0)));
        assert!(pair(&[30.0, 0.0], |a| edit(a, 1e-3)).validate().is_err());
    }
}
