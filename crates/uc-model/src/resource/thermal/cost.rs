//! What a unit costs to run, and what it burns.
//!
//! A period on at `p` MW above the minimum costs `base + Σ_k slope_k·p_k + quadratic·p²`, where `p`
//! fills the segments `p_k` in order. That includes fuel and the carbon price. Each scenario's cost is
//! weighted by its probability.

use super::Unit;
use super::curve::{Curve, Segment, corners};
use crate::case::Member;
use crate::resource::Interval;
use crate::{Case, Commodity};

/// A unit's running cost in every period.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct RunningCost {
    /// The lower convex envelope of its mean cost. No-load is paid once whatever the probabilities
    /// sum to, so its part of each base is divided by that sum.
    pub(super) usual: Curve,
    /// The cost itself, in each period or once for all. Empty if it is the usual one.
    exact: Vec<Curve>,
    /// The coefficient of the squared output. If not 0, there is one segment.
    pub(super) quadratic: f64,
    /// The fuel per hour on its fuel curve, if a budget counts that. It has the cost's segments.
    pub(super) fuel: Option<Curve>,
    /// Whether some such budget has a minimum, and a maximum.
    fuel_limits: [bool; 2],
}

impl RunningCost {
    /// The cost of the generator at this position, between two outputs.
    pub(super) fn new(case: &Case, item: usize, (low, high): (f64, f64), probability: f64) -> Self {
        let (generator, step) = (&case.generators[item], case.step_h());
        let (running, corners) = (case.running(generator), corners(generator, low, high));
        let carbon = case.rules.carbon_price * running.co2_t();
        let in_period = |t: usize| {
            let no_load = running.no_load_cost(t) + carbon * generator.fuel.no_load;
            let output =
                |mw| running.production_cost(t, mw) + carbon * generator.fuel.for_output(mw);
            let mut curve = Curve::through(&corners, |mw| output(mw) * step);
            curve.base += no_load * step / probability;
            if let [whole] = &mut curve.segments[..]
                && generator.cost_curve.is_empty()
                && generator.fuel.curve.is_empty()
            {
                let (linear, fuel_price) = running.output_prices(t);
                let fuel = (fuel_price + carbon) * generator.fuel.heat_rate;
                whole.slope = (linear + fuel + 2.0 * generator.quadratic_cost * low) * step;
            }
            curve
        };
        let mut exact: Vec<Curve> =
            (0..if running.varies() { case.periods() } else { 1 }).map(in_period).collect();
        exact.truncate(if exact.iter().all(|curve| *curve == exact[0]) { 1 } else { exact.len() });

        let budgets = case.budgets.iter().filter(|budget| {
            !generator.fuel.curve.is_empty()
                && budget.of != Commodity::Energy
                && budget.counts(case, Member::Generator(item))
        });
        let fuel_limits = budgets.fold([false; 2], |[min, max], budget| {
            [min || budget.min.is_some(), max || budget.max.is_some()]
        });
        let fuel = (fuel_limits != [false; 2])
            .then(|| Curve::through(&corners, |mw| generator.fuel.on_curve(mw)));
        let usual = mean(&exact).envelope();
        if exact.len() == 1 && exact[0].is_convex() && fuel.is_none() {
            exact.clear();
        }
        Self { usual, exact, quadratic: generator.quadratic_cost * step, fuel, fuel_limits }
    }

    /// Whether the usual cost is the cost in every period.
    #[inline]
    pub(super) fn is_usual(&self) -> bool {
        self.exact.is_empty()
    }

    pub(super) fn curve(&self, t: usize) -> &Curve {
        self.exact.get(t).or(self.exact.first()).unwrap_or(&self.usual)
    }

    /// Whether it could pay to use segment `k` in period `t` before the one below it is full: to save
    /// cost, or for the sake of a fuel budget.
    pub(super) fn needs_order(&self, t: usize, k: usize) -> bool {
        let [has_min, has_max] = self.fuel_limits;
        let for_fuel = |fuel: &Curve| {
            (has_min && fuel.bends_down(k, -1.0)) || (has_max && fuel.bends_down(k, 1.0))
        };
        k > 0 && (self.curve(t).bends_down(k, 1.0) || self.fuel.as_ref().is_some_and(for_fuel))
    }

    fn at(&self, curve: &Curve, above: f64) -> f64 {
        curve.at(above) + self.quadratic * above * above
    }
}

fn mean(curves: &[Curve]) -> Curve {
    let (mut mean, count) = (curves[0].clone(), curves.len() as f64);
    mean.base = curves.iter().map(|curve| curve.base).sum::<f64>() / count;
    for (k, segment) in mean.segments.iter_mut().enumerate() {
        segment.slope = curves.iter().map(|curve| curve.segments[k].slope).sum::<f64>() / count;
    }
    mean
}

impl Unit {
    /// The distance from the minimum to the maximum, in MW.
    pub fn span(&self) -> f64 {
        self.cost.usual.segments.iter().map(|segment| segment.width).sum()
    }

    /// The usual cost of a period at `above` MW over the minimum. Where costs vary in time or are
    /// not convex, that is the lower convex envelope of their mean.
    pub fn running_cost(&self, above: f64) -> f64 {
        self.cost.at(&self.cost.usual, above)
    }

    /// The cost of period `t` at `above` MW over the minimum.
    pub fn running_cost_in(&self, t: usize, above: f64) -> f64 {
        self.cost.at(self.cost.curve(t), above)
    }

    /// Whether its cost has a quadratic term.
    pub fn is_quadratic(&self) -> bool {
        self.cost.quadratic > 0.0
    }

    /// Its usual cost above the minimum as straight pieces, with a quadratic cost cut into `chords`.
    pub fn pieces(&self, chords: usize) -> Vec<Segment> {
        let segments = &self.cost.usual.segments;
        let [whole] = segments[..] else { return segments.clone() };
        let count = if self.is_quadratic() { chords } else { 1 };
        let width = whole.width / count as f64;
        let slope = |k: usize| whole.slope + self.cost.quadratic * (2 * k + 1) as f64 * width;
        (0..count).map(|k| Segment { width, slope: slope(k) }).collect()
    }

    /// More than it usually gains or loses in one period by a change of state, before any revenue.
    pub fn cost_scale(&self) -> f64 {
        let running = self.running_cost(self.span()).abs() + self.cost.usual.base.abs();
        running + self.cold_start(0).abs() + 1.0
    }

    /// The values that its fuel curve takes, if a budget counts it.
    pub(crate) fn fuel_range(&self) -> Interval {
        let values = || self.cost.fuel.iter().flat_map(Curve::values);
        let [least, most] = [f64::min, f64::max].map(|pick| values().reduce(pick).unwrap_or(0.0));
        Interval::new(least, most)
    }

    /// What its fuel curve gives at this power, by scenario and then period, if a budget counts it.
    pub(super) fn fuel_per_h(&self, on: &[bool], power_mw: &[f64]) -> Vec<f64> {
        let Some(fuel) = &self.cost.fuel else { return Vec::new() };
        let burnt = |(mw, &on): (&f64, &bool)| if on { fuel.at(mw - self.p_min) } else { 0.0 };
        power_mw.iter().zip(on.iter().cycle()).map(burnt).collect()
    }

    /// The expected cost of these states, and this power by scenario and then period.
    pub(super) fn plan_cost(&self, on: &[bool], power_mw: &[f64]) -> f64 {
        let running = |(probability, power): (&f64, &[f64])| {
            let periods = (0..on.len()).filter(|&t| on[t]);
            probability
                * periods.map(|t| self.running_cost_in(t, power[t] - self.p_min)).sum::<f64>()
        };
        let running: f64 =
            self.probabilities.iter().zip(power_mw.chunks(on.len())).map(running).sum();
        let spell_end = |first: usize| (first..on.len()).find(|&t| on[t] != on[first]);
        let spell_at = |first: usize| (on[first], spell_end(first).unwrap_or(on.len()));
        running + self.switching_cost(spell_at).unwrap_or(f64::INFINITY)
    }

    /// The cost if every period had the dearest start, a stop and the dearest output.
    pub(super) fn most_cost(&self) -> f64 {
        let curves = self.cost.exact.iter().chain([&self.cost.usual]);
        let corners = curves.flat_map(Curve::values).fold(0.0, f64::max);
        let running = corners + self.cost.quadratic * self.span().powi(2);
        let switching = self.start_cost_range().most.max(0.0) + self.stop_cost.max(0.0);
        self.room.len() as f64 * (running * self.probabilities.iter().sum::<f64>() + switching)
    }
}
