//! A primal-dual point of the smoothed problem, and its residuals in (EKKT-MBQP).

use super::form::Form;

/// Identical units share a saddle that Newton's method never leaves. A seeded linear term, at most
/// this share of the barrier's weight, tips them off it, and vanishes with the barrier.
const TILT: f64 = 1e-6;
/// No element starts further than this from its nearer bound, unless its natural value does.
const START_MARGIN: f64 = 10.0;
/// `y₀`. It is below the penalty's ridge at ½, so that a binary that no row or cost pushes up, such
/// as a start-up that is not needed, falls to 0.
const BINARY_START: f64 = 0.4;

/// The weights of the barriers and of the penalty, on the scaled objective.
#[derive(Debug, Clone, Copy)]
pub(super) struct Weights {
    pub(super) mu: f64,
    pub(super) eta: f64,
    pub(super) rho: f64,
}

impl Weights {
    pub(super) fn barrier(&self, binary: bool) -> f64 {
        if binary { self.eta } else { self.mu }
    }
}

/// A finite bound of an element.
pub(super) struct Bound {
    pub(super) element: usize,
    /// 1 for a lower bound, −1 for an upper.
    pub(super) sign: f64,
    pub(super) binary: bool,
    /// Kept apart from the value, in which a distance of 1e-20 from 1 would be lost.
    pub(super) t: f64,
    pub(super) z: f64,
}

/// How far a point is from the KKT conditions.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Residuals {
    /// The rows' largest residual, in the problem's own units.
    pub(super) primal: f64,
    /// The largest entry of the Lagrangian's gradient, in the problem's own units.
    pub(super) dual: f64,
    /// The largest distance of a `t·z` from its barrier's weight, in the problem's own units.
    pub(super) centring: f64,
    /// The largest primal or dual residual, each relative to the terms that make it up.
    pub(super) relative: f64,
    /// The sum of `t·z`.
    pub(super) products: f64,
    /// The size of the scaled objective, and at least 1.
    pub(super) size: f64,
    /// The largest distance of a binary from 0 or 1.
    pub(super) integrality: f64,
}

pub(super) struct Iterate<'a> {
    pub(super) form: &'a Form,
    pub(super) weights: Weights,
    pub(super) v: Vec<f64>,
    pub(super) lambda: Vec<f64>,
    pub(super) bounds: Vec<Bound>,
    /// For each element, the gradient of the Lagrangian without the bounds' terms.
    pub(super) gradient: Vec<f64>,
    /// For each row, `Ax + By − s`.
    pub(super) breach: Vec<f64>,
    tilt: Vec<f64>,
    /// For each element, the sum of `sign·z` over its bounds.
    support: Vec<f64>,
}

impl<'a> Iterate<'a> {
    /// Starts inside all bounds with every `t·z` at its barrier's weight. The rows need not hold.
    pub(super) fn new(form: &'a Form, weights: Weights, seed: u64) -> Self {
        let (qp, n, all) = (&form.qp, form.qp.n(), form.qp.lower.len());
        let (mut v, mut bounds) = (vec![0.0; all], Vec::new());
        for k in 0..all {
            let (low, high) = (qp.lower[k], qp.upper[k]);
            if form.is_constant(k) {
                v[k] = low;
                continue;
            }
            let binary = form.is_binary(k);
            let natural = if k < n { 0.0 } else { qp.a.row_dot(k - n, &v) };
            let margin = if binary { BINARY_START } else { (0.5 * (high - low)).min(START_MARGIN) };
            v[k] = natural.max(low + margin).min(high - margin);
            for (sign, bound) in [(1.0, low), (-1.0, high)] {
                if bound.is_finite() {
                    let t = (sign * (v[k] - bound)).max(margin);
                    let z = weights.barrier(binary) / t;
                    bounds.push(Bound { element: k, sign, binary, t, z });
                }
            }
        }
        let mut random = fastrand::Rng::with_seed(seed);
        let concave = |j: usize| f64::from(u8::from(qp.binary[j] || form.shift[j] > 0.0));
        let tilt = (0..n).map(|j| concave(j) * TILT * (2.0 * random.f64() - 1.0)).collect();
        let [lambda, breach] = [(); 2].map(|()| vec![0.0; qp.m()]);
        let [gradient, support] = [(); 2].map(|()| vec![0.0; all]);
        Self { form, weights, v, lambda, bounds, gradient, breach, tilt, support }
    }

    /// Brings the gradient and the breaches up to date with the point and the weights.
    pub(super) fn measure(&mut self) -> Residuals {
        let (form, qp, n) = (self.form, &self.form.qp, self.form.qp.n());
        let mut now = Residuals::default();
        self.support.fill(0.0);
        for bound in &self.bounds {
            let product = bound.t * bound.z;
            self.support[bound.element] += bound.sign * bound.z;
            now.products += product;
            now.centring = now.centring.max((product - self.weights.barrier(bound.binary)).abs());
        }
        for pair in self.bounds.chunk_by(|a, b| a.element == b.element) {
            if let [below @ Bound { binary: true, .. }, above] = pair {
                now.integrality = now.integrality.max(below.t.min(above.t));
            }
        }
        let mut objective = qp.constant;
        for k in 0..self.v.len() {
            let size = if k < n {
                let (qx, pull) = (qp.q.row_dot(k, &self.v), qp.at.row_dot(k, &self.lambda));
                let rho = if qp.binary[k] { self.weights.rho } else { 0.0 };
                let tilt = self.tilt[k] * self.weights.barrier(qp.binary[k]);
                objective += self.v[k] * (qp.c[k] + 0.5 * qx);
                self.gradient[k] = qx + qp.c[k] + rho * (1.0 - 2.0 * self.v[k]) + tilt - pull;
                qx.abs() + qp.c[k].abs() + rho + pull.abs()
            } else {
                let breach = qp.a.row_dot(k - n, &self.v) - self.v[k];
                self.breach[k - n] = breach;
                now.primal = now.primal.max(breach.abs() * form.units[k]);
                now.relative = now.relative.max(breach.abs() / (1.0 + self.v[k].abs()));
                self.gradient[k] = if form.is_constant(k) { 0.0 } else { self.lambda[k - n] };
                self.gradient[k].abs()
            };
            let dual = (self.gradient[k] - self.support[k]).abs();
            now.dual = now.dual.max(dual / form.units[k]);
            now.relative = now.relative.max(dual / (1.0 + size));
        }
        now.dual /= form.cost_scale();
        now.centring /= form.cost_scale();
        now.size = objective.abs().max(1.0);
        now
    }
}
