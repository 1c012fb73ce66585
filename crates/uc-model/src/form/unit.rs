//! A generator in the model's own terms: whole periods, and output above the minimum.

use crate::tolerance::{ROUNDING, SLACK_MW, TOLERANCE_MW};
use crate::{Case, CostPoint, Generator};

/// Longer than any case, and small enough to add to.
const AGES: i64 = 1 << 52;

/// A stretch of output above the minimum on which the marginal cost is linear.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Segment {
    /// Its length in MW.
    pub width: f64,
    /// The cost of its first MW for one period.
    pub slope: f64,
}

/// The cost of a start, by the periods since some moment. The first step holds from 0, and
/// neighbours differ in cost.
#[derive(Debug, Clone, PartialEq)]
pub struct StartCosts(pub Vec<(i64, f64)>);

impl StartCosts {
    /// `owed` gives the periods until the unit has been off for so many hours.
    fn new(generator: &Generator, owed: impl Fn(f64) -> i64, soonest: i64) -> Self {
        let mut steps = vec![(0, generator.startup_cost)];
        for tier in &generator.startup_tiers {
            // No start comes sooner than the minimum down time, so earlier tiers never apply.
            let lag = Some(owed(tier.after_h)).filter(|&lag| lag > soonest).unwrap_or(0);
            steps.retain(|earlier| earlier.0 < lag);
            steps.push((lag, tier.cost));
        }
        steps.dedup_by(|later, earlier| later.1 == earlier.1);
        Self(steps)
    }

    /// The cost after this many periods.
    pub fn after(&self, periods: usize) -> f64 {
        self.0.iter().rfind(|step| step.0 <= periods as i64).unwrap_or(&self.0[0]).1
    }

    /// The periods after which every start costs the same, and that cost.
    pub fn cold(&self) -> (i64, f64) {
        self.0[self.0.len() - 1]
    }
}

/// One generator's data for each period. "Room" is output above the minimum plus reserve.
#[derive(Debug, Clone, PartialEq)]
pub struct Unit {
    /// The position of its bus; 0 without a network.
    pub bus: usize,
    /// The least output while on.
    pub p_min: f64,
    /// The most room in each period, after derating and the ramp from the initial output.
    pub room: Vec<f64>,
    /// The most room in the first period of a run.
    pub start_room: f64,
    /// The most room in the last period of a run.
    pub stop_room: f64,
    /// The ramp up in a period; infinite if it can never bind.
    pub ramp_up: f64,
    /// The ramp down in a period; infinite if it can never bind.
    pub ramp_down: f64,
    /// The cost of a period at the minimum, in each scenario. No-load is paid once whatever the
    /// probabilities sum to, so its part here is divided by that sum.
    pub base_cost: f64,
    /// The lower convex envelope of the cost above the minimum.
    pub segments: Vec<Segment>,
    /// The coefficient of the squared output above the minimum. If not 0, there is one segment.
    pub quadratic: f64,
    /// The cost of a start, by the periods since a stop.
    pub restart: StartCosts,
    /// The cost of the start that ends the initial time off, by the period of that start.
    pub first_start: StartCosts,
    /// Whether a longer time off never makes a start cheaper.
    pub start_costs_rise: bool,
    /// The cost of a stop.
    pub stop_cost: f64,
    /// The minimum up time, at most one more than the case's length.
    pub up: usize,
    /// The minimum down time, at most one more than the case's length.
    pub down: usize,
    /// Whether it is on before the first period.
    pub was_on: bool,
    /// The output above the minimum before the first period, if it is on and that is known.
    pub initial: Option<f64>,
    /// The periods of outage.
    pub outage: Vec<bool>,
    /// The states that its own rules leave no choice about.
    pub forced: Vec<Option<bool>>,
    /// The first period in which it must run but cannot.
    pub conflict: Option<usize>,
}

impl Unit {
    pub(super) fn new(case: &Case, generator: &Generator, bus: usize) -> Self {
        let (periods, step) = (case.periods(), case.step_h());
        let whole = |hours: f64| ((hours / step - ROUNDING).ceil() as i64).clamp(0, AGES);
        let served = generator.initial_h.map_or(f64::INFINITY, f64::abs);
        let owed = |hours: f64| whole(hours - served);
        let p_min = generator.p_min_mw;
        let span = (generator.p_max_mw - p_min).max(0.0);
        let above = |mw: f64| (mw - p_min).clamp(0.0, span);
        let ramp = |rate: Option<f64>| {
            rate.map(|mw| mw * step).filter(|&mw| mw < span).unwrap_or(f64::INFINITY)
        };
        let ramp_up = ramp(generator.ramp_up_mw_per_h);
        let was_on = generator.initially_on();
        let is_out = |mw: f64| mw <= 0.0 || mw + TOLERANCE_MW < p_min;
        let (room, outage): (Vec<f64>, Vec<bool>) = match &generator.availability_mw {
            Some(series) => series.iter().map(|&mw| (above(mw), is_out(mw))).unzip(),
            None => (vec![span; periods], vec![false; periods]),
        };
        let (up, down) = (whole(generator.min_up_h).max(1), whole(generator.min_down_h).max(1));
        let (at_minimum, segments) = envelope(generator, step);
        let probability: f64 = case.scenarios.iter().map(|scenario| scenario.probability).sum();
        let no_load = generator.no_load_cost * step;
        let first_start = match was_on {
            true => StartCosts::new(generator, |_| 0, 0),
            false => StartCosts::new(generator, owed, owed(generator.min_down_h)),
        };
        let mut unit = Self {
            bus,
            p_min,
            room,
            start_room: generator.startup_limit_mw.map_or(span, above).min(ramp_up),
            stop_room: generator.shutdown_limit_mw.map_or(span, above),
            ramp_up,
            ramp_down: ramp(generator.ramp_down_mw_per_h),
            base_cost: at_minimum + no_load * (1.0 / probability - 1.0),
            segments,
            quadratic: generator.quadratic_cost * step,
            restart: StartCosts::new(generator, whole, down),
            first_start,
            start_costs_rise: start_costs_rise(generator),
            stop_cost: generator.shutdown_cost,
            up: up.min(periods as i64 + 1) as usize,
            down: down.min(periods as i64 + 1) as usize,
            was_on,
            initial: None,
            outage,
            forced: Vec::new(),
            conflict: None,
        };
        unit.initial = generator.initial_mw.filter(|_| was_on).map(|mw| unit.eased(above(mw)));
        unit.room[0] = unit.room[0].min(unit.initial.map_or(span, |mw| mw + ramp_up));
        unit.force(generator, owed(if was_on { generator.min_up_h } else { generator.min_down_h }));
        unit
    }

    /// The initial output, lowered by up to the slack if that lets the unit ramp down in time for
    /// a stop or a derating.
    fn eased(&self, initial: f64) -> f64 {
        let within = |t: usize, limit: f64| limit + (t + 1) as f64 * self.ramp_down;
        let limits = self.room.iter().enumerate().flat_map(|(t, &room)| {
            [within(t, 0.0), within(t, room), within(t, self.last_output())]
        });
        limits.filter(|limit| initial <= limit + SLACK_MW).fold(initial, f64::min)
    }

    /// Fills `forced` and `conflict`, given the periods still owed in the initial state.
    fn force(&mut self, generator: &Generator, owed: i64) {
        let mut first_run = self.was_on;
        let mut off_until = if self.was_on { 0 } else { owed };
        let mut was_on = self.was_on;
        for t in 0..self.room.len() {
            first_run &= !self.outage[t];
            if self.outage[t] && was_on && generator.must_run {
                off_until = (t + self.down) as i64;
            }
            let too_high_to_stop = self.initial.is_some_and(|mw| match t {
                0 => {
                    mw > self.ramp_down + ROUNDING
                        || mw + generator.initial_reserve_mw > self.stop_room + SLACK_MW
                }
                _ => mw - t as f64 * self.ramp_down > self.last_output() + ROUNDING,
            });
            let off = self.outage[t] || (t as i64) < off_until;
            let on = generator.must_run || (first_run && ((t as i64) < owed || too_high_to_stop));
            if off && generator.must_run && generator.availability_mw.is_none() {
                self.conflict.get_or_insert(t);
            }
            self.forced.push(if off { Some(false) } else { on.then_some(true) });
            was_on = !off;
        }
    }

    /// The most output above the minimum in the last period of a run.
    pub fn last_output(&self) -> f64 {
        self.stop_room.min(self.ramp_down)
    }

    /// The distance from the minimum to the maximum.
    pub fn span(&self) -> f64 {
        self.segments.iter().map(|segment| segment.width).sum()
    }

    /// The time off from which every start costs the same, and that cost.
    pub fn cold(&self) -> (i64, f64) {
        self.restart.cold()
    }

    /// Every cost that a start can have.
    pub fn start_costs(&self) -> impl Iterator<Item = f64> {
        self.restart.0.iter().chain(&self.first_start.0).map(|step| step.1)
    }

    /// The cost of a period at `above` MW over the minimum.
    pub fn running_cost(&self, above: f64) -> f64 {
        let mut left = above;
        let mut cost = self.base_cost + self.quadratic * above * above;
        for segment in &self.segments {
            cost += segment.slope * left.min(segment.width);
            left = (left - segment.width).max(0.0);
        }
        cost
    }

    /// Whether a stop in period `t` is bound by the ramp down and the shut-down limit.
    pub fn stop_binds(&self, t: usize) -> bool {
        self.outage.get(t).is_some_and(|out| !out)
    }

    /// The most reserve that the unit can hold in period `t` of a schedule.
    pub fn headroom(&self, on: &[bool], power_mw: &[f64], t: usize) -> f64 {
        if !on[t] {
            return 0.0;
        }
        let mut room = self.room[t];
        if !(if t == 0 { self.was_on } else { on[t - 1] }) {
            room = room.min(self.start_room);
        } else if t > 0 {
            room = room.min(power_mw[t - 1] - self.p_min + self.ramp_up);
        }
        if self.stop_binds(t + 1) && !on[t + 1] {
            room = room.min(self.stop_room);
        }
        (room + self.p_min - power_mw[t]).max(0.0)
    }
}

/// Whether the cost of a start never falls, from the minimum down time on.
fn start_costs_rise(generator: &Generator) -> bool {
    let tiers = generator.startup_tiers.iter();
    let passed = tiers.clone().filter(|tier| tier.after_h <= generator.min_down_h).count();
    [generator.startup_cost].into_iter().chain(tiers.map(|tier| tier.cost)).skip(passed).is_sorted()
}

/// The cost of a period at the minimum, and the segments above it.
///
/// A curve may be non-convex by rounding. Its envelope is never above it, so bounds stay valid,
/// and a schedule's cost is always recomputed from the curve itself.
fn envelope(generator: &Generator, step: f64) -> (f64, Vec<Segment>) {
    let (low, high) = (generator.p_min_mw, generator.p_max_mw);
    let point = |mw: f64| CostPoint { mw, cost_per_h: generator.hourly_cost(mw) };
    let slope = |a: CostPoint, b: CostPoint| (b.cost_per_h - a.cost_per_h) / (b.mw - a.mw);
    let base_cost = generator.hourly_cost(low) * step;
    if high <= low {
        return (base_cost, Vec::new());
    }
    if generator.cost_curve.is_empty() {
        let slope = (generator.linear_cost + 2.0 * generator.quadratic_cost * low) * step;
        return (base_cost, vec![Segment { width: high - low, slope }]);
    }
    let corners = generator.cost_curve.iter().map(|corner| corner.mw);
    let mut hull = vec![point(low)];
    for next in
        corners.filter(|&mw| mw > low + ROUNDING && mw < high - ROUNDING).chain([high]).map(point)
    {
        while matches!(hull[..], [.., a, b] if next.mw <= b.mw || slope(a, b) >= slope(b, next)) {
            hull.pop();
        }
        hull.push(next);
    }
    let segment = |pair: &[CostPoint]| Segment {
        width: pair[1].mw - pair[0].mw,
        slope: slope(pair[0], pair[1]) * step,
    };
    (base_cost, hull.windows(2).map(segment).collect())
}
