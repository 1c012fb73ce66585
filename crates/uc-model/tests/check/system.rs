use uc_model::check::{CheckError, Rule, check};
use uc_model::{
    Balance, Bid, Budget, Case, Commodity, Fuel, Generator, Renewable, Scenario, Schedule, Storage,
};

use crate::{expect, sentence};

pub(crate) fn case(demand_mw: &[f64]) -> Case {
    Case::new(vec![Generator::new("A", 0.0, 100.0)], demand_mw.to_vec())
}

pub(crate) fn running(case: &Case, mw: &[f64]) -> Schedule {
    let mut schedule = Schedule::idle(case);
    schedule.on[0].fill(true);
    schedule.dispatch.iter_mut().for_each(|dispatch| dispatch.power_mw[0] = mw.to_vec());
    schedule
}

#[test]
fn supply_meets_demand_exactly_or_at_least() {
    let mut case = case(&[50.0, 50.0]);
    let schedule = running(&case, &[48.0, 53.0]);
    expect(&case, &schedule, &[(Rule::Shortfall, 0, 2.0), (Rule::Surplus, 1, 3.0)]);
    case.rules.balance = Balance::AtLeast;
    expect(&case, &schedule, &[(Rule::Shortfall, 0, 2.0)]);
}

#[test]
fn shedding_needs_a_cost_and_stays_within_demand() {
    let mut case = case(&[50.0; 3]);
    case.rules.balance = Balance::AtLeast;
    let mut schedule = running(&case, &[40.0, 52.0, 0.0]);
    schedule.dispatch[0].shed_mw[0] = vec![10.0, -2.0, 57.0];
    let refused = [
        (Rule::ShedNotAllowed, 0, 10.0),
        (Rule::ShedRange, 1, 2.0),
        (Rule::ShedNotAllowed, 2, 57.0),
    ];
    expect(&case, &schedule, &refused);
    case.rules.shed_cost = Some(1000.0);
    expect(&case, &schedule, &[(Rule::ShedRange, 1, 2.0), (Rule::ShedRange, 2, 7.0)]);
}

#[test]
fn each_scenario_has_its_own_demand_reserve_and_wind() {
    let mut case = case(&[]);
    case.scenarios =
        vec![Scenario::new("calm", 0.5, vec![50.0]), Scenario::new("gale", 0.5, vec![50.0])];
    let mut wind = Renewable::new("wind");
    wind.must_take_mw = Some(vec![20.0]);
    case.add_renewable(wind, vec![30.0]);
    case.scenarios[0].renewable_mw[0][0] = 8.0;
    case.scenarios[1].reserve_mw[0] = 4.0;
    let mut schedule = running(&case, &[41.0]);
    schedule.dispatch.iter_mut().for_each(|dispatch| dispatch.renewable_mw[0][0] = 9.0);
    let expected =
        [(Rule::RenewableMax, 0, 1.0), (Rule::RenewableMin, 0, 11.0), (Rule::Reserve, 0, 4.0)];
    expect(&case, &schedule, &expected);
    let found = check(&case, &schedule).unwrap();
    assert_eq!(found[0].scenario.as_deref(), Some("calm"));
    assert!(found[1].to_string().starts_with("wind, period 1, scenario gale: "));
}

/// A half-hourly 20 MWh, 10 MW store that begins with 5 MWh, beside a unit that balances it.
#[track_caller]
fn store_trips(plan: &[[f64; 3]], expected: &[(Rule, usize, f64)]) {
    let mut case = case(&vec![50.0; plan.len()]);
    let mut store = Storage::new("S", 20.0, 10.0, 10.0);
    (store.charge_efficiency, store.discharge_efficiency, store.initial_mwh) = (0.8, 0.5, 5.0);
    (case.storage, case.step_minutes) = (vec![store], 30.0);
    let mw: Vec<f64> =
        plan.iter().map(|[charge, discharge, _]| 50.0 + charge - discharge).collect();
    let mut schedule = running(&case, &mw);
    let column = |k: usize| plan.iter().map(|row| row[k]).collect();
    let store = &mut schedule.dispatch[0].storage[0];
    (store.charge_mw, store.discharge_mw, store.energy_mwh) = (column(0), column(1), column(2));
    expect(&case, &schedule, expected);
}

#[test]
fn storage_keeps_its_limits_and_its_books() {
    store_trips(&[[10.0, 0.0, 9.0], [0.0, 4.0, 5.0]], &[]);
    store_trips(&[[10.0, 0.0, 10.0]], &[(Rule::EnergyBalance, 0, 1.0)]);
    store_trips(&[[0.0, 2.0, 3.0]], &[(Rule::FinalEnergy, 0, 2.0)]);
    store_trips(&[[10.0, 3.0, 6.0]], &[(Rule::BothDirections, 0, 3.0)]);
    let expected =
        [(Rule::Charge, 0, 30.0), (Rule::EnergyRange, 0, 1.0), (Rule::Discharge, 1, 2.0)];
    store_trips(&[[40.0, 0.0, 21.0], [0.0, 12.0, 9.0]], &expected);
}

#[test]
fn figures_that_are_not_finite_are_caught() {
    let case = case(&[50.0, 50.0]);
    let expected = [(Rule::NotFinite, 0, f64::INFINITY), (Rule::NotFinite, 1, f64::INFINITY)];
    expect(&case, &running(&case, &[f64::NAN, f64::INFINITY]), &expected);
}

#[test]
fn a_schedule_of_another_shape_is_an_error() {
    let case = case(&[50.0, 50.0]);
    let error = check(&case, &running(&case, &[50.0])).unwrap_err();
    assert!(matches!(error, CheckError::Shape { found: 1, expected: 2, .. }));
    assert!(error.to_string().contains("`power_mw` of A"));
}

#[test]
fn a_bid_adds_to_demand_within_its_range() {
    let mut case = case(&[50.0; 3]);
    case.bids.push(Bid::new("smelter", 20.0, 30.0));
    case.bids[0].max_by_period = vec![None, Some(5.0), None];
    let mut schedule = running(&case, &[70.0, 58.0, 50.0]);
    schedule.dispatch[0].bid_mw[0] = vec![20.0, 8.0, 1.0];
    expect(&case, &schedule, &[(Rule::BidRange, 1, 3.0), (Rule::Shortfall, 2, 1.0)]);
}

#[test]
fn a_budget_holds_in_each_block_unless_it_has_a_cost() {
    let mut case = case(&[50.0, 50.0, 20.0]);
    let schedule = running(&case, &[50.0, 50.0, 20.0]);
    let mut water = Budget::new("water", Commodity::Energy);
    (water.every_h, water.min, water.max) = (Some(2.0), Some(60.0), Some(90.0));
    case.budgets.push(water);
    expect(&case, &schedule, &[(Rule::Budget, 0, 10.0), (Rule::Budget, 2, 10.0)]);
    let words = "water, period 1: the budget's use is 100, 10 above its limit of 90";
    assert_eq!(sentence(&case, &schedule), words);
    case.budgets[0].overrun_cost = Some(1.0);
    expect(&case, &schedule, &[]);
}

#[test]
fn a_budget_of_co2_counts_all_fuel_to_the_tolerance_on_power() {
    let (mut case, mut coal) = (case(&[50.0]), Fuel::new("coal", 1.0));
    coal.co2_t = 2.0;
    let burnt = &mut case.generators[0].fuel;
    (burnt.name, burnt.heat_rate, burnt.no_load, burnt.startup) =
        (Some("coal".into()), 10.0, 7.0, 3.0);
    (case.fuels, case.budgets) = (vec![coal], vec![Budget::new("cap", Commodity::Co2)]);
    let schedule = running(&case, &[50.0]);
    for (max, expected) in [(1019.999, &[][..]), (1019.99, &[(Rule::Budget, 0, 0.01)])] {
        case.budgets[0].max = Some(max);
        expect(&case, &schedule, expected);
    }
}
