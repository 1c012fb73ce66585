//! Solves a convex QP in double-double arithmetic, when double precision has failed or is in doubt.
//!
//! It is tens of times slower than the usual method, and shares neither its presolve nor its
//! scaling. Nothing that it returns rests on convergence: each claim is checked by `certificate`.
//!
//! Rounding can leave a problem with no interior just infeasible. A Farkas certificate that holds
//! by less than the error of the data therefore starts another solve, with every bound a little
//! wider. A lower bound on that problem is also one on the problem as given.

mod certificate;
mod form;
mod homogeneous;
mod polish;
mod record;
mod sum;

use qd::Quad;

use crate::ipm::{Continuous, Goal, Outcome};
use crate::kkt::ExtendedKkt;
use crate::qp::Qp;
use crate::tolerance::{CANCELLATION, DATA_ERROR};
use crate::watch::{Measures, Watch};
use form::Form;
use homogeneous::Homogeneous;
use record::Record;

const MOST_ITERATIONS: usize = 200;
/// A solve ends after this many iterations in which `μ` has not halved.
const MOST_IDLE: usize = 15;
/// The shares by which the bounds are widened, in turn.
const WIDENINGS: [f64; 3] = [0.0, CANCELLATION, DATA_ERROR];

/// The multiplications that an iteration may take to confirm a likely answer: some milliseconds.
pub(crate) const WORK_TO_CONFIRM: f64 = 2e6;
/// Those that it may take where there is no answer without it: about a second.
pub(crate) const WORK_TO_RESCUE: f64 = 2e8;

/// Solves within these bounds, unless an iteration would take more than `most_work`. The point is
/// empty if none was found.
pub(crate) fn solve(
    qp: &Qp,
    bounds: (&[f64], &[f64]),
    goal: Goal,
    most_work: f64,
    watch: &Watch,
) -> Option<Continuous> {
    if least_work(qp) > most_work {
        return None;
    }
    let (scaled, scaling) = form::prepare(qp, bounds);
    let goal = goal.scaled(scaling.objective);
    let mut record = Record::new();
    for widening in WIDENINGS {
        let form = Form::new(&scaled, widening);
        let Some(method) = Homogeneous::new(&form, most_work) else {
            if widening == 0.0 { return None } else { break }
        };
        let mut outcome = iterate(method, &form, widening, &goal, watch, &mut record);
        // Along a ray, `Qx` falls only with the root of `μ`, which is often too slowly.
        let may_hide_ray = outcome == Outcome::Stalled && widening == 0.0 && scaled.q.nnz() > 0;
        if may_hide_ray && has_ray(&scaled, most_work, watch) == Some(true) {
            outcome = Outcome::Ray;
        }
        record.best.outcome = outcome;
        if outcome != Outcome::Stalled {
            break;
        }
    }
    let best = record.best;
    let x = scaling.restore(&best.x).into_iter().enumerate();
    Some(Continuous {
        x: x.map(|(j, x)| x.min(bounds.1[j]).max(bounds.0[j])).collect(),
        duals: scaling.restore_duals(&best.duals),
        bound: if best.outcome == Outcome::Infeasible {
            f64::INFINITY
        } else {
            best.bound / scaling.objective
        },
        ..best
    })
}

/// Whether an iteration on this problem would take at most `most_work`.
pub(crate) fn is_affordable(qp: &Qp, most_work: f64) -> bool {
    least_work(qp) <= most_work && Homogeneous::new(&Form::new(qp, 0.0), most_work).is_some()
}

fn least_work(qp: &Qp) -> f64 {
    (qp.a.nnz() + qp.q.nnz() + qp.n()) as f64 * ExtendedKkt::WORK_PER_ENTRY
}

/// Whether the objective falls along a straight line that no row or bound stops, unless an
/// iteration would take more than `most_work`.
pub(crate) fn has_ray(qp: &Qp, most_work: f64, watch: &Watch) -> Option<bool> {
    let cone = qp.recession_cone();
    let solved = solve(&cone, (&cone.lower, &cone.upper), Goal::new(0.0, 1.0), most_work, watch)?;
    Some(solved.outcome == Outcome::Ray)
}

/// The lower bound that a point near `x` with duals near `y` proves. It is minus infinity if there is
/// none, or if the problem is too large to confirm.
pub(crate) fn bound_near(qp: &Qp, x: &[f64], y: &[f64]) -> f64 {
    if least_work(qp) > WORK_TO_CONFIRM {
        return f64::NEG_INFINITY;
    }
    certificate::bound(qp, &sum::widened(x), &sum::widened(y))
}

/// Whether these duals of the rows are a Farkas certificate.
pub(crate) fn proves_infeasible(qp: &Qp, duals: &[f64]) -> bool {
    certificate::farkas_margin(qp, &sum::widened(duals)) > DATA_ERROR
}

/// Iterates until something is proven, or progress ends.
fn iterate(
    mut method: Homogeneous,
    form: &Form,
    widening: f64,
    goal: &Goal,
    watch: &Watch,
    record: &mut Record,
) -> Outcome {
    let qp = &form.qp;
    let (mut least_mu, mut idle) = (f64::INFINITY, 0);
    for _ in 0..MOST_ITERATIONS {
        let point = &method.point;
        let duals = form.row_duals(&point.z);
        let margin = certificate::farkas_margin(qp, &duals);
        if margin > DATA_ERROR - widening {
            return Outcome::Infeasible;
        } else if margin > -0.1 * CANCELLATION && widening < DATA_ERROR {
            // From here on, the iterates would follow the rounding of the data.
            break;
        } else if certificate::is_ray(qp, &point.x) {
            return Outcome::Ray;
        }
        let y: Vec<Quad> = duals.iter().map(|&y| y / point.tau).collect();
        let x: Vec<Quad> =
            (0..qp.n()).map(|j| within_bounds(qp, j, point.x[j] / point.tau)).collect();
        let (value, bound) = (certificate::objective(qp, &x), certificate::bound(qp, &x, &y));
        let (objective, is_point) = (value.value.0, certificate::meets_rows(qp, &x));
        if is_point {
            record.consider(&x, &y, value, bound);
        }
        let mu = method.mu();
        (least_mu, idle) = if mu < 0.5 * least_mu { (mu, 0) } else { (least_mu, idle + 1) };
        if bound >= goal.cutoff {
            record.best.bound = bound;
            return Outcome::CutOff;
        } else if is_point && (objective - bound).abs() <= goal.allowed_gap(objective) {
            record.keep(&x, &y, bound);
            return Outcome::Solved;
        } else if watch.is_over() {
            return Outcome::Interrupted;
        } else if idle > MOST_IDLE || !mu.is_finite() || mu < Quad::EPSILON.0.powi(2) {
            break;
        }
        let (step, infeasibility, dual_residual) = method.step();
        record.best.iterations += 1;
        let now = Measures { objective, bound, infeasibility, dual_residual, mu };
        watch.iteration(&now, 0.0, step);
    }
    Outcome::Stalled
}

fn within_bounds(qp: &Qp, j: usize, value: Quad) -> Quad {
    let nearest = value.0.clamp(qp.lower[j], qp.upper[j]);
    if nearest == value.0 { value } else { nearest.into() }
}
