//! The iterate to return if the method does not reach its goal.

use qd::Quad;

use super::sum::Sum;
use crate::ipm::Continuous;
use crate::ipm::Outcome;
use crate::tolerance::{CANCELLATION, CONVERGING_GAP};

pub(super) struct Record {
    pub(super) best: Continuous,
    /// The gap of `best`, and then its objective, each with what the rounding of the data may hide.
    /// That keeps out iterates that have run far along a direction in which the objective is flat.
    merit: (f64, f64),
}

impl Record {
    pub(super) fn new() -> Self {
        let best = Continuous::without_point(Outcome::Stalled, f64::NEG_INFINITY);
        Self { best, merit: (f64::INFINITY, f64::INFINITY) }
    }

    /// Keeps this feasible iterate if it is the best yet.
    pub(super) fn consider(&mut self, x: &[Quad], y: &[Quad], objective: Sum, bound: f64) {
        let (value, hidden) = (objective.value.0, CANCELLATION * objective.size);
        // Far from the optimum, duals may be so large that any cost cancels beside them.
        let is_near = (value - bound).abs() <= CONVERGING_GAP * value.abs();
        let bound = if is_near { bound } else { f64::NEG_INFINITY };
        let merit = ((value - bound).abs() + hidden, value + hidden);
        if merit < self.merit {
            self.merit = merit;
            self.keep(x, y, bound);
        }
    }

    pub(super) fn keep(&mut self, x: &[Quad], y: &[Quad], bound: f64) {
        let rounded = |values: &[Quad]| values.iter().map(|value| value.0).collect();
        (self.best.x, self.best.duals, self.best.bound) = (rounded(x), rounded(y), bound);
    }
}
