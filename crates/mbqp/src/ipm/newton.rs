//! Newton directions, and Mehrotra's predictor-corrector step.

use super::Ipm;
use super::side::Side;
use crate::qp::Qp;
use crate::tolerance::{MOST_REGULARIZATION, REGULARIZATION};

const CORRECTORS: usize = 2;
/// Steps this long get no corrector.
const LONG_ENOUGH: f64 = 0.8;

#[derive(Clone)]
pub(super) struct Workspace {
    q_diagonal: Vec<f64>,
    diagonal: Vec<f64>,
    /// For a variable, the sum of `z/t`. For a row its inverse, or 0 for an equation.
    weight: Vec<f64>,
    /// The change in an element's multipliers if its value stayed the same.
    pull: Vec<f64>,
    rhs: Vec<f64>,
    /// The direction: `dx`, then `−dy`.
    pub(super) solution: Vec<f64>,
    earlier_solution: Vec<f64>,
    /// The direction of every element's value.
    pub(super) dv: Vec<f64>,
    error: Vec<f64>,
    regularization: f64,
    careful: bool,
}

impl Workspace {
    pub(super) fn new(qp: &Qp) -> Self {
        let [diagonal, weight, pull, rhs, solution, earlier_solution, dv, error] =
            [(); 8].map(|()| vec![0.0; qp.n() + qp.m()]);
        let q_diagonal = (0..qp.n()).map(|j| qp.q.diagonal(j)).collect();
        let (regularization, careful) = (REGULARIZATION, false);
        Self {
            q_diagonal,
            diagonal,
            weight,
            pull,
            rhs,
            solution,
            earlier_solution,
            dv,
            error,
            regularization,
            careful,
        }
    }

    pub(super) fn begin(&mut self, careful: bool) {
        self.careful = careful;
        self.regularization = if careful { 100.0 * REGULARIZATION } else { REGULARIZATION };
        self.dv.fill(0.0);
        self.solution.fill(0.0);
    }
}

impl Ipm<'_> {
    /// Takes one step towards the optimum, and returns its primal length.
    pub(super) fn predict_and_correct(&mut self) -> f64 {
        self.factor();
        let (primal, dual) = self.direction(0.0, 0.0, false);
        let (primal, dual) = (primal.min(1.0), dual.min(1.0));
        let [below, above] = &self.sides;
        let reached = below.products_after(primal, dual) + above.products_after(primal, dual);
        let ratio = if self.pairs > 0.0 { reached / (self.pairs * self.now.mu) } else { 0.0 };
        let careful = self.newton.careful;
        let centring = (ratio * ratio * ratio).clamp(if careful { 0.05 } else { 1e-4 }, 1.0);
        // After a short prediction the second-order term says little about the step that follows.
        let trust = if primal.min(dual) < 0.1 { primal.min(dual) } else { 1.0 };
        let refine = careful || self.now.mu < 1e-7;
        let steps = self.direction(centring * self.now.mu, trust, refine);
        let (primal, dual) = self.correct_centrality(centring * self.now.mu, steps, refine);
        let share = if careful { 0.95 } else { (1.0 - ratio).clamp(0.99, 0.9995) };
        let (mut primal, mut dual) = ((share * primal).min(1.0), (share * dual).min(1.0));
        if careful && self.qp.q.nnz() > 0 {
            primal = primal.min(dual);
            dual = primal;
        }
        self.advance(primal, dual);
        primal
    }

    pub(super) fn factor(&mut self) {
        let (w, n) = (&mut self.newton, self.qp.n());
        w.weight.fill(0.0);
        self.sides.iter().for_each(|side| side.add_barrier_hessian(&mut w.weight));
        for ((weight, low), high) in w.weight.iter_mut().zip(&self.lower).zip(&self.upper).skip(n) {
            *weight = if low == high { 0.0 } else { 1.0 / *weight };
        }
        loop {
            for j in 0..n {
                let own = w.q_diagonal[j] + w.weight[j] + w.regularization;
                w.diagonal[j] = if self.lower[j] == self.upper[j] { f64::INFINITY } else { own };
            }
            for (diagonal, weight) in w.diagonal[n..].iter_mut().zip(&w.weight[n..]) {
                *diagonal = -(weight + w.regularization);
            }
            if self.kkt.factor(&w.diagonal) == 0 || w.regularization >= MOST_REGULARIZATION {
                return;
            }
            w.regularization *= 10.0;
        }
    }

    /// Finds the direction that aims every `t·z` at `target`, and returns the longest primal and
    /// dual steps along it.
    pub(super) fn direction(&mut self, target: f64, second_order: f64, refine: bool) -> (f64, f64) {
        self.sides.iter_mut().for_each(|side| side.aim(target, second_order));
        self.solve_for_aim(refine)
    }

    /// Gondzio's correctors: while the steps are short, recentres the pairs that block them.
    pub(super) fn correct_centrality(
        &mut self,
        target: f64,
        mut steps: (f64, f64),
        refine: bool,
    ) -> (f64, f64) {
        let merit = |(primal, dual): (f64, f64)| primal.min(1.0) + dual.min(1.0);
        for _ in 0..CORRECTORS {
            if steps.0.min(steps.1) > LONG_ENOUGH {
                break;
            }
            let further = |step: f64| (1.3 * step + 0.2).min(1.0);
            self.sides
                .iter_mut()
                .for_each(|side| side.recentre(target, further(steps.0), further(steps.1)));
            std::mem::swap(&mut self.newton.solution, &mut self.newton.earlier_solution);
            let corrected = self.solve_for_aim(refine);
            if merit(corrected) < merit(steps) {
                self.sides.iter_mut().for_each(Side::undo_recentre);
                std::mem::swap(&mut self.newton.solution, &mut self.newton.earlier_solution);
                self.gather_pull();
                return self.follow_solution();
            }
            if merit(corrected) < merit(std::mem::replace(&mut steps, corrected)) + 0.1 {
                break;
            }
        }
        steps
    }

    fn gather_pull(&mut self) {
        self.newton.pull.fill(0.0);
        self.sides.iter().for_each(|side| side.pull(&mut self.newton.pull));
    }

    fn solve_for_aim(&mut self, refine: bool) -> (f64, f64) {
        self.gather_pull();
        let (w, n) = (&mut self.newton, self.qp.n());
        let [below, above] = &self.sides;
        for j in 0..n {
            w.rhs[j] = w.pull[j] - (self.reduced[j] - below.z[j] + above.z[j]);
        }
        for k in n..w.rhs.len() {
            let inequality = if w.weight[k].is_finite() { w.pull[k] * w.weight[k] } else { 0.0 };
            w.rhs[k] = if w.weight[k] == 0.0 { self.lower[k] - self.v[k] } else { inequality };
        }
        w.solution.copy_from_slice(&w.rhs);
        self.kkt.solve(&mut w.solution);
        if refine {
            self.refine();
        }
        self.follow_solution()
    }

    fn follow_solution(&mut self) -> (f64, f64) {
        let (w, n) = (&mut self.newton, self.qp.n());
        w.dv[..n].copy_from_slice(&w.solution[..n]);
        for k in n..w.dv.len() {
            w.dv[k] = if w.weight[k].is_finite() {
                (w.pull[k] + w.solution[k]) * w.weight[k]
            } else {
                0.0
            };
        }
        let [below, above] = self.sides.each_mut().map(|side| side.follow(&w.dv));
        (1.0 / below.0.max(above.0), 1.0 / below.1.max(above.1))
    }

    /// Iterative refinement against the system without regularisation, while it helps.
    fn refine(&mut self) {
        let (w, qp, n) = (&mut self.newton, self.qp, self.qp.n());
        let wanted = 1e-3 * self.now.infeasibility.max(self.now.dual_residual).max(1e-9);
        let mut last = f64::INFINITY;
        for _ in 0..if w.careful { 5 } else { 2 } {
            let (dx, minus_dy) = w.solution.split_at(n);
            let (columns, rows) = w.error.split_at_mut(n);
            qp.at.multiply(minus_dy, columns);
            qp.a.multiply(dx, rows);
            let mut size = 0.0_f64;
            for (k, error) in w.error.iter_mut().enumerate() {
                let own = if k < n {
                    w.weight[k] * dx[k] + qp.q.row_dot(k, dx)
                } else {
                    -w.weight[k] * w.solution[k]
                };
                *error = if w.diagonal[k].is_finite() { w.rhs[k] - *error - own } else { 0.0 };
                size = size.max(error.abs());
            }
            if size > last {
                // `dv` still holds the solution from before the last correction.
                w.solution.copy_from_slice(&w.dv);
            }
            if size <= wanted || size > 0.5 * last {
                return;
            }
            last = size;
            w.dv.copy_from_slice(&w.solution);
            self.kkt.solve(&mut w.error);
            w.solution.iter_mut().zip(&w.error).for_each(|(x, dx)| *x += dx);
        }
    }

    pub(super) fn advance(&mut self, primal: f64, dual: f64) {
        let (w, n) = (&self.newton, self.qp.n());
        for j in 0..n {
            self.v[j] += if self.lower[j] == self.upper[j] { 0.0 } else { primal * w.dv[j] };
        }
        self.sides.iter_mut().for_each(|side| side.step(primal, dual));
        let [below, above] = &self.sides;
        for (y, k) in self.y.iter_mut().zip(n..) {
            let equation = self.lower[k] == self.upper[k];
            *y = if equation { *y - dual * w.solution[k] } else { below.z[k] - above.z[k] };
        }
    }
}
