//! Solves the relaxation of one node after another.

use super::incumbent::NodeGoal;
use crate::domain::Domain;
use crate::domain::Infeasible;
use crate::extended::{self, WORK_TO_CONFIRM};
use crate::ipm::{Goal, Ipm, Outcome, WarmStart};
use crate::qp::Qp;
use crate::tolerance::{INTEGRALITY, NODE_FEASIBILITY};
use crate::watch::Watch;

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
    /// Whether every relaxation is solved in extended precision.
    extended: bool,
    /// Whether some bound has taken a small reduced cost for 0.
    pub(super) rests_on_tolerance: bool,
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
    pub(super) reduced_cost_bounds: Vec<(Fixing, f64)>,
}

impl Relaxed {
    pub(super) fn infeasible() -> Self {
        let point = WarmStart { x: Vec::new(), y: Vec::new() };
        let (fractional, reduced_cost_bounds) = (Vec::new(), Vec::new());
        Self {
            outcome: Outcome::Infeasible,
            bound: f64::INFINITY,
            point,
            fractional,
            reduced_cost_bounds,
        }
    }
}

impl<'a> Worker<'a> {
    pub(super) fn new(qp: &'a Qp, extended: bool) -> Self {
        Self {
            qp,
            ipm: Ipm::new(qp),
            domain: Domain::new(qp, &qp.lower, &qp.upper),
            extended,
            rests_on_tolerance: false,
        }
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
        let outcome = self.ipm.solve(goal, start.map(|start| (start, WARM_MU)), watch);
        // Branching cures neither a false ray nor the lack of any bound.
        let is_lost = outcome == Outcome::Stalled && self.ipm.bound == f64::NEG_INFINITY;
        if !(self.extended || is_lost || outcome == Outcome::Ray) {
            let implied = (&self.domain.lower[..], &self.domain.upper[..]);
            self.rests_on_tolerance |= self.ipm.rests_on_tolerance(outcome, implied);
            return outcome;
        }
        let bounds = (&self.ipm.lower[..], &self.ipm.upper[..]);
        extended::solve(self.qp, bounds, *goal, WORK_TO_CONFIRM, watch).map_or(outcome, |solved| {
            self.ipm.adopt(&solved);
            solved.outcome
        })
    }

    /// Solves within the domain, just accurately enough to close the node or branch on it.
    pub(super) fn relax(
        &mut self,
        node_goal: NodeGoal,
        parent: Option<&Relaxed>,
        watch: &Watch,
    ) -> Relaxed {
        let known = parent.map_or(f64::NEG_INFINITY, |parent| parent.bound);
        let open = Some(node_goal.threshold - known).filter(|open| open.is_finite());
        let enough = node_goal.absolute_gap.max(OPEN_SHARE * open.unwrap_or(0.0));
        let goal = Goal {
            cutoff: node_goal.threshold,
            feasibility: NODE_FEASIBILITY,
            ..Goal::new(node_goal.gap, enough)
        };
        let outcome = self.solve(&goal, parent.map(|parent| &parent.point), watch);
        self.read(outcome, known)
    }

    /// The relaxation that was just solved, whose bound is at least `known`.
    pub(super) fn read(&self, outcome: Outcome, known: f64) -> Relaxed {
        if outcome == Outcome::Infeasible {
            return Relaxed::infeasible();
        }
        let mut point = WarmStart { x: self.ipm.clamped_x(), y: self.ipm.y.clone() };
        let fractional = self.round_free_of_cost(&mut point.x);
        // Reduced costs belong with the bound of the same iterate.
        let with_opposite_bound = |j: usize| {
            let reduced = self.ipm.reduced[j];
            ((j as u32, reduced < 0.0), self.ipm.now.bound + reduced.abs())
        };
        let bound = self.ipm.bound.max(known);
        let reduced_cost_bounds =
            self.free_binaries().map(with_opposite_bound).filter(|entry| entry.1 > bound).collect();
        Relaxed { outcome, bound, point, fractional, reduced_cost_bounds }
    }

    /// Rounds the fractional binaries that cost nothing and break no row, and returns the others.
    ///
    /// An interior-point solution lies in the middle of the optimal face, so it leaves such
    /// variables fractional where a vertex would not.
    fn round_free_of_cost(&self, x: &mut [f64]) -> Vec<usize> {
        let (qp, n) = (self.qp, self.qp.n());
        let mut stays_fractional = |&j: &usize| {
            let (old, near) = (x[j], x[j].round());
            if (old - near).abs() <= INTEGRALITY {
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
