//! Cases whose answers can be worked out by hand, or are published.

use uc_model::{Case, Generator, Renewable, Scenario, Security, StartupTier, Status, Storage};

use crate::support::{
    assert_near, assert_optimum, exact, pair, proven, running, solve, triangle, unit,
};

#[test]
fn minimum_times_meet_both_ends_of_the_horizon() {
    let times =
        |up: f64, down: f64| move |a: &mut Generator| (a.min_up_h, a.min_down_h) = (up, down);
    assert_optimum(&pair(&[50.0], times(10.0, 10.0)), 500.0);
    assert_optimum(&pair(&[0.0, 0.0, 50.0, 50.0, 0.0, 50.0], times(3.0, 3.0)), 10_500.0);
    assert_optimum(&pair(&[50.0, 50.0, 0.0, 0.0], times(2.2, 0.0)), 10_000.0);
    assert_optimum(
        &pair(&[50.0; 3], |a| (a.min_down_h, a.initial_h) = (4.0, Some(-2.0))),
        10_500.0,
    );
    let owing =
        |a: &mut Generator| (a.linear_cost, a.min_up_h, a.initial_h) = (150.0, 10.0, Some(1.0));
    assert_optimum(&pair(&[50.0; 3], owing), 19_500.0);
}

#[test]
fn time_already_served_counts_exactly() {
    let on = |served: f64| move |a: &mut Generator| (a.min_up_h, a.initial_h) = (3.3, Some(served));
    assert_optimum(&pair(&[10.0], on(3.4)), 1000.0);
    assert_optimum(&pair(&[40.0, 10.0], on(2.3)), 1400.0);
    assert_eq!(solve(&pair(&[40.0, 10.0], on(2.2))).status, Status::Infeasible);
    assert_optimum(&pair(&[10.0], |a| a.initial_h = Some(0.5)), 1000.0);

    let off = |served| move |a: &mut Generator| (a.min_down_h, a.initial_h) = (1.6, Some(served));
    assert_optimum(&pair(&[50.0; 2], off(-1.7)), 1000.0);
    assert_optimum(&pair(&[50.0; 2], off(-0.6)), 5500.0);

    // After 2.5 h off, a start is warm at once, and cold an hour later.
    let tiers = |a: &mut Generator| {
        (a.startup_cost, a.initial_h) = (100.0, Some(-2.5));
        a.startup_tiers = [(2.4, 200.0), (3.5, 900.0)]
            .map(|(after_h, cost)| StartupTier { after_h, cost })
            .into();
    };
    assert_optimum(&pair(&[50.0], tiers), 700.0);
    assert_optimum(&pair(&[0.0, 50.0], tiers), 1400.0);
}

#[test]
fn no_load_is_paid_once_whatever_the_probabilities_sum_to() {
    // A costs its no-load, and B 800 times the sum of the probabilities.
    for (probability, no_load, cost) in [(0.3337, 800.5, 800.5), (0.333, 799.5, 799.2)] {
        let units = vec![
            unit("A", (0.0, 100.0), 0.0, |a| a.no_load_cost = no_load),
            unit("B", (0.0, 100.0), 8.0, |_| ()),
        ];
        let mut case = Case::new(units, Vec::new());
        case.scenarios =
            ["a", "b", "c"].map(|it| Scenario::new(it, probability, vec![100.0])).into();
        assert_optimum(&case, cost);
    }
}

#[test]
fn a_start_turns_cold_exactly_at_its_tier() {
    let tiers = |a: &mut Generator| {
        (a.startup_cost, a.initial_h) = (100.0, Some(-3.0));
        a.startup_tiers.push(StartupTier { after_h: 4.0, cost: 900.0 });
    };
    assert_optimum(&pair(&[50.0, 50.0], tiers), 1100.0);
    assert_optimum(&pair(&[0.0, 50.0], tiers), 1400.0);
}

#[test]
fn ramps_and_limits_bind_as_defined() {
    assert_optimum(&pair(&[100.0; 2], |a| a.startup_limit_mw = Some(40.0)), 7400.0);
    let slow = |a: &mut Generator| {
        running(a, 5.0, 30.0);
        (a.ramp_up_mw_per_h, a.ramp_down_mw_per_h) = (Some(100.0), Some(5.0));
    };
    assert_optimum(&pair(&[30.0, 0.0], slow), 300.0);
    let mut quarter_hours = pair(&[100.0; 4], slow);
    quarter_hours.step_minutes = 15.0;
    let solution = assert_optimum(&quarter_hours, 2462.5);
    assert_near(&solution.timelines[0].power_mw, &[55.0, 80.0, 100.0, 100.0]);
}

#[test]
fn a_unit_may_have_no_range_or_be_on_at_zero() {
    assert_optimum(&pair(&[50.0, 60.0, 70.0], |a| (a.p_min_mw, a.p_max_mw) = (60.0, 60.0)), 7200.0);
    let idling =
        |a: &mut Generator| (a.p_min_mw, a.startup_cost, a.no_load_cost) = (0.0, 1000.0, 1.0);
    let solution = assert_optimum(&pair(&[50.0, 0.0, 50.0], idling), 2003.0);
    assert_eq!(solution.timelines[0].starts, [0]);
}

#[test]
fn only_one_twin_fits_unless_reserve_needs_both() {
    let twin = |name| unit(name, (60.0, 100.0), 10.0, |unit| unit.no_load_cost = 5.0);
    let mut case = Case::new(vec![twin("A1"), twin("A2")], vec![90.0, 130.0]);
    assert_optimum(&case, 2215.0);
    case.generators.iter_mut().for_each(|unit| unit.p_min_mw = 30.0);
    case.scenarios[0].reserve_mw[0] = 20.0;
    assert_optimum(&case, 2220.0);
}

#[test]
fn wind_is_curtailed_for_a_unit_that_must_run() {
    let mut case = pair(&[50.0, 80.0], |a| a.must_run = true);
    case.add_renewable(Renewable::new("wind"), vec![60.0, 10.0]);
    let schedule = assert_optimum(&case, 1000.0).schedule.unwrap();
    assert_near(&schedule.dispatch[0].renewable_mw[0], &[20.0, 10.0]);
}

#[test]
fn an_outage_overrides_the_minimum_up_time_and_the_ramp() {
    let case = pair(&[80.0; 4], |a| {
        running(a, 1.0, 80.0);
        (a.min_up_h, a.min_down_h, a.ramp_down_mw_per_h) = (9.0, 2.0, Some(5.0));
        a.availability_mw = Some(vec![100.0, 0.0, 100.0, 60.0]);
    });
    let schedule = assert_optimum(&case, 800.0 + 16_000.0 + 2600.0).schedule.unwrap();
    assert_eq!(schedule.on[0], [true, false, false, true]);
}

#[test]
fn one_commitment_serves_every_scenario() {
    let mut case = pair(&[], |_| ());
    case.scenarios =
        vec![Scenario::new("low", 0.1, vec![20.0]), Scenario::new("high", 0.9, vec![90.0])];
    assert_optimum(&case, 8300.0);
}

#[test]
fn a_line_outage_brings_on_another_unit() {
    let mut case = triangle(90.0, 70.0);
    (case.generators[1].bus, case.generators[1].no_load_cost) = (Some("c".to_owned()), 50.0);
    assert_eq!(assert_optimum(&case, 900.0).schedule.unwrap().on, [[true], [false]]);
    case.rules.security = Security::NMinus1;
    assert_eq!(assert_optimum(&case, 1350.0).schedule.unwrap().on, [[true], [true]]);
}

fn battery() -> Storage {
    let mut store = Storage::new("S", 100.0, 50.0, 50.0);
    (store.charge_efficiency, store.discharge_efficiency) = (0.8, 0.5);
    store
}

#[test]
fn a_lossy_battery_shifts_what_is_left_after_losses() {
    let mut case = pair(&[40.0, 150.0], |_| ());
    case.storage.push(battery());
    let schedule = assert_optimum(&case, 900.0 + 1000.0 + 3000.0).schedule.unwrap();
    let plan = &schedule.dispatch[0].storage[0];
    assert_near(
        &[plan.charge_mw[0], plan.energy_mwh[0], plan.discharge_mw[1]],
        &[50.0, 40.0, 20.0],
    );
}

#[test]
fn a_battery_burns_no_energy_even_when_that_would_pay() {
    let mut case = pair(&[40.0], |a| a.linear_cost = -10.0);
    case.storage.push(battery());
    case.storage[0].initial_mwh = 92.0;
    let schedule = assert_optimum(&case, -500.0).schedule.unwrap();
    let plan = &schedule.dispatch[0].storage[0];
    assert_near(&[plan.charge_mw[0], plan.discharge_mw[0]], &[10.0, 0.0]);
}

#[test]
fn kazarlis10_has_its_published_optimum() {
    let cost = proven(&solve(&uc_io::case::open("kazarlis10").unwrap()));
    assert!((cost - 563_937.69).abs() < 0.01, "{cost}");
}

#[test]
fn a_given_commitment_is_kept_although_it_is_dear() {
    let (case, on) = (pair(&[50.0, 50.0], |_| ()), [vec![true, false], vec![false, true]]);
    let solution = uc_solve::dispatch(&case, &on, &exact()).unwrap();
    assert_eq!((solution.status, solution.cost), (Status::Feasible, Some(5500.0)));
    assert_near(&solution.pricing.unwrap().scenarios[0].energy, &[10.0, 100.0]);
    let error = uc_solve::dispatch(&case, &on[..1], &exact()).unwrap_err();
    assert_eq!(error.to_string(), "the commitment must have 2 generators of 2 periods each");
}
