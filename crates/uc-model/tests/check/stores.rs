use uc_model::check::Rule;
use uc_model::{Case, Schedule, Storage};

use crate::expect;
use crate::system::{case, running};

/// A 100 MWh, 10 MW store that begins with 40 MWh and may end empty, beside a unit that balances
/// it. The plan gives charge, discharge and energy for periods of two hours.
pub(crate) fn store(plan: &[[f64; 3]], edit: impl FnOnce(&mut Storage)) -> (Case, Schedule) {
    let (mut case, mut store) =
        (case(&vec![50.0; plan.len()]), Storage::new("S", 100.0, 10.0, 10.0));
    (store.initial_mwh, store.final_mwh) = (40.0, Some(0.0));
    edit(&mut store);
    (case.storage, case.step_minutes) = (vec![store], 120.0);
    let mw: Vec<f64> =
        plan.iter().map(|[charge, discharge, _]| 50.0 + charge - discharge).collect();
    let mut schedule = running(&case, &mw);
    let column = |k: usize| plan.iter().map(|row| row[k]).collect();
    let store = &mut schedule.dispatch[0].storage[0];
    (store.charge_mw, store.discharge_mw, store.energy_mwh) = (column(0), column(1), column(2));
    (case, schedule)
}

#[track_caller]
fn trips(plan: &[[f64; 3]], edit: impl FnOnce(&mut Storage), expected: &[(Rule, usize, f64)]) {
    let (case, schedule) = store(plan, edit);
    expect(&case, &schedule, expected);
}

#[test]
fn any_part_of_the_inflow_may_be_spilled_and_no_more() {
    let river = |s: &mut Storage| (s.inflow_mw, s.inflow_by_period) = (5.0, vec![None, Some(1.0)]);
    trips(&[[0.0, 0.0, 50.0], [0.0, 0.0, 50.0]], river, &[]);
    let expected = [(Rule::EnergyBalance, 0, 1.0), (Rule::EnergyBalance, 1, 3.0)];
    trips(&[[0.0, 0.0, 39.0], [0.0, 0.0, 44.0]], river, &expected);
}

#[test]
fn each_period_has_its_own_limits_and_hours() {
    let varied = |s: &mut Storage| {
        let series = &mut s.by_period;
        (series.hours, series.charge_mw) = (vec![Some(3.0), None], vec![Some(5.0), None]);
        (series.energy_mwh, series.min_mwh) = (vec![Some(55.0), None], vec![None, Some(45.0)]);
    };
    trips(&[[5.0, 0.0, 55.0], [0.0, 5.0, 45.0]], varied, &[]);
    let expected =
        [(Rule::Charge, 0, 1.0), (Rule::EnergyRange, 0, 3.0), (Rule::EnergyRange, 1, 7.0)];
    trips(&[[6.0, 0.0, 58.0], [0.0, 10.0, 38.0]], varied, &expected);
}

#[test]
fn losses_compound_on_the_energy_held_before() {
    let leaky = |s: &mut Storage| s.loss_per_h = 0.5;
    trips(&[[10.0, 0.0, 30.0]], leaky, &[]);
    trips(&[[0.0, 0.0, 20.0]], leaky, &[(Rule::EnergyBalance, 0, 10.0)]);
}

#[test]
fn the_minimum_binds_from_the_end_of_the_first_period() {
    trips(
        &[[5.0, 0.0, 50.0], [0.0, 1.0, 48.0]],
        |s| s.min_mwh = 50.0,
        &[(Rule::EnergyRange, 1, 2.0)],
    );
}

#[test]
fn a_cyclic_store_starts_with_what_it_ends_with() {
    let cyclic = |s: &mut Storage| (s.cyclic, s.final_mwh) = (true, None);
    trips(&[[0.0, 5.0, 0.0], [5.0, 0.0, 10.0]], cyclic, &[]);
    trips(&[[0.0, 5.0, 30.0], [4.0, 0.0, 38.0]], cyclic, &[(Rule::EnergyBalance, 0, 2.0)]);
    let high = |s: &mut Storage| (s.cyclic, s.final_mwh) = (true, Some(15.0));
    trips(&[[0.0, 5.0, 0.0], [5.0, 0.0, 10.0]], high, &[(Rule::FinalEnergy, 1, 5.0)]);
}

#[test]
fn some_stores_may_charge_and_discharge_at_once() {
    trips(&[[4.0, 3.0, 42.0]], |s| s.simultaneous = true, &[]);
    trips(&[[4.0, 3.0, 42.0]], |_| (), &[(Rule::BothDirections, 0, 3.0)]);
}
