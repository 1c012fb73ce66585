//! The Newton direction for (EKKT-MBQP), with an inertia correction.
//!
//! The bounds' multipliers and the slacks are eliminated, which leaves a system in the variables
//! and `−λ` that has the pattern of the engine's [`Kkt`].

use super::form::Form;
use super::iterate::Iterate;
use crate::kkt::Kkt;

/// Keeps the system factorable with free variables and dependent rows.
const REGULARIZATION: f64 = 1e-10;
const MOST_REGULARIZATION: f64 = 1e-5;
/// The shares of the full correction, which makes the Hessian convex, that are tried in turn.
const CORRECTIONS: [f64; 6] = [0.0, 1.0 / 256.0, 1.0 / 16.0, 0.25, 0.5, 1.0];
/// A step goes this share of the way to the boundary.
const TO_BOUNDARY: f64 = 0.99;

pub(super) struct Newton {
    kkt: Kkt,
    /// The position in [`CORRECTIONS`] of the last correction.
    correction: usize,
    regularization: f64,
    q_diagonal: Vec<f64>,
    diagonal: Vec<f64>,
    /// For each element, the sum of `z/t`.
    stiffness: Vec<f64>,
    /// For each element, the gradient of the Lagrangian with the barriers.
    slope: Vec<f64>,
    solution: Vec<f64>,
    pub(super) dv: Vec<f64>,
    pub(super) dlambda: Vec<f64>,
    dz: Vec<f64>,
}

impl Newton {
    pub(super) fn new(point: &Iterate) -> Self {
        let qp = &point.form.qp;
        let [diagonal, stiffness, slope, solution, dv] = [(); 5].map(|()| vec![0.0; point.v.len()]);
        Self {
            kkt: Kkt::new(&qp.q, &qp.a, &qp.at, &qp.linking),
            correction: 0,
            regularization: REGULARIZATION,
            q_diagonal: (0..qp.n()).map(|j| qp.q.diagonal(j)).collect(),
            diagonal,
            stiffness,
            slope,
            solution,
            dv,
            dlambda: vec![0.0; qp.m()],
            dz: vec![0.0; point.bounds.len()],
        }
    }

    /// Finds the direction at a point that has just been measured, and returns the longest step
    /// allowed along it, or `None` if the numbers have overflowed.
    pub(super) fn direction(&mut self, point: &Iterate) -> Option<f64> {
        let (form, n) = (point.form, point.form.qp.n());
        self.stiffness.fill(0.0);
        self.slope.copy_from_slice(&point.gradient);
        for bound in &point.bounds {
            self.stiffness[bound.element] += bound.z / bound.t;
            self.slope[bound.element] -= bound.sign * point.weights.barrier(bound.binary) / bound.t;
        }
        self.factor(form, point.weights.rho);
        for k in 0..self.solution.len() {
            self.solution[k] = match k.checked_sub(n) {
                None => -self.slope[k],
                Some(i) => -point.breach[i] - self.slope[k] * self.give(form, k),
            };
        }
        self.kkt.solve(&mut self.solution);
        self.dv[..n].copy_from_slice(&self.solution[..n]);
        for k in n..self.dv.len() {
            self.dv[k] = (self.solution[k] - self.slope[k]) * self.give(form, k);
            self.dlambda[k - n] = -self.solution[k];
        }
        let mut fastest = 0.0_f64;
        for (bound, dz) in point.bounds.iter().zip(&mut self.dz) {
            let dt = bound.sign * self.dv[bound.element];
            *dz = (point.weights.barrier(bound.binary) - bound.z * dt) / bound.t - bound.z;
            fastest = fastest.max(-dt / bound.t).max(-*dz / bound.z);
        }
        let finite =
            [&self.dv, &self.dlambda, &self.dz].into_iter().flatten().all(|d| d.is_finite());
        finite.then(|| TO_BOUNDARY / fastest.max(TO_BOUNDARY))
    }

    /// How far the slack `k` moves for a unit of force.
    fn give(&self, form: &Form, k: usize) -> f64 {
        if form.is_constant(k) { 0.0 } else { 1.0 / self.stiffness[k] }
    }

    /// Factors with the true Hessian, plus the first correction that gives every pivot its sign.
    ///
    /// The search begins one below the last correction, so the true Hessian returns once it can.
    fn factor(&mut self, form: &Form, rho: f64) {
        let n = form.qp.n();
        let convex = rho == 0.0 && form.shift.iter().all(|&shift| shift == 0.0);
        self.correction = self.correction.saturating_sub(1);
        self.regularization = (0.1 * self.regularization).max(REGULARIZATION);
        loop {
            for j in 0..n {
                let concavity = if form.qp.binary[j] { 2.0 * rho } else { 0.0 };
                let share = CORRECTIONS[self.correction];
                let change = share * form.shift[j] - (1.0 - share) * concavity;
                self.diagonal[j] =
                    self.q_diagonal[j] + change + self.stiffness[j] + self.regularization;
            }
            for k in n..self.diagonal.len() {
                self.diagonal[k] = -self.give(form, k) - self.regularization;
            }
            if self.kkt.factor(&self.diagonal) == 0 {
                return;
            } else if !convex && self.correction + 1 < CORRECTIONS.len() {
                self.correction += 1;
            } else if self.regularization < MOST_REGULARIZATION {
                self.regularization *= 10.0;
            } else {
                return;
            }
        }
    }

    /// Moves every primal and dual value by the same step.
    pub(super) fn advance(&self, point: &mut Iterate, step: f64) {
        point.v.iter_mut().zip(&self.dv).for_each(|(v, dv)| *v += step * dv);
        point.lambda.iter_mut().zip(&self.dlambda).for_each(|(value, d)| *value += step * d);
        for (bound, dz) in point.bounds.iter_mut().zip(&self.dz) {
            bound.t += step * bound.sign * self.dv[bound.element];
            bound.z += step * dz;
        }
    }
}
