//! Says who is responsible for one breach.

use uc_model::Finding;
use uc_model::form::internal::FlowLimit;

use super::blame::{Blame, NEAR_MW, Reason};
use super::breach::{Breach, Kind, line_name};
use super::elastic::Nearest;
use super::envelope::{Envelope, store_reach};
use super::reach::{Fleet, PLAIN_MW};
use super::report::{Remedy, Report};
use super::words::{count, figure, list, mw};

/// A finding names at most this many units for each reason, and counts the rest.
const MOST_NAMES: usize = 3;

/// The finding that begins with this headline. Its remedies go to the report.
pub(super) fn write(
    fleet: &Fleet,
    nearest: Option<&Nearest>,
    breach: &Breach,
    headline: String,
    report: &mut Report,
) -> Finding {
    let schedule = nearest.map(|nearest| &nearest.schedule);
    let blame = Blame::new(fleet, schedule, breach.scenario, breach.period);
    let mut writer =
        Writer { fleet, nearest, breach, blame, finding: Finding::new(headline), report };
    writer.write();
    writer.finding
}

struct Writer<'a> {
    fleet: &'a Fleet<'a>,
    nearest: Option<&'a Nearest>,
    breach: &'a Breach,
    blame: Blame<'a>,
    finding: Finding,
    report: &'a mut Report,
}

impl Writer<'_> {
    fn say(&mut self, sentence: String) {
        self.finding.message += &format!(" {sentence}.");
    }

    fn write(&mut self) {
        let Breach { ref kind, scenario, period, mw } = *self.breach;
        let sum = Envelope::new(self.fleet, scenario, period);
        match kind {
            Kind::Short => self.short(&sum, false),
            Kind::Reserve => self.short(&sum, true),
            Kind::Excess => self.excess(),
            Kind::WholeUnits { below, above } => self.whole_units(*below, *above),
            Kind::Line(limit, factors) => self.line(*limit, factors),
        }
        let sign = if matches!(kind, Kind::Excess | Kind::Line(..)) { -1.0 } else { 1.0 };
        (self.finding.period, self.finding.short_mw) = (Some(period), Some(sign * figure(mw)));
    }

    /// Names the units with the most MW at stake. `rest` says what the others do.
    fn name(&mut self, mut reasons: Vec<(usize, (f64, Reason))>, rest: impl Fn(String) -> String) {
        reasons.retain(|(_, (mw, _))| *mw > PLAIN_MW);
        reasons.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
        let named = if reasons.len() > MOST_NAMES + 1 { MOST_NAMES } else { reasons.len() };
        for (item, (_, reason)) in reasons.drain(..named) {
            let name = &self.fleet.model.case.generators[item].name;
            self.say(format!("{name} {}", reason.text));
            self.finding.names.push(name.clone());
            reason.remedy.into_iter().for_each(|remedy| self.report.advise(remedy));
        }
        if !reasons.is_empty() {
            let total = mw(reasons.iter().map(|reason| reason.1.0).sum());
            self.say(format!("{} {}", count(reasons.len(), "more unit"), rest(total)));
        }
    }

    fn short(&mut self, sum: &Envelope, of_reserve: bool) {
        let (case, s, t) = (self.fleet.model.case, self.breach.scenario, self.breach.period);
        let (demand, reserve) = (case.scenarios[s].demand_mw[t], case.scenarios[s].reserve_mw[t]);
        let held =
            (0..case.generators.len()).map(|item| (item, self.blame.held_down(item, of_reserve)));
        let held: Vec<_> = held.collect();
        let most: f64 =
            held.iter().map(|(item, (lost, _))| case.generators[*item].p_max_mw - lost).sum();
        let few = case.generators.len() <= MOST_NAMES;
        let names: Vec<String> =
            case.generators.iter().take(MOST_NAMES).map(|unit| unit.name.clone()).collect();
        let units = if few { list(&names) } else { format!("the {} units", case.generators.len()) };
        let shed_would_help = !of_reserve || reserve <= sum.headroom + PLAIN_MW;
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
        let (case, s, t) = (self.fleet.model.case, self.breach.scenario, self.breach.period);
        let mut named = 0;
        for (item, store) in case.storage.iter().enumerate() {
            let (charge, discharge) =
                self.nearest.map_or(store_reach(self.fleet.model, item, t), |nearest| {
                    let plan = &nearest.schedule.dispatch[s].storage[item];
                    (plan.charge_mw[t], plan.discharge_mw[t])
                });
            let target = store.final_mwh.unwrap_or(store.initial_mwh);
            let text = match giving {
                _ if named == MOST_NAMES => break,
                true if discharge > store.discharge_mw - PLAIN_MW && target == 0.0 => continue,
                true if target > 0.0 && self.nearest.is_some() && charge > PLAIN_MW => {
                    self.report.advise(Remedy::FinalEnergy);
                    format!("takes {} so as to end with {} MWh", mw(charge), figure(target))
                }
                true if discharge > store.discharge_mw - PLAIN_MW => continue,
                true if target > 0.0 => {
                    self.report.advise(Remedy::FinalEnergy);
                    format!(
                        "has energy for only {}, and must end with {} MWh",
                        mw(discharge),
                        figure(target)
                    )
                }
                true => format!("has energy for only {}", mw(discharge)),
                false if self.nearest.is_some() && discharge > PLAIN_MW => {
                    format!("gives {} to make room for a later surplus", mw(discharge))
                }
                false => format!("can take only {}", mw(charge)),
            };
            self.say(format!("{} {text}", store.name));
            self.finding.names.push(store.name.clone());
            named += 1;
        }
    }

    fn excess(&mut self) {
        let (case, s, t) = (self.fleet.model.case, self.breach.scenario, self.breach.period);
        let held =
            (0..case.generators.len()).filter_map(|item| Some((item, self.blame.held_up(item)?)));
        self.name(held.collect(), |total| format!("must give {total} in all"));
        self.must_take(|_| true);
        self.stores(false);
        self.say(format!("Demand is {}", mw(case.scenarios[s].demand_mw[t])));
        self.report.advise(Remedy::Surplus);
    }

    /// Names the renewables at these buses that cannot be curtailed.
    fn must_take(&mut self, at_bus: impl Fn(usize) -> bool) {
        let (model, s, t) = (self.fleet.model, self.breach.scenario, self.breach.period);
        let sources =
            (0..model.case.renewables.len()).filter(|&item| at_bus(model.renewable_bus[item]));
        let mut taken: Vec<_> =
            sources.map(|item| (item, model.renewable_range(s, item, t).0)).collect();
        taken.retain(|source| source.1 > 0.0);
        taken.sort_by(|a, b| b.1.total_cmp(&a.1));
        let name = |source: &(usize, f64)| model.case.renewables[source.0].name.clone();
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

    fn whole_units(&mut self, below: f64, above: f64) {
        let (model, t) = (self.fleet.model, self.breach.period);
        let (needed, below, above) = (mw(below + self.breach.mw), mw(below), mw(above));
        self.say(format!(
            "No set of whole units gives {needed}: the nearest totals are {below} and {above}"
        ));
        let open = (0..model.units.len()).filter(|&item| self.fleet.states[item][t].is_none());
        let minimum = |item: usize| {
            let least = model.units[item].p_min;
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

    fn line(&mut self, limit: FlowLimit, factors: &[f64]) {
        let (model, s, t) = (self.fleet.model, self.breach.scenario, self.breach.period);
        let lines = [limit.line].into_iter().chain(limit.outage);
        self.finding.names.extend(lines.map(|line| line_name(model.case, line).to_owned()));
        let units = 0..model.units.len();
        let power =
            |item: usize| self.nearest.map_or(0.0, |n| n.schedule.dispatch[s].power_mw[item][t]);
        let most = |item: usize| {
            model.case.generators[item].p_max_mw - self.blame.held_down(item, false).0
        };
        let factor = |item: usize| factors[model.units[item].bus];
        // A unit relieves the line if it loads it less than some source that it could replace.
        let sources = model
            .pools
            .iter()
            .filter(|pool| pool.range[s][t].1 > 0.0)
            .map(|pool| factors[pool.bus]);
        let running = units.clone().filter(|&item| power(item) > NEAR_MW).map(factor);
        let worst = running.chain(sources).fold(f64::NEG_INFINITY, f64::max) - 1e-6;
        let spare = units.clone().filter(|&item| power(item) < most(item) - NEAR_MW).map(factor);
        let best = spare.fold(f64::INFINITY, f64::min) + 1e-6;
        let (mut relieving, mut loading) = (Vec::new(), Vec::new());
        for item in units {
            if factor(item) < worst && power(item) >= most(item) - NEAR_MW {
                let reason = self.blame.held_down(item, false).1;
                let stake = (worst - factor(item)) * model.case.generators[item].p_max_mw;
                let text = format!("would relieve it, but {}", reason.text);
                relieving.push((item, (stake, Reason { text, ..reason })));
            } else if factor(item) > best {
                let least = model.units[item].p_min + self.fleet.reach[item][t].least;
                let must = self.fleet.states[item][t] == Some(true);
                let is_floor = |held: &(f64, Reason)| must && held.0 < least + NEAR_MW;
                loading.extend(self.blame.held_up(item).filter(is_floor).map(|held| (item, held)));
            }
        }
        if relieving.is_empty() && loading.is_empty() {
            self.say("No shift of output between units removes it".to_owned());
        }
        self.name(relieving, |_| "that would relieve it can give no more".to_owned());
        self.name(loading, |total| format!("that load it must give {total} in all"));
        self.must_take(|bus| factors[bus] > best);
        self.report.advise(Remedy::Shed);
        self.report.advise(if limit.outage.is_some() { Remedy::Security } else { Remedy::Lines });
    }
}
