//! A generator in the model's own terms: whole periods, and output above the minimum.

use std::sync::Arc;

use super::curve::{self, Segment};
use super::tiers::{StartCosts, periods_in};
use crate::tolerance::{ROUNDING, SLACK_MW, TOLERANCE_MW};
use crate::{Case, Generator};

/// One generator's data for each period. Units that are equal answer alike.
///
/// *Output* is counted above the minimum, and *room* is that output plus reserve.
#[derive(Debug, Clone, PartialEq)]
pub struct Unit {
    /// The least output while on.
    pub(crate) p_min: f64,
    /// The most room in each period, after derating and the ramp from the initial output.
    pub(crate) room: Vec<f64>,
    /// The most room in the first period of a run.
    pub(crate) start_room: f64,
    /// The most room in the last period of a run.
    pub(crate) stop_room: f64,
    /// The ramp up in a period; infinite if it can never bind.
    pub(crate) ramp_up: f64,
    /// The ramp down in a period; infinite if it can never bind.
    pub(crate) ramp_down: f64,
    /// The probability of each scenario.
    pub(super) probabilities: Arc<[f64]>,
    /// The cost of a period at the minimum, in each scenario. No-load is paid once whatever the
    /// probabilities sum to, so its part here is divided by that sum.
    pub(super) base_cost: f64,
    /// The lower convex envelope of the cost above the minimum.
    pub(super) segments: Vec<Segment>,
    /// The coefficient of the squared output. If not 0, there is one segment.
    pub(super) quadratic: f64,
    /// The cost of a start, by the periods since a stop.
    pub(super) restart: StartCosts,
    /// The cost of the start that ends the initial time off, by the period of that start.
    pub(super) first_start: StartCosts,
    /// Whether a longer time off never makes a start cheaper.
    pub(super) start_costs_rise: bool,
    pub(super) stop_cost: f64,
    /// The minimum up and down times, each at most one more than the case's length.
    pub(crate) up: usize,
    pub(crate) down: usize,
    /// Whether it is on before the first period.
    pub(crate) was_on: bool,
    /// The periods for which its minimum time still keeps it in that state.
    pub(crate) owed: usize,
    /// The output before the first period, if it is on and that is known.
    pub(crate) initial: Option<f64>,
    /// The periods of outage.
    pub(crate) outage: Vec<bool>,
    /// The states that its own rules leave no choice about.
    pub(crate) forced: Vec<Option<bool>>,
    /// The first period in which it must run but cannot.
    pub(crate) conflict: Option<usize>,
}

impl Unit {
    pub(crate) fn new(case: &Case, generator: &Generator, probabilities: &Arc<[f64]>) -> Self {
        let Generator {
            p_min_mw: p_min,
            p_max_mw,
            no_load_cost,
            quadratic_cost,
            shutdown_cost,
            min_up_h,
            min_down_h,
            ramp_up_mw_per_h,
            ramp_down_mw_per_h,
            startup_limit_mw,
            shutdown_limit_mw,
            initial_h,
            initial_mw,
            ref availability_mw,
            // These are read by `curve::envelope`, `StartCosts` and `force`.
            linear_cost: _,
            cost_curve: _,
            startup_cost: _,
            startup_tiers: _,
            initial_reserve_mw: _,
            must_run: _,
            name: _,
            bus: _,
            ..
        } = *generator;
        let (periods, step) = (case.periods(), case.step_h());
        let whole = |hours: f64| periods_in(hours, step);
        let owed = |hours: f64| whole(hours - initial_h.map_or(f64::INFINITY, f64::abs));
        let span = (p_max_mw - p_min).max(0.0);
        let above = |mw: f64| (mw - p_min).clamp(0.0, span);
        let ramp = |rate: Option<f64>| {
            rate.map(|mw| mw * step).filter(|&mw| mw < span).unwrap_or(f64::INFINITY)
        };
        let is_out = |mw: f64| mw <= 0.0 || mw + TOLERANCE_MW < p_min;
        let (room, outage) = match availability_mw {
            Some(series) => series.iter().map(|&mw| (above(mw), is_out(mw))).unzip(),
            None => (vec![span; periods], vec![false; periods]),
        };
        let (was_on, ramp_up) = (generator.initially_on(), ramp(ramp_up_mw_per_h));
        let (at_minimum, segments) = curve::envelope(generator, step);
        let probability: f64 = probabilities.iter().sum();
        let mut unit = Self {
            p_min,
            room,
            start_room: startup_limit_mw.map_or(span, above).min(ramp_up),
            stop_room: shutdown_limit_mw.map_or(span, above),
            ramp_up,
            ramp_down: ramp(ramp_down_mw_per_h),
            probabilities: probabilities.clone(),
            base_cost: at_minimum + no_load_cost * step * (1.0 / probability - 1.0),
            segments,
            quadratic: quadratic_cost * step,
            restart: StartCosts::new(generator, whole, whole(min_down_h).max(1)),
            first_start: match was_on {
                true => StartCosts::new(generator, |_| 0, 0),
                false => StartCosts::new(generator, owed, owed(min_down_h)),
            },
            start_costs_rise: StartCosts::rise(generator),
            stop_cost: shutdown_cost,
            up: whole(min_up_h).clamp(1, periods + 1),
            down: whole(min_down_h).clamp(1, periods + 1),
            was_on,
            owed: owed(if was_on { min_up_h } else { min_down_h }).min(periods + 1),
            initial: None,
            outage,
            forced: Vec::new(),
            conflict: None,
        };
        unit.initial = initial_mw.filter(|_| was_on).map(|mw| unit.eased(above(mw)));
        unit.room[0] = unit.room[0].min(unit.after_initial(0));
        unit.force(generator);
        unit
    }

    /// The initial output, lowered by up to the slack if that lets the unit ramp down in time for
    /// a stop or a derating.
    fn eased(&self, initial: f64) -> f64 {
        let within = |t: usize, limit: f64| limit + (t + 1) as f64 * self.ramp_down;
        let limits = self
            .room
            .iter()
            .enumerate()
            .flat_map(|(t, &room)| [within(t, 0.0), within(t, room), self.before_stop(t + 1)]);
        limits.filter(|limit| initial <= limit + SLACK_MW).fold(initial, f64::min)
    }

    /// Fills `forced` and `conflict`.
    fn force(&mut self, generator: &Generator) {
        let (mut first_run, mut was_on) = (self.was_on, self.was_on);
        let mut off_until = if self.was_on { 0 } else { self.owed };
        for t in 0..self.room.len() {
            first_run &= !self.outage[t];
            if self.outage[t] && was_on && generator.must_run {
                off_until = t + self.down;
            }
            let too_high_to_stop = self.initial.is_some_and(|mw| match t {
                0 => {
                    mw > self.ramp_down + ROUNDING
                        || mw + generator.initial_reserve_mw > self.stop_room + SLACK_MW
                }
                _ => mw > self.before_stop(t) + ROUNDING,
            });
            let off = self.outage[t] || t < off_until;
            let on = generator.must_run || (first_run && (t < self.owed || too_high_to_stop));
            if off && generator.must_run && generator.availability_mw.is_none() {
                self.conflict.get_or_insert(t);
            }
            self.forced.push(if off { Some(false) } else { on.then_some(true) });
            was_on = !off;
        }
    }

    /// The least output while on, in MW.
    #[inline]
    pub fn p_min(&self) -> f64 {
        self.p_min
    }

    /// The states that its own rules leave no choice about.
    pub fn forced(&self) -> &[Option<bool>] {
        &self.forced
    }
}
