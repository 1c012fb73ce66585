//! Works out the series that a result from another solver leaves out.
//!
//! A reader marks each such value as [`UNKNOWN`].

use uc_model::{Case, Schedule, Storage, StorageDispatch, check};

use crate::case::{Diagnostic, ReadError};

/// No number in a file reads as NaN.
pub(super) const UNKNOWN: f64 = f64::NAN;

/// Replaces every unknown stored energy and overload.
pub(super) fn fill_in(file: &str, case: &Case, schedule: &mut Schedule) -> Result<(), ReadError> {
    for dispatch in &mut schedule.dispatch {
        for (store, plan) in case.storage.iter().zip(&mut dispatch.storage) {
            let last = plan.energy_mwh.last().copied().unwrap_or(0.0);
            let first = if store.cyclic { last } else { store.initial_mwh };
            if first.is_nan() {
                let problem = "is missing for a cyclic store, whose power does not show its level";
                let fault = Diagnostic::new(file, problem, "Give the energy after each period.");
                return Err(fault.in_column("energy_mwh").with_value(&store.name).into());
            }
            stored_energy(store, case.step_h(), first, plan);
        }
    }
    overloads(file, case, schedule)
}

/// A store keeps as much of its inflow as fits.
fn stored_energy(store: &Storage, step_h: f64, mut before: f64, plan: &mut StorageDispatch) {
    for (t, energy) in plan.energy_mwh.iter_mut().enumerate() {
        if energy.is_nan() {
            let now = store.in_period(t, step_h);
            let kept = (1.0 - store.loss_per_h).powf(now.hours);
            let stored = plan.charge_mw[t] * store.charge_efficiency
                - plan.discharge_mw[t] / store.discharge_efficiency;
            let without_inflow = before * kept + stored * now.hours;
            let room = (now.energy_mwh - without_inflow).max(0.0);
            *energy = without_inflow + (store.inflow_in(t) * now.hours).min(room);
        }
        before = *energy;
    }
}

fn overloads(file: &str, case: &Case, schedule: &mut Schedule) -> Result<(), ReadError> {
    if !overload_values(schedule).any(|mw| mw.is_nan()) {
        return Ok(());
    }
    let least = check::overloads(case, schedule).map_err(|error| {
        let problem = format!("is missing, and cannot be worked out: {error}");
        Diagnostic::new(file, problem, "Correct the case.").in_column("overload_mw")
    })?;
    for (mw, least) in overload_values(schedule).zip(least.into_iter().flatten().flatten()) {
        if mw.is_nan() {
            *mw = least;
        }
    }
    Ok(())
}

fn overload_values(schedule: &mut Schedule) -> impl Iterator<Item = &mut f64> {
    schedule.dispatch.iter_mut().flat_map(|dispatch| &mut dispatch.overload_mw).flatten()
}
