//! What a unit costs to run.
//!
//! A period on at `p` MW above the minimum costs `base + Σ_k slope_k·p_k + quadratic·p²`, where `p`
//! fills the segments `p_k` in order. Each scenario's cost is weighted by its probability.

use super::Unit;
use super::curve::Segment;

impl Unit {
    /// The distance from the minimum to the maximum, in MW.
    pub fn span(&self) -> f64 {
        self.segments.iter().map(|segment| segment.width).sum()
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

    pub(crate) fn fuel_range(&self) -> crate::resource::Interval {
        Default::default()
    }

    /// Whether its cost has a quadratic term.
    pub fn is_quadratic(&self) -> bool {
        self.quadratic > 0.0
    }

    /// Its cost above the minimum as straight pieces, with a quadratic cost cut into `chords`.
    pub fn pieces(&self, chords: usize) -> Vec<Segment> {
        let [whole] = self.segments[..] else { return self.segments.clone() };
        let count = if self.is_quadratic() { chords } else { 1 };
        let width = whole.width / count as f64;
        let slope = |k: usize| whole.slope + self.quadratic * (2 * k + 1) as f64 * width;
        (0..count).map(|k| Segment { width, slope: slope(k) }).collect()
    }

    /// More than it can gain or lose in one period by a change of state, before any revenue.
    pub fn cost_scale(&self) -> f64 {
        self.running_cost(self.span()).abs() + self.base_cost.abs() + self.cold_start().abs() + 1.0
    }

    /// The expected cost of these states, and this power by scenario and then period.
    pub(super) fn plan_cost(&self, on: &[bool], power_mw: &[f64]) -> f64 {
        let running = |(probability, power): (&f64, &[f64])| {
            let periods = power.iter().zip(on).filter(|period| *period.1);
            probability * periods.map(|(mw, _)| self.running_cost(mw - self.p_min)).sum::<f64>()
        };
        let running: f64 =
            self.probabilities.iter().zip(power_mw.chunks(on.len())).map(running).sum();
        let spell_end = |first: usize| (first..on.len()).find(|&t| on[t] != on[first]);
        let spell_at = |first: usize| (on[first], spell_end(first).unwrap_or(on.len()));
        running + self.switching_cost(spell_at).unwrap_or(f64::INFINITY)
    }

    /// The cost if every period had a start, a stop and the dearer end of a convex cost.
    pub(super) fn most_cost(&self) -> f64 {
        let running = self.running_cost(0.0).max(self.running_cost(self.span())).max(0.0);
        let switching = self.start_costs().fold(0.0, f64::max) + self.stop_cost.max(0.0);
        self.room.len() as f64 * (running * self.probabilities.iter().sum::<f64>() + switching)
    }
}
