//! Expands one node on the core's form: decides states by their regrets, adds cuts, and branches.

use std::sync::Arc;

use rayon::prelude::*;

use super::core::{Core, Form};
use crate::lp::Limits;
use crate::prove::tree::count::{Fraction, Groups};
use crate::prove::tree::expand::Expansion;
use crate::prove::tree::master::{Goal, Open};
use crate::prove::tree::pseudocost::{Observation, Pseudocosts, score};
use crate::prove::tree::row::CommitmentRow;

const CUT_ROUNDS: usize = 2;
/// The counts that are tried, and the pivots of each side of a trial. The root has twice as many counts.
const CANDIDATES: f64 = 5.0;
const TRIAL_PIVOTS: usize = 60;

pub(in crate::prove::tree) fn expand(
    form: &Form,
    groups: &Groups,
    pseudocosts: &Pseudocosts,
    mut open: Open,
    goal: Goal,
) -> Expansion {
    let (closed, work) = open.node.decide_states(form.setting, goal.target);
    let mut expansion = Expansion { closed, work, ..Expansion::default() };
    let mut core = Core::new(form, open);
    core.solve(goal.limits());
    core.cut(goal, CUT_ROUNDS);
    expansion.wanted = core.prove(goal);
    let effort = 1.0 + 1.0 / (1.0 + core.node.depth() as f64);
    let (mix, wanted) = (core.mix(), (CANDIDATES * effort) as usize);
    let candidates = pseudocosts.candidates(form.setting, groups, &mix, goal.least_rise, wanted);
    expansion.work += core.take_work();
    if core.node.bound >= goal.target {
        expansion.closed = closed.min(core.node.bound);
    } else if !expansion.wanted.is_empty() || goal.control.is_over() {
        expansion.children.push(core.store());
    } else if candidates.is_empty() || core.value >= goal.limits().cutoff {
        expansion.leaf = Some((core.store(), core.point()));
    } else {
        for mut child in branch(core, groups, candidates, goal, &mut expansion) {
            expansion.wanted.extend(child.prove(goal));
            expansion.work += child.take_work();
            match child.node.bound < goal.target {
                true => expansion.children.push(child.store()),
                false => expansion.closed = expansion.closed.min(child.node.bound),
            }
        }
    }
    expansion
}

/// Tries each count for some pivots, and solves the two children of the best.
fn branch<'a>(
    mut parent: Core<'a>,
    groups: &Groups,
    candidates: Vec<Fraction>,
    goal: Goal,
    expansion: &mut Expansion,
) -> [Core<'a>; 2] {
    // The counts join as rows without limits, so that all trials share one set of factors.
    let first = parent.node.rows.len();
    for fraction in &candidates {
        let (terms, lower, upper) =
            (groups.terms(&fraction.count), f64::NEG_INFINITY, f64::INFINITY);
        parent.add_row(Arc::new(CommitmentRow { terms, lower, upper, is_cut: true }));
    }
    let base = parent.solve(goal.limits());
    let trial = |(k, fraction): (usize, Fraction)| {
        let value = fraction.value;
        let children =
            [(f64::NEG_INFINITY, value.floor()), (value.ceil(), f64::INFINITY)].map(|bounds| {
                let mut child = parent.fork();
                child.limit_row(first + k, bounds);
                child.solve(Limits { pivots: TRIAL_PIVOTS, ..goal.limits() });
                child
            });
        let rises = [0, 1].map(|side| (children[side].value.min(goal.target) - base).max(0.0));
        (Observation { fraction, rises }, children)
    };
    let trials: Vec<_> =
        candidates.into_par_iter().enumerate().with_max_len(1).map(trial).collect();
    let mut best: Option<(f64, [Core; 2])> = None;
    for (seen, mut children) in trials {
        expansion.work += children.iter_mut().map(Core::take_work).sum::<f64>();
        let score = score(seen.rises, goal.least_rise);
        if best.as_ref().is_none_or(|best| score > best.0) {
            best = Some((score, children));
        }
        expansion.observations.push(seen);
    }
    let (_, [mut down, mut up]) = best.expect("there is a candidate");
    rayon::join(|| down.solve(goal.limits()), || up.solve(goal.limits()));
    [down, up]
}
