//! Inflow, spill, losses, least levels, costs and cycles. `A` gives 100 MW at 10, and `B` costs 30.

use uc_model::{Case, Storage};

use super::{assert_cleared, merit_order};
use crate::support::assert_near;

/// With an empty store of 100 MWh that gives 60 MW, as `edit` leaves it.
fn with_store(demand: &[f64], charge_mw: f64, edit: impl FnOnce(&mut Storage)) -> Case {
    let (mut case, mut store) = (merit_order(demand), Storage::new("S", 100.0, charge_mw, 60.0));
    edit(&mut store);
    case.storage.push(store);
    case
}

#[test]
fn water_is_kept_for_the_peak_as_far_as_there_is_room() {
    // All 40 MWh go to the peak, where B still gives 10 MW.
    let lake = |inflow, mwh| {
        with_store(&[50.0, 150.0], 0.0, |it| (it.inflow_mw, it.energy_mwh) = (inflow, mwh))
    };
    assert_cleared(&lake(20.0, 100.0), 1500.0 + 300.0, &[10.0, 30.0]);
    // 50 of 60 MWh replace B, so water is worth 10 in both periods.
    assert_cleared(&lake(30.0, 100.0), 1400.0, &[10.0, 10.0]);
    // With room for 5 MWh the lake gives 25 and 35 MW.
    assert_cleared(&lake(30.0, 5.0), 1250.0 + 450.0, &[10.0, 30.0]);
}

#[test]
fn water_that_is_spilled_is_worth_nothing() {
    // The lake gives 50 and 60 MW of 100, and keeps 10 MWh.
    let case = with_store(&[50.0, 150.0], 0.0, |it| (it.inflow_mw, it.energy_mwh) = (100.0, 10.0));
    let solution = assert_cleared(&case, 900.0, &[0.0, 10.0]);
    assert_near(&solution.schedule.unwrap().spill_mw(&case, 0)[0], &[40.0, 40.0]);
}

#[test]
fn a_least_level_holds_water_back_until_the_inflow_comes() {
    // The lake falls from 40 to 25 MWh, and must end at 40: it gives 15 and 25 MW.
    let case = with_store(&[150.0, 50.0], 0.0, |it| {
        (it.initial_mwh, it.min_mwh, it.inflow_by_period) = (40.0, 25.0, vec![None, Some(40.0)]);
    });
    assert_cleared(&case, 1250.0 + 35.0 * 30.0, &[30.0, 10.0]);
}

#[test]
fn a_standing_loss_compounds_over_a_period() {
    // 40 MW at the peak take 50 MW an hour earlier.
    let mut case = with_store(&[20.0, 140.0], 100.0, |it| it.loss_per_h = 0.2);
    assert_cleared(&case, 170.0 * 10.0, &[10.0, 10.0 / 0.8]);
    // Over two hours 0.64 is left, so they take 62.5 MW.
    (case.step_minutes, case.storage[0].energy_mwh) = (120.0, 200.0);
    assert_cleared(&case, 2.0 * 182.5 * 10.0, &[10.0, 10.0 / 0.64]);
}

#[test]
fn a_stores_costs_widen_the_spread() {
    let case =
        with_store(&[20.0, 140.0], 100.0, |it| (it.charge_cost, it.discharge_cost) = (2.0, 3.0));
    assert_cleared(&case, 1600.0 + 40.0 * 5.0, &[10.0, 15.0]);
}

#[test]
fn a_cyclic_store_serves_a_peak_that_comes_first() {
    let mut case = with_store(&[140.0, 20.0], 100.0, |it| it.charge_efficiency = 0.8);
    assert_cleared(&case, 1200.0 + 40.0 * 30.0, &[30.0, 10.0]);
    // It gives 40 MW, and takes 50 MW afterwards.
    case.storage[0].cyclic = true;
    assert_cleared(&case, 1700.0, &[10.0 / 0.8, 10.0]);
}

#[test]
fn only_a_simultaneous_store_wastes_energy_for_pay() {
    let mut case =
        with_store(&[50.0], 20.0, |it| (it.energy_mwh, it.charge_efficiency) = (2.0, 0.5));
    // It fills up with 4 MW.
    case.generators[0].linear_cost = -10.0;
    assert_cleared(&case, -540.0, &[-10.0]);
    // It takes 20 MW, and gives back the 8 that do not fit.
    case.storage[0].simultaneous = true;
    assert_cleared(&case, -620.0, &[-10.0]);
}
