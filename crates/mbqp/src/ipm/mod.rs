//! The primal-dual interior-point method for convex QPs.
//!
//! Variables and rows are treated alike. Element `k` has a value `v` (a variable, or a row of
//! `Ax`), and for each finite bound a slack `t` and a multiplier `z`; `μ` is the mean of `t·z`. A
//! row's dual `y` is the difference of its two multipliers, and is free for an equation.
//!
//! Bounds can change between solves without a new analysis: a fixed variable and a row without
//! bounds are simply left out of the Newton system. Nothing is allocated while iterating.

mod certificate;
mod continuation;
mod newton;
mod side;
mod start;

use crate::kkt::Kkt;
use crate::qp::Qp;
use crate::tolerance::NEAR_GOAL;
use crate::watch::{Measures, Watch};
use side::Side;
pub(crate) use start::WarmStart;

const MOST_ITERATIONS: usize = 200;

/// When to stop.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    /// The distance between objective and bound, relative to the objective.
    pub(crate) gap: f64,
    /// A distance that is small enough whatever the objective.
    pub(crate) absolute_gap: f64,
    /// The most by which a bound may be broken, relative to its size.
    pub(crate) feasibility: f64,
    /// A bound this high makes the rest of the solve pointless.
    pub(crate) cutoff: f64,
}

impl Goal {
    pub(crate) fn new(gap: f64, absolute_gap: f64) -> Self {
        let feasibility = gap.clamp(1e-12, 1e-6);
        Self { gap, absolute_gap, feasibility, cutoff: f64::INFINITY }
    }

    /// The same goal for an objective that is `scale` times as large.
    pub(crate) fn scaled(self, scale: f64) -> Self {
        Self { absolute_gap: self.absolute_gap * scale, cutoff: self.cutoff * scale, ..self }
    }

    /// How far the bound may be from this objective.
    pub(crate) fn allowed_gap(&self, objective: f64) -> f64 {
        self.absolute_gap.max(self.gap * objective.abs())
    }
}

/// How a solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Solved,
    CutOff,
    Infeasible,
    /// The objective falls without end along a direction that no row or bound stops.
    Ray,
    /// Progress ended short of the goal. The point is the best one seen.
    Stalled,
    Interrupted,
}

/// The end of a convex solve, in the units of its problem.
pub(crate) struct Continuous {
    pub(crate) outcome: Outcome,
    pub(crate) x: Vec<f64>,
    pub(crate) duals: Vec<f64>,
    pub(crate) bound: f64,
    pub(crate) iterations: usize,
    /// Whether the bound or the outcome holds only if some small reduced cost or breach is 0.
    pub(crate) rests_on_tolerance: bool,
}

impl Continuous {
    pub(crate) fn without_point(outcome: Outcome, bound: f64) -> Self {
        let (x, duals) = (Vec::new(), Vec::new());
        Self { outcome, x, duals, bound, iterations: 0, rests_on_tolerance: false }
    }
}

#[derive(Clone)]
pub(crate) struct Ipm<'a> {
    qp: &'a Qp,
    kkt: Kkt,
    /// The bounds of this solve: the variables', then the rows'.
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
    /// The linear objective, which the penalty changes.
    c: Vec<f64>,
    v: Vec<f64>,
    pub(crate) y: Vec<f64>,
    /// The lower and the upper bounds.
    sides: [Side; 2],
    /// The number of finite bounds.
    pairs: f64,
    qx: Vec<f64>,
    aty: Vec<f64>,
    /// Each variable's reduced cost, `Qx + c − Aᵀy`.
    pub(crate) reduced: Vec<f64>,
    newton: newton::Workspace,
    best: WarmStart,
    pub(crate) now: Measures,
    /// The best bound of this solve.
    pub(crate) bound: f64,
    /// Iterations over all solves.
    pub(crate) iterations: usize,
}

impl<'a> Ipm<'a> {
    pub(crate) fn new(qp: &'a Qp) -> Self {
        let (n, m) = (qp.n(), qp.m());
        Self {
            qp,
            kkt: Kkt::new(&qp.q, &qp.a, &qp.at, &qp.linking),
            lower: qp.lower.clone(),
            upper: qp.upper.clone(),
            c: qp.c.clone(),
            v: vec![0.0; n + m],
            y: vec![0.0; m],
            sides: [Side::new(1.0, n + m), Side::new(-1.0, n + m)],
            pairs: 0.0,
            qx: vec![0.0; n],
            aty: vec![0.0; n],
            reduced: vec![0.0; n],
            newton: newton::Workspace::new(qp),
            best: WarmStart { x: vec![0.0; n], y: vec![0.0; m] },
            now: Measures::default(),
            bound: f64::NEG_INFINITY,
            iterations: 0,
        }
    }

    pub(crate) fn x(&self) -> &[f64] {
        &self.v[..self.qp.n()]
    }

    /// The variables, moved inside their bounds.
    pub(crate) fn clamped_x(&self) -> Vec<f64> {
        self.x().iter().enumerate().map(|(j, x)| x.clamp(self.lower[j], self.upper[j])).collect()
    }

    /// Takes over the point and the bound of a solve by other means. Its reduced costs prove nothing.
    pub(crate) fn adopt(&mut self, solved: &Continuous) {
        let n = self.qp.n();
        if solved.x.len() == n {
            self.v[..n].copy_from_slice(&solved.x);
        }
        if solved.duals.len() == self.y.len() {
            self.y.copy_from_slice(&solved.duals);
        }
        (self.bound, self.now.bound) = (solved.bound, f64::NEG_INFINITY);
        self.iterations += solved.iterations;
    }

    /// Solves within the current bounds, from `start` if given.
    ///
    /// If the quick way stalls, it starts afresh with shorter and more exact steps.
    pub(crate) fn solve(
        &mut self,
        goal: &Goal,
        start: Option<(&WarmStart, f64)>,
        watch: &Watch,
    ) -> Outcome {
        self.load_bounds();
        self.bound = f64::NEG_INFINITY;
        let mut best_distance = f64::INFINITY;
        for careful in [false, true] {
            self.newton.begin(careful);
            match start.filter(|_| !careful) {
                Some((point, mu)) => self.start_near(point, mu),
                None => self.start_cold(careful),
            }
            let outcome = self.iterate(goal, watch, &mut best_distance);
            if outcome != Outcome::Stalled {
                return outcome;
            }
            if best_distance < NEAR_GOAL {
                break;
            }
        }
        if best_distance.is_finite() {
            let n = self.qp.n();
            self.v[..n].copy_from_slice(&self.best.x);
            self.y.copy_from_slice(&self.best.y);
            self.measure();
        }
        if best_distance < NEAR_GOAL { Outcome::Solved } else { Outcome::Stalled }
    }

    fn iterate(&mut self, goal: &Goal, watch: &Watch, best_distance: &mut f64) -> Outcome {
        let (mut least, mut idle) = ([f64::INFINITY; 3], 0);
        for _ in 0..MOST_ITERATIONS {
            self.measure();
            self.bound = self.bound.max(self.now.bound);
            let Measures { objective, infeasibility, dual_residual, mu, bound } = self.now;
            let allowed = goal.allowed_gap(objective);
            let distance =
                ((objective - bound).abs() / allowed).max(infeasibility / goal.feasibility);
            if self.bound >= goal.cutoff {
                return Outcome::CutOff;
            } else if distance <= 1.0 {
                return Outcome::Solved;
            } else if infeasibility > goal.feasibility && self.proves_infeasible() {
                return Outcome::Infeasible;
            } else if bound == f64::NEG_INFINITY && self.follows_ray() {
                return Outcome::Ray;
            } else if watch.is_over() {
                return Outcome::Interrupted;
            }
            if distance < *best_distance {
                *best_distance = distance;
                self.best.x.copy_from_slice(&self.v[..self.qp.n()]);
                self.best.y.copy_from_slice(&self.y);
            }
            idle += 1;
            for (least, now) in least.iter_mut().zip([infeasibility, dual_residual, mu]) {
                if now < 0.9 * *least && now > 1e-18 {
                    (*least, idle) = (now, 0);
                }
            }
            if idle > 12 || !(objective + mu).is_finite() {
                break;
            }
            let step = self.predict_and_correct();
            self.iterations += 1;
            watch.iteration(&self.now, 0.0, step);
        }
        Outcome::Stalled
    }

    fn load_bounds(&mut self) {
        let [below, above] = &mut self.sides;
        below.load(&self.lower, &self.upper);
        above.load(&self.upper, &self.lower);
        self.pairs = below.count() + above.count();
        self.c.copy_from_slice(&self.qp.c);
    }

    /// Brings the products, the residuals and the measures up to date with `x` and `y`.
    fn measure(&mut self) {
        let (qp, n) = (self.qp, self.qp.n());
        let (x, rows) = self.v.split_at_mut(n);
        qp.a.multiply(x, rows);
        qp.q.multiply(x, &mut self.qx);
        qp.at.multiply(&self.y, &mut self.aty);
        let [below, above] = &mut self.sides;
        let products = below.measure(&self.v) + above.measure(&self.v);
        self.now.mu = products / self.pairs.max(1.0);
        self.appraise();
    }
}
