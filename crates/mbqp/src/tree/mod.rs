//! The search for the best binary point of a convex problem, and the proof that it is best.
//!
//! The root is relaxed, smoothed, rounded and cut; branch and bound does the rest. A neighbourhood
//! or a restart is the same search on a smaller problem.

mod branch;
mod cuts;
mod heuristics;
mod incumbent;
mod pseudocost;
mod tabu;
#[cfg(test)]
mod tests;
mod worker;

use std::cell::Cell;

use crate::Settings;
use crate::ipm::{Outcome, WarmStart};
use crate::presolve::presolve;
use crate::qp::Qp;
use crate::scaling::Scaling;
use crate::watch::Watch;
use incumbent::Incumbent;
use worker::{Relaxed, Worker};

/// Starting afresh pays once this share of the binaries is fixed.
const RESTART_SHARE: f64 = 0.3;
const CUT_ROUNDS: usize = 12;
const BRIEF_NODES: usize = 300;

/// When a search stops, in the units of its problem.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) gap: f64,
    pub(crate) absolute_gap: f64,
    pub(crate) tolerance: f64,
    /// Points at or above this are of no interest.
    pub(crate) cutoff: f64,
    pub(crate) nodes: usize,
    pub(crate) seed: u64,
    pub(crate) smooth: bool,
    pub(crate) rescue: bool,
    /// Whether every relaxation is solved in extended precision.
    pub(crate) extended: bool,
}

impl Limits {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            gap: settings.gap,
            absolute_gap: settings.absolute_gap,
            tolerance: settings.tolerance,
            cutoff: settings.cutoff.unwrap_or(f64::INFINITY),
            nodes: settings.node_limit.unwrap_or(usize::MAX),
            seed: settings.seed,
            smooth: settings.continuation,
            rescue: settings.rescue,
            extended: false,
        }
    }
}

/// News from a search, in the units of its problem.
pub(crate) enum News<'a> {
    Point(&'a [f64], f64),
    Smoothed(&'a [f64]),
    Bound(f64),
}

/// The work done by all searches of one solve.
#[derive(Default)]
pub(crate) struct Effort {
    pub(crate) nodes: Cell<usize>,
    pub(crate) iterations: Cell<usize>,
    /// Whether a tree gave up because its open nodes filled their memory.
    pub(crate) out_of_memory: Cell<bool>,
    /// Whether some bound has taken a small reduced cost for 0.
    pub(crate) rests_on_tolerance: Cell<bool>,
}

/// What all searches of one solve share.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) watch: &'a Watch<'a>,
    pub(crate) effort: &'a Effort,
}

/// The relaxation's objective falls without end.
pub(crate) struct Ray;

/// Searches within these bounds, reporting each better point, and returns a lower bound.
pub(crate) fn search(
    qp: &Qp,
    (lower, upper): (&[f64], &[f64]),
    limits: Limits,
    context: Context,
    report: &mut dyn FnMut(News),
) -> Result<f64, Ray> {
    let Ok((mut small, reduction)) = presolve(qp, lower, upper, true) else {
        return Ok(f64::INFINITY);
    };
    let scaling = Scaling::apply(&mut small);
    let scale = scaling.objective;
    let mut pass_on = |news: News| match news {
        News::Point(x, value) => {
            report(News::Point(&reduction.restore(&scaling.restore(x)), value / scale))
        }
        News::Smoothed(x) => report(News::Smoothed(&reduction.restore(&scaling.restore(x)))),
        News::Bound(bound) => report(News::Bound(bound / scale)),
    };
    let limits = Limits {
        absolute_gap: limits.absolute_gap * scale,
        cutoff: limits.cutoff * scale,
        ..limits
    };
    let mut search = Search {
        incumbent: Incumbent::new(limits, &mut pass_on),
        random: fastrand::Rng::with_seed(limits.seed),
        last_node: context.effort.nodes.get().saturating_add(limits.nodes),
        limits,
        context,
    };
    Ok(search.run(small)? / scale)
}

struct Search<'a> {
    incumbent: Incumbent<'a>,
    random: fastrand::Rng,
    limits: Limits,
    /// The count of nodes at which this search stops.
    last_node: usize,
    context: Context<'a>,
}

impl Search<'_> {
    fn is_over(&self) -> bool {
        self.context.watch.is_over() || self.context.effort.nodes.get() >= self.last_node
    }

    /// Whether the search is too short for strong branching or neighbourhoods to pay.
    fn is_brief(&self) -> bool {
        self.limits.nodes <= BRIEF_NODES
    }

    /// Whether nothing is left to gain above this bound.
    fn is_closed(&self, bound: f64) -> bool {
        bound >= self.incumbent.threshold() || self.context.watch.is_over()
    }

    fn run(&mut self, mut qp: Qp) -> Result<f64, Ray> {
        let mut worker = Worker::new(&qp, self.limits.extended);
        if worker.domain.propagate_all().is_err() {
            return Ok(f64::INFINITY);
        }
        let fresh = self.limits.cutoff.is_infinite();
        let centred =
            (fresh && self.limits.smooth).then(|| self.smooth_and_round(&mut worker)).flatten();
        if let Some(centred) = centred
            .as_ref()
            .filter(|centred| self.limits.nodes == 0 || self.is_closed(centred.bound))
        {
            return Ok(centred.bound);
        }
        let mut root = self.solve(&mut worker, centred.as_ref());
        match root.outcome {
            Outcome::Ray => return Err(Ray),
            Outcome::Infeasible | Outcome::CutOff | Outcome::Interrupted => return Ok(root.bound),
            Outcome::Solved | Outcome::Stalled => self.incumbent.raise_bound(root.bound),
        }
        if self.limits.nodes == 0 || root.fractional.is_empty() {
            self.round(&mut worker, &root.point);
        }
        if self.limits.nodes == 0 || self.is_closed(root.bound) {
            return Ok(root.bound);
        }
        let mut workers = [worker.clone(), worker];
        if fresh {
            self.dive(&mut workers, &root);
            if let Some(x) =
                self.incumbent.x.as_ref().and_then(|x| tabu::walk(&qp, x, &mut self.random))
            {
                self.incumbent.offer(&x, qp.objective(&x));
            }
        }
        drop(workers);
        self.add_cuts(&mut qp, &mut root);
        if self.is_closed(root.bound) {
            return Ok(root.bound);
        }
        let mut worker = Worker::new(&qp, self.limits.extended);
        if worker.domain.propagate_all().is_err() {
            return Ok(f64::INFINITY);
        }
        Ok(self.branch_and_bound(worker, root).max(self.incumbent.bound))
    }

    /// Solves the worker's current relaxation as accurately as the search needs.
    fn solve(&self, worker: &mut Worker, parent: Option<&Relaxed>) -> Relaxed {
        let relaxed = worker.relax(self.incumbent.node_goal(), parent, self.context.watch);
        self.count(worker);
        relaxed
    }

    /// Solves the first worker's node with a binary at 0 and at 1, on two threads if there are two.
    fn solve_children(
        &self,
        [first, second]: &mut [Worker; 2],
        j: usize,
        parent: &Relaxed,
    ) -> [Relaxed; 2] {
        let (node_goal, watch) = (self.incumbent.node_goal(), self.context.watch);
        second.domain.copy_bounds(&first.domain);
        let child = |worker: &mut Worker, one: bool| {
            let mark = worker.domain.mark();
            let relaxed = match worker.fix([(j as u32, one)]) {
                Ok(()) => worker.relax(node_goal, Some(parent), watch),
                Err(_) => Relaxed::infeasible(),
            };
            worker.domain.undo(mark);
            relaxed
        };
        let children = rayon::join(|| child(first, false), || child(second, true));
        self.count(first);
        self.count(second);
        children.into()
    }

    fn count(&self, worker: &mut Worker) {
        let iterations = &self.context.effort.iterations;
        iterations.set(iterations.get() + std::mem::take(&mut worker.ipm.iterations));
        self.context.effort.rests_on_tolerance.update(|rests| rests || worker.rests_on_tolerance);
    }

    /// Adds rounds of cuts while they raise the bound, and keeps those that bind.
    fn add_cuts(&mut self, qp: &mut Qp, root: &mut Relaxed) {
        let (plain, first_bound) = (qp.clone(), root.bound);
        let separator = cuts::Separator::new(&plain);
        let mut kept = Vec::new();
        for round in 0..if self.is_brief() { CUT_ROUNDS / 4 } else { CUT_ROUNDS } {
            let fresh = separator.separate(qp, &root.point.x);
            if fresh.is_empty() || self.is_closed(root.bound) {
                break;
            }
            qp.add_rows(&fresh);
            kept.extend(fresh);
            let before = root.bound;
            *root = self.solve(&mut Worker::new(qp, self.limits.extended), Some(root));
            self.incumbent.raise_bound(root.bound);
            if root.outcome == Outcome::Infeasible {
                break;
            }
            let WarmStart { x, y } = &mut root.point;
            let binds = |cut: &crate::qp::Row| {
                cut.terms.iter().map(|&(j, a)| a * x[j]).sum::<f64>() > cut.limit - 1e-2
            };
            let duals = y.split_off(plain.m());
            y.extend(kept.iter().zip(duals).filter(|(cut, _)| binds(cut)).map(|pair| pair.1));
            kept.retain(binds);
            qp.clone_from(&plain);
            qp.add_rows(&kept);
            let open = self.incumbent.threshold() - first_bound;
            let worthwhile =
                if open.is_finite() { 0.02 * open } else { 0.05 * (before - first_bound) };
            if round > 0 && root.bound - before <= worthwhile {
                break;
            }
        }
    }

    /// Searches within these bounds as a problem of its own, and returns its bound.
    fn search_part(&mut self, qp: &Qp, bounds: (&[f64], &[f64]), nodes: Option<usize>) -> f64 {
        let left = self.last_node.saturating_sub(self.context.effort.nodes.get());
        let limits = Limits {
            cutoff: self.incumbent.value,
            nodes: nodes.map_or(left, |nodes| nodes.min(left)),
            seed: self.random.u64(..),
            ..self.limits
        };
        let incumbent = &mut self.incumbent;
        let mut report = |news: News| match news {
            News::Point(x, value) => incumbent.offer(x, value),
            News::Bound(bound) if nodes.is_none() => incumbent.raise_bound(bound),
            _ => {}
        };
        search(qp, bounds, limits, self.context, &mut report).unwrap_or(f64::NEG_INFINITY)
    }
}
