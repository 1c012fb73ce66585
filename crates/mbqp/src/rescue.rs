//! Solves a convex QP in double precision, checks the result in the problem's own units, and turns
//! to extended precision if it has failed or is in doubt.

use crate::convex;
use crate::extended::{self, WORK_TO_CONFIRM, WORK_TO_RESCUE};
use crate::ipm::{Continuous, Goal, Outcome};
use crate::qp::Qp;
use crate::stall::{self, Accuracy};
use crate::tolerance::{CANCELLATION, LEAST_ABSOLUTE_GAP};
use crate::tree::Limits;
use crate::watch::Watch;

/// The outcome is `Solved` only if the point is accurate and the bound is near its objective.
pub(crate) fn solve(qp: &Qp, limits: Limits, watch: &Watch) -> Continuous {
    let absolute_gap = (0.1 * limits.absolute_gap).max(LEAST_ABSOLUTE_GAP);
    let goal = Goal { cutoff: limits.cutoff, ..Goal::new(limits.tolerance, absolute_gap) };
    let bounds = (&qp.lower[..], &qp.upper[..]);
    let mut first = convex::solve_and_certify(qp, goal, watch);
    let is_in_doubt = first.rests_on_tolerance;
    let mut is_accurate = false;
    let work = match first.outcome {
        Outcome::Interrupted => return first,
        Outcome::Ray => WORK_TO_RESCUE,
        Outcome::Infeasible | Outcome::CutOff if is_in_doubt => WORK_TO_CONFIRM,
        Outcome::Infeasible | Outcome::CutOff => return first,
        Outcome::Solved | Outcome::Stalled => {
            let accuracy = stall::accuracy(qp, &first.x, limits.tolerance);
            let converged = first.outcome == Outcome::Solved;
            let is_proven =
                accuracy != Accuracy::Poor && closes_gap(qp, &first.x, first.bound, limits);
            if converged && is_proven && accuracy == Accuracy::Good && !is_in_doubt {
                return first;
            }
            if accuracy == Accuracy::Poor && stall::proves_empty(qp, watch) {
                return Continuous { outcome: Outcome::Infeasible, bound: f64::INFINITY, ..first };
            }
            is_accurate = converged && accuracy == Accuracy::Good;
            first.outcome = if is_proven { Outcome::Solved } else { Outcome::Stalled };
            if is_proven || !limits.rescue { WORK_TO_CONFIRM } else { WORK_TO_RESCUE }
        }
    };
    let Some(mut second) = extended::solve(qp, bounds, goal, work, watch) else { return first };
    second.iterations += first.iterations;
    // Where the optimum is not unique, the first point is usually the nearer to the origin.
    let is_finished = second.outcome == Outcome::Solved;
    if is_accurate && is_finished && closes_gap(qp, &first.x, second.bound, limits) {
        let (bound, iterations) = (second.bound, second.iterations);
        return Continuous { outcome: Outcome::Solved, bound, iterations, ..first };
    }
    if !matches!(second.outcome, Outcome::Stalled | Outcome::Interrupted) {
        return second;
    }
    better_of(qp, first, second, limits)
}

/// What can be said when the solve in extended precision has not finished either.
fn better_of(qp: &Qp, first: Continuous, mut second: Continuous, limits: Limits) -> Continuous {
    let has_point = second.x.len() == qp.n();
    let is_refuted = has_point
        && limits.is_above(
            first.bound,
            qp.objective(&second.x) + CANCELLATION * qp.objective_size(&second.x),
        );
    let is_proof = matches!(first.outcome, Outcome::Solved | Outcome::Infeasible | Outcome::CutOff);
    if is_proof && !is_refuted && !first.rests_on_tolerance {
        return Continuous { iterations: second.iterations, ..first };
    }
    if !first.rests_on_tolerance && first.bound.is_finite() {
        second.bound = second.bound.max(first.bound);
    }
    if !has_point {
        second.x = first.x;
    }
    if second.duals.len() != qp.m() {
        second.duals = first.duals;
    }
    second
}

fn closes_gap(qp: &Qp, x: &[f64], bound: f64, limits: Limits) -> bool {
    let objective = qp.objective(x);
    limits.closes_gap(bound, objective) && !limits.is_above(bound, objective)
}
