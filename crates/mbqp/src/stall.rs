//! How to tell that a solve has stalled, and two LPs that say why: it has no point, or it has a ray.
//!
//! With free variables, an iterate may stall before it has grown into a certificate, or run away
//! until every breach looks small. Each LP here always has an optimum.

use crate::convex;
use crate::extended::{self, WORK_TO_RESCUE};
use crate::ipm::{Goal, Outcome};
use crate::qp::{Matrix, Qp};
use crate::tolerance::{
    BOXED_RAY_SLOPE, LEAST_STRETCH, NEAR_GOAL, RAY_FEASIBILITY, RUNAWAY_VIOLATION,
    SUSPECT_VIOLATION,
};
use crate::watch::Watch;

/// How well a point meets the rows, in the units of the problem as given.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Accuracy {
    Good,
    /// Some breach is small only beside the terms of its row.
    Relative,
    Poor,
}

fn row_size(qp: &Qp, i: usize) -> f64 {
    qp.a.row(i).fold(0.0, |size, (_, a)| size.max(a.abs()))
}

/// Whether some row holds only beside the size of `x`, as it does once an iterate has run away.
pub(crate) fn is_doubtful(qp: &Qp, x: &[f64]) -> bool {
    (0..qp.m()).any(|i| {
        let value = qp.a.row_dot(i, x);
        let nearest = value.max(qp.lower[qp.n() + i]).min(qp.upper[qp.n() + i]);
        (value - nearest).abs() > RUNAWAY_VIOLATION * nearest.abs().max(row_size(qp, i))
    })
}

/// The accuracy of a point from a solve to this tolerance. A row of small coefficients is judged
/// by their size.
pub(crate) fn accuracy(qp: &Qp, x: &[f64], tolerance: f64) -> Accuracy {
    let allowed = SUSPECT_VIOLATION.max(NEAR_GOAL * tolerance);
    let of_row = |i: usize| {
        let (value, k) = (qp.a.row_dot(i, x), qp.n() + i);
        let breach = (qp.lower[k] - value).max(value - qp.upper[k]);
        if breach <= 0.0 {
            return Accuracy::Good;
        }
        let unit = Some(row_size(qp, i).min(1.0)).filter(|&size| size > 0.0).unwrap_or(1.0);
        let terms = qp.a.row(i).fold(unit, |most, (j, a)| most.max((a * x[j]).abs()));
        match breach {
            _ if breach <= allowed * unit => Accuracy::Good,
            _ if breach <= allowed * terms => Accuracy::Relative,
            _ => Accuracy::Poor,
        }
    };
    match (0..qp.m()).map(of_row).max().unwrap_or(Accuracy::Good) {
        Accuracy::Relative if is_doubtful(qp, x) => Accuracy::Poor,
        worst => worst,
    }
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
    let goal = Goal::new(LEAST_STRETCH, 0.01 * LEAST_STRETCH);
    let solved = convex::solve(&elastic, (&elastic.lower, &elastic.upper), goal, watch);
    solved.outcome == Outcome::Solved
        && solved.bound > LEAST_STRETCH
        && extended::proves_infeasible(qp, &solved.duals)
}

/// Whether the objective falls along a straight line that no row or bound stops.
pub(crate) fn finds_ray(qp: &Qp, watch: &Watch) -> bool {
    let (n, m) = (qp.n(), qp.m());
    if qp.is_boxed() {
        return false;
    } else if let Some(has_ray) = extended::has_ray(qp, WORK_TO_RESCUE, watch) {
        return has_ray;
    }
    // In double precision, the directions are kept within the unit box.
    let mut directions = qp.recession_cone();
    for bound in directions.lower[..n].iter_mut().chain(&mut directions.upper[..n]) {
        *bound = bound.clamp(-1.0, 1.0);
    }
    let bounds = (&directions.lower[..], &directions.upper[..]);
    let solved = convex::solve(
        &directions,
        bounds,
        Goal::new(0.1 * RAY_FEASIBILITY, 0.1 * RAY_FEASIBILITY),
        watch,
    );
    if solved.outcome != Outcome::Solved {
        return false;
    }
    let d = &solved.x;
    // A true ray reaches the side of the box, and its rows hold beside their own coefficients.
    let holds = |i: usize| {
        let (change, k) = (directions.a.row_dot(i, d), n + i);
        let breach = (bounds.0[k] - change).max(change - bounds.1[k]);
        breach <= RAY_FEASIBILITY * row_size(&directions, i)
    };
    let terms: f64 = qp.c.iter().zip(d).map(|(c, d)| (c * d).abs()).sum();
    d.iter().any(|d| d.abs() > 0.99)
        && directions.objective(d) < -BOXED_RAY_SLOPE * terms.max(1e-3)
        && (0..m + n).all(holds)
}
