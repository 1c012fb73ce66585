//! Weighs a unit's own limits against those that the periods around it set in the nearest schedule.

use super::{Blame, Reason, rate, reason};
use crate::Schedule;
use crate::explain::words::mw;
use crate::resource::thermal::range::{Cap, Cause};
use crate::tolerance::NEAR_MW;

impl Blame<'_> {
    /// How far the unit is held below its maximum, and why. Reserve counts if `with_reserve`.
    pub(in crate::explain) fn held_down(&self, item: usize, with_reserve: bool) -> (f64, Reason) {
        let ((unit, generator), t) = (self.unit(item), self.t);
        if self.fleet.states[item][t] == Some(false) {
            return (generator.p_max_mw, self.kept_off(item));
        }
        let reach = self.fleet.reach[item][t];
        let cap = if with_reserve { reach.room } else { reach.output };
        let mut lowest = (unit.p_min + cap.mw, self.capped(item, cap));
        if let Some(schedule) = self.schedule {
            if !schedule.on[item][t] {
                return (generator.p_max_mw, self.left_off(item, &schedule.on[item]));
            }
            for other in self.ceilings(item, schedule, with_reserve) {
                lowest = if other.0 < lowest.0 - NEAR_MW { other } else { lowest };
            }
        }
        (generator.p_max_mw - lowest.0, lowest.1)
    }

    /// The limits that the periods before and after set on a unit that is on.
    fn ceilings(&self, item: usize, schedule: &Schedule, with_reserve: bool) -> Vec<(f64, Reason)> {
        let ((unit, generator), t) = (self.unit(item), self.t);
        let (on, power) = (&schedule.on[item], &schedule.dispatch[self.s].power_mw[item]);
        let event = |mw: f64, cause: Cause| (unit.p_min + mw, self.capped(item, Cap { mw, cause }));
        let ramp = |other: usize, step: f64, way: &str, rule: String| {
            let (most, there) = (power[other] + step, mw(power[other]));
            let text = format!(
                "can give only {} {way} {there} in {} ({rule})",
                mw(most),
                self.period(other)
            );
            (most, reason(text, None))
        };
        let mut ceilings = Vec::new();
        if t > 0 && on[t - 1] {
            ceilings.push(ramp(
                t - 1,
                unit.ramp_up,
                "after",
                rate("ramp up", generator.ramp_up_mw_per_h),
            ));
        } else if t > 0 {
            ceilings.push(event(unit.start_room, Cause::Start(t)));
        }
        if unit.stop_binds(t + 1) && !on[t + 1] {
            ceilings.push(event(
                if with_reserve { unit.stop_room } else { unit.before_stop(0) },
                Cause::Stop(t + 1),
            ));
        } else if unit.stop_binds(t + 1) && !with_reserve {
            let rule = rate("ramp down", generator.ramp_down_mw_per_h);
            ceilings.push(ramp(t + 1, unit.ramp_down, "to get down to", rule));
        }
        ceilings
    }

    /// The output that the unit cannot avoid, and why.
    pub(in crate::explain) fn held_up(&self, item: usize) -> Option<(f64, Reason)> {
        let decided = (self.fleet.states[item][self.t] == Some(true)).then(|| self.kept_on(item));
        let chosen = self.schedule.filter(|schedule| schedule.on[item][self.t]);
        let state = decided.or_else(|| Some(self.left_on(item, &chosen?.on[item])))?;
        let (mut output, floor) = (self.least_mw(item), self.floor(item));
        let mut text = floor.text;
        if let Some(schedule) = chosen
            && schedule.dispatch[self.s].power_mw[item][self.t] > output + NEAR_MW
        {
            output = schedule.dispatch[self.s].power_mw[item][self.t];
            text = self.raised(item, schedule);
        }
        let (text, remedy) = (format!("{} and {text}", state.text), floor.remedy.or(state.remedy));
        Some((output, Reason { text, remedy }))
    }

    /// Why a unit is above its least output in the nearest schedule.
    fn raised(&self, item: usize, schedule: &Schedule) -> String {
        let ((unit, generator), t, dispatch) =
            (self.unit(item), self.t, &schedule.dispatch[self.s]);
        let (power, output) = (&dispatch.power_mw[item], mw(dispatch.power_mw[item][t]));
        let next = power.get(t + 1).map(|mw| mw + dispatch.reserve_mw[item][t + 1]);
        if t > 0 && power[t - 1] - unit.ramp_down > power[t] - NEAR_MW {
            let (before, rule) =
                (mw(power[t - 1]), rate("ramp down", generator.ramp_down_mw_per_h));
            format!("cannot go below {output} after {before} in {} ({rule})", self.period(t - 1))
        } else if next.is_some_and(|next| next - unit.ramp_up > power[t] - NEAR_MW) {
            let rule = rate("ramp up", generator.ramp_up_mw_per_h);
            format!("needs {output} to be high enough in {} ({rule})", self.period(t + 1))
        } else {
            format!("gives {output}")
        }
    }
}
