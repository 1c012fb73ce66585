//! The rules of each generator.

use super::{Log, Rule};
use crate::tolerance::{ROUNDING, TOLERANCE_MW};
use crate::{Case, Dispatch, Generator, Schedule};

pub(super) fn check(case: &Case, schedule: &Schedule, log: &mut Log<'_>) {
    for (unit, (generator, on)) in case.generators.iter().zip(&schedule.on).enumerate() {
        check_commitment(generator, on, case.step_h(), log);
        for (s, dispatch) in schedule.dispatch.iter().enumerate() {
            check_range(generator, on, (s, dispatch), unit, log);
            check_changes(generator, on, (s, dispatch), unit, case.step_h(), log);
        }
    }
}

fn available_mw(generator: &Generator, t: usize) -> Option<f64> {
    generator.availability_mw.as_ref()?.get(t).copied()
}

fn in_outage(generator: &Generator, t: usize) -> bool {
    available_mw(generator, t).is_some_and(|mw| mw <= 0.0 || mw + TOLERANCE_MW < generator.p_min_mw)
}

fn check_commitment(generator: &Generator, on: &[bool], step_h: f64, log: &mut Log<'_>) {
    // Periods are counted in floats, which no length of time can overflow.
    let periods = |hours: f64| hours / step_h - ROUNDING;
    let (min_up, min_down) = (periods(generator.min_up_h), periods(generator.min_down_h));
    let mut held = generator.initial_h.map_or(f64::INFINITY, |hours| hours.abs() / step_h);
    let mut was_on = generator.initially_on();
    for (t, &on) in on.iter().enumerate() {
        let mut here = log.at(Some(&generator.name), None, t);
        let outage = in_outage(generator, t);
        let owes_down_time = !was_on && held < min_down;
        let excused = outage || (owes_down_time && generator.availability_mw.is_some());
        if on && outage {
            here.broken(Rule::Outage, step_h, 0.0);
        }
        if on && owes_down_time {
            here.broken(Rule::MinDown, held * step_h, generator.min_down_h);
        }
        if !on && generator.must_run && !excused {
            here.broken(Rule::MustRun, 0.0, step_h);
        }
        if !on && was_on && held < min_up && !outage {
            here.broken(Rule::MinUp, held * step_h, generator.min_up_h);
        }
        held = if on == was_on { held + 1.0 } else { 1.0 };
        was_on = on;
    }
}

fn check_range(
    generator: &Generator,
    on: &[bool],
    (s, dispatch): (usize, &Dispatch),
    unit: usize,
    log: &mut Log<'_>,
) {
    for (t, &on) in on.iter().enumerate() {
        let mut here = log.at(Some(&generator.name), Some(s), t);
        let (mw, reserve) = (dispatch.power_mw[unit][t], dispatch.reserve_mw[unit][t]);
        here.at_least(Rule::NegativeReserve, reserve, 0.0);
        here.at_least(Rule::MinOutput, mw, if on { generator.p_min_mw } else { 0.0 });
        if !on {
            here.at_most(Rule::OutputWhileOff, mw + reserve, 0.0);
        } else if let Some(cap) = available_mw(generator, t).filter(|&mw| mw < generator.p_max_mw) {
            if !in_outage(generator, t) {
                here.at_most(Rule::Derating, mw + reserve, cap.max(generator.p_min_mw));
            }
        } else {
            here.at_most(Rule::MaxOutput, mw + reserve, generator.p_max_mw.max(generator.p_min_mw));
        }
    }
}

fn check_changes(
    generator: &Generator,
    on: &[bool],
    (s, dispatch): (usize, &Dispatch),
    unit: usize,
    step_h: f64,
    log: &mut Log<'_>,
) {
    let limit = |given: Option<f64>| given.unwrap_or(f64::INFINITY);
    let above_minimum = |on: bool, mw: f64| if on { mw - generator.p_min_mw } else { mw };
    let mut was_on = generator.initially_on();
    // Validation lets these lie just outside the unit's range, and they count as at its end.
    let in_range = |mw: f64| mw.min(generator.p_max_mw).max(generator.p_min_mw);
    let event_limit = |given: Option<f64>| limit(given).max(generator.p_min_mw);
    let initial = generator.initial_mw.map(|mw| (in_range(mw), generator.initial_reserve_mw));
    let mut before = if was_on { initial } else { Some((0.0, 0.0)) };
    for (t, &on) in on.iter().enumerate() {
        let mut here = log.at(Some(&generator.name), Some(s), t);
        let (mw, reserve) = (dispatch.power_mw[unit][t], dispatch.reserve_mw[unit][t]);
        if on && !was_on {
            here.at_most(Rule::StartupLimit, mw + reserve, event_limit(generator.startup_limit_mw));
        }
        if let Some((last_mw, last_reserve)) = before {
            let rise = above_minimum(on, mw) - above_minimum(was_on, last_mw);
            let stops = was_on && !on;
            let forced_off = stops && in_outage(generator, t);
            if !forced_off {
                let ramp_up = limit(generator.ramp_up_mw_per_h) * step_h;
                here.at_most(Rule::RampUp, rise + reserve, ramp_up);
                here.at_most(Rule::RampDown, -rise, limit(generator.ramp_down_mw_per_h) * step_h);
            }
            if stops && !forced_off {
                let most = event_limit(generator.shutdown_limit_mw);
                here.at_most(Rule::ShutdownLimit, last_mw + last_reserve, most);
            }
        }
        (was_on, before) = (on, Some((mw, reserve)));
    }
}
