//! Who is responsible when the balance or the reserve fails.

use super::{MOST_NAMES, Writer};
use crate::coupling::Site;
use crate::explain::blame::Reason;
use crate::explain::report::Remedy;
use crate::explain::words::{count, figure, list, mw};
use crate::tolerance::PROOF_MW;

impl Writer<'_> {
    pub(super) fn short(&mut self, of_reserve: bool) {
        let (case, s, t) = (self.fleet.system.case, self.breach.scenario, self.breach.period);
        let (demand, reserve) = (case.scenarios[s].demand_mw[t], case.scenarios[s].reserve_mw[t]);
        let sum = self.fleet.totals(s, t);
        let held =
            (0..case.generators.len()).map(|item| (item, self.blame.held_down(item, of_reserve)));
        let held: Vec<_> = held.collect();
        let most: f64 =
            held.iter().map(|(item, (lost, _))| case.generators[*item].p_max_mw - lost).sum();
        let few = case.generators.len() <= MOST_NAMES;
        let names: Vec<String> =
            case.generators.iter().take(MOST_NAMES).map(|unit| unit.name.clone()).collect();
        let units = if few { list(&names) } else { format!("the {} units", case.generators.len()) };
        let shed_would_help = !of_reserve || reserve <= sum.headroom + PROOF_MW;
        let mut parts = vec![format!("{units} can give {}", mw(most))];
        parts.extend((sum.renewable > 0.0).then(|| format!("renewables {}", mw(sum.renewable))));
        let alone = self.nearest.is_none();
        parts.extend(
            (alone && sum.discharge > 0.0).then(|| format!("storage {}", mw(sum.discharge))),
        );
        self.say(match (of_reserve, shed_would_help) {
            (false, _) => format!("Demand is {}; {}", mw(demand), list(&parts)),
            (true, true) => {
                format!("Demand is {} and reserve {}; {}", mw(demand), mw(reserve), list(&parts))
            }
            (true, false) => format!(
                "Reserve is {}; {units} can hold {} above their least output",
                mw(reserve),
                mw(sum.headroom)
            ),
        });
        self.name(held, |total| format!("are held {total} below their maximum in all"));
        if few && self.finding.names.is_empty() {
            self.finding.names = names;
        }
        self.stores(true);
        self.report.advise(if of_reserve { Remedy::Reserve } else { Remedy::Shed });
        if shed_would_help && alone {
            self.report.advise(Remedy::Shed);
        } else if !alone {
            // What keeps a unit off, or low, is a surplus that it would cause somewhere.
            self.report.advise(Remedy::Surplus);
        }
    }

    /// Names the stores that energy, and not power, keeps from giving more, or taking more.
    fn stores(&mut self, giving: bool) {
        let (case, s, t) = (self.fleet.system.case, self.breach.scenario, self.breach.period);
        let mut named = 0;
        for (item, store) in self.fleet.system.resources.stores.iter().enumerate() {
            let range = store.power_range(t);
            let (charge, discharge) = self.nearest.map_or((-range.least, range.most), |nearest| {
                let plan = &nearest.schedule.dispatch[s].storage[item];
                (plan.charge_mw[t], plan.discharge_mw[t])
            });
            let target = store.final_mwh;
            let text = match giving {
                _ if named == MOST_NAMES => break,
                true if discharge > store.discharge_mw - PROOF_MW && target == 0.0 => continue,
                true if target > 0.0 && self.nearest.is_some() && charge > PROOF_MW => {
                    self.report.advise(Remedy::FinalEnergy);
                    format!("takes {} so as to end with {} MWh", mw(charge), figure(target))
                }
                true if discharge > store.discharge_mw - PROOF_MW => continue,
                true if target > 0.0 => {
                    self.report.advise(Remedy::FinalEnergy);
                    format!(
                        "has energy for only {}, and must end with {} MWh",
                        mw(discharge),
                        figure(target)
                    )
                }
                true => format!("has energy for only {}", mw(discharge)),
                false if self.nearest.is_some() && discharge > PROOF_MW => {
                    format!("gives {} to make room for a later surplus", mw(discharge))
                }
                false => format!("can take only {}", mw(charge)),
            };
            self.say(format!("{} {text}", case.storage[item].name));
            self.finding.names.push(case.storage[item].name.clone());
            named += 1;
        }
    }

    pub(super) fn excess(&mut self) {
        let (case, s, t) = (self.fleet.system.case, self.breach.scenario, self.breach.period);
        let held =
            (0..case.generators.len()).filter_map(|item| Some((item, self.blame.held_up(item)?)));
        self.name(held.collect(), |total| format!("must give {total} in all"));
        self.must_take(|_| true);
        self.stores(false);
        self.say(format!("Demand is {}", mw(case.scenarios[s].demand_mw[t])));
        self.report.advise(Remedy::Surplus);
    }

    /// Names the renewables at these sites that cannot be curtailed.
    pub(super) fn must_take(&mut self, picks: impl Fn(Site) -> bool) {
        let (case, s, t) = (self.fleet.system.case, self.breach.scenario, self.breach.period);
        let sources = self.fleet.renewables().filter(|supply| picks(supply.site));
        let parts = sources.flat_map(|supply| &supply.parts);
        let mut taken: Vec<_> = parts.map(|part| (part.item, part.range[s][t].least)).collect();
        taken.retain(|source| source.1 > 0.0);
        taken.sort_by(|a, b| b.1.total_cmp(&a.1));
        let name = |source: &(usize, f64)| case.renewables[source.0].name.clone();
        let mut names: Vec<String> = taken.iter().take(MOST_NAMES).map(name).collect();
        if !names.is_empty() {
            self.finding.names.extend(names.clone());
            names.extend(
                (taken.len() > MOST_NAMES).then(|| count(taken.len() - MOST_NAMES, "more source")),
            );
            let total = mw(taken.iter().map(|source| source.1).sum());
            self.say(format!("{total} must be taken from {}", list(&names)));
            self.report.advise(Remedy::MustTake);
        }
    }

    pub(super) fn whole_units(&mut self, below: f64, above: f64) {
        let (system, t) = (self.fleet.system, self.breach.period);
        let (needed, below, above) = (mw(below + self.breach.amount), mw(below), mw(above));
        self.say(format!(
            "No set of whole units gives {needed}: the nearest totals are {below} and {above}"
        ));
        let open = (0..system.units().len()).filter(|&item| self.fleet.states[item][t].is_none());
        let minimum = |item: usize| {
            let least = system.unit(item).p_min;
            (
                item,
                (
                    least,
                    Reason {
                        text: format!("is either off or at {} or more", mw(least)),
                        remedy: None,
                    },
                ),
            )
        };
        self.name(open.map(minimum).collect(), |_| "have a minimum output too".to_owned());
        self.report.advise(Remedy::Shed);
        self.report.advise(Remedy::Surplus);
    }
}
