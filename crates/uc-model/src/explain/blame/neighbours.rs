//! Weighs a unit's own limits against those that the periods around it set in the nearest schedule.

use super::{Blame, Reason, rate, reason};
use crate::Schedule;
use crate::explain::report::Remedy;
use crate::explain::words::{figure, mw};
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

    /// The first period of the unit's present spell, if that began within the case.
    fn since(&self, item: usize, on: &[bool]) -> Option<usize> {
        let change = (0..self.t).rfind(|&t| on[t] != on[self.t]).map(|t| t + 1);
        change.or((self.unit(item).0.was_on != on[self.t]).then_some(0))
    }

    /// Why the nearest schedule leaves off a unit that could be on.
    fn left_off(&self, item: usize, on: &[bool]) -> Reason {
        let ((unit, generator), least) = (self.unit(item), mw(self.unit(item).0.p_min));
        let text = match self.since(item, on).filter(|&stop| self.t < stop + unit.down) {
            Some(stop) if stop < self.t => format!(
                "stops in {} and must stay off {} (minimum down time {} h)",
                self.period(stop),
                self.until(stop + unit.down),
                figure(generator.min_down_h)
            ),
            _ if unit.up > 1 => format!(
                "stays off, as a start means at least {least} for {} h (minimum up time)",
                figure(generator.min_up_h)
            ),
            _ => format!("stays off, as there is no room for its minimum of {least}"),
        };
        reason(text, None)
    }

    /// The output that the unit cannot avoid, and why.
    pub(in crate::explain) fn held_up(&self, item: usize) -> Option<(f64, Reason)> {
        let ((unit, generator), t) = (self.unit(item), self.t);
        let least = unit.p_min + self.fleet.reach[item][t].least;
        let decided = (self.fleet.states[item][t] == Some(true)).then(|| self.kept_on(item));
        let chosen = self.schedule.filter(|schedule| schedule.on[item][t]);
        let mut state = decided.or_else(|| Some(self.left_on(item, &chosen?.on[item])))?;
        let (mut output, mut floor) = (least, self.floor(item));
        if least > unit.p_min {
            state.remedy = Some(Remedy::InitialState);
        }
        if let Some(power) = chosen.map(|schedule| &schedule.dispatch[self.s].power_mw[item])
            && power[t] > least + NEAR_MW
        {
            output = power[t];
            floor = if t > 0 && power[t - 1] - unit.ramp_down > output - NEAR_MW {
                let rule = rate("ramp down", generator.ramp_down_mw_per_h);
                format!(
                    "cannot go below {} after {} in {} ({rule})",
                    mw(output),
                    mw(power[t - 1]),
                    self.period(t - 1)
                )
            } else if t + 1 < power.len() && unit.ramp_up.is_finite() {
                let rule = rate("ramp up", generator.ramp_up_mw_per_h);
                format!("needs {} to be high enough in {} ({rule})", mw(output), self.period(t + 1))
            } else {
                format!("gives {}", mw(output))
            };
        }
        Some((output, Reason { text: format!("{} and {floor}", state.text), ..state }))
    }

    /// Why the nearest schedule leaves on a unit that could be off.
    fn left_on(&self, item: usize, on: &[bool]) -> Reason {
        let ((unit, generator), case) = (self.unit(item), self.fleet.system.case);
        let text = match self.since(item, on).filter(|&start| self.t < start + unit.up) {
            Some(start) if start < self.t => format!(
                "starts in {}, must stay on {} (minimum up time {} h)",
                self.period(start),
                self.until(start + unit.up),
                figure(generator.min_up_h)
            ),
            None if unit.down > 1
                && on.iter().skip(self.t + 1).take(unit.down - 1).any(|&on| on) =>
            {
                format!(
                    "is needed again within its minimum down time of {} h",
                    figure(generator.min_down_h)
                )
            }
            _ if self.fleet.system.need(self.s, self.t).reserve_mw > 0.0 => {
                "is needed for demand or reserve".to_owned()
            }
            _ if case.scenarios.len() > 1 => "is needed in some scenario".to_owned(),
            _ => "is needed".to_owned(),
        };
        reason(text, None)
    }
}
