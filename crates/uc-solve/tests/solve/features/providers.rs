//! Who holds a reserve product: types, units that are off, stores and sources.
//!
//! At 150 MW each MW that `A` holds upward costs 20, and at 80 MW so does each that `B` holds downward.

use uc_model::{Direction, Renewable, Storage};

use super::merit_order;
use super::products::{assert_priced, product};
use crate::support::{assert_near, unit};

#[test]
fn a_units_own_offer_replaces_that_of_its_type() {
    // A holds the type's 15 MW at 1, and B the other 20 MW at 4.
    let mut case = merit_order(&[50.0]);
    case.generators.iter_mut().for_each(|unit| unit.kind = Some("steam".to_owned()));
    let offers = &mut product(&mut case, 35.0, &["B", "steam"]).offers;
    (offers[0].cost, offers[1].cost, offers[1].max_mw) = (4.0, 1.0, Some(15.0));
    let solution = assert_priced(&case, 500.0 + 15.0 + 80.0, 10.0, &[4.0]);
    assert_near(&solution.schedule.unwrap().dispatch[0].held_mw[0].concat(), &[15.0, 20.0]);
    assert_near(&[solution.pricing.unwrap().settlements[0].profit()], &[15.0 * 3.0]);
}

#[test]
fn a_unit_that_is_off_holds_reserve_unless_it_is_out() {
    // C stays off and holds 30 MW at 3. A holds the other 10.
    let mut case = merit_order(&[150.0]);
    case.generators.push(unit("C", (20.0, 50.0), 80.0, |_| ()));
    let offer = &mut product(&mut case, 40.0, &["A", "C"]).offers[1];
    (offer.offline_mw, offer.cost) = (30.0, 3.0);
    let solution = assert_priced(&case, 2500.0 + 90.0 + 10.0 * 20.0, 30.0, &[20.0]);
    assert_eq!(solution.schedule.unwrap().on[2], [false]);
    let c = solution.pricing.unwrap().settlements[2];
    assert_near(&[c.revenue, c.cost, c.lost_opportunity], &[600.0, 90.0, 0.0]);

    case.generators[2].availability_mw = Some(vec![25.0]);
    assert_priced(&case, 2500.0 + 75.0 + 15.0 * 20.0, 30.0, &[20.0]);
    case.generators[2].availability_mw = Some(vec![0.0]);
    assert_priced(&case, 2500.0 + 40.0 * 20.0, 30.0, &[20.0]);
}

#[test]
fn a_unit_that_is_not_committable_holds_reserve_only_by_an_offer() {
    // B could hold it all, if the product were open to it.
    let mut case = merit_order(&[150.0]);
    let b = &mut case.generators[1];
    (b.committable, b.must_run, b.initial_h) = (false, false, None);
    product(&mut case, 20.0, &[]);
    assert_priced(&case, 2500.0 + 20.0 * 20.0, 30.0, &[20.0]);
    case.reserves.clear();
    product(&mut case, 20.0, &["A", "B"]);
    assert_priced(&case, 2500.0, 30.0, &[0.0]);
}

#[test]
fn a_store_holds_what_its_energy_and_its_power_can_sustain() {
    // 9 MWh give 8.1 MW for an hour. A MWh more would cost 30 and save 0.9·20.
    let mut case = merit_order(&[150.0]);
    case.storage.push(Storage::new("S", 40.0, 30.0, 30.0));
    (case.storage[0].initial_mwh, case.storage[0].discharge_efficiency) = (9.0, 0.9);
    product(&mut case, 20.0, &["A", "S"]);
    assert_priced(&case, 2500.0 + 11.9 * 20.0, 30.0, &[20.0]);

    // It must charge 4 MW, which it could stop doing: with 5 MW of discharge it holds 9.
    (case.storage[0].final_mwh, case.storage[0].discharge_mw) = (Some(13.0), 5.0);
    assert_priced(&case, 2500.0 + 4.0 * 30.0 + 11.0 * 20.0, 30.0, &[20.0]);
}

#[test]
fn a_store_holds_downward_what_it_has_room_for() {
    // 8 MWh of room take 10 MW for an hour, so B holds 15.
    let mut case = merit_order(&[80.0]);
    case.storage.push(Storage::new("S", 40.0, 30.0, 30.0));
    (case.storage[0].initial_mwh, case.storage[0].charge_efficiency) = (32.0, 0.8);
    product(&mut case, 25.0, &["B", "S"]).direction = Direction::Down;
    assert_priced(&case, 800.0 + 15.0 * 20.0, 10.0, &[20.0]);
}

#[test]
fn a_source_holds_what_it_curtails_or_could() {
    // Wind gives 25 of its 40 MW, and A makes up for the rest at 10.
    let mut case = merit_order(&[80.0]);
    case.add_renewable(Renewable::new("wind"), vec![40.0]);
    product(&mut case, 15.0, &["wind"]);
    assert_priced(&case, 55.0 * 10.0, 10.0, &[10.0]);

    // It holds the 10 MW above what must be taken, and B the other 15.
    case.reserves.clear();
    case.renewables[0].must_take_mw = Some(vec![30.0]);
    product(&mut case, 25.0, &["B", "wind"]).direction = Direction::Down;
    assert_priced(&case, 25.0 * 10.0 + 15.0 * 30.0, 10.0, &[20.0]);
}
