//! What a search's best point and raw bound amount to: a status, a bound and a reason for stopping.

use crate::tolerance::NEAR_GOAL;
use crate::tree::Limits;
use crate::{Status, StopReason};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Conclusion {
    pub(crate) status: Status,
    pub(crate) bound: Option<f64>,
    /// `None` if the gap is open, so that the reason lies in how the search ended.
    pub(crate) stop_reason: Option<StopReason>,
}

impl Limits {
    /// Whether `objective − bound` is within the gap asked for.
    pub(crate) fn closes_gap(&self, bound: f64, objective: f64) -> bool {
        let gap = self.gap.max(NEAR_GOAL * self.tolerance);
        objective - bound <= self.absolute_gap.max(gap * objective.abs())
    }

    /// Whether the bound is above the objective by more than the point's tolerance explains.
    pub(crate) fn is_above(&self, bound: f64, objective: f64) -> bool {
        bound - objective > NEAR_GOAL * self.tolerance * objective.abs().max(1.0)
    }
}

/// `objective` is that of the best checked point. A point from a solve that stalled proves no gap.
pub(crate) fn conclude(
    objective: Option<f64>,
    bound: f64,
    stalled: bool,
    limits: Limits,
) -> Conclusion {
    let cutoff = limits.cutoff;
    let (status, bound, stop_reason) = match objective {
        // One of the two is wrong, and only the point has been checked.
        Some(objective) if limits.is_above(bound, objective) => {
            (Status::Feasible, f64::NEG_INFINITY, Some(StopReason::BoundDropped))
        }
        // What is left above the objective is rounding error.
        Some(objective) if !stalled && limits.closes_gap(bound, objective) => {
            (Status::Optimal, bound.min(objective), Some(StopReason::GapReached))
        }
        Some(objective) => (Status::Feasible, bound.min(objective), None),
        // With no point at all, the cutoff is the only finite bound to give.
        None if bound == f64::INFINITY => (Status::Infeasible, cutoff, Some(StopReason::Proven)),
        None if bound >= cutoff => (Status::Infeasible, bound, Some(StopReason::Proven)),
        None if cutoff.is_finite() && limits.closes_gap(bound, cutoff) => {
            (Status::Unknown, bound, Some(StopReason::GapReached))
        }
        None => (Status::Unknown, bound, None),
    };
    Conclusion { status, bound: bound.is_finite().then_some(bound), stop_reason }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Settings;

    fn of_objective_100(bound: f64, stalled: bool) -> (Status, Option<f64>, Option<StopReason>) {
        let end = conclude(Some(100.0), bound, stalled, Limits::new(&Settings::default()));
        (end.status, end.bound, end.stop_reason)
    }

    #[test]
    fn a_bound_above_the_objective_is_dropped() {
        for bound in [100.0001, 101.0, f64::INFINITY] {
            let dropped = (Status::Feasible, None, Some(StopReason::BoundDropped));
            assert_eq!(of_objective_100(bound, false), dropped);
        }
    }

    #[test]
    fn rounding_error_spoils_no_proof() {
        let proven = (Status::Optimal, Some(100.0), Some(StopReason::GapReached));
        assert_eq!(of_objective_100(100.0 + 1e-9, false), proven);
    }

    #[test]
    fn a_stalled_solve_is_not_optimal() {
        assert_eq!(of_objective_100(100.0, true), (Status::Feasible, Some(100.0), None));
    }
}
