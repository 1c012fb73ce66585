//! The rules of each store.

use super::{Log, Rule};
use crate::{Case, Dispatch};

pub(super) fn check(case: &Case, s: usize, dispatch: &Dispatch, log: &mut Log<'_>) {
    for (store, plan) in case.storage.iter().zip(&dispatch.storage) {
        // Validation lets an energy lie just outside the store's range. It may count as at its end.
        let in_range = |mwh: f64| mwh.clamp(0.0, store.energy_mwh);
        let (given, nearest) = (store.initial_mwh, in_range(store.initial_mwh));
        let mut before = [given.min(nearest), given.max(nearest)];
        for (t, &energy) in plan.energy_mwh.iter().enumerate() {
            let mut here = log.at(Some(&store.name), Some(s), t);
            let (charge, discharge) = (plan.charge_mw[t], plan.discharge_mw[t]);
            here.within(Rule::Charge, charge, 0.0, store.charge_mw);
            here.within(Rule::Discharge, discharge, 0.0, store.discharge_mw);
            here.at_most(Rule::BothDirections, charge.min(discharge), 0.0);
            here.within(Rule::EnergyRange, energy, 0.0, store.energy_mwh);
            let gain = charge * store.charge_efficiency - discharge / store.discharge_efficiency;
            let [least, most] = before.map(|mwh| mwh + gain * case.step_h());
            here.within(Rule::EnergyBalance, energy, least, most);
            if t + 1 == case.periods() {
                let least = in_range(store.final_mwh.unwrap_or(store.initial_mwh));
                here.at_least(Rule::FinalEnergy, energy, least);
            }
            before = [energy; 2];
        }
    }
}
