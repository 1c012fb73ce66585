//! The part of stores in a balance that fails.

use std::ops::Range;

use super::{MOST_NAMES, Writer};
use crate::Storage;
use crate::explain::remedy::Remedy;
use crate::explain::words::{figure, mw};
use crate::resource::Resource;
use crate::resource::store::Store;
use crate::tolerance::PROOF_MW;

/// The level that most keeps a store from running empty, as words after "must", and its remedy.
fn duty(store: &Store, given: &Storage, periods: Range<usize>) -> Option<(String, Remedy)> {
    let min_mwh = periods.map(|t| store[t].min_mwh).fold(0.0, f64::max);
    if store.final_mwh > min_mwh {
        let remedy = if given.closes_cycle { Remedy::Cycle } else { Remedy::FinalEnergy };
        Some((format!("end with {} MWh", figure(store.final_mwh)), remedy))
    } else if min_mwh > 0.0 {
        Some((format!("keep {} MWh", figure(min_mwh)), Remedy::LeastEnergy))
    } else {
        store.cyclic.then(|| ("end with what it starts with".to_owned(), Remedy::Cycle))
    }
}

impl Writer<'_> {
    /// Names the stores that energy, and not power, keeps from giving more, or taking more.
    pub(super) fn stores(&mut self, giving: bool) {
        let (system, s, t) = (self.fleet.system, self.breach.scenario, self.breach.period);
        let mut named = 0;
        for (item, (store, given)) in
            system.resources.stores.iter().zip(&system.case.storage).enumerate()
        {
            let range = store.power_range(t);
            let (charge, discharge) = self.nearest.map_or((-range.least, range.most), |nearest| {
                let plan = &nearest.schedule.dispatch[s].storage[item];
                let net = plan.discharge_mw[t] - plan.charge_mw[t];
                ((-net).max(0.0), net.max(0.0))
            });
            let is_chosen = |mw: f64| self.nearest.is_some() && mw > PROOF_MW;
            let duty = duty(store, given, t..system.case.periods()).filter(|_| giving);
            let text = match &duty {
                _ if named == MOST_NAMES => break,
                _ if !self.is_here(store.site()) => continue,
                Some((duty, _)) if is_chosen(charge) => {
                    format!("takes {} so as to {duty}", mw(charge))
                }
                _ if giving && discharge > store[t].discharge_mw - PROOF_MW => continue,
                Some((duty, _)) => {
                    format!("has energy for only {}, and must {duty}", mw(discharge))
                }
                None if giving => format!("has energy for only {}", mw(discharge)),
                None if !is_chosen(discharge) => format!("can take only {}", mw(charge)),
                None if store.cyclic || given.closes_cycle => {
                    format!("gives {} to close its cycle", mw(discharge))
                }
                None if given.final_max_mwh.is_some() => {
                    format!("gives {} to end with at most its final_max_mwh", mw(discharge))
                }
                None => format!("gives {} to make room for a later surplus", mw(discharge)),
            };
            self.say(format!("{} {text}", given.name));
            self.finding.names.push(given.name.clone());
            duty.into_iter().for_each(|(_, remedy)| self.report.advise(remedy));
            named += 1;
        }
    }
}
