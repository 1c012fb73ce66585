//! Why one unit cannot give more, or less, in one period.

use uc_model::form::internal::Unit;
use uc_model::{Generator, Schedule};

use super::reach::{Cap, Cause, Fleet};
use super::report::Remedy;
use super::words::{figure, mw};

/// Outputs that differ by less than this count as equal.
pub(super) const NEAR_MW: f64 = 1e-3;

/// What follows a unit's name in a sentence.
pub(super) struct Reason {
    pub(super) text: String,
    pub(super) remedy: Option<Remedy>,
}

fn reason(text: String, remedy: impl Into<Option<Remedy>>) -> Reason {
    Reason { text, remedy: remedy.into() }
}

fn rate(name: &str, mw_per_h: Option<f64>) -> String {
    format!("{name} {} MW/h", figure(mw_per_h.unwrap_or_default()))
}

/// One period of one scenario, taken alone or as part of the nearest schedule.
pub(super) struct Blame<'a> {
    fleet: &'a Fleet<'a>,
    schedule: Option<&'a Schedule>,
    s: usize,
    t: usize,
}

impl<'a> Blame<'a> {
    pub(super) fn new(
        fleet: &'a Fleet,
        schedule: Option<&'a Schedule>,
        s: usize,
        t: usize,
    ) -> Self {
        Self { fleet, schedule, s, t }
    }

    fn unit(&self, item: usize) -> (&'a Unit, &'a Generator) {
        (&self.fleet.model.units[item], &self.fleet.model.case.generators[item])
    }

    fn period(&self, t: usize) -> String {
        self.fleet.model.case.describe_period(t)
    }

    /// Names the last period of a spell that began at `first`, and is to last `hours`.
    fn until(&self, first: f64, hours: f64) -> String {
        let case = self.fleet.model.case;
        let end = (first + (hours / case.step_h() - 1e-9).ceil()).max(1.0) as usize;
        if end > case.periods() {
            "to the end".to_owned()
        } else {
            format!("until {}", self.period(end - 1))
        }
    }

    /// Says what the initial state still owes, if it does in this period.
    fn owed(&self, generator: &Generator, state: &str, rule: &str, hours: f64) -> Option<Reason> {
        let (step, held) = (self.fleet.model.case.step_h(), generator.initial_h?.abs());
        let served = (held / step + 1e-9).floor();
        (self.t as f64 + served < (hours / step - 1e-9).ceil().max(1.0)).then(|| {
            let (until, hours, held) =
                (self.until(-served, hours), figure(hours.max(step)), figure(held));
            let text = format!(
                "must stay {state} {until} (minimum {rule} time {hours} h, {state} for {held} h)"
            );
            reason(text, Remedy::InitialState)
        })
    }

    /// Why a unit whose state is decided is off.
    pub(super) fn kept_off(&self, item: usize) -> Reason {
        let (unit, generator) = self.unit(item);
        if unit.outage[self.t] {
            return reason("is on outage".to_owned(), Remedy::Availability);
        }
        if unit.forced[self.t] != Some(false) {
            return reason("is off in the commitment".to_owned(), None);
        }
        let owed =
            self.owed(generator, "off", "down", generator.min_down_h).filter(|_| !unit.was_on);
        owed.unwrap_or_else(|| {
            let hours = figure(generator.min_down_h);
            reason(
                format!("must stay off after its outage (minimum down time {hours} h)"),
                Remedy::Availability,
            )
        })
    }

    /// Why a unit whose state is decided is on.
    fn kept_on(&self, item: usize) -> Reason {
        let (unit, generator) = self.unit(item);
        if unit.forced[self.t] != Some(true) {
            return reason("is on in the commitment".to_owned(), None);
        }
        if generator.must_run {
            return reason("must run".to_owned(), Remedy::MustRun);
        }
        self.owed(generator, "on", "up", generator.min_up_h).unwrap_or_else(|| {
            let text = format!("is still too high to stop ({})", self.stop_rule(item, self.t == 0));
            reason(text, Remedy::InitialState)
        })
    }

    fn stop_rule(&self, item: usize, at_once: bool) -> String {
        let (unit, generator) = self.unit(item);
        let limit = generator.shutdown_limit_mw.filter(|_| unit.stop_room < unit.span());
        let limit = limit.map(|limit| format!("shut-down limit {}", mw(limit)));
        let ramp =
            unit.ramp_down.is_finite().then(|| rate("ramp down", generator.ramp_down_mw_per_h));
        let ramp =
            ramp.filter(|_| !at_once || limit.is_none() || unit.initial > Some(unit.ramp_down));
        [limit, ramp].into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// Says how low a unit that is on can go.
    pub(super) fn floor(&self, item: usize) -> String {
        let ((unit, generator), least) = (self.unit(item), self.fleet.reach[item][self.t].least);
        let floor = format!("cannot go below {}", mw(unit.p_min + least));
        match generator.initial_mw.filter(|_| least > 0.0) {
            Some(initial) => {
                format!(
                    "{floor} ({} from {})",
                    rate("ramp down", generator.ramp_down_mw_per_h),
                    mw(initial)
                )
            }
            None => floor,
        }
    }

    /// Says how high a unit that is on can go.
    pub(super) fn capped(&self, item: usize, cap: Cap) -> Reason {
        let (unit, generator) = self.unit(item);
        let (most, up) = (mw(unit.p_min + cap.mw), rate("ramp up", generator.ramp_up_mw_per_h));
        match cap.cause {
            Cause::Size => reason(format!("can give no more than its maximum of {most}"), None),
            Cause::InitialOutput => {
                let initial = mw(generator.initial_mw.unwrap_or_default());
                reason(format!("can reach only {most} ({up} from {initial})"), Remedy::InitialState)
            }
            Cause::Derating(t) if t == self.t => {
                reason(format!("is derated to {most}"), Remedy::Availability)
            }
            Cause::Derating(t) => {
                let ramp =
                    if t < self.t { up } else { rate("ramp down", generator.ramp_down_mw_per_h) };
                let text = format!(
                    "can give only {most} so near its derating in {} ({ramp})",
                    self.period(t)
                );
                reason(text, Remedy::Availability)
            }
            Cause::Start(t) => {
                let limit = generator
                    .startup_limit_mw
                    .filter(|_| unit.start_room < unit.ramp_up.min(unit.span()));
                let limit = limit.map(|limit| format!("start-up limit {}", mw(limit)));
                let up = Some(up).filter(|_| t < self.t || limit.is_none());
                let rules = [limit, up].into_iter().flatten().collect::<Vec<_>>().join(", ");
                let text =
                    format!("can reach only {most} after a start in {} ({rules})", self.period(t));
                reason(text, (t == 0).then_some(Remedy::InitialState))
            }
            Cause::Stop(t) => {
                let rules = self.stop_rule(item, false);
                reason(
                    format!("can give only {most} before its stop in {} ({rules})", self.period(t)),
                    None,
                )
            }
        }
    }

    /// How far the unit is held below its maximum, and why. Reserve counts if `with_reserve`.
    pub(super) fn held_down(&self, item: usize, with_reserve: bool) -> (f64, Reason) {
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
                if with_reserve { unit.stop_room } else { unit.last_output() },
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
                self.until(stop as f64, generator.min_down_h),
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
    pub(super) fn held_up(&self, item: usize) -> Option<(f64, Reason)> {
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
        let ((unit, generator), case) = (self.unit(item), self.fleet.model.case);
        let text = match self.since(item, on).filter(|&start| self.t < start + unit.up) {
            Some(start) if start < self.t => format!(
                "starts in {}, must stay on {} (minimum up time {} h)",
                self.period(start),
                self.until(start as f64, generator.min_up_h),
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
            _ if case.scenarios[self.s].reserve_mw[self.t] > 0.0 => {
                "is needed for demand or reserve".to_owned()
            }
            _ if case.scenarios.len() > 1 => "is needed in some scenario".to_owned(),
            _ => "is needed".to_owned(),
        };
        reason(text, None)
    }
}
