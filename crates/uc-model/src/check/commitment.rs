//! The rules on when a generator is on.

use super::{Log, Rule};
use crate::Generator;
use crate::case::given;
use crate::tolerance::{ROUNDING, TOLERANCE_MW};

pub(super) fn available_mw(generator: &Generator, t: usize) -> Option<f64> {
    generator.availability_mw.as_ref()?.get(t).copied()
}

pub(super) fn in_outage(generator: &Generator, t: usize) -> bool {
    let is_too_little = |mw: f64| mw <= 0.0 || mw + TOLERANCE_MW < generator.p_min_mw;
    generator.committable && available_mw(generator, t).is_some_and(is_too_little)
}

pub(super) fn check(generator: &Generator, on: &[bool], step_h: f64, log: &mut Log<'_>) {
    if !generator.committable {
        for t in (0..on.len()).filter(|&t| !on[t]) {
            log.at(Some(&generator.name), None, t).broken(Rule::AlwaysOn, 0.0, step_h);
        }
        return;
    }
    // Periods are counted in floats, which no length of time can overflow.
    let periods = |hours: f64| hours / step_h - ROUNDING;
    let (min_up, min_down) = (periods(generator.min_up_h), periods(generator.min_down_h));
    let mut held = generator.initial_h.map_or(f64::INFINITY, |hours| hours.abs() / step_h);
    let mut was_on = generator.initially_on();
    for (t, &on) in on.iter().enumerate() {
        let mut here = log.at(Some(&generator.name), None, t);
        let outage = in_outage(generator, t);
        let must_stay_off = !was_on && (held < min_down || !generator.can_start);
        let excused = outage || (must_stay_off && generator.availability_mw.is_some());
        if on && outage {
            here.broken(Rule::Outage, step_h, 0.0);
        }
        if on && must_stay_off {
            if generator.can_start {
                here.broken(Rule::MinDown, held * step_h, generator.min_down_h);
            } else {
                here.broken(Rule::CannotStart, 1.0, 0.0);
            }
        }
        if !on && generator.must_run && !excused {
            here.broken(Rule::MustRun, 0.0, step_h);
        }
        if !on && was_on && !outage {
            if !generator.can_stop {
                here.broken(Rule::CannotStop, 1.0, 0.0);
            } else if held < min_up {
                here.broken(Rule::MinUp, held * step_h, generator.min_up_h);
            }
        }
        if given(&generator.by_period.on, t) == Some(!on) {
            here.broken(Rule::FixedState, f64::from(on), f64::from(!on));
        }
        held = if on == was_on { held + 1.0 } else { 1.0 };
        was_on = on;
    }
}
