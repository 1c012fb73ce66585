//! Solves a convex QP, with any binaries relaxed.

use crate::extended;
use crate::ipm::{Continuous, Goal, Ipm, Outcome};
use crate::presolve::presolve;
use crate::qp::Qp;
use crate::scaling::Scaling;
use crate::tolerance::NEAR_GOAL;
use crate::watch::Watch;

pub(crate) fn solve(qp: &Qp, bounds: (&[f64], &[f64]), goal: Goal, watch: &Watch) -> Continuous {
    solve_with(qp, bounds, goal, false, watch)
}

/// As [`solve`], but tries to replace a bound that rests on a tolerance by one that does not.
pub(crate) fn solve_and_certify(qp: &Qp, goal: Goal, watch: &Watch) -> Continuous {
    solve_with(qp, (&qp.lower, &qp.upper), goal, true, watch)
}

fn solve_with(
    qp: &Qp,
    (lower, upper): (&[f64], &[f64]),
    goal: Goal,
    certify: bool,
    watch: &Watch,
) -> Continuous {
    let Ok((mut small, reduction)) = presolve(qp, lower, upper, false) else {
        return Continuous::without_point(Outcome::Infeasible, f64::INFINITY);
    };
    let scaling = Scaling::apply(&mut small);
    let mut ipm = Ipm::new(&small);
    let goal = goal.scaled(scaling.objective);
    let outcome = ipm.solve(&goal, None, watch);
    let x = reduction.restore(&scaling.restore(&ipm.clamped_x()));
    let duals = reduction.restore_duals(qp, &x, &scaling.restore_duals(&ipm.y));
    // An earlier iterate's bound may be higher, but only the last one's reduced costs are at hand.
    let is_boxed = small.is_boxed();
    let mut bound = if is_boxed || outcome != Outcome::Solved { ipm.bound } else { ipm.now.bound };
    let mut rests_on_tolerance = (!is_boxed && outcome == Outcome::Stalled)
        || ipm.rests_on_tolerance(outcome, (&small.lower, &small.upper));
    if certify && rests_on_tolerance && outcome == Outcome::Solved {
        let certified = extended::bound_near(&small, ipm.x(), &ipm.y);
        if (certified - bound).abs() <= NEAR_GOAL * goal.allowed_gap(bound) {
            (bound, rests_on_tolerance) = (certified, false);
        }
    }
    let bound = bound / scaling.objective;
    Continuous { outcome, x, duals, bound, iterations: ipm.iterations, rests_on_tolerance }
}
