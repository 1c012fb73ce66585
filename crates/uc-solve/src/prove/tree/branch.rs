//! Chooses the count to branch on. Pseudocosts name the candidates, and strong branching tries them
//! in stages: each stage spends more on fewer, and the last solves the two children.

use rayon::prelude::*;

use super::count::{Fraction, Groups};
use super::master::{Goal, Master};
use super::pseudocost::{CLEAR, Observation, Pseudocosts, score};
use super::row::CommitmentRow;
use crate::engine::Work;

/// The candidates of the first stage, and of the second. The root has twice as many.
const CANDIDATES: (f64, f64) = (8.0, 3.0);
/// The rounds of column generation in each stage. The first only solves the master again.
const STAGE_ROUNDS: [usize; 3] = [0, 2, 40];
/// A rise counts up to this many times what would close the child.
const MOST_RISE: f64 = 1.2;
/// So many trials are begun at a time, since each holds two copies of the master.
const AT_A_TIME: usize = 4;

pub(super) struct Branching<'a> {
    pub(super) children: [Master<'a>; 2],
    pub(super) observations: Vec<Observation>,
    pub(super) work: Work,
}

/// A count's two children, part solved.
struct Trial<'a> {
    seen: Observation,
    children: [Master<'a>; 2],
}

impl<'a> Trial<'a> {
    /// Each new row's box lets its dual raise the bound by `most_rise`.
    fn new(parent: &Master<'a>, groups: &Groups, fraction: Fraction, most_rise: f64) -> Self {
        let (terms, value) = (groups.terms(&fraction.count), fraction.value);
        let bounds = [(f64::NEG_INFINITY, value.floor()), (value.ceil(), f64::INFINITY)];
        let children = [0, 1].map(|side| {
            let (mut child, (lower, upper)) = (parent.fork(), bounds[side]);
            let row = CommitmentRow { terms: terms.clone(), lower, upper, is_cut: false };
            child.add_row(row, most_rise / fraction.distances()[side].max(CLEAR));
            child
        });
        Self { seen: Observation { fraction, rises: [0.0; 2] }, children }
    }

    fn work(&self) -> Work {
        self.children.iter().map(Master::work).sum()
    }
}

/// `None` if every count is whole.
pub(super) fn branch<'a>(
    parent: &Master<'a>,
    groups: &Groups,
    pseudocosts: &Pseudocosts,
    goal: Goal,
) -> Option<Branching<'a>> {
    let base = parent.value().min(goal.target).max(parent.node.bound);
    let most_rise = MOST_RISE * (goal.target - base).max(goal.least_rise);
    let effort = 1.0 + 1.0 / (1.0 + parent.node.depth() as f64);
    let advance = |mut trial: Trial<'a>, rounds: usize| {
        let rise = |child: &mut Master| (child.raise(goal, rounds) - base).clamp(0.0, most_rise);
        let [down, up] = &mut trial.children;
        trial.seen.rises = rayon::join(|| rise(down), || rise(up)).into();
        trial
    };
    let (mut trials, mut observations, mut work) = (Vec::new(), Vec::new(), 0.0);
    let mut keep_best = |trials: &mut Vec<Trial>, count: usize| {
        let score = |trial: &Trial| score(trial.seen.rises, goal.least_rise);
        trials.sort_by(|a, b| score(b).total_cmp(&score(a)));
        for trial in trials.split_off(count.min(trials.len())) {
            work += trial.work();
            observations.push(trial.seen);
        }
    };
    let wanted = (CANDIDATES.0 * effort) as usize;
    for some in pseudocosts
        .candidates(parent.setting, groups, &parent.mix(), goal.least_rise, wanted)
        .chunks(AT_A_TIME)
    {
        let begin = |fraction: &Fraction| Trial::new(parent, groups, fraction.clone(), most_rise);
        let begun = some.par_iter().with_max_len(1).map(begin);
        trials.par_extend(begun.map(|trial| advance(trial, STAGE_ROUNDS[0])));
        keep_best(&mut trials, (CANDIDATES.1 * effort) as usize);
    }
    let second = trials.into_par_iter().with_max_len(1);
    let mut trials = second.map(|trial| advance(trial, STAGE_ROUNDS[1])).collect();
    keep_best(&mut trials, 1);
    let best = advance(trials.pop()?, STAGE_ROUNDS[2]);
    work += best.work();
    observations.push(best.seen);
    Some(Branching { children: best.children, observations, work })
}
