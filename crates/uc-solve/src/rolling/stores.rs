//! What a window asks of each store at its end.
//!
//! The case asks only for an energy at its own end. A window that asked nothing would empty the
//! store, and one that asked for all of it might have no schedule where the case has one.

use uc_model::{Case, Storage};

/// The energy that each store must hold at the end of a window.
pub(super) struct Targets {
    /// On the straight line from the case's initial energy to its final one, as far as charging
    /// can reach it.
    pub(super) wanted: Vec<f64>,
    /// The least from which the final energy can still be reached. Every schedule of the whole
    /// case holds this much.
    pub(super) needed: Vec<f64>,
}

impl Targets {
    /// The targets for `window`, which ends after `end` periods of `whole`, and before it does.
    pub(super) fn new(whole: &Case, window: &Case, end: usize) -> Self {
        let target = |(store, now): (&Storage, &Storage)| {
            let last = store.final_mwh.unwrap_or(store.initial_mwh);
            let gain = store.charge_mw * store.charge_efficiency * whole.step_h();
            let needed = (last - gain * (whole.periods() - end) as f64).max(0.0);
            let share = end as f64 / whole.periods() as f64;
            let on_course = store.initial_mwh + (last - store.initial_mwh) * share;
            let reachable = now.initial_mwh + gain * window.periods() as f64;
            (on_course.min(reachable).max(needed), needed)
        };
        let (wanted, needed) = whole.storage.iter().zip(&window.storage).map(target).unzip();
        Self { wanted, needed }
    }
}

/// Sets each store's final energy.
pub(super) fn ask(case: &mut Case, targets: &[f64]) {
    for (store, target) in case.storage.iter_mut().zip(targets) {
        store.final_mwh = Some(*target);
    }
}

/// Lets the stores end with any energy.
pub(super) fn release(case: &mut Case) {
    case.storage.iter_mut().for_each(|store| store.final_mwh = Some(0.0));
}
