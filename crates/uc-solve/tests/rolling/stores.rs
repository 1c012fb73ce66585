//! What windows ask of stores.

use uc_solve::model::{Case, Storage};

use crate::{assert_near, roll, unit};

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
