//! What a unit costs to run, and what it burns.
//!
//! A period on at `p` MW above the minimum costs `base + Σ_k slope_k·p_k + quadratic·p²`, where `p`
//! fills the segments `p_k` in order. That includes fuel and the carbon price. Each scenario's cost is
//! weighted by its probability.

use super::Unit;
use super::curve::{Curve, Segment};
use crate::resource::Interval;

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
        self.costs_by_period(on, power_mw).iter().sum()
    }

    /// The expected cost of each period, given the states and the power as in a plan. A start or a stop counts where it happens.
    pub fn costs_by_period(&self, on: &[bool], power_mw: &[f64]) -> Vec<f64> {
        let mut costs = vec![0.0; on.len()];
        for (probability, power) in self.probabilities.iter().zip(power_mw.chunks(on.len())) {
            for t in (0..on.len()).filter(|&t| on[t]) {
                costs[t] += probability * self.running_cost_in(t, power[t] - self.p_min);
            }
        }
        let spell_end = |first: usize| (first..on.len()).find(|&t| on[t] != on[first]);
        let spell_at = |first: usize| (on[first], spell_end(first).unwrap_or(on.len()));
        if self.for_each_switch(spell_at, |t, cost| costs[t] += cost).is_none() {
            costs.fill(f64::INFINITY);
        }
        costs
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
