//! Why one unit is on, or off, in one period.

use super::{Blame, Reason, reason};
use crate::case::given;
use crate::explain::remedy::Remedy;
use crate::explain::words::{figure, mw};

impl Blame<'_> {
    /// Says what the initial state still owes, if it keeps the unit in this state in this period.
    fn owed(&self, item: usize, on: bool) -> Option<Reason> {
        let (unit, generator) = self.unit(item);
        let held = generator.initial_h.filter(|_| unit.was_on == on && self.t < unit.owed)?.abs();
        let (state, rule, hours) = if on {
            ("on", "up", generator.min_up_h)
        } else {
            ("off", "down", generator.min_down_h)
        };
        let (until, hours, held) = (self.until(unit.owed), figure(hours), figure(held));
        let text = format!(
            "must stay {state} {until} (minimum {rule} time {hours} h, {state} for {held} h)"
        );
        Some(reason(text, Remedy::InitialState))
    }

    /// The reason for a forced state that follows from those fixed in other periods, if any are.
    fn follows_fixed(&self, item: usize, state: &str) -> Option<Reason> {
        let text = format!("must be {state}, given its own rules and its fixed states");
        let is_fixed = self.unit(item).1.by_period.on.iter().any(Option::is_some);
        is_fixed.then(|| reason(text, Remedy::FixedStates))
    }

    /// Why a unit whose state is decided is off.
    pub(in crate::explain) fn kept_off(&self, item: usize) -> Reason {
        let ((unit, generator), t) = (self.unit(item), self.t);
        let least = generator.least_mw(t);
        if unit.outage[t] {
            reason("is on outage".to_owned(), Remedy::Availability)
        } else if unit.forced[t] != Some(false) {
            reason("is off in the commitment".to_owned(), None)
        } else if given(&generator.by_period.on, t) == Some(false) {
            reason("is fixed off".to_owned(), Remedy::FixedStates)
        } else if !generator.can_start {
            reason("is off, and cannot start".to_owned(), Remedy::StartsAndStops)
        } else if let Some(owed) = self.owed(item, false) {
            owed
        } else if least > generator.p_min_mw && least > unit.p_min + unit.room[t] {
            let text = format!("cannot reach its minimum of {} in this period", mw(least));
            reason(text, Remedy::Minimum)
        } else {
            self.follows_fixed(item, "off").unwrap_or_else(|| {
                let hours = figure(generator.min_down_h);
                let text = format!("must stay off after its outage (minimum down time {hours} h)");
                reason(text, Remedy::Availability)
            })
        }
    }

    /// Why a unit whose state is decided is on.
    pub(super) fn kept_on(&self, item: usize) -> Reason {
        let (unit, generator) = self.unit(item);
        if !generator.committable {
            reason("is always on".to_owned(), None)
        } else if unit.forced[self.t] != Some(true) {
            reason("is on in the commitment".to_owned(), None)
        } else if given(&generator.by_period.on, self.t) == Some(true) {
            reason("is fixed on".to_owned(), Remedy::FixedStates)
        } else if generator.must_run {
            reason("must run".to_owned(), Remedy::MustRun)
        } else if !generator.can_stop {
            reason("cannot stop".to_owned(), Remedy::StartsAndStops)
        } else {
            self.owed(item, true).or_else(|| self.follows_fixed(item, "on")).unwrap_or_else(|| {
                let text =
                    format!("is still too high to stop ({})", self.stop_rule(item, self.t == 0));
                reason(text, Remedy::InitialState)
            })
        }
    }

    /// The first period of the unit's present spell, if that began within the case.
    fn since(&self, item: usize, on: &[bool]) -> Option<usize> {
        let change = (0..self.t).rfind(|&t| on[t] != on[self.t]).map(|t| t + 1);
        change.or((self.unit(item).0.was_on != on[self.t]).then_some(0))
    }

    /// The next period with the unit's present state fixed, if a change now would owe time in it.
    fn fixed_within(&self, item: usize, state: bool, periods: usize) -> Option<usize> {
        let fixed = &self.unit(item).1.by_period.on;
        (self.t + 1..fixed.len().min(self.t + periods)).find(|&t| fixed[t] == Some(state))
    }

    /// Why the nearest schedule leaves off a unit that could be on.
    pub(super) fn left_off(&self, item: usize, on: &[bool]) -> Reason {
        let ((unit, generator), least) = (self.unit(item), mw(self.least_mw(item)));
        let (stop, up_h) = (self.since(item, on), figure(generator.min_up_h));
        if !generator.can_start && stop != Some(self.t) {
            return reason("has stopped, and cannot start".to_owned(), Remedy::StartsAndStops);
        }
        if let Some(stop) = stop.filter(|&stop| stop < self.t && self.t < stop + unit.down) {
            let (when, until) = (self.period(stop), self.until(stop + unit.down));
            let hours = figure(generator.min_down_h);
            let text =
                format!("stops in {when} and must stay off {until} (minimum down time {hours} h)");
            return reason(text, None);
        }
        if !generator.can_stop {
            return reason("stays off, as it could never stop".to_owned(), Remedy::StartsAndStops);
        }
        if let Some(t) = self.fixed_within(item, false, unit.up) {
            let when = self.period(t);
            let text =
                format!("stays off, as it is fixed off in {when} (minimum up time {up_h} h)");
            return reason(text, Remedy::FixedStates);
        }
        let text = if unit.up > 1 {
            let least = mw(generator.p_min_mw);
            format!("stays off, as a start means at least {least} for {up_h} h (minimum up time)")
        } else if generator.least_mw(self.t) > generator.p_min_mw {
            return reason(
                format!("stays off, with its minimum raised to {least}"),
                Remedy::Minimum,
            );
        } else {
            format!("stays off, as there is no room for its minimum of {least}")
        };
        reason(text, None)
    }

    /// Why the nearest schedule leaves on a unit that could be off.
    pub(super) fn left_on(&self, item: usize, on: &[bool]) -> Reason {
        let ((unit, generator), case) = (self.unit(item), self.fleet.system.case);
        let start = self.since(item, on);
        let is_on_within = |periods: usize| on.iter().skip(self.t + 1).take(periods).any(|&on| on);
        if !generator.can_stop && start != Some(self.t) {
            return reason("cannot stop once it runs".to_owned(), Remedy::StartsAndStops);
        }
        if !generator.can_start && is_on_within(1) {
            return reason("could not start again".to_owned(), Remedy::StartsAndStops);
        }
        let text = match start.filter(|&start| self.t < start + unit.up) {
            Some(start) if start < self.t => format!(
                "starts in {}, must stay on {} (minimum up time {} h)",
                self.period(start),
                self.until(start + unit.up),
                figure(generator.min_up_h)
            ),
            None if generator.can_start && is_on_within(unit.down - 1) => format!(
                "is needed again within its minimum down time of {} h",
                figure(generator.min_down_h)
            ),
            _ if self.fleet.system.need(self.s, self.t).reserve_mw > 0.0
                || !case.reserves.is_empty() =>
            {
                "is needed for demand or reserve".to_owned()
            }
            _ if case.scenarios.len() > 1 => "is needed in some scenario".to_owned(),
            _ => "is needed".to_owned(),
        };
        reason(text, None)
    }
}
