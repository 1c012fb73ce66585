//! Two LPs that say why a solve has stalled: it has no point, or it has a ray.
//!
//! With free variables, an iterate may stall before it has grown into a certificate, or run away
//! until every breach looks small. Each LP here always has an optimum.

use crate::convex;
use crate::ipm::{Goal, Outcome};
use crate::qp::{Matrix, Qp};
use crate::watch::Watch;

/// The rows must stretch by more than this in all, each relative to its largest coefficient.
const LEAST_STRETCH: f64 = 1e-6;
/// A row broken by this much, relative to its bound and its coefficients, casts doubt on a point.
const DOUBTFUL: f64 = 1e-3;
/// Along a ray the objective must fall by this much, relative to the terms of its slope.
const LEAST_FALL: f64 = 1e-5;

fn row_size(qp: &Qp, i: usize) -> f64 {
    qp.a.row(i).fold(0.0, |size, (_, a)| size.max(a.abs()))
}

/// Whether some row holds only beside the size of `x`, as it does once an iterate has run away.
pub(crate) fn is_doubtful(qp: &Qp, x: &[f64]) -> bool {
    (0..qp.m()).any(|i| {
        let value = qp.a.row_dot(i, x);
        let nearest = value.max(qp.lower[qp.n() + i]).min(qp.upper[qp.n() + i]);
        (value - nearest).abs() > DOUBTFUL * nearest.abs().max(row_size(qp, i))
    })
}

/// Whether it is proven that the rows cannot hold within the bounds, even with binaries relaxed.
pub(crate) fn proves_empty(qp: &Qp, watch: &Watch) -> bool {
    let (n, m) = (qp.n(), qp.m());
    let columns = n + 2 * m;
    let row = |i: usize| {
        let size = row_size(qp, i);
        qp.a.row(i).chain([(n + 2 * i, size), (n + 2 * i + 1, -size)])
    };
    let a = Matrix::from_rows(columns, (0..m).map(row));
    let bounds = |all: &[f64], stretch: f64| [&all[..n], &vec![stretch; 2 * m], &all[n..]].concat();
    let elastic = Qp {
        q: Matrix::empty(columns, columns),
        c: [vec![0.0; n], vec![1.0; 2 * m]].concat(),
        constant: 0.0,
        at: a.transposed(),
        a,
        lower: bounds(&qp.lower, 0.0),
        upper: bounds(&qp.upper, f64::INFINITY),
        binary: vec![false; columns],
        linking: qp.linking.clone(),
    };
    let goal = Goal::new(1e-6, 0.01 * LEAST_STRETCH);
    let solved = convex::solve(&elastic, (&elastic.lower, &elastic.upper), goal, watch);
    solved.outcome == Outcome::Solved && solved.bound > LEAST_STRETCH && cancels(qp, &solved.duals)
}

/// Whether the rows that these duals lean on cancel in every variable that has no bound to stop it.
/// If they do not, a point may lie very far away.
fn cancels(qp: &Qp, duals: &[f64]) -> bool {
    let matters = |i: usize| (duals[i] * row_size(qp, i)).abs() > 1e-6;
    let kept: Vec<f64> = (0..qp.m()).map(|i| if matters(i) { duals[i] } else { 0.0 }).collect();
    (0..qp.n()).all(|j| {
        let terms: f64 = qp.at.row(j).map(|(i, a)| (a * kept[i]).abs()).sum();
        let pull = qp.at.row_dot(j, &kept);
        let facing = if pull > 0.0 { qp.upper[j] } else { qp.lower[j] };
        facing.is_finite() || pull.abs() <= 1e-3 * terms
    })
}

/// Whether the objective falls along a straight line that no row or bound stops.
pub(crate) fn finds_ray(qp: &Qp, watch: &Watch) -> bool {
    let (n, m) = (qp.n(), qp.m());
    // A direction lies in the unit box, moves towards no finite bound, and has `Q·d = 0`.
    let cone = |bounds: &[f64]| -> Vec<f64> {
        let open = |k: usize| if k < n { bounds[k].signum() } else { bounds[k] };
        let limit = |k: usize| if bounds[k].is_finite() { 0.0 } else { open(k) };
        (0..n + m).map(limit).chain(vec![0.0; n]).collect()
    };
    let rows = (0..m).map(|i| qp.a.row(i)).chain((0..n).map(|j| qp.q.row(j)));
    let a = Matrix::from_rows(n, rows);
    let directions = Qp {
        q: Matrix::empty(n, n),
        c: qp.c.clone(),
        constant: 0.0,
        at: a.transposed(),
        a,
        lower: cone(&qp.lower),
        upper: cone(&qp.upper),
        binary: vec![false; n],
        linking: [&qp.linking[..], &vec![false; n]].concat(),
    };
    let bounds = (&directions.lower[..], &directions.upper[..]);
    let solved = convex::solve(&directions, bounds, Goal::new(1e-10, 1e-10), watch);
    if solved.outcome != Outcome::Solved {
        return false;
    }
    let d = &solved.x;
    // A true ray reaches the side of the box, and its rows hold beside their own coefficients.
    let holds = |i: usize| {
        let (change, k) = (directions.a.row_dot(i, d), n + i);
        let breach = (bounds.0[k] - change).max(change - bounds.1[k]);
        breach <= 1e-9 * row_size(&directions, i)
    };
    let terms: f64 = qp.c.iter().zip(d).map(|(c, d)| (c * d).abs()).sum();
    d.iter().any(|d| d.abs() > 0.99)
        && directions.objective(d) < -LEAST_FALL * terms.max(1e-3)
        && (0..m + n).all(holds)
}
