//! Why one unit cannot give more, or less, in one period: the reasons in its own data.

mod neighbours;

use super::fleet::Fleet;
use super::report::Remedy;
use super::words::{figure, mw};
use crate::resource::thermal::Unit;
use crate::resource::thermal::range::{Cap, Cause};
use crate::{Generator, Schedule};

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
        (self.fleet.system.unit(item), &self.fleet.system.case.generators[item])
    }

    fn period(&self, t: usize) -> String {
        self.fleet.system.case.describe_period(t)
    }

    /// Names the last period of a spell that may end no sooner than period `end`.
    fn until(&self, end: usize) -> String {
        if end > self.fleet.system.case.periods() {
            "to the end".to_owned()
        } else {
            let word = if end - 1 == self.t { "through" } else { "until" };
            format!("{word} {}", self.period(end - 1))
        }
    }

    /// Says what the initial state still owes, if it does in this period.
    fn owed(&self, item: usize, state: &str, rule: &str, hours: f64) -> Option<Reason> {
        let (unit, generator) = self.unit(item);
        let held = generator.initial_h.filter(|_| self.t < unit.owed)?.abs();
        let (until, hours, held) = (self.until(unit.owed), figure(hours), figure(held));
        let text = format!(
            "must stay {state} {until} (minimum {rule} time {hours} h, {state} for {held} h)"
        );
        Some(reason(text, Remedy::InitialState))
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
        let owed = self.owed(item, "off", "down", generator.min_down_h).filter(|_| !unit.was_on);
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
        self.owed(item, "on", "up", generator.min_up_h).unwrap_or_else(|| {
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
}
