//! The rules on each generator's output and reserve.

use super::commitment::{self, available_mw, in_outage};
use super::reserves::{Held, Holding};
use super::{Holdings, Log, Rule};
use crate::{Case, Direction, Generator, Member, Reserve, Schedule};

/// What one generator does in one scenario.
struct Plan<'a> {
    generator: &'a Generator,
    scenario: usize,
    on: &'a [bool],
    power_mw: &'a [f64],
    reserve_mw: &'a [f64],
    held: Held<'a>,
}

pub(super) fn check(case: &Case, schedule: &Schedule, holdings: &Holdings, log: &mut Log<'_>) {
    let always = vec![true; case.periods()];
    for (unit, (generator, on)) in case.generators.iter().zip(&schedule.on).enumerate() {
        commitment::check(generator, on, case.step_h(), log);
        for (scenario, dispatch) in schedule.dispatch.iter().enumerate() {
            let plan = Plan {
                generator,
                scenario,
                on: if generator.committable { on } else { &always },
                power_mw: &dispatch.power_mw[unit],
                reserve_mw: &dispatch.reserve_mw[unit],
                held: holdings.of(Member::Generator(unit), dispatch),
            };
            for (t, &on) in plan.on.iter().enumerate() {
                if on { plan.check_running(t, log) } else { plan.check_idle(t, log) }
            }
            plan.check_changes(case.step_h(), log);
        }
    }
}

impl Plan<'_> {
    /// The spinning reserve, and all upward products.
    fn upward_mw(&self, t: usize) -> f64 {
        self.reserve_mw[t] + self.held.total(Direction::Up, t)
    }

    fn check_running(&self, t: usize, log: &mut Log<'_>) {
        let (generator, mw, least) = (self.generator, self.power_mw[t], self.generator.least_mw(t));
        let mut here = log.at(Some(&generator.name), Some(self.scenario), t);
        here.at_least(Rule::NegativeReserve, self.reserve_mw[t], 0.0);
        if !generator.committable {
            here.at_most(Rule::ReserveNotOffered, self.reserve_mw[t], 0.0);
        }
        // Validation lets a minimum lie just above the maximum, and the two then count as one.
        let most = generator.p_max_mw.max(generator.p_min_mw);
        here.at_least(Rule::MinOutput, mw, least.min(most));
        match available_mw(generator, t).filter(|&mw| mw < generator.p_max_mw) {
            Some(_) if in_outage(generator, t) => {}
            Some(cap) => {
                let floor = if generator.committable { generator.p_min_mw } else { 0.0 };
                here.at_most(Rule::Derating, mw + self.upward_mw(t), cap.max(floor));
            }
            None => here.at_most(Rule::MaxOutput, mw + self.upward_mw(t), most),
        }
        here.fits(Rule::DownwardReserve, self.held.total(Direction::Down, t), mw - least);
        for (index, &Holding { product, .. }) in self.held.0.iter().enumerate() {
            let ramp = match product.direction {
                Direction::Up => generator.ramp_up_mw_per_h,
                Direction::Down => generator.ramp_down_mw_per_h,
            };
            let Some((minutes, ramp)) = product.response_min.zip(ramp) else { continue };
            let response =
                |it: &Reserve| it.response_min.filter(|_| it.direction == product.direction);
            let is_tested =
                self.held.0[..index].iter().any(|it| response(it.product) == Some(minutes));
            if !is_tested {
                let as_fast = self.held.sum(t, |it| response(it).is_some_and(|own| own <= minutes));
                here.holding(&product.name).at_most(
                    Rule::ResponseTime,
                    as_fast,
                    ramp * minutes / 60.0,
                );
            }
        }
    }

    fn check_idle(&self, t: usize, log: &mut Log<'_>) {
        let (generator, mw, reserve) = (self.generator, self.power_mw[t], self.reserve_mw[t]);
        let mut here = log.at(Some(&generator.name), Some(self.scenario), t);
        here.at_least(Rule::NegativeReserve, reserve, 0.0);
        here.at_least(Rule::MinOutput, mw, 0.0);
        here.at_most(Rule::OutputWhileOff, mw + reserve, 0.0);
        let outage = in_outage(generator, t);
        for Holding { product, terms, mw } in &self.held.0 {
            let may_hold = product.direction == Direction::Up && !outage;
            let most = if may_hold { terms.offline_mw } else { 0.0 };
            here.holding(&product.name).at_most(Rule::OfflineOffer, mw[t], most);
        }
        if !outage {
            let most = generator.p_max_mw.min(available_mw(generator, t).unwrap_or(f64::INFINITY));
            here.at_most(Rule::OfflineCapacity, self.held.total(Direction::Up, t), most);
        }
    }

    fn check_changes(&self, step_h: f64, log: &mut Log<'_>) {
        let generator = self.generator;
        let limit = |given: Option<f64>| given.unwrap_or(f64::INFINITY);
        let base = if generator.committable { generator.p_min_mw } else { 0.0 };
        let above_minimum = |on: bool, mw: f64| if on { mw - base } else { mw };
        // Validation lets these lie just outside the unit's range, and they count as at its end.
        let in_range = |mw: f64| mw.min(generator.p_max_mw).max(base);
        let event_limit = |given: Option<f64>| limit(given).max(generator.p_min_mw);
        let initial = generator.initial_mw.map(|mw| (in_range(mw), generator.initial_reserve_mw));
        let mut was_on = generator.initially_on();
        let mut before = if was_on { initial } else { Some((0.0, 0.0)) };
        let is_untimed = |it: &Reserve| it.direction == Direction::Up && it.response_min.is_none();
        for (t, &on) in self.on.iter().enumerate() {
            let mut here = log.at(Some(&generator.name), Some(self.scenario), t);
            let (mw, upward) = (self.power_mw[t], self.upward_mw(t));
            let (starts, stops) = (on && !was_on, was_on && !on);
            if starts {
                here.at_most(
                    Rule::StartupLimit,
                    mw + upward,
                    event_limit(generator.startup_limit_mw),
                );
            }
            let forced_off = stops && in_outage(generator, t);
            if let Some((last_mw, last_upward)) = before.filter(|_| !forced_off) {
                if generator.ramp_on_start_stop || !(starts || stops) {
                    let rise = above_minimum(on, mw) - above_minimum(was_on, last_mw);
                    let products = if on { self.held.sum(t, is_untimed) } else { 0.0 };
                    let ramp_up = limit(generator.ramp_up_mw_per_h) * step_h;
                    here.at_most(Rule::RampUp, rise + self.reserve_mw[t] + products, ramp_up);
                    here.at_most(
                        Rule::RampDown,
                        -rise,
                        limit(generator.ramp_down_mw_per_h) * step_h,
                    );
                }
                if stops {
                    let most = event_limit(generator.shutdown_limit_mw);
                    here.at_most(Rule::ShutdownLimit, last_mw + last_upward, most);
                }
            }
            (was_on, before) = (on, Some((mw, upward)));
        }
    }
}
