//! A store's part of a schedule.

use super::{Store, rows};
use crate::form::ColumnKind;
use crate::resource::{Columns, Plan, Scope};
use crate::{Direction, Schedule, StorageDispatch};

pub(super) fn decode(store: &Store, scope: &Scope, columns: Columns, schedule: &mut Schedule) {
    let is_free = |t: usize| scope.pinned_in(t).is_none();
    for (s, dispatch) in schedule.dispatch.iter_mut().enumerate() {
        let plan = &mut dispatch.storage[store.item];
        // A figure whose bounds are equal has no column.
        for t in (0..store.periods).filter(|&t| is_free(t)) {
            (plan.charge_mw[t], plan.discharge_mw[t]) = (0.0, 0.0);
            plan.energy_mwh[t] = rows::energy_bounds(store, scope, s, t).least;
        }
    }
    for column in columns.iter() {
        let plan = &mut schedule.dispatch[column.s].storage[store.item];
        match column.kind {
            ColumnKind::Charge => plan.charge_mw[column.t] = column.value,
            ColumnKind::Discharge => plan.discharge_mw[column.t] = column.value,
            ColumnKind::Energy => plan.energy_mwh[column.t] = column.value,
            _ => {}
        }
    }
    store.holdings.decode(is_free, columns, schedule);
}

/// Makes the energies follow from the powers. A cycle starts from the last energy that is given.
///
/// A solve spills at will where water is worth nothing. Here a store spills only what it must.
pub(super) fn complete(store: &Store, schedule: &mut Schedule, s: usize) {
    let plan = &mut schedule.dispatch[s].storage[store.item];
    for t in (0..store.periods).filter(|&t| !(store.simultaneous && store[t].can_waste())) {
        let both = plan.charge_mw[t].min(plan.discharge_mw[t]);
        plan.charge_mw[t] -= both;
        plan.discharge_mw[t] -= both;
    }
    let most = most_energies(store, schedule, s);
    let StorageDispatch { charge_mw, discharge_mw, energy_mwh } =
        &mut schedule.dispatch[s].storage[store.item];
    let mut held = if store.cyclic { energy_mwh[store.periods - 1] } else { store.initial_mwh };
    for t in 0..store.periods {
        let all_spilled =
            store[t].keep * held + store[t].energy_change(charge_mw[t], discharge_mw[t]);
        held = most[t].min(all_spilled + store[t].inflow).max(all_spilled);
        energy_mwh[t] = held;
    }
}

/// For each period, the most energy that leaves room for the schedule's downward holdings, its later
/// charging and its end. That is never less than the energy given, whatever the rounding.
fn most_energies(store: &Store, schedule: &Schedule, s: usize) -> Vec<f64> {
    let (plan, last) = (&schedule.dispatch[s].storage[store.item], store.periods - 1);
    let mut most: Vec<f64> = (0..store.periods).map(|t| store.ceiling(t)).collect();
    for (holding, own) in store.holdings.terms.iter().enumerate() {
        if own.direction == Direction::Down {
            let held = store.holdings.series(schedule, holding, s);
            (0..store.periods).for_each(|t| most[t] -= store[t].gain * held[t]);
        }
    }
    let mut later = if store.cyclic { plan.energy_mwh[last] } else { store.final_max_mwh };
    for t in (0..=last).rev() {
        most[t] = most[t].min(later).max(plan.energy_mwh[t]);
        later = (most[t] - store[t].energy_change(plan.charge_mw[t], plan.discharge_mw[t]))
            / store[t].keep;
    }
    most
}

pub(super) fn plan_in(store: &Store, schedule: &Schedule) -> Plan {
    let mut plan = Plan::default();
    for (dispatch, probability) in schedule.dispatch.iter().zip(&store.probabilities) {
        let own = &dispatch.storage[store.item];
        for (t, (&charge, &discharge)) in own.charge_mw.iter().zip(&own.discharge_mw).enumerate() {
            plan.power_mw.push(discharge - charge);
            plan.cost += probability * store[t].cost(charge, discharge);
        }
    }
    plan.net = plan.cost;
    store.holdings.add_to_plan(schedule, &store.probabilities, &mut plan);
    plan
}
