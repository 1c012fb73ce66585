//! Turns a vector that is nearly a certificate into one that is.
//!
//! A certificate `v` needs each of some sums `r = constant + Σ aₖvₖ` to have the right sign, or to
//! cancel. An interior point has no exact zeros, and spreads its residual over the sums without
//! regard to their sizes. So the small entries are dropped, and the others become `vₖ(1 + uₖ)` with
//!
//! ```text
//! u = argmin  Σ (r(u) / size of r's terms)² + λ‖u‖²
//! ```
//!
//! over the sums that are nearly 0. The result is only a candidate, and is checked like any other.

use qd::Quad;

use super::sum::Sum;
use crate::kkt::ExtendedKkt;
use crate::qp::Matrix;
use crate::tolerance::{EXTENDED_REGULARIZATION, NEARLY_CANCELS};

/// The entries below each of these shares of the largest are dropped in turn.
const DROPPED_SHARES: [f64; 6] = [0.0, 1e-20, 1e-16, 1e-12, 1e-8, 1e-4];

/// A sum that must not be positive, or negative, or either.
pub(super) struct Condition {
    pub(super) constant: f64,
    /// With rising positions.
    pub(super) terms: Vec<(usize, f64)>,
    pub(super) may_be_positive: bool,
    pub(super) may_be_negative: bool,
}

impl Condition {
    fn sum(&self, v: &[Quad]) -> Sum {
        Sum::of(self.terms.iter().map(|&(k, a)| Quad::from(a) * v[k])).plus(self.constant.into())
    }

    pub(super) fn holds(&self, v: &[Quad]) -> bool {
        self.allows(self.sum(v))
    }

    fn allows(&self, sum: Sum) -> bool {
        sum.cancels() || if sum.value.0 > 0.0 { self.may_be_positive } else { self.may_be_negative }
    }
}

/// Vectors near `v` that may meet the conditions. `scale` gives the size that each entry is small
/// beside.
pub(super) fn candidates(
    conditions: &[Condition],
    v: &[Quad],
    scale: impl Fn(usize) -> f64,
) -> impl Iterator<Item = Vec<Quad>> {
    let mut last_dropped = None;
    DROPPED_SHARES.into_iter().filter_map(move |share| {
        let is_small = |k: usize| v[k].0.abs() < share * scale(k);
        let dropped = (0..v.len()).filter(|&k| is_small(k)).count();
        if last_dropped.replace(dropped) == Some(dropped) {
            return None;
        }
        let v: Vec<Quad> =
            (0..v.len()).map(|k| if is_small(k) { Quad::ZERO } else { v[k] }).collect();
        let sums = conditions.iter().map(|condition| (condition, condition.sum(&v)));
        let (near, far): (Vec<_>, Vec<_>) =
            sums.partition(|(_, sum)| sum.value.0.abs() < NEARLY_CANCELS * sum.size);
        let holds =
            |sums: &[(&Condition, Sum)]| sums.iter().all(|(condition, sum)| condition.allows(*sum));
        if !holds(&far) {
            None
        } else if holds(&near) {
            Some(v)
        } else {
            cancelled(&near, &v)
        }
    })
}

/// Solves `[λ Mᵀ; M −1] (u, w) = (0, −r)`, with `M` and `r` in units of each sum's size.
fn cancelled(sums: &[(&Condition, Sum)], v: &[Quad]) -> Option<Vec<Quad>> {
    let n = v.len();
    let row = |(condition, sum): &(&Condition, Sum)| -> Vec<(usize, f64)> {
        condition.terms.iter().map(|&(k, a)| (k, a * v[k].0 / sum.size)).collect()
    };
    let m = Matrix::from_rows(n, sums.iter().map(row));
    let mut kkt =
        ExtendedKkt::new(&Matrix::empty(n, n), &m, &m.transposed(), super::WORK_TO_RESCUE)?;
    kkt.factor(&[vec![EXTENDED_REGULARIZATION.into(); n], vec![-Quad::ONE; sums.len()]].concat());
    let residuals = sums.iter().map(|(_, sum)| -sum.value / Quad::from(sum.size));
    let u = kkt.solve(&std::iter::repeat_n(Quad::ZERO, n).chain(residuals).collect::<Vec<_>>());
    Some(v.iter().zip(u).map(|(&v, u)| v + v * u).collect())
}
