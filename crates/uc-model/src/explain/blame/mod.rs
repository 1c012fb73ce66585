//! Why one unit cannot give more, or less, in one period: the reasons in its own data.

mod neighbours;
mod states;

use super::fleet::Fleet;
use super::remedy::Remedy;
use super::words::{figure, mw};
use crate::resource::thermal::Unit;
use crate::resource::thermal::range::{Cap, Cause};
use crate::tolerance::{NEAR_MW, ROUNDING};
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

    fn stop_rule(&self, item: usize, at_once: bool) -> String {
        let (unit, generator) = self.unit(item);
        let limit = generator.shutdown_limit_mw.filter(|_| unit.stop_room < unit.span());
        let limit = limit.map(|limit| format!("shut-down limit {}", mw(limit)));
        let ramp =
            unit.ramp_down.is_finite().then(|| rate("ramp down", generator.ramp_down_mw_per_h));
        let ramp = ramp.filter(|_| !at_once || generator.ramp_on_start_stop);
        let ramp =
            ramp.filter(|_| !at_once || limit.is_none() || unit.initial > Some(unit.ramp_down));
        [limit, ramp].into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// The least that a unit gives if it is on.
    pub(super) fn least_mw(&self, item: usize) -> f64 {
        let (unit, generator) = self.unit(item);
        (unit.p_min + self.fleet.reach[item][self.t].least).max(generator.least_mw(self.t))
    }

    /// Says how low a unit that is on can go.
    pub(super) fn floor(&self, item: usize) -> Reason {
        let (generator, least) = (self.unit(item).1, self.least_mw(item));
        let (floor, own) = (format!("cannot go below {}", mw(least)), generator.least_mw(self.t));
        let (ramp, hours) = (generator.ramp_down_mw_per_h, self.fleet.system.case.step_h());
        let left = |initial: &f64| initial - ramp.unwrap_or(0.0) * hours * (self.t + 1) as f64;
        if least > own + ROUNDING {
            match generator.initial_mw.filter(|mw| (left(mw) - least).abs() < NEAR_MW) {
                Some(initial) => {
                    let text =
                        format!("{floor} ({} from {})", rate("ramp down", ramp), mw(initial));
                    reason(text, Remedy::InitialState)
                }
                None => {
                    let text =
                        format!("{floor} after an earlier minimum ({})", rate("ramp down", ramp));
                    reason(text, generator.committable.then_some(Remedy::Minimum))
                }
            }
        } else if own > generator.p_min_mw {
            reason(format!("{floor} (its minimum in this period)"), Remedy::Minimum)
        } else {
            reason(floor, (!generator.committable).then_some(Remedy::NotCommittable))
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
            Cause::Derating(t) if t == self.t && !generator.committable => {
                reason(format!("has only {most} available"), Remedy::Availability)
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
                let ramp = if generator.ramp_on_start_stop { unit.ramp_up } else { f64::INFINITY };
                let limit =
                    generator.startup_limit_mw.filter(|_| unit.start_room < ramp.min(unit.span()));
                let limit = limit.map(|limit| format!("start-up limit {}", mw(limit)));
                let up = Some(up).filter(|_| t < self.t || limit.is_none());
                let rules = [limit, up].into_iter().flatten().collect::<Vec<_>>().join(", ");
                let text =
                    format!("can reach only {most} after a start in {} ({rules})", self.period(t));
                reason(text, (t == 0).then_some(Remedy::InitialState))
            }
            Cause::Stop(t) => {
                let rules = self.stop_rule(item, t == self.t + 1 && !generator.ramp_on_start_stop);
                reason(
                    format!("can give only {most} before its stop in {} ({rules})", self.period(t)),
                    None,
                )
            }
        }
    }
}
