//! Branch and bound: best bound first, with plunges.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::pseudocost::{Pseudocosts, score};
use super::worker::{Fixing, Relaxed, Worker};
use super::{RESTART_SHARE, Search};
use crate::ipm::Outcome;

/// How many binaries without a history a node may try before it branches.
const TRIALS: usize = 4;
/// How many numbers the open nodes may keep as warm starts. Later nodes keep their `x` alone.
const WARM_START_BUDGET: usize = 8_000_000;
/// The search gives up, with the bound that it has, when the open nodes hold this many numbers.
const MEMORY_BUDGET: usize = 60_000_000;

struct Node {
    fixings: Vec<Fixing>,
    relaxed: Relaxed,
    /// The value of each of the relaxation's fractional binaries.
    values: Vec<f64>,
}

impl Node {
    fn size(&self) -> usize {
        let point = &self.relaxed.point;
        30 + self.fixings.len() + 2 * self.values.len() + point.x.len() + point.y.len()
    }
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.relaxed.bound.total_cmp(&self.relaxed.bound)
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

impl Search<'_> {
    /// Returns the bound that the tree proves.
    pub(super) fn branch_and_bound(&mut self, worker: Worker, root: Relaxed) -> f64 {
        let (qp, base) = (worker.qp, worker.domain.mark());
        let mut workers = [worker.clone(), worker];
        let mut pseudocosts = Pseudocosts::new(qp);
        let mut budget = super::heuristics::NeighbourhoodBudget::new(self.context.effort);
        let (mut open, mut held) = (BinaryHeap::<Node>::new(), 0);
        let mut next = self.admit(&mut workers[0], Vec::new(), root.clone());
        let (mut considered, first_node) = (f64::INFINITY, self.context.effort.nodes.get());
        loop {
            let popped = || open.pop().inspect(|node| held -= node.size());
            let Some(mut node) = next.take().or_else(popped) else {
                return self.incumbent.pruned_bound;
            };
            let least = open
                .peek()
                .map_or(f64::INFINITY, |best| best.relaxed.bound)
                .min(node.relaxed.bound);
            self.incumbent.raise_bound(least);
            if self.is_over() || held > MEMORY_BUDGET {
                self.context.effort.out_of_memory.update(|full| full || held > MEMORY_BUDGET);
                return least.min(self.incumbent.pruned_bound);
            }
            workers[0].domain.undo(base);
            if node.relaxed.point.x.is_empty() {
                node.relaxed.point = root.point.clone();
            }
            self.try_neighbourhoods(&mut budget, &workers[0], &node.relaxed);
            if self.incumbent.value < considered
                && self.context.effort.nodes.get() < first_node + 400
            {
                considered = self.incumbent.value;
                if let Some(bound) = self.restart(&mut workers[0], &root) {
                    return bound.max(least).min(self.incumbent.pruned_bound);
                }
                workers[0].domain.undo(base);
            }
            if node.relaxed.bound >= self.incumbent.threshold() {
                self.incumbent.prune(node.relaxed.bound);
                continue;
            }
            let mut children = self.branch(&mut workers, &node, &mut pseudocosts);
            children.sort();
            // Stay in this part of the tree while its bound is not far from the best.
            let plunge_limit = least + 0.4 * (self.incumbent.threshold() - least);
            next = children.pop_if(|child| child.relaxed.bound <= plunge_limit);
            for mut child in children {
                if held > WARM_START_BUDGET {
                    child.relaxed.point = Relaxed::infeasible().point;
                }
                held += child.size();
                open.push(child);
            }
        }
    }

    /// Starts afresh on a smaller problem, if the root's reduced costs now fix enough binaries.
    fn restart(&mut self, worker: &mut Worker, root: &Relaxed) -> Option<f64> {
        let (qp, free) = (worker.qp, worker.free_binaries().count());
        let fixings = self.fix_by_reduced_cost(root);
        if worker.fix(fixings).is_err() {
            return Some(f64::INFINITY);
        }
        if worker.free_binaries().count() as f64 >= (1.0 - RESTART_SHARE) * free as f64 || free < 30
        {
            return None;
        }
        let (mut lower, mut upper) = (qp.lower.clone(), qp.upper.clone());
        worker.domain.relaxation_bounds(&mut lower, &mut upper);
        Some(self.search_part(qp, (&lower, &upper), None))
    }

    /// The fixings whose opposite cannot improve on the incumbent. Those opposites are pruned.
    fn fix_by_reduced_cost(&mut self, relaxed: &Relaxed) -> Vec<Fixing> {
        let threshold = self.incumbent.threshold();
        let decided = relaxed.reduced_cost_bounds.iter().filter(|entry| entry.1 >= threshold);
        decided.inspect(|entry| self.incumbent.prune(entry.1)).map(|entry| entry.0).collect()
    }

    /// Turns a solved relaxation into an open node, unless it is closed. The worker's domain must
    /// be the node's.
    fn admit(
        &mut self,
        worker: &mut Worker,
        mut fixings: Vec<Fixing>,
        mut relaxed: Relaxed,
    ) -> Option<Node> {
        if relaxed.bound < self.incumbent.threshold() && relaxed.fractional.is_empty() {
            let leaf = self.round(worker, &relaxed.point);
            let distance = |j: usize| (relaxed.point.x[j] - 0.5).abs();
            // What rounding hid, or the solve's loose tolerance, may be all that is left to close.
            match worker.free_binaries().min_by(|&a, &b| distance(a).total_cmp(&distance(b))) {
                Some(j) => relaxed.fractional.push(j),
                None => relaxed.bound = relaxed.bound.max(leaf),
            }
        }
        if relaxed.bound >= self.incumbent.threshold() || relaxed.fractional.is_empty() {
            self.incumbent.prune(relaxed.bound);
            return None;
        }
        fixings.extend(self.fix_by_reduced_cost(&relaxed));
        relaxed.reduced_cost_bounds = Vec::new();
        let values = relaxed.fractional.iter().map(|&j| relaxed.point.x[j]).collect();
        Some(Node { fixings, relaxed, values })
    }

    /// Picks a binary, and returns the children that stay open.
    fn branch(
        &mut self,
        workers: &mut [Worker; 2],
        node: &Node,
        pseudocosts: &mut Pseudocosts,
    ) -> Vec<Node> {
        if workers[0].fix(node.fixings.iter().copied()).is_err() {
            return Vec::new();
        }
        let mark = workers[0].domain.mark();
        let mut candidates: Vec<(usize, f64)> =
            node.relaxed.fractional.iter().copied().zip(node.values.iter().copied()).collect();
        let rank = |&(j, value): &(usize, f64)| pseudocosts.estimate(j, value);
        candidates.sort_by(|a, b| rank(b).total_cmp(&rank(a)));

        let node_goal = self.incumbent.node_goal();
        let open = node_goal.threshold - node.relaxed.bound;
        let mut best: Option<(f64, usize, [Relaxed; 2])> = None;
        let trials = if self.is_brief() { 1 } else { TRIALS };
        for &(j, value) in candidates.iter().take(trials) {
            let known = pseudocosts.is_known(j);
            if known && best.as_ref().is_some_and(|best| best.0 >= pseudocosts.estimate(j, value)) {
                break;
            }
            let children = self.solve_children(workers, j, &node.relaxed);
            self.context.effort.nodes.update(|nodes| nodes + 2);
            let usual = 1e-3 * node.relaxed.bound.abs().max(1.0);
            let gains = children.each_ref().map(|child| match child.bound - node.relaxed.bound {
                gain if gain.is_finite() => gain.min(open),
                _ => open.min(usual),
            });
            pseudocosts.record(j, value, gains);
            let closes = children.iter().any(|child| child.bound >= node_goal.threshold);
            let stalls = children.iter().any(|child| child.outcome == Outcome::Interrupted);
            if closes || best.as_ref().is_none_or(|best| score(gains) > best.0) {
                best = Some((score(gains), j, children));
            }
            if closes || stalls || known {
                break;
            }
        }
        let first = &mut workers[0];
        let Some((_, j, children)) = best else { return Vec::new() };
        let admit = |(relaxed, one): (Relaxed, bool)| {
            first.domain.undo(mark);
            let fixing = (j as u32, one);
            // Only a node with nothing fractional left needs its own domain again.
            if relaxed.fractional.is_empty() && relaxed.bound.is_finite() {
                first.fix([fixing]).ok()?;
            }
            self.admit(first, [&node.fixings[..], &[fixing]].concat(), relaxed)
        };
        children.into_iter().zip([false, true]).filter_map(admit).collect()
    }
}
