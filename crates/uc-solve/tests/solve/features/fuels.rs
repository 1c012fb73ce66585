//! Heat rates, fuels and the carbon price.

use uc_model::FuelPoint;

use super::{assert_cleared, coal_and_gas};
use crate::support::assert_near;

#[test]
fn a_carbon_price_turns_the_merit_order() {
    // Steam gives 60 and 100 MW at 23, and the turbine 50 MW at 30.
    let mut case = coal_and_gas(&[60.0, 150.0]);
    assert_cleared(&case, 160.0 * 23.0 + 50.0 * 30.0, &[23.0, 30.0]);

    // At 20 a tonne steam costs 43 and the turbine 37. They emit 50 + 160·0.35 = 106 t.
    case.rules.carbon_price = 20.0;
    let solution = assert_cleared(&case, 160.0 * 37.0 + 50.0 * 43.0, &[37.0, 43.0]);
    assert_near(&[solution.schedule.unwrap().costs(&case).carbon], &[106.0 * 20.0]);
    // The turbine earns 43 − 37 on 100 MWh, after paying for its CO₂.
    let turbine = solution.pricing.unwrap().settlements[1];
    assert_near(&[turbine.profit(), turbine.lost_opportunity], &[600.0, 0.0]);
}

#[test]
fn fuel_to_start_and_to_idle_is_paid_for_and_emits() {
    // Steam burns 100 to start and 50 in each hour: 400 in all, and still less than 120·7.
    let mut case = coal_and_gas(&[60.0, 60.0]);
    (case.generators[0].fuel.startup, case.generators[0].fuel.no_load) = (100.0, 50.0);
    assert_cleared(&case, 120.0 * 23.0 + 400.0, &[23.0, 23.0]);

    // At 5 a tonne steam would cost 120·28 + 200·2.5 = 3,860, and the turbine costs 3,810.
    case.rules.carbon_price = 5.0;
    assert_cleared(&case, 120.0 * 31.75, &[31.75, 31.75]);
}

#[test]
fn a_whole_linear_cost_pays_for_carbon_but_not_again_for_fuel() {
    let mut case = coal_and_gas(&[60.0]);
    (case.generators[0].linear_cost, case.generators[0].fuel.is_in_linear_cost) = (25.0, true);
    assert_cleared(&case, 60.0 * 25.0, &[25.0]);
    case.rules.carbon_price = 4.0;
    assert_cleared(&case, 60.0 * 29.0, &[29.0]);

    // A series of linear costs is whole too, in the periods that it gives.
    let mut case = coal_and_gas(&[60.0, 60.0]);
    case.generators[0].by_period.linear_cost = vec![None, Some(15.0)];
    assert_cleared(&case, 60.0 * (23.0 + 15.0), &[23.0, 15.0]);
}

#[test]
fn a_fuel_price_varies_in_time_unless_the_unit_has_its_own() {
    // With coal at 4, steam costs 43 and gives way.
    let mut case = coal_and_gas(&[60.0, 60.0]);
    case.fuels[0].price_by_period = vec![None, Some(4.0)];
    assert_cleared(&case, 60.0 * (23.0 + 30.0), &[23.0, 30.0]);
    case.generators[0].fuel.price = Some(1.0);
    assert_cleared(&case, 120.0 * 13.0, &[13.0, 13.0]);
}

#[test]
fn each_piece_of_a_fuel_curve_has_its_place_in_the_merit_order() {
    // Steam's first 50 MW cost 3 + 8·2 = 19, and the rest 3 + 14·2 = 31: more than the turbine.
    let mut case = coal_and_gas(&[40.0, 80.0, 170.0]);
    let points = [(0.0, 0.0), (50.0, 400.0), (100.0, 1100.0)];
    let fuel = &mut case.generators[0].fuel;
    fuel.curve = points.map(|(mw, fuel_per_h)| FuelPoint { mw, fuel_per_h }).to_vec();
    fuel.heat_rate = 0.0;
    assert_cleared(&case, 140.0 * 19.0 + 130.0 * 30.0 + 20.0 * 31.0, &[19.0, 30.0, 31.0]);
}
