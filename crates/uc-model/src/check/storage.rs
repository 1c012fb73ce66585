//! The rules of each store.

use super::reserves::Held;
use super::{Holdings, Log, Rule};
use crate::{Case, Direction, Dispatch, Member, Storage, StorageDispatch};

pub(super) fn check(
    case: &Case,
    s: usize,
    dispatch: &Dispatch,
    holdings: &Holdings,
    log: &mut Log<'_>,
) {
    for (item, (store, plan)) in case.storage.iter().zip(&dispatch.storage).enumerate() {
        check_plan(store, plan, s, case.step_h(), log);
        let held = holdings.of(Member::Store(item), dispatch);
        check_reserve(store, plan, &held, s, case.step_h(), log);
    }
}

/// Validation lets an energy lie just outside the store's range. It may count as at its end.
fn in_range(store: &Storage, mwh: f64) -> f64 {
    mwh.clamp(0.0, store.energy_mwh)
}

fn check_plan(store: &Storage, plan: &StorageDispatch, s: usize, step_h: f64, log: &mut Log<'_>) {
    let last = plan.energy_mwh.len() - 1;
    let (given, nearest) = (store.initial_mwh, in_range(store, store.initial_mwh));
    let mut before = if store.cyclic {
        [plan.energy_mwh[last]; 2]
    } else {
        [given.min(nearest), given.max(nearest)]
    };
    for (t, &energy) in plan.energy_mwh.iter().enumerate() {
        let mut here = log.at(Some(&store.name), Some(s), t);
        let (charge, discharge) = (plan.charge_mw[t], plan.discharge_mw[t]);
        let now = store.in_period(t, step_h);
        let kept = (1.0 - store.loss_per_h).powf(now.hours);
        here.within(Rule::Charge, charge, 0.0, now.charge_mw);
        here.within(Rule::Discharge, discharge, 0.0, now.discharge_mw);
        if !store.simultaneous {
            here.at_most(Rule::BothDirections, charge.min(discharge), 0.0);
        }
        here.within(Rule::EnergyRange, energy, in_range(store, now.min_mwh), now.energy_mwh);
        let gain = charge * store.charge_efficiency - discharge / store.discharge_efficiency;
        let all_spilled = before[0] * kept + gain * now.hours;
        let none_spilled = before[1] * kept + (gain + store.inflow_in(t)) * now.hours;
        here.within(Rule::EnergyBalance, energy, all_spilled, none_spilled);
        before = [energy; 2];
    }
    // A cyclic store with no final energy has only its minimum, which was tested above.
    if let Some(target) = store.final_mwh.or((!store.cyclic).then_some(store.initial_mwh)) {
        let least = in_range(store, target);
        let most = store.final_max_mwh.unwrap_or(f64::INFINITY);
        let mut here = log.at(Some(&store.name), Some(s), last);
        here.within(Rule::FinalEnergy, plan.energy_mwh[last], least, most);
    }
}

fn check_reserve(
    store: &Storage,
    plan: &StorageDispatch,
    held: &Held,
    s: usize,
    step_h: f64,
    log: &mut Log<'_>,
) {
    for (t, &energy) in plan.energy_mwh.iter().enumerate() {
        let mut here = log.at(Some(&store.name), Some(s), t);
        let (up, down) = (held.total(Direction::Up, t), held.total(Direction::Down, t));
        let (output, now) = (plan.discharge_mw[t] - plan.charge_mw[t], store.in_period(t, step_h));
        here.fits(Rule::UpwardReserve, up, now.discharge_mw - output);
        here.fits(Rule::DownwardReserve, down, now.charge_mw + output);
        let drawn = up * now.hours / store.discharge_efficiency;
        here.fits(Rule::ReserveEnergy, drawn, energy - in_range(store, now.min_mwh));
        let stored = down * now.hours * store.charge_efficiency;
        here.fits(Rule::ReserveRoom, stored, now.energy_mwh - energy);
    }
}
