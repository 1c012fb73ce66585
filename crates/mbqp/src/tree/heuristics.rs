//! Ways to a good point that prove nothing: smoothing, rounding, diving and neighbourhoods.

use super::worker::{Relaxed, Worker};
use super::{Effort, Search};
use crate::ipm::{Goal, Outcome, WarmStart};

/// The continuation starts at this relative gap: nearer the optimum, its steps collapse.
const CENTRED_GAP: f64 = 1e-2;
const MOST_DIVE_STEPS: usize = 200;
const NEIGHBOURHOOD_NODES: usize = 100;

/// Keeps neighbourhood search to its share of the work, which grows with its success.
pub(super) struct NeighbourhoodBudget {
    /// The count of iterations at which the next neighbourhood is due.
    due: usize,
    tries: usize,
    failures: usize,
    /// The share of the binaries that a neighbourhood leaves free.
    share: f64,
}

impl NeighbourhoodBudget {
    pub(super) fn new(effort: &Effort) -> Self {
        Self { due: effort.iterations.get() + 300, tries: 0, failures: 0, share: 0.3 }
    }
}

impl Search<'_> {
    /// Runs the penalty continuation from a centred point, then rounds, fixes and re-solves.
    /// Returns the centred point, if one was reached.
    pub(super) fn smooth_and_round(&mut self, worker: &mut Worker) -> Option<Relaxed> {
        let (qp, watch) = (worker.qp, self.context.watch);
        // The objective may be mostly a constant, so the gap is measured on the binaries' costs.
        let cost_scale: f64 = qp.binaries().map(|j| qp.cost_scale(j)).sum();
        let goal = Goal { feasibility: 1e-3, ..Goal::new(0.0, CENTRED_GAP * cost_scale.max(1.0)) };
        let outcome = worker.solve(&goal, None, watch);
        let centred = (outcome == Outcome::Solved).then(|| worker.read(outcome, f64::NEG_INFINITY));
        if centred.is_some() && worker.ipm.smooth(&mut self.random, watch) == Outcome::Solved {
            let point = worker.ipm.warm_start();
            self.incumbent.report_smoothed(&point.x);
            self.round(worker, &point);
        }
        self.count(worker);
        centred
    }

    /// Fixes every binary near its value at the point, solves the QP that remains, and offers the
    /// result. Returns that QP's bound.
    ///
    /// The surest values go first, and the rows decide what they leave no choice about.
    pub(super) fn round(&mut self, worker: &mut Worker, point: &WarmStart) -> f64 {
        let mark = worker.domain.mark();
        let mut order: Vec<usize> = worker.free_binaries().collect();
        let fractionality = |j: usize| point.x[j].min(1.0 - point.x[j]).max(1e-3);
        order.sort_by(|&a, &b| fractionality(a).total_cmp(&fractionality(b)));
        let domain = &mut worker.domain;
        let mut fix =
            |j: usize, one: bool| domain.try_fix(j, one).or_else(|_| domain.try_fix(j, !one));
        let mut bound = f64::NEG_INFINITY;
        if order.into_iter().try_for_each(|j| fix(j, point.x[j] > 0.5)).is_ok() {
            let exact = Goal::new(self.limits.tolerance, self.incumbent.node_goal().absolute_gap);
            let goal = Goal { cutoff: self.incumbent.value, ..exact };
            let outcome = worker.solve(&goal, Some(point), self.context.watch);
            bound = if outcome == Outcome::Infeasible { f64::INFINITY } else { worker.ipm.bound };
            if outcome == Outcome::Solved {
                let x = worker.ipm.clamped_x();
                self.incumbent.offer(&x, worker.qp.objective(&x));
            }
            self.count(worker);
        }
        worker.domain.undo(mark);
        bound
    }

    /// Settles the fractional binaries from the costliest down, each the way that costs less, so
    /// that small ones are left to make up for large ones.
    pub(super) fn dive(&mut self, workers: &mut [Worker; 2], start: &Relaxed) {
        let (qp, base) = (workers[0].qp, workers[0].domain.mark());
        let mut relaxed = start.clone();
        for step in 0..MOST_DIVE_STEPS {
            if relaxed.fractional.is_empty() {
                break;
            }
            let x = &relaxed.point.x;
            let fractionality = |j: usize| x[j].min(1.0 - x[j]);
            let cost_scale = |j: usize| qp.cost_scale(j) * fractionality(j).sqrt();
            let mut order = relaxed.fractional.clone();
            order.sort_by(|&a, &b| cost_scale(b).total_cmp(&cost_scale(a)));
            // Binaries that are nearly 1 go along without a solve of their own, and more so in a long dive.
            let sure = 0.9 - 0.005 * step as f64;
            let mark = workers[0].domain.mark();
            let along = order[1..].iter().filter(|&&j| x[j] > sure.max(0.5));
            let along = along.filter(|&&j| workers[0].domain.try_fix(j, true).is_ok()).count();
            let mut children = self.solve_children(workers, order[0], &relaxed);
            if along > 0 && children.iter().all(|child| self.is_closed(child.bound)) {
                workers[0].domain.undo(mark);
                children = self.solve_children(workers, order[0], &relaxed);
            }
            let one = children[1].bound <= children[0].bound;
            let [down, up] = children;
            relaxed = if one { up } else { down };
            if self.is_closed(relaxed.bound) || workers[0].domain.try_fix(order[0], one).is_err() {
                break;
            }
        }
        if !self.is_closed(relaxed.bound) {
            self.round(&mut workers[0], &relaxed.point);
        }
        workers[0].domain.undo(base);
    }

    /// Searches near the incumbent, if that is due.
    ///
    /// It frees, by turns, the binaries on which the node disagrees with the incumbent, and those
    /// that share rows or products with a random one.
    pub(super) fn try_neighbourhoods(
        &mut self,
        budget: &mut NeighbourhoodBudget,
        worker: &Worker,
        node: &Relaxed,
    ) {
        let (qp, effort) = (worker.qp, self.context.effort);
        let binaries: Vec<usize> = worker.free_binaries().collect();
        let began = (effort.iterations.get(), effort.nodes.get(), self.incumbent.value);
        if self.is_brief() || began.0 < budget.due || binaries.len() < 30 {
            return;
        }
        let centre = self.incumbent.x.as_ref().unwrap_or(&node.point.x);
        let mut free: Vec<bool> = centre.iter().map(|x| x.min(1.0 - x) > 0.01).collect();
        if budget.tries.is_multiple_of(2) || self.incumbent.x.is_none() {
            binaries.iter().for_each(|&j| free[j] |= (centre[j] - node.point.x[j]).abs() > 0.1);
        } else {
            let wanted = (budget.share * binaries.len() as f64) as usize;
            free = nearby(worker, &binaries, wanted, &mut self.random);
        }
        let (mut lower, mut upper) = (qp.lower.clone(), qp.upper.clone());
        for j in qp.binaries().filter(|&j| !free[j]) {
            (lower[j], upper[j]) = (centre[j].round(), centre[j].round());
        }
        if binaries.iter().filter(|&&j| free[j]).count() * 4 <= 3 * binaries.len() {
            self.search_part(qp, (&lower, &upper), Some(NEIGHBOURHOOD_NODES));
        }
        if !budget.tries.is_multiple_of(2) {
            let finished = effort.nodes.get() - began.1 < NEIGHBOURHOOD_NODES;
            budget.share = (budget.share * if finished { 1.2 } else { 0.85 }).min(0.7);
        }
        budget.tries += 1;
        budget.failures = if self.incumbent.value < began.2 { 0 } else { budget.failures + 1 };
        let spent = effort.iterations.get() - began.0 + 50;
        budget.due = effort.iterations.get() + spent * budget.failures.min(20) / 3;
    }
}

/// Marks about `wanted` binaries, spreading from random ones along rows and products.
fn nearby(
    worker: &Worker,
    binaries: &[usize],
    wanted: usize,
    random: &mut fastrand::Rng,
) -> Vec<bool> {
    let qp = worker.qp;
    let (mut reached, mut row_used) = (vec![false; qp.n()], vec![false; qp.m()]);
    let (mut frontier, mut found) = (Vec::new(), 0);
    while found < wanted {
        if frontier.is_empty() {
            frontier.push(binaries[random.usize(..binaries.len())]);
        }
        let j = frontier.swap_remove(random.usize(..frontier.len()));
        if !std::mem::replace(&mut reached[j], true) {
            found += usize::from(qp.binary[j]);
            frontier.extend(qp.q.row(j).map(|entry| entry.0));
            for (i, _) in
                qp.at.row(j).filter(|entry| !std::mem::replace(&mut row_used[entry.0], true))
            {
                frontier.extend(qp.a.row(i).map(|entry| entry.0));
            }
        }
    }
    reached
}
