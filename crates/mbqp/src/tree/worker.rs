//! Solves the relaxation of one node after another.

use super::incumbent::Aim;
use crate::domain::Domain;
use crate::ipm::{Goal, Ipm, Outcome, WarmStart};
use crate::presolve::Infeasible;
use crate::qp::Qp;
use crate::watch::Watch;

/// A binary nearer than this to 0 or 1 is not worth branching on.
const INTEGRAL: f64 = 1e-3;
/// How far inside a node starts from its parent's solution.
const WARM_MU: f64 = 2e-4;
/// A node is solved to this share of the distance from its parent's bound to the threshold.
const OPEN_SHARE: f64 = 0.005;

/// A binary and the value that it is fixed at.
pub(super) type Fixing = (u32, bool);

#[derive(Clone)]
pub(super) struct Worker<'a> {
    pub(super) qp: &'a Qp,
    pub(super) ipm: Ipm<'a>,
    pub(super) domain: Domain<'a>,
}

/// A solved relaxation.
#[derive(Clone)]
pub(super) struct Relaxed {
    pub(super) outcome: Outcome,
    /// Infinite if the node is infeasible.
    pub(super) bound: f64,
    pub(super) point: WarmStart,
    /// The free binaries that are fractional, and that no mere rounding would settle.
    pub(super) fractional: Vec<usize>,
    /// The fixings whose opposite has a higher bound than the node, with that bound.
    pub(super) leanings: Vec<(Fixing, f64)>,
}

impl Relaxed {
    pub(super) fn infeasible() -> Self {
        let point = WarmStart { x: Vec::new(), y: Vec::new() };
        let (fractional, leanings) = (Vec::new(), Vec::new());
        Self { outcome: Outcome::Infeasible, bound: f64::INFINITY, point, fractional, leanings }
    }
}

impl<'a> Worker<'a> {
    pub(super) fn new(qp: &'a Qp) -> Self {
        Self { qp, ipm: Ipm::new(qp), domain: Domain::new(qp, &qp.lower, &qp.upper) }
    }

    pub(super) fn free_binaries(&self) -> impl Iterator<Item = usize> {
        self.qp.binaries().filter(|&j| !self.domain.is_fixed(j))
    }

    /// Applies the fixings, and draws their consequences.
    pub(super) fn fix(
        &mut self,
        fixings: impl IntoIterator<Item = Fixing>,
    ) -> Result<(), Infeasible> {
        fixings.into_iter().try_for_each(|(j, one)| self.domain.assign(j as usize, one))?;
        self.domain.propagate()
    }

    /// Solves within the domain to this goal.
    pub(super) fn solve(
        &mut self,
        goal: &Goal,
        start: Option<&WarmStart>,
        watch: &Watch,
    ) -> Outcome {
        self.domain.relaxation_bounds(&mut self.ipm.lower, &mut self.ipm.upper);
        let start = start.filter(|start| !start.x.is_empty());
        self.ipm.solve(goal, start.map(|start| (start, WARM_MU)), watch)
    }

    /// Solves within the domain, just accurately enough to close the node or branch on it.
    pub(super) fn relax(&mut self, aim: Aim, parent: Option<&Relaxed>, watch: &Watch) -> Relaxed {
        let known = parent.map_or(f64::NEG_INFINITY, |parent| parent.bound);
        let open = Some(aim.threshold - known).filter(|open| open.is_finite());
        let enough = aim.absolute_gap.max(OPEN_SHARE * open.unwrap_or(0.0));
        let goal = Goal { cutoff: aim.threshold, feasibility: 1e-5, ..Goal::new(aim.gap, enough) };
        let outcome = self.solve(&goal, parent.map(|parent| &parent.point), watch);
        self.read(outcome, known)
    }

    /// The relaxation that was just solved, whose bound is at least `known`.
    pub(super) fn read(&self, outcome: Outcome, known: f64) -> Relaxed {
        if outcome == Outcome::Infeasible {
            return Relaxed::infeasible();
        }
        let mut point = WarmStart { x: self.ipm.clamped_x(), y: self.ipm.y.clone() };
        let fractional = self.settle(&mut point.x);
        // Reduced costs belong with the bound of the same iterate.
        let lean = |j: usize| {
            let reduced = self.ipm.reduced[j];
            ((j as u32, reduced < 0.0), self.ipm.now.bound + reduced.abs())
        };
        let bound = self.ipm.bound.max(known);
        let leanings = self.free_binaries().map(lean).filter(|leaning| leaning.1 > bound).collect();
        Relaxed { outcome, bound, point, fractional, leanings }
    }

    /// Rounds the fractional binaries that cost nothing and break no row, and returns the others.
    ///
    /// An interior-point solution lies in the middle of the optimal face, so it leaves such
    /// variables fractional where a vertex would not.
    fn settle(&self, x: &mut [f64]) -> Vec<usize> {
        let (qp, n) = (self.qp, self.qp.n());
        let mut stays_fractional = |&j: &usize| {
            let (old, near) = (x[j], x[j].round());
            if (old - near).abs() <= INTEGRAL {
                return false;
            }
            if qp.c[j] == 0.0 && qp.q.row(j).len() == 0 {
                for value in [near, 1.0 - near] {
                    x[j] = value;
                    let holds = |(i, _): (usize, f64)| {
                        (qp.lower[n + i] - 1e-4..=qp.upper[n + i] + 1e-4)
                            .contains(&qp.a.row_dot(i, x))
                    };
                    if qp.at.row(j).all(holds) {
                        return false;
                    }
                }
                x[j] = old;
            }
            true
        };
        self.free_binaries().filter(|j| stays_fractional(j)).collect()
    }
}
