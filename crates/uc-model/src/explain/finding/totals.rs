//! Who is responsible when the balance or the reserve fails.

use super::{MOST_NAMES, Writer};
use crate::coupling::Site;
use crate::explain::blame::Reason;
use crate::explain::remedy::Remedy;
use crate::explain::words::{count, list, mw};
use crate::tolerance::PROOF_MW;

impl Writer<'_> {
    /// The demand of the island, or of the whole system.
    fn demand_mw(&self) -> f64 {
        let whole = &self.fleet.system.case.scenarios[self.breach.scenario].demand_mw;
        self.breach.island.map_or(whole[self.breach.period], |island| island.demand_mw)
    }

    pub(super) fn short(&mut self, of_reserve: bool) {
        let (case, s, t) = (self.fleet.system.case, self.breach.scenario, self.breach.period);
        let (demand, reserve) = (self.demand_mw(), case.scenarios[s].reserve_mw[t]);
        let (sum, mut here) = (self.fleet.totals(self.breach.island, s, t), self.units_here());
        let shed_would_help = !of_reserve || reserve <= sum.headroom + PROOF_MW;
        here.retain(|&item| shed_would_help || case.generators[item].committable);
        let held: Vec<_> =
            here.iter().map(|&it| (it, self.blame.held_down(it, of_reserve))).collect();
        let most: f64 =
            held.iter().map(|(item, (lost, _))| case.generators[*item].p_max_mw - lost).sum();
        let few = here.len() <= MOST_NAMES;
        let names = here.iter().take(MOST_NAMES).map(|&item| case.generators[item].name.clone());
        let names: Vec<String> = names.collect();
        let units = if few { list(&names) } else { format!("the {} units", here.len()) };
        let mut parts = vec![match here.is_empty() {
            true => "generators can give 0 MW".to_owned(),
            false => format!("{units} can give {}", mw(most)),
        }];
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
            (true, false) if here.is_empty() => {
                format!("Reserve is {}, and no unit is committable", mw(reserve))
            }
            (true, false) => format!(
                "Reserve is {}; {units} can hold {} above their least output",
                mw(reserve),
                mw(sum.headroom)
            ),
        });
        let known = self.finding.names.len();
        self.name(held, |total| format!("are held {total} below their maximum in all"));
        if few && self.finding.names.len() == known {
            self.finding.names.extend(names);
        }
        self.stores(true);
        self.links(true);
        self.report.advise(if of_reserve { Remedy::Reserve } else { Remedy::Shed });
        if shed_would_help && alone {
            self.report.advise(Remedy::Shed);
        } else if !alone {
            // What keeps a unit off, or low, is a surplus that it would cause somewhere.
            self.report.advise(Remedy::Surplus);
        }
    }

    pub(super) fn excess(&mut self) {
        let (fleet, island) = (self.fleet, self.breach.island);
        let held =
            self.units_here().into_iter().filter_map(|it| Some((it, self.blame.held_up(it)?)));
        self.name(held.collect(), |total| format!("must give {total} in all"));
        self.must_take(|site| fleet.is_on(island, site));
        self.stores(false);
        self.links(false);
        let bids = fleet.totals(island, self.breach.scenario, self.breach.period).bids;
        let bids = (bids > 0.0).then(|| format!(", and bids take at most {}", mw(bids)));
        self.say(format!("Demand is {}{}", mw(self.demand_mw()), bids.unwrap_or_default()));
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
            let least = self.blame.least_mw(item);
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
