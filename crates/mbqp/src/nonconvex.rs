//! Good points, without a bound, for an objective that is indefinite in continuous variables.
//!
//! The objective is a convex one less `½·Σ shift·x²`. Replacing that concave part by its tangent at
//! a point gives a convex problem that overestimates, so solving it can only improve on the point.

use crate::convex;
use crate::ipm::{Goal, Outcome};
use crate::qp::Qp;
use crate::tolerance::{NEGATIVE_CURVATURE, OPEN_DIRECTION};
use crate::tree::{self, Context, Limits, News, Ray};

const STARTS: usize = 24;
const NODES: usize = 200;
const DESCENT_STEPS: usize = 400;

/// Descends from several starts, reporting each point reached. Returns whether it is proven that
/// there is no point.
pub(crate) fn search(
    qp: &Qp,
    shift: &[f64],
    limits: Limits,
    context: Context,
    report: &mut dyn FnMut(&[f64]),
) -> Result<bool, Ray> {
    let mut model = Qp { q: qp.q.shifted(shift), ..qp.clone() };
    let mut random = fastrand::Rng::with_seed(limits.seed);
    let limits = Limits { cutoff: f64::INFINITY, ..limits };
    let mut found = false;
    for start in 0..STARTS {
        let guess = |j: usize| {
            let reach = 10.0_f64.powi(start as i32 % 4);
            let near = 0.0_f64.clamp(qp.lower[j], qp.upper[j].max(qp.lower[j]));
            let or =
                |bound: f64, side: f64| if bound.is_finite() { bound } else { near + side * reach };
            let share = if start == 0 { 0.5 } else { 2.0 * random.f64() - 0.5 };
            or(qp.lower[j], -1.0) * (1.0 - share) + or(qp.upper[j], 1.0) * share
        };
        let mut x: Vec<f64> = (0..qp.n()).map(guess).collect();
        let mut value = f64::INFINITY;
        while !context.watch.is_over() {
            take_tangent(&mut model, qp, shift, &x);
            let mut next = None;
            let mut keep = |news: News| {
                if let News::Point(x, _) = news {
                    next = Some(x.to_vec());
                }
            };
            // Until there is a point, the search must be free to find one or prove there is none.
            let nodes = if found { NODES.min(limits.nodes) } else { limits.nodes };
            let limits = Limits { nodes, gap: if found { 1e-4 } else { 1e9 }, ..limits };
            let bound =
                match tree::search(&model, (&qp.lower, &qp.upper), limits, context, &mut keep) {
                    Ok(bound) => bound,
                    Err(Ray) => return Err(Ray),
                };
            let Some(next) = next else {
                if found { break } else { return Ok(bound == f64::INFINITY) }
            };
            found = true;
            report(&next);
            x = descend(&mut model, qp, shift, next, limits.tolerance, context)?;
            report(&x);
            let before = std::mem::replace(&mut value, qp.objective(&x));
            if value > before - 1e-6 * value.abs().max(1.0) || qp.binaries().next().is_none() {
                break;
            }
        }
    }
    Ok(false)
}

fn take_tangent(model: &mut Qp, qp: &Qp, shift: &[f64], x: &[f64]) {
    model.constant = qp.constant;
    for j in 0..qp.n() {
        model.c[j] = qp.c[j] - shift[j] * x[j];
        model.constant += 0.5 * shift[j] * x[j] * x[j];
    }
}

/// Moves the continuous variables to a local minimum.
fn descend(
    model: &mut Qp,
    qp: &Qp,
    shift: &[f64],
    mut x: Vec<f64>,
    tolerance: f64,
    context: Context,
) -> Result<Vec<f64>, Ray> {
    let (mut lower, mut upper) = (qp.lower.clone(), qp.upper.clone());
    qp.binaries().for_each(|j| (lower[j], upper[j]) = (x[j], x[j]));
    for _ in 0..DESCENT_STEPS {
        take_tangent(model, qp, shift, &x);
        let solved =
            convex::solve(model, (&lower, &upper), Goal::new(tolerance, tolerance), context.watch);
        context.effort.iterations.update(|count| count + solved.iterations);
        if solved.outcome != Outcome::Solved {
            break;
        }
        let step: Vec<f64> = solved.x.iter().zip(&x).map(|(new, old)| new - old).collect();
        if falls_for_ever(qp, &step) {
            return Err(Ray);
        }
        let (before, after) = (qp.objective(&x), qp.objective(&solved.x));
        if after < before {
            x = solved.x;
        }
        if after > before - tolerance * before.abs().max(1.0) || after < -1e30 {
            break;
        }
    }
    Ok(x)
}

/// Whether no bound or row stops this direction, and the objective curves down along it.
fn falls_for_ever(qp: &Qp, step: &[f64]) -> bool {
    let (n, length) = (qp.n(), step.iter().fold(0.0_f64, |length, dx| length.max(dx.abs())));
    let is_open =
        |k: usize, change: f64| if change > 0.0 { qp.upper[k] } else { qp.lower[k] }.is_infinite();
    let ray: Vec<f64> =
        (0..n).map(|j| if is_open(j, step[j]) { step[j] / length } else { 0.0 }).collect();
    let row_allows = |i: usize| {
        let size: f64 = qp.a.row(i).map(|(j, a)| (a * ray[j]).abs()).sum();
        let change = qp.a.row_dot(i, &ray);
        change.abs() <= OPEN_DIRECTION * size || is_open(n + i, change)
    };
    let terms = (0..n)
        .flat_map(|j| qp.q.row(j).map(move |(k, q)| (j, k, q)))
        .map(|(j, k, q)| q * ray[j] * ray[k]);
    let (curvature, size) =
        terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
    length > 1e-3
        && curvature < -NEGATIVE_CURVATURE * size
        && size > 0.0
        && (0..qp.m()).all(row_allows)
}
