//! Solves a convex QP, with any binaries relaxed.

use crate::ipm::{Goal, Ipm, Outcome};
use crate::presolve::presolve;
use crate::qp::Qp;
use crate::scaling::Scaling;
use crate::watch::Watch;

/// The end of a convex solve, in the units of its problem.
pub(crate) struct Continuous {
    pub(crate) outcome: Outcome,
    pub(crate) x: Vec<f64>,
    pub(crate) duals: Vec<f64>,
    pub(crate) bound: f64,
    pub(crate) iterations: usize,
    /// Whether the bound or the outcome holds only if some small reduced cost or breach is 0.
    pub(crate) rests_on_tolerance: bool,
}

impl Continuous {
    pub(crate) fn without_point(outcome: Outcome, bound: f64) -> Self {
        let (x, duals) = (Vec::new(), Vec::new());
        Self { outcome, x, duals, bound, iterations: 0, rests_on_tolerance: false }
    }
}

pub(crate) fn solve(
    qp: &Qp,
    (lower, upper): (&[f64], &[f64]),
    goal: Goal,
    watch: &Watch,
) -> Continuous {
    let Ok((mut small, reduction)) = presolve(qp, lower, upper, false) else {
        return Continuous::without_point(Outcome::Infeasible, f64::INFINITY);
    };
    let scaling = Scaling::apply(&mut small);
    let mut ipm = Ipm::new(&small);
    let outcome = ipm.solve(&goal.scaled(scaling.objective), None, watch);
    let x = reduction.restore(&scaling.restore(&ipm.clamped_x()));
    let duals = reduction.restore_duals(qp, &x, &scaling.restore_duals(&ipm.y));
    // An earlier iterate's bound may be higher, but only the last one's reduced costs are at hand.
    let is_boxed = (0..small.n()).all(|j| (small.upper[j] - small.lower[j]).is_finite());
    let bound = if is_boxed || outcome != Outcome::Solved { ipm.bound } else { ipm.now.bound };
    let rests_on_tolerance = (!is_boxed && outcome == Outcome::Stalled)
        || ipm.rests_on_tolerance(outcome, (&small.lower, &small.upper));
    let bound = bound / scaling.objective;
    Continuous { outcome, x, duals, bound, iterations: ipm.iterations, rests_on_tolerance }
}
