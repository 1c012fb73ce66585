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
}

pub(crate) fn solve(
    qp: &Qp,
    (lower, upper): (&[f64], &[f64]),
    goal: Goal,
    watch: &Watch,
) -> Continuous {
    let Ok((mut small, reduction)) = presolve(qp, lower, upper, false) else {
        let (x, duals) = (Vec::new(), Vec::new());
        return Continuous {
            outcome: Outcome::Infeasible,
            x,
            duals,
            bound: f64::INFINITY,
            iterations: 0,
        };
    };
    let scaling = Scaling::apply(&mut small);
    let scale = scaling.objective;
    let goal =
        Goal { absolute_gap: goal.absolute_gap * scale, cutoff: goal.cutoff * scale, ..goal };
    let mut ipm = Ipm::new(&small);
    let outcome = ipm.solve(&goal, None, watch);
    let x = reduction.restore(&scaling.restore(&ipm.clamped_x()));
    let duals = reduction.restore_duals(qp, &x, &scaling.restore_duals(&ipm.y));
    Continuous { outcome, x, duals, bound: ipm.bound / scale, iterations: ipm.iterations }
}
