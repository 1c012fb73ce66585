//! Reserve products, budgets and constraints that cannot be met.

use uc_model::{
    Budget, Case, Commodity, Constraint, Direction, Fuel, Quantity, Reserve, ReserveOffer, Storage,
    Term,
};

use super::{alone, assert_finds};
use crate::support::{assert_optimum, pair};

fn with_product(mut case: Case, amount_mw: f64, edit: impl FnOnce(&mut Reserve)) -> Case {
    case.reserves.push(Reserve::new("spin", amount_mw));
    edit(&mut case.reserves[0]);
    case
}

#[test]
fn a_product_that_its_providers_cannot_hold() {
    let mut fleet = pair(&[50.0], |a| (a.ramp_up_mw_per_h, a.initial_h) = (Some(60.0), Some(5.0)));
    fleet.storage.push(Storage::new("S", 10.0, 0.0, 5.0));
    fleet.storage[0].initial_mwh = 3.0;
    let case = with_product(fleet, 30.0, |spin| {
        (spin.response_min, spin.offers) =
            (Some(10.0), ["A", "B", "S"].map(ReserveOffer::new).to_vec());
        spin.offers[1].max_mw = Some(8.0);
    });
    let words = [
        "period 1: 9 MW short of reserve product spin. Its amount is 30 MW;",
        "B offers only 8 MW. A can ramp only 10 MW in 10 minutes.",
        "only 3 MW",
        "shortfall_cost",
    ];
    assert_finds(&case, (0, Some(9.0)), &["spin", "B", "A", "S"], &words);
}

#[test]
fn a_product_for_which_demand_leaves_no_room() {
    let up = with_product(alone(&[90.0], |_| ()), 25.0, |_| ());
    let words = ["A holds 10 MW: it gives 90 MW and can give no more than its maximum of 100 MW."];
    assert_finds(&up, (0, Some(15.0)), &["spin", "A"], &words);
    let mut shared = up.clone();
    shared.scenarios[0].reserve_mw[0] = 4.0;
    let words = ["A holds 6 MW beside 4 MW of other reserve: it gives 90 MW"];
    assert_finds(&shared, (0, Some(19.0)), &["spin", "A"], &words);
    let down = with_product(alone(&[40.0], |_| ()), 25.0, |spin| spin.direction = Direction::Down);
    let words = ["A holds 10 MW: it gives 40 MW and cannot go below 30 MW."];
    assert_finds(&down, (0, Some(15.0)), &["spin", "A"], &words);
}

#[test]
fn a_unit_that_is_off_may_hold_a_product() {
    let offline = |amount_mw: f64| {
        with_product(pair(&[50.0], |a| a.by_period.on = vec![Some(false)]), amount_mw, |spin| {
            spin.offers.push(ReserveOffer::new("A"));
            spin.offers[0].offline_mw = 20.0;
        })
    };
    assert_optimum(&offline(20.0), 5000.0);
    let words = ["A is fixed off; it can hold 20 MW offline."];
    assert_finds(&offline(22.0), (0, Some(2.0)), &["spin", "A"], &words);
}

#[test]
fn a_budget_that_a_unit_cannot_keep() {
    let (mut case, mut water) =
        (pair(&[50.0; 3], |a| a.must_run = true), Budget::new("water", Commodity::Energy));
    (water.members, water.max) = (vec!["A".into()], Some(80.0));
    case.budgets.push(water);
    let words = [
        "budget water, summed through period 3, is 10 MWh above its maximum. Its members must use at \
         least 90 MWh, including 90 for A. A must run and cannot go below 30 MW.",
        "overrun_cost",
    ];
    assert_finds(&case, (0, None), &["water", "A"], &words);
    (case.budgets[0].every_h, case.budgets[0].max) = (Some(6.0), Some(160.0));
    assert_finds(&case, (0, None), &["water", "A"], &["That is 80 and not 160"]);
    (case.budgets[0].every_h, case.budgets[0].min, case.budgets[0].max) = (None, Some(310.0), None);
    assert_finds(&case, (0, None), &["water", "A"], &["10 MWh below", "can use at most 300 MWh"]);
}

#[test]
fn a_cap_on_co2_that_demand_breaks() {
    let mut case =
        pair(&[250.0; 2], |a| (a.fuel.name, a.fuel.heat_rate) = (Some("coal".into()), 10.0));
    (case.fuels, case.budgets) =
        (vec![Fuel::new("coal", 1.0)], vec![Budget::new("cap", Commodity::Co2)]);
    (case.fuels[0].co2_t, case.budgets[0].max) = (0.1, Some(70.0));
    let words =
        ["30 t of CO₂ above its maximum", "use 100 t of CO₂, including 100 for A", "--shed"];
    assert_finds(&case, (0, None), &["cap", "A"], &words);
}

#[test]
fn a_constraint_on_a_type() {
    let mut case =
        pair(&[50.0], |a| (a.kind, a.by_period.on) = (Some("coal".into()), vec![Some(false)]));
    case.constraints.push(Constraint::new("inertia", vec![Term::new("coal", Quantity::On, 4.0)]));
    case.constraints[0].min = Some(3.0);
    let words = ["constraint inertia is 3 below its minimum. A is fixed off.", "violation_cost"];
    assert_finds(&case, (0, None), &["inertia", "A"], &words);
}
