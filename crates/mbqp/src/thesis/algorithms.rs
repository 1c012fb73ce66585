//! The loops of Algorithm 1, for a QP, and of Algorithm 2, for the smoothed problem.
//!
//! After each Newton step, Algorithm 2 sets `μ ← σμ` and `η ← ση`. The increasing scheme also sets
//! `ρ ← GROWTH·ρ` if the integrality residual is above `FALLING` times the one before.
//!
//! The thesis leaves these values open. `docs/thesis.md` says how they were chosen.

use super::form::Form;
use super::iterate::{Iterate, Residuals, Weights};
use super::merit;
use super::newton::Newton;
use crate::watch::Watch;
use crate::{Event, Iteration, Method, Settings};

/// The count at which the runs in the thesis's tables stop.
const MOST_ITERATIONS: usize = 501;
/// `σ` in Algorithm 2. At 0.7 more roundings are infeasible, and 0.95 only doubles the iterations.
const SIGMA: f64 = 0.9;
/// `σ` in Algorithm 1.
const QP_SIGMA: f64 = 0.3;
/// At `y = ½` the barrier's curvature is `8η` and the penalty's `−2ρ`, so the binaries choose their
/// sides near `η = ρ/4`. A fixed penalty starts just below that, where the start still has a say.
const FIXED_START: FirstBarrier = FirstBarrier { per_penalty: 0.2, per_cost: 10.0 };
/// An increasing penalty grows from the first steps, and soon overtakes a barrier that starts as
/// low as that. Many more of its roundings are then infeasible.
const INCREASING_START: FirstBarrier = FirstBarrier { per_penalty: 1.0, per_cost: 30.0 };
/// `μ₀/η₀`. The slacks' barriers push binaries up whatever the costs, so a lower share gives
/// cheaper points. They also keep needed units on, so it gives more infeasible roundings too.
const MU_PER_ETA: f64 = 0.5;
/// The integrality residual is falling while each iteration leaves at most this share of it.
const FALLING: f64 = 0.95;
/// The factor by which an increasing penalty grows. Faster growth settles the binaries before the
/// costs have a say, and slower growth leaves them at fractional minima.
const GROWTH: f64 = 1.15;
/// At this multiple of a typical cost the objective has no say, and the penalty stops growing.
const MOST_PENALTY: f64 = 1e6;
/// A loop is jammed, as it is on infeasible rows, after this many steps in a row below `TINY_STEP`.
const MOST_TINY_STEPS: usize = 10;
const TINY_STEP: f64 = 1e-8;

/// `η₀` is the larger of a multiple of the first `ρ` and a multiple of a typical cost.
struct FirstBarrier {
    per_penalty: f64,
    per_cost: f64,
}

/// Where a loop ended, in the problem's own units.
pub(super) struct End {
    pub(super) x: Vec<f64>,
    pub(super) i_res: f64,
    pub(super) residual: f64,
    pub(super) iterations: usize,
    pub(super) converged: bool,
}

/// Algorithm 1: solves a form without binaries, to a local minimum if it is not convex.
pub(super) fn solve_qp(form: &Form, settings: &Settings, watch: &Watch) -> End {
    let convex = form.shift.iter().all(|&shift| shift == 0.0);
    let mut run = Run::new(form, Weights { mu: 1.0, eta: 0.0, rho: 0.0 }, settings, watch);
    // The point is returned, so its rows must hold however loose the tolerance.
    run.tolerance = run.tolerance.min(1e-9);
    while !run.has_converged() && run.step(!convex) {
        let mean = run.now.products / run.pairs();
        run.point.weights.mu = (QP_SIGMA * mean).max(run.least_barrier());
        run.point.measure();
    }
    run.end()
}

/// Lines 1 to 8 of Algorithm 2: follows the smoothed problem's minimum as the barriers shrink.
pub(super) fn smooth(form: &Form, settings: &Settings, watch: &Watch) -> End {
    let (rho, most_rho, first) = match settings.method {
        Method::IncreasingPenalty(rho) => (rho, MOST_PENALTY, INCREASING_START),
        Method::FixedPenalty(rho) => (rho, 0.0, FIXED_START),
        Method::Auto | Method::Relaxation => (0.0, 0.0, FIXED_START),
    };
    let rho = rho * form.cost_scale();
    // A typical cost is 1 in the scaled objective.
    let eta = (first.per_penalty * rho).max(first.per_cost);
    let mut run = Run::new(form, Weights { mu: MU_PER_ETA * eta, eta, rho }, settings, watch);
    loop {
        let before = run.now.integrality;
        let can_grow = run.point.weights.rho < most_rho;
        if before <= run.tolerance || (run.has_converged() && !can_grow) || !run.step(true) {
            return run.end();
        }
        let (least, weights) = (run.least_barrier(), &mut run.point.weights);
        weights.mu = (SIGMA * weights.mu).max(least.min(weights.mu));
        weights.eta = (SIGMA * weights.eta).max(least.min(weights.eta));
        if can_grow && run.now.integrality > FALLING * before {
            weights.rho *= GROWTH;
        }
        run.point.measure();
    }
}

/// What the two loops share.
struct Run<'a> {
    point: Iterate<'a>,
    newton: Newton,
    /// The residuals after the last step, under the weights that it aimed at.
    now: Residuals,
    iterations: usize,
    tiny_steps: usize,
    tolerance: f64,
    watch: &'a Watch<'a>,
}

impl<'a> Run<'a> {
    fn new(form: &'a Form, weights: Weights, settings: &Settings, watch: &'a Watch<'a>) -> Self {
        let mut point = Iterate::new(form, weights, settings.seed);
        let (newton, now) = (Newton::new(&point), point.measure());
        let tolerance = settings.tolerance.min(0.1);
        Self { point, newton, now, iterations: 0, tiny_steps: 0, tolerance, watch }
    }

    fn pairs(&self) -> f64 {
        self.point.bounds.len().max(1) as f64
    }

    /// A barrier this weak moves the objective by less than the tolerance.
    fn least_barrier(&self) -> f64 {
        0.1 * self.tolerance * self.now.size / self.pairs()
    }

    fn has_converged(&self) -> bool {
        self.now.relative <= self.tolerance && self.now.products <= self.tolerance * self.now.size
    }

    /// Takes and reports one Newton step, or returns `false` if the loop must end.
    fn step(&mut self, line_search: bool) -> bool {
        let spent = self.iterations >= MOST_ITERATIONS || self.tiny_steps >= MOST_TINY_STEPS;
        if spent || self.watch.is_over() {
            return false;
        }
        let Some(mut step) = self.newton.direction(&self.point) else { return false };
        if line_search {
            step = merit::step(&self.point, &self.newton, step);
        }
        self.newton.advance(&mut self.point, step);
        self.now = self.point.measure();
        self.iterations += 1;
        self.tiny_steps = if step < TINY_STEP { self.tiny_steps + 1 } else { 0 };
        let (Weights { mu, eta, rho }, scale) = (self.point.weights, self.point.form.cost_scale());
        self.watch.report(Event::Iteration(Iteration {
            mu: mu / scale,
            eta: eta / scale,
            rho: rho / scale,
            step,
            primal_residual: self.now.primal,
            dual_residual: self.now.dual,
            integrality_residual: (rho > 0.0).then_some(self.now.integrality),
        }));
        true
    }

    fn end(self) -> End {
        let Residuals { primal, dual, centring, integrality, .. } = self.now;
        End {
            x: self.point.form.restore(&self.point.v),
            i_res: integrality,
            residual: primal.max(dual).max(centring),
            iterations: self.iterations,
            converged: self.has_converged(),
        }
    }
}
