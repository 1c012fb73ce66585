//! Stores that cannot keep their levels.

use uc_model::{Case, Storage};

use super::assert_finds;
use crate::support::{assert_optimum, pair};

#[test]
fn a_store_that_cannot_be_filled() {
    let mut case = pair(&[290.0, 300.0], |_| ());
    case.storage.push(Storage::new("S", 100.0, 20.0, 20.0));
    case.storage[0].final_mwh = Some(50.0);
    assert_finds(
        &case,
        (1, None),
        &["S"],
        &["S must end with 50 MWh", "from 0 to 40 MWh", "final_mwh"],
    );
    case.storage[0].final_mwh = Some(25.0);
    assert_finds(
        &case,
        (1, Some(15.0)),
        &["A", "B", "S"],
        &["S takes 15 MW so as to end with 25 MWh"],
    );
}

/// A reservoir that holds 60 of 100 MWh, cannot pump, and may end empty.
fn reservoir(demand: &[f64], edit: impl FnOnce(&mut Storage)) -> Case {
    let (mut case, mut store) = (pair(demand, |_| ()), Storage::new("R", 100.0, 0.0, 50.0));
    (store.initial_mwh, store.final_mwh) = (60.0, Some(0.0));
    edit(&mut store);
    case.storage.push(store);
    case
}

#[test]
fn a_reservoir_that_cannot_keep_its_levels() {
    let leaky =
        reservoir(&[50.0; 3], |r| (r.loss_per_h, r.inflow_mw, r.min_mwh) = (0.5, 10.0, 35.0));
    let words = "R must keep 35 MWh, but all of its inflow takes it only from 60 to 30 MWh after";
    assert_finds(&leaky, (1, None), &["R"], &[words, "min_mwh"]);
    let dry = reservoir(&[50.0; 3], |r| (r.inflow_mw, r.final_mwh) = (10.0, Some(95.0)));
    assert_finds(&dry, (2, None), &["R"], &["R must end with 95 MWh", "from 60 to 90 MWh"]);
    let cyclic = reservoir(&[50.0; 2], |r| {
        (r.cyclic, r.loss_per_h, r.inflow_mw, r.min_mwh) = (true, 0.5, 10.0, 35.0);
    });
    assert_finds(
        &cyclic,
        (0, None),
        &["R"],
        &["in a cycle all of its inflow leaves it at most 20"],
    );
}

#[test]
fn a_reservoir_gives_its_inflow_and_what_lies_above_its_minimum() {
    let edit = |r: &mut Storage| (r.min_mwh, r.inflow_mw) = (50.0, 15.0);
    assert_optimum(&reservoir(&[325.0], edit), 21_000.0);
    let words = ["R has energy for only 25 MW, and must keep 50 MWh.", "min_mwh"];
    assert_finds(&reservoir(&[330.0], edit), (0, Some(5.0)), &["A", "B", "R"], &words);
}
