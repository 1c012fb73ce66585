//! What an inexact point proves: a lower bound, infeasibility, or a ray.
//!
//! For any `x` and `y`, convexity makes `−½xᵀQx + min(Qx + c − Aᵀy)ᵀξ + min yᵀs` a lower bound,
//! with `ξ` and `s` ranging over the bounds of the variables and rows. Where all variables are
//! bounded, this holds exactly. A variable without the bound that is needed must have a reduced
//! cost of zero, within a tolerance.

use super::side::{fold, larger};
use super::{Ipm, Outcome};
use crate::tolerance::{
    CANCELLATION, DUAL_FEASIBILITY, FAR_VALUE, FARKAS_MARGIN, NEGLIGIBLE_DUAL, RAY_FEASIBILITY,
    RAY_SLOPE,
};

impl Ipm<'_> {
    /// Fills in the reduced costs and all measures but `μ`.
    pub(super) fn appraise(&mut self) {
        let (n, all) = (self.qp.n(), self.v.len());
        let (v, lower, upper) = (&self.v[..all], &self.lower[..all], &self.upper[..all]);
        let (c, qx, aty) = (&self.c[..n], &self.qx[..n], &self.aty[..n]);
        let [below, above] = &self.sides;
        let (mut objective, mut bound, mut dual_residual) = (0.0, 0.0, 0.0);
        for (j, reduced) in self.reduced[..n].iter_mut().enumerate() {
            *reduced = qx[j] + c[j] - aty[j];
            let size = 1.0 + qx[j].abs() + c[j].abs();
            let mut best = if *reduced > 0.0 { lower[j] } else { upper[j] };
            if best.is_infinite() && reduced.abs() <= DUAL_FEASIBILITY * size {
                best = v[j] - reduced.signum() * v[j].abs();
            }
            objective += v[j] * (c[j] + 0.5 * qx[j]);
            bound += *reduced * best - 0.5 * v[j] * qx[j];
            let residual =
                if lower[j] == upper[j] { 0.0 } else { *reduced - below.z[j] + above.z[j] };
            dual_residual = larger(dual_residual, residual.abs());
        }
        bound += self.row_support().0;
        let breach = |k: usize| larger(lower[k] - v[k], v[k] - upper[k]) / (1.0 + v[k].abs());
        self.now.infeasibility = fold(all, breach, larger);
        self.now.dual_residual = dual_residual;
        self.now.objective = objective + self.qp.constant;
        self.now.bound = if bound.is_nan() { f64::NEG_INFINITY } else { bound + self.qp.constant };
    }

    /// Whether the proof of this outcome took for 0 something that is more than rounding error, and
    /// that could matter within these bounds, which the rows imply.
    pub(crate) fn rests_on_tolerance(
        &self,
        outcome: Outcome,
        (lower, upper): (&[f64], &[f64]),
    ) -> bool {
        let is_farkas = outcome == Outcome::Infeasible;
        let is_inexact = |j: usize| {
            let (qx, c) = if is_farkas { (0.0, 0.0) } else { (self.qx[j], self.c[j]) };
            let slope = qx + c - self.aty[j];
            let (own, implied) =
                if slope > 0.0 { (self.lower[j], lower[j]) } else { (self.upper[j], upper[j]) };
            let is_harmless = match is_farkas {
                true => implied.abs() <= FAR_VALUE,
                false => (slope * implied).abs() <= DUAL_FEASIBILITY * self.now.objective.abs(),
            };
            let terms = self.qp.at.row(j).map(|(i, a)| (a * self.y[i]).abs());
            own.is_infinite()
                && !is_harmless
                && slope.abs() > CANCELLATION * (qx.abs() + c.abs() + terms.sum::<f64>())
        };
        let has_proof = is_farkas || self.now.bound.is_finite();
        outcome == Outcome::Ray || (has_proof && (0..self.qp.n()).any(is_inexact))
    }

    /// The least `yᵀs` within the rows' bounds, and the size of its terms.
    fn row_support(&self) -> (f64, f64) {
        let n = self.qp.n();
        let rows = self.y.iter().zip(&self.lower[n..]).zip(&self.upper[n..]);
        rows.fold((0.0, 0.0), |(sum, size), ((&y, &low), &high)| {
            let best = if y > 0.0 {
                low
            } else if y < 0.0 {
                high
            } else {
                0.0
            };
            (sum + y * best, size + y.abs() * (1.0 + best.abs()))
        })
    }

    /// Whether `y` is a Farkas certificate: no `x` within its bounds gives `yᵀAx` what the rows ask.
    pub(super) fn proves_infeasible(&self) -> bool {
        // Until the duals have outgrown the objective, the test has no chance.
        if self.now.bound.is_finite() && self.now.bound < self.now.objective {
            return false;
        }
        let (mut margin, size) = self.row_support();
        let largest = fold(self.y.len(), |i| self.y[i].abs(), larger);
        for (j, &pull) in self.aty.iter().enumerate() {
            let best = if pull > 0.0 { self.upper[j] } else { self.lower[j] };
            if best.is_finite() {
                margin -= pull * best;
            } else if pull != 0.0 {
                // Without that bound the pull must be rounding error, and is charged for all the same.
                let terms: f64 = self.qp.at.row(j).map(|(i, a)| (a * self.y[i]).abs()).sum();
                if pull.abs() > CANCELLATION * terms + NEGLIGIBLE_DUAL * largest {
                    return false;
                }
                margin -= pull.abs() * FAR_VALUE;
            }
        }
        margin > FARKAS_MARGIN * size
    }

    /// Whether the last direction lowers the objective for ever without leaving the feasible set.
    pub(super) fn follows_ray(&self) -> bool {
        let (qp, n) = (self.qp, self.qp.n());
        let dx = &self.newton.dv[..n];
        let length = dx.iter().fold(0.0_f64, |length, dx| length.max(dx.abs()));
        let slope: f64 = dx.iter().zip(&self.c).map(|(dx, c)| dx * c).sum();
        if length < 1e3 || slope > -RAY_SLOPE * length {
            return false;
        }
        let tolerance = RAY_FEASIBILITY * length.min(-slope);
        let unblocked = |k: usize| {
            let change = if k < n { dx[k] } else { qp.a.row_dot(k - n, dx) };
            let facing = if change > 0.0 { self.upper[k] } else { self.lower[k] };
            change.abs() <= tolerance || facing.is_infinite()
        };
        (0..self.v.len()).all(unblocked) && (0..n).all(|j| qp.q.row_dot(j, dx).abs() <= tolerance)
    }
}
