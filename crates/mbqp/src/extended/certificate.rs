//! Checks points, bounds, Farkas certificates and rays in double-double arithmetic.
//!
//! With `ξ` and `s` ranging over the bounds of the variables and rows:
//!
//! ```text
//! bound    −½xᵀQx + min (Qx + c − Aᵀy)ᵀξ + min yᵀs
//! Farkas   min (−Aᵀy)ᵀξ + min yᵀs > 0
//! ray      cᵀd < 0,  Qd = 0,  and neither d nor Ad moves towards a finite bound
//! ```
//!
//! Where one of these needs an exact 0, the sum must cancel to the rounding of its own terms. So
//! each claim is exact for data that differ from those given only in their last digits, however
//! the problem is scaled and however nearly parallel its rows are.

use qd::Quad;

use super::polish::{Condition, candidates};
use super::sum::{Sum, largest, row_dot, terms};
use crate::qp::{Matrix, Qp};
use crate::tolerance::{DATA_ERROR, EXTENDED_FEASIBILITY};

/// The bound of element `k` at which `slope` times its value is least.
fn facing(qp: &Qp, k: usize, slope: Quad) -> f64 {
    if slope.0 > 0.0 { qp.lower[k] } else { qp.upper[k] }
}

pub(super) fn objective(qp: &Qp, x: &[Quad]) -> Sum {
    let of_column = |j: usize| {
        let curve = terms(&qp.q, j, x).map(|term| Quad::from(0.5) * term);
        curve.chain([qp.c[j].into()]).map(move |slope| slope * x[j])
    };
    Sum::of((0..qp.n()).flat_map(of_column)).plus(qp.constant.into())
}

/// Whether `x`, which is within its bounds, meets the rows.
pub(super) fn meets_rows(qp: &Qp, x: &[Quad]) -> bool {
    (0..qp.m()).all(|i| {
        let value = row_dot(&qp.a, i, x);
        [(1.0, qp.lower[qp.n() + i]), (-1.0, qp.upper[qp.n() + i])].iter().all(|&(sign, bound)| {
            bound.is_infinite()
                || sign * (Quad::from(bound) - value).0
                    <= EXTENDED_FEASIBILITY * (1.0 + bound.abs())
        })
    })
}

/// `min (g − Aᵀy)ᵀξ + min yᵀs`, where `gradient` gives `g`. `None` stands for minus infinity.
///
/// A sum that cancels and faces no bound is charged for at the size of its variable in `x`.
fn support(qp: &Qp, x: &[Quad], y: &[Quad], gradient: impl Fn(usize) -> Sum) -> Option<Sum> {
    let mut total = Sum::ZERO;
    for j in 0..qp.n() {
        let reduced = terms(&qp.at, j, y).fold(gradient(j), |sum, term| sum.plus(-term));
        match facing(qp, j, reduced.value) {
            bound if bound.is_finite() => total = total.plus(reduced.value * Quad::from(bound)),
            _ if reduced.cancels() => {
                let size = x.get(j).map_or(Quad::ZERO, |x| x.abs());
                total = total.plus(-reduced.value.abs() * size);
            }
            _ => return None,
        }
    }
    for (k, &y) in (qp.n()..).zip(y).filter(|(_, y)| y.0 != 0.0) {
        let bound = Some(facing(qp, k, y)).filter(|bound| bound.is_finite())?;
        total = total.plus(y * Quad::from(bound));
    }
    Some(total)
}

/// That no reduced cost faces an infinite bound, as conditions on `y`, or with the objective on
/// `x` followed by `y`.
fn dual_conditions(qp: &Qp, with_objective: bool) -> Vec<Condition> {
    let first_dual = if with_objective { qp.n() } else { 0 };
    let condition = |j: usize| {
        let of_duals = qp.at.row(j).map(|(i, a)| (first_dual + i, -a));
        Condition {
            constant: if with_objective { qp.c[j] } else { 0.0 },
            terms: qp.q.row(j).filter(|_| with_objective).chain(of_duals).collect(),
            may_be_positive: qp.lower[j].is_finite(),
            may_be_negative: qp.upper[j].is_finite(),
        }
    };
    (0..qp.n()).filter(|&j| (qp.upper[j] - qp.lower[j]).is_infinite()).map(condition).collect()
}

/// A lower bound from near `x` and `y`, which may be minus infinity.
pub(super) fn bound(qp: &Qp, x: &[Quad], y: &[Quad]) -> f64 {
    let (n, sizes) = (qp.n(), [x, y].map(|values| largest(values).max(1.0)));
    let from = |both: Vec<Quad>| {
        let (x, y) = both.split_at(n);
        let linear = support(qp, x, y, |j| Sum::of(terms(&qp.q, j, x)).plus(qp.c[j].into()))?;
        let curve = (0..n).map(|j| Quad::from(-0.5) * x[j] * row_dot(&qp.q, j, x));
        Some(curve.fold(linear, Sum::plus).plus(qp.constant.into()).value.0)
    };
    let (conditions, both) = (dual_conditions(qp, true), [x, y].concat());
    let mut bounds =
        candidates(&conditions, &both, |k| sizes[usize::from(k >= n)]).filter_map(from);
    bounds.find(|bound| bound.is_finite()).unwrap_or(f64::NEG_INFINITY)
}

/// The share of itself by which every bound may move before the best Farkas certificate near `y`
/// fails. It is negative if there is none.
pub(super) fn farkas_margin(qp: &Qp, y: &[Quad]) -> f64 {
    let size = largest(y);
    candidates(&dual_conditions(qp, false), y, |_| size)
        .filter_map(|y| support(qp, &[], &y, |_| Sum::ZERO))
        .filter(|sum| sum.size > 0.0)
        .fold(-1.0, |margin, sum| f64::max(margin, sum.value.0 / sum.size))
}

/// Whether the objective falls for ever along a direction near `d`.
pub(super) fn is_ray(qp: &Qp, d: &[Quad]) -> bool {
    let n = qp.n();
    let is_open = |k: usize, change: Quad| facing(qp, k, -change).is_infinite();
    let falls = |d: &[Quad]| {
        let slope = Sum::of((0..n).map(|j| Quad::from(qp.c[j]) * d[j]));
        slope.value.0 < -DATA_ERROR * slope.size
    };
    let d: Vec<Quad> = (0..n).map(|j| if is_open(j, d[j]) { d[j] } else { Quad::ZERO }).collect();
    if !falls(&d) {
        return false;
    }
    let condition = |matrix: &Matrix, i: usize, lower: f64, upper: f64| Condition {
        constant: 0.0,
        terms: matrix.row(i).collect(),
        may_be_positive: upper.is_infinite(),
        may_be_negative: lower.is_infinite(),
    };
    let of_rows = (0..qp.m()).map(|i| condition(&qp.a, i, qp.lower[n + i], qp.upper[n + i]));
    let conditions: Vec<Condition> =
        of_rows.chain((0..n).map(|j| condition(&qp.q, j, 0.0, 0.0))).collect();
    let size = largest(&d);
    candidates(&conditions, &d, |_| size).any(|d| {
        falls(&d)
            && (0..n).all(|j| d[j].0 == 0.0 || is_open(j, d[j]))
            && conditions.iter().all(|condition| condition.holds(&d))
    })
}
