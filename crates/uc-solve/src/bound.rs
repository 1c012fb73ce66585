//! What a bound proves about a cost.

use uc_model::{Solution, Status, StopReason};

use crate::accuracy::{ENGINE_ERROR, LEAST_GAP};

/// Whether the gap between a cost and a bound counts as closed.
pub(crate) fn is_within(gap: f64, cost: f64, bound: f64) -> bool {
    cost - bound <= (gap * cost.abs()).max(LEAST_GAP.of(cost))
}

/// The bound to show beside the cost of a schedule, or `None` if that schedule disproves it.
///
/// A bound prices the slack that a schedule uses, and its cost does not. So the two may differ by
/// `slack_cost` as well as by rounding, and only that difference is taken off.
pub(crate) fn reported_bound(bound: f64, cost: f64, slack_cost: f64) -> Option<f64> {
    (bound <= cost + slack_cost + ENGINE_ERROR.of(cost)).then(|| bound.min(cost))
}

/// Gives the solution its bound, and the status that this proves of its checked cost.
pub(crate) fn conclude(solution: &mut Solution, bound: f64, slack_cost: f64, gap: f64) {
    let Some(cost) = solution.cost else {
        solution.bound = Some(bound).filter(|bound| bound.is_finite());
        return;
    };
    let reported = reported_bound(bound, cost, slack_cost);
    solution.bound = reported.filter(|bound| bound.is_finite());
    if reported.is_none() {
        solution.stop_reason = Some(StopReason::BoundDropped);
    } else if is_within(gap, cost, bound) {
        (solution.status, solution.stop_reason) = (Status::Optimal, Some(StopReason::GapReached));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn concluded(bound: f64) -> (Status, Option<f64>, Option<StopReason>) {
        let mut solution = Solution::new(Status::Feasible);
        (solution.cost, solution.stop_reason) = (Some(1000.0), Some(StopReason::TimeLimit));
        conclude(&mut solution, bound, 0.0, 1e-3);
        (solution.status, solution.bound, solution.stop_reason)
    }

    #[test]
    fn a_bound_above_the_cost_proves_nothing() {
        let dropped = (Status::Feasible, None, Some(StopReason::BoundDropped));
        assert_eq!([1000.01, f64::INFINITY, f64::NAN].map(concluded), [dropped; 3]);
    }

    #[test]
    fn a_bound_within_rounding_or_the_gap_is_a_proof() {
        let reached = Some(StopReason::GapReached);
        assert_eq!(concluded(1000.00001), (Status::Optimal, Some(1000.0), reached));
        assert_eq!(concluded(999.5), (Status::Optimal, Some(999.5), reached));
        assert_eq!(concluded(998.0), (Status::Feasible, Some(998.0), Some(StopReason::TimeLimit)));
    }
}
