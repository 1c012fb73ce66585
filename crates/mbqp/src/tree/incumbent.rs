//! The best point and the best bound so far.

use super::{Limits, News};
use crate::tolerance::LEAST_ABSOLUTE_GAP;

pub(super) struct Incumbent<'a> {
    pub(super) x: Option<Vec<f64>>,
    /// The objective to beat: that of `x`, or else the cutoff.
    pub(super) value: f64,
    pub(super) bound: f64,
    /// The least bound of any part of the problem that was pruned.
    pub(super) pruned_bound: f64,
    limits: Limits,
    report: &'a mut dyn FnMut(News),
}

/// What a relaxation's solve has to decide.
#[derive(Debug, Clone, Copy)]
pub(super) struct NodeGoal {
    /// A bound this high closes the node.
    pub(super) threshold: f64,
    /// The relative accuracy that is always enough.
    pub(super) gap: f64,
    pub(super) absolute_gap: f64,
}

impl<'a> Incumbent<'a> {
    pub(super) fn new(limits: Limits, report: &'a mut dyn FnMut(News)) -> Self {
        let (bound, pruned_bound) = (f64::NEG_INFINITY, f64::INFINITY);
        Self { x: None, value: limits.cutoff, bound, pruned_bound, limits, report }
    }

    /// The bound at which a part of the problem holds nothing worth finding.
    pub(super) fn threshold(&self) -> f64 {
        let Limits { gap, absolute_gap, tolerance, .. } = self.limits;
        // Slightly inside the gap, so that rounding cannot put the final figure outside it.
        let allowed = 0.999 * absolute_gap.max(gap.max(tolerance) * self.value.abs());
        if self.value.is_finite() { self.value - allowed } else { self.value }
    }

    pub(super) fn node_goal(&self) -> NodeGoal {
        let Limits { gap, absolute_gap, tolerance, .. } = self.limits;
        let gap = (0.01 * gap).min(1e-4).max(tolerance);
        NodeGoal {
            threshold: self.threshold(),
            gap,
            absolute_gap: (0.3 * absolute_gap).max(LEAST_ABSOLUTE_GAP),
        }
    }

    pub(super) fn offer(&mut self, x: &[f64], value: f64) {
        if value < self.value {
            self.value = value;
            self.x = Some(x.to_vec());
            (self.report)(News::Point(x, value));
        }
    }

    pub(super) fn report_smoothed(&mut self, x: &[f64]) {
        (self.report)(News::Smoothed(x));
    }

    /// Notes that a part of the problem with this bound is no longer searched.
    pub(super) fn prune(&mut self, bound: f64) {
        self.pruned_bound = self.pruned_bound.min(bound);
    }

    /// Takes a bound on all that has not been pruned.
    pub(super) fn raise_bound(&mut self, bound: f64) {
        let bound = bound.min(self.pruned_bound);
        if bound > self.bound {
            self.bound = bound;
            if bound.is_finite() {
                (self.report)(News::Bound(bound));
            }
        }
    }
}
