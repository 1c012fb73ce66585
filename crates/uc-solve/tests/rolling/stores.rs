//! What windows ask of stores.

use uc_solve::model::{Case, Status, Storage};
use uc_solve::rolling::{self, Windows};

use crate::{assert_near, options, roll, unit};

fn assert_energy(demand_mw: &[f64], (initial, last): (f64, f64), expected: &[f64]) {
    let mut plant = unit("A", 0.0, 100.0, 10.0);
    plant.quadratic_cost = 0.1;
    let mut case = Case::new(vec![plant], demand_mw.to_vec());
    case.storage.push(Storage::new("S", 100.0, 20.0, 50.0));
    (case.storage[0].initial_mwh, case.storage[0].final_mwh) = (initial, Some(last));
    let schedule = roll(&case, 1, 0).solution.schedule.unwrap();
    let energy = &schedule.dispatch[0].storage[0].energy_mwh;
    assert_eq!(energy.len(), expected.len());
    energy.iter().zip(expected).for_each(|(found, expected)| assert_near(*found, *expected));
}

#[test]
fn windows_move_the_energy_evenly_to_its_final_value() {
    assert_energy(&[50.0; 4], (0.0, 60.0), &[15.0, 30.0, 45.0, 60.0]);
    assert_energy(&[50.0; 4], (40.0, 40.0), &[40.0; 4]);
}

#[test]
fn a_window_that_needs_the_store_may_use_it() {
    assert_energy(&[140.0, 50.0, 50.0, 50.0], (40.0, 40.0), &[0.0, 20.0, 40.0, 40.0]);
}

#[test]
fn the_target_gives_way_before_demand_is_shed_and_no_further() {
    let mut case = Case::new(vec![unit("A", 0.0, 100.0, 10.0)], vec![110.0, 140.0, 60.0, 60.0]);
    case.storage.push(Storage::new("S", 50.0, 40.0, 50.0));
    (case.storage[0].initial_mwh, case.rules.shed_cost) = (50.0, Some(3000.0));
    let solution = roll(&case, 1, 0).solution;
    assert_near(solution.cost.unwrap(), 3700.0);
    assert_near(solution.schedule.unwrap().dispatch[0].storage[0].energy_mwh[0], 40.0);
}

/// A reservoir of 200 MWh and 50 MW with this inflow, beside a unit of 100 MW.
fn valley(demand_mw: &[f64], inflow_mw: &[f64], initial_mwh: f64) -> Case {
    let mut case = Case::new(vec![unit("A", 0.0, 100.0, 10.0)], demand_mw.to_vec());
    let mut lake = Storage::new("lake", 200.0, 0.0, 50.0);
    (lake.initial_mwh, lake.inflow_by_period) =
        (initial_mwh, inflow_mw.iter().copied().map(Some).collect());
    case.storage.push(lake);
    case
}

fn levels(case: &Case) -> Vec<f64> {
    roll(case, 1, 0).solution.schedule.unwrap().dispatch.remove(0).storage.remove(0).energy_mwh
}

#[test]
fn a_reservoir_is_drawn_down_evenly_to_its_minimum() {
    let mut case = valley(&[80.0; 4], &[10.0; 4], 100.0);
    (case.storage[0].final_mwh, case.storage[0].min_mwh) = (Some(0.0), 20.0);
    assert_eq!(levels(&case), [80.0, 60.0, 40.0, 20.0]);
}

#[test]
fn a_reservoir_keeps_what_later_losses_will_take() {
    let mut case = valley(&[80.0; 3], &[100.0, 0.0, 0.0], 40.0);
    (case.storage[0].loss_per_h, case.storage[0].final_mwh) = (0.5, Some(25.0));
    assert_eq!(levels(&case), [100.0, 50.0, 25.0]);
}

#[test]
fn a_window_that_needs_some_water_does_not_take_it_all() {
    let levels = levels(&valley(&[110.0, 80.0, 80.0, 80.0], &[0.0, 30.0, 30.0, 30.0], 50.0));
    assert!((40.0 - 50.0 / 16.0..=40.0).contains(&levels[0]), "{levels:?}");
}

#[test]
fn a_cycle_closes_at_its_initial_energy_even_after_a_flood() {
    let mut case = valley(&[40.0; 4], &[300.0, 0.0, 0.0, 0.0], 0.0);
    (case.storage[0].cyclic, case.storage[0].min_mwh) = (true, 30.0);
    assert_eq!(levels(&case), [105.0, 65.0, 30.0, 30.0]);
}

#[test]
fn a_cycle_that_cannot_close_from_its_initial_energy_is_refused() {
    let mut case = valley(&[40.0; 2], &[0.0, 30.0], 100.0);
    (case.storage[0].cyclic, case.storage[0].loss_per_h, case.storage[0].min_mwh) =
        (true, 0.5, 10.0);
    let refusal = rolling::solve(&case, Windows::new(1, 0), &options()).unwrap_err().to_string();
    assert!(
        refusal.contains("\"lake\" is cyclic") && refusal.ends_with("from 20 to 40 MWh"),
        "{refusal}"
    );
    for initial_mwh in [20.0, 40.0] {
        case.storage[0].initial_mwh = initial_mwh;
        assert_eq!(levels(&case), [initial_mwh / 2.0, initial_mwh]);
    }
}

#[test]
fn a_first_window_that_fails_from_one_level_of_a_cycle_proves_nothing() {
    let mut case = valley(&[120.0, 50.0], &[0.0, 30.0], 0.0);
    case.storage[0].cyclic = true;
    assert_eq!(roll(&case, 1, 0).solution.status, Status::Unknown);
    assert_eq!(roll(&case, 2, 0).solution.status, Status::Optimal);
}

#[test]
fn windows_empty_a_store_in_time_for_a_lower_maximum() {
    let mut case = Case::new(vec![unit("A", 0.0, 100.0, 10.0)], vec![50.0; 24]);
    let mut store = Storage::new("S", 100.0, 10.0, 10.0);
    (store.initial_mwh, store.final_mwh) = (100.0, Some(100.0));
    store.by_period.energy_mwh = (0..24).map(|t| (t == 11).then_some(0.0)).collect();
    case.storage.push(store);
    for (kept, ahead) in [(6, 0), (3, 3), (1, 0)] {
        assert_near(roll(&case, kept, ahead).solution.cost.unwrap(), 12_000.0);
    }
}
