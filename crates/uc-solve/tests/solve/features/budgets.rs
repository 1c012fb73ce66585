//! Budgets of energy, fuel and CO₂, and constraints on a type.

use uc_model::{Budget, Case, Commodity, Constraint, FuelPoint, Quantity, Scenario, Term};

use super::{assert_cleared, assert_roughly, coal_and_gas, hull_pricing, merit_order, prices};
use crate::support::assert_near;

fn budget<'a>(case: &'a mut Case, of: Commodity, members: &[&str]) -> &'a mut Budget {
    let mut budget = Budget::new("budget", of);
    budget.members = members.iter().map(|&member| member.to_owned()).collect();
    case.budgets = vec![budget];
    &mut case.budgets[0]
}

#[track_caller]
fn assert_priced(case: &Case, cost: f64, energy: &[f64], blocks: &[f64]) {
    assert_near(&prices(&assert_cleared(case, cost, energy)).budgets[0], blocks);
}

#[test]
fn an_energy_budget_is_worth_what_it_displaces() {
    let mut case = merit_order(&[80.0; 3]);
    budget(&mut case, Commodity::Energy, &["A"]).max = Some(100.0);
    assert_priced(&case, 100.0 * 10.0 + 140.0 * 30.0, &[30.0; 3], &[20.0]);
    // The second block has one of its two hours, and so 50 MWh.
    case.budgets[0].every_h = Some(2.0);
    assert_priced(&case, 150.0 * 10.0 + 90.0 * 30.0, &[30.0; 3], &[20.0, 20.0]);
}

#[test]
fn a_budget_holds_in_each_scenario() {
    let mut case = merit_order(&[0.0]);
    case.scenarios =
        vec![Scenario::new("low", 0.75, vec![40.0]), Scenario::new("high", 0.25, vec![90.0])];
    budget(&mut case, Commodity::Energy, &["A"]).max = Some(60.0);
    let solution = assert_cleared(&case, 0.75 * 400.0 + 0.25 * (600.0 + 900.0), &[10.0]);
    let scenarios = solution.pricing.unwrap().scenarios;
    assert_near(&[scenarios[0].budgets[0][0], scenarios[1].budgets[0][0]], &[0.0, 20.0]);
}

#[test]
fn gas_that_must_be_taken_displaces_coal() {
    // 350 of gas make 50 MWh, each 7 dearer than steam: 1 for each unit of gas.
    let mut case = coal_and_gas(&[60.0, 60.0]);
    budget(&mut case, Commodity::Fuel, &["gas"]).min = Some(350.0);
    assert_priced(&case, 70.0 * 23.0 + 50.0 * 30.0, &[23.0, 23.0], &[1.0]);
}

#[test]
fn fuel_to_start_and_to_idle_comes_out_of_the_budget() {
    // Steam has 600 of its 750 left for 60 MWh. The turbine costs 72, so coal is worth 49/10.
    let mut case = coal_and_gas(&[100.0]);
    (case.generators[0].fuel.startup, case.generators[0].fuel.no_load) = (100.0, 50.0);
    case.fuels[1].price = 10.0;
    budget(&mut case, Commodity::Fuel, &["steam"]).max = Some(750.0);
    assert_priced(&case, 300.0 + 60.0 * 23.0 + 40.0 * 72.0, &[72.0], &[4.9]);
}

#[test]
fn a_least_budget_cannot_be_met_by_burning_fuel_off_the_curve() {
    // The turbine burns 5 a MWh up to 50 MW, and then 15. So 400 need 60 MW, and not 27 MW on the
    // steep piece. A MW more costs 2 + 15·4 − 23 = 39, and burns 15.
    let mut case = coal_and_gas(&[90.0]);
    let points = [(0.0, 0.0), (50.0, 250.0), (100.0, 1000.0)];
    let fuel = &mut case.generators[1].fuel;
    fuel.curve = points.map(|(mw, fuel_per_h)| FuelPoint { mw, fuel_per_h }).to_vec();
    fuel.heat_rate = 0.0;
    budget(&mut case, Commodity::Fuel, &["gas"]).min = Some(400.0);
    assert_priced(&case, 30.0 * 23.0 + 60.0 * 2.0 + 400.0 * 4.0, &[23.0], &[39.0 / 15.0]);
}

#[test]
fn a_cap_on_co2_is_priced_at_the_cost_of_switching_fuel() {
    // 50 MW of steam and 40 of the turbine emit 64 t. Switching a MWh costs 7 and saves 0.65 t.
    let mut case = coal_and_gas(&[90.0]);
    budget(&mut case, Commodity::Co2, &[]).max = Some(64.0);
    let price = 7.0 / 0.65;
    assert_priced(&case, 50.0 * 23.0 + 40.0 * 30.0, &[23.0 + price], &[price]);
    assert_roughly(&hull_pricing(&case).scenarios[0].budgets[0], &[price]);

    // At 5 a tonne it is cheaper to emit 90 t.
    case.budgets[0].overrun_cost = Some(5.0);
    assert_priced(&case, 90.0 * 23.0 + 26.0 * 5.0, &[28.0], &[5.0]);
}

#[test]
fn a_term_for_a_type_counts_each_of_its_units() {
    // A and its copy may give 120 MW together.
    let mut case = merit_order(&[150.0]);
    case.generators[0].kind = Some("steam".to_owned());
    case.generators.push(case.generators[0].clone());
    case.generators[2].name = "A2".to_owned();
    let mut cap = Constraint::new("cap", vec![Term::new("steam", Quantity::Output, 1.0)]);
    cap.max = Some(120.0);
    case.constraints.push(cap);
    let solution = assert_cleared(&case, 120.0 * 10.0 + 30.0 * 30.0, &[30.0]);
    assert_near(&prices(&solution).constraints[0], &[20.0]);
}
