//! Who is responsible when a line is over its limit.

use super::Writer;
use crate::coupling::Site;
use crate::explain::blame::Reason;
use crate::resource::offer::Supply;
use crate::tolerance::NEAR_MW;

/// Two shift factors count as different from this far apart.
const DISTINCT_FACTORS: f64 = 1e-6;

impl Writer<'_> {
    /// Names the units that cannot relieve a line by taking output over from others on its island.
    pub(super) fn shift_of_output(&mut self, line: usize, factor_at: impl Fn(Site) -> f64) {
        let (system, s, t) = (self.fleet.system, self.breach.scenario, self.breach.period);
        let (from, generators) = (&system.case.lines()[line].from_bus, &system.case.generators);
        let end = (0..system.case.bus_count()).find(|&bus| self.fleet.bus_name(bus) == from);
        let is_near =
            |site: Site| Some(system.island_of(site.bus)) == end.map(|bus| system.island_of(bus));
        let units =
            (0..generators.len()).filter(|&item| is_near(system.resources.get(item).site()));
        let power =
            |item: usize| self.nearest.map_or(0.0, |n| n.schedule.dispatch[s].power_mw[item][t]);
        let most = |item: usize| generators[item].p_max_mw - self.blame.held_down(item, false).0;
        let factor = |item: usize| factor_at(system.resources.get(item).site());
        // A unit relieves the row if it loads it less than some source that it could replace.
        let is_available = |it: &&Supply| is_near(it.site) && it.power_offer(s, t).most_mw > 0.0;
        let sources = self.fleet.renewables().filter(is_available);
        let running = units.clone().filter(|&item| power(item) > NEAR_MW).map(factor);
        let loading = running.chain(sources.map(|supply| factor_at(supply.site)));
        let worst = loading.fold(f64::NEG_INFINITY, f64::max) - DISTINCT_FACTORS;
        let spare = units.clone().filter(|&item| power(item) < most(item) - NEAR_MW).map(factor);
        let best = spare.fold(f64::INFINITY, f64::min) + DISTINCT_FACTORS;
        let (mut relieving, mut loading) = (Vec::new(), Vec::new());
        for item in units {
            if factor(item) < worst && power(item) >= most(item) - NEAR_MW {
                let reason = self.blame.held_down(item, false).1;
                let stake = (worst - factor(item)) * generators[item].p_max_mw;
                let text = format!("would relieve it, but {}", reason.text);
                relieving.push((item, (stake, Reason { text, ..reason })));
            } else if factor(item) > best {
                let least = self.blame.least_mw(item);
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
        self.must_take(|site| is_near(site) && factor_at(site) > best);
    }
}
