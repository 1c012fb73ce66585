//! Improves the best schedule by re-solving time windows for the units nearest the margin.

use std::ops::Range;

use mbqp::Settings;
use rayon::prelude::*;
use uc_model::Schedule;
use uc_model::form::internal::{Pinned, Restriction};

use super::Search;
use super::anneal::Commitment;
use super::core::Guide;
use super::followers::free_output;
use super::rota::Work;
use crate::dispatch::decided;
use crate::engine::Task;
use crate::lagrange::Subproblem;

const NODES: usize = 60;
const FIRST_SIZE: f64 = 80.0;
/// The dispatch is free for this many periods on each side of a window.
const MARGIN: usize = 2;

/// Windows of one length.
pub(super) struct Windows {
    length: usize,
    /// How many states a window leaves open. It settles where about half the searches finish.
    size: f64,
}

impl Windows {
    pub(super) fn new(length: usize) -> Self {
        Self { length, size: FIRST_SIZE }
    }
}

/// A cheaper schedule. Only what it changes is kept, since a long case has many windows.
struct Better {
    cost: f64,
    changes: Vec<(usize, Vec<bool>)>,
    /// Its dispatch, if stores have directions to keep.
    like: Option<Schedule>,
}

struct Outcome {
    better: Option<Better>,
    finished: bool,
    work: Work,
}

impl Search<'_> {
    /// Searches windows that cover the whole case, side by side, and keeps what fits together.
    /// Where a rival commitment differs from the best, states are opened first.
    pub(super) fn improve(
        &mut self,
        guide: &Guide,
        windows: &mut Windows,
        rival: Option<&Commitment>,
    ) -> Work {
        let Some(best) = self.best.clone() else { return 0.0 };
        let (periods, length) = (self.model.case.periods(), windows.length);
        let shift = if length < periods { self.random.usize(..length) } else { 0 };
        let window = |end: usize| end.saturating_sub(length)..end.min(periods);
        let tiles = (length - shift..periods + length).step_by(length).map(window);
        let tasks: Vec<(Range<usize>, u64)> =
            tiles.map(|window| (window, self.random.u64(..))).collect();
        let explore = |(window, seed): (Range<usize>, u64)| {
            let states = self.open_states(
                guide,
                &best.schedule,
                rival,
                window.clone(),
                windows.size as usize,
                seed,
            );
            self.explore(guide, &best.schedule, &states, window)
        };
        let outcomes: Vec<Outcome> = tasks.into_par_iter().with_max_len(1).map(explore).collect();
        let finished = outcomes.iter().filter(|outcome| outcome.finished).count() as f64
            / outcomes.len() as f64;
        windows.size = (windows.size * (0.75 + 0.5 * finished)).clamp(30.0, 3000.0);
        let work = outcomes.iter().map(|outcome| outcome.work).sum();

        let mut better: Vec<Better> =
            outcomes.into_iter().filter_map(|outcome| outcome.better).collect();
        better.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let base = &best.schedule.on;
        let (mut together, mut alone) = (base.clone(), base.clone());
        better.iter().for_each(|other| self.merge(guide, &mut together, base, &other.changes));
        if let Some(first) = better.first() {
            self.merge(guide, &mut alone, base, &first.changes);
            if together != alone {
                let _ = self.offer(&together, None);
            }
            if first.cost < self.cost() {
                let _ = self.offer(&alone, first.like.as_ref());
            }
        }
        work
    }

    fn open_states(
        &self,
        guide: &Guide,
        best: &Schedule,
        rival: Option<&Commitment>,
        window: Range<usize>,
        size: usize,
        seed: u64,
    ) -> Vec<Vec<Option<bool>>> {
        // A change whose regret is above the whole gap cannot pay. The rest are ranked with noise.
        let (gap, mut random) = (self.cost() - guide.bound, fastrand::Rng::with_seed(seed));
        let rival = rival.filter(|_| random.bool());
        let mut cells = Vec::new();
        for (item, on) in best.on.iter().enumerate() {
            let (factor, offset) = ((3.0 * random.f64()).exp(), 0.02 * gap * random.f64().powi(2));
            for t in window.clone() {
                let regret = guide.regrets[item][t][usize::from(!on[t])];
                let disputed = rival.is_some_and(|rival| rival[item][t] != on[t]);
                cells.extend((regret < gap).then_some((
                    if disputed { 0.0 } else { factor * regret + offset },
                    item,
                    t,
                )));
            }
        }
        cells.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut states = decided(&best.on);
        cells.iter().take(size).for_each(|&(_, item, t)| states[item][t] = None);
        states
    }

    fn explore(
        &self,
        guide: &Guide,
        best: &Schedule,
        states: &[Vec<Option<bool>>],
        window: Range<usize>,
    ) -> Outcome {
        if self.control.is_over() {
            return Outcome { better: None, finished: false, work: 0.0 };
        }
        let (case, cost) = (self.model.case, self.cost());
        let share = window.len() as f64 / case.periods() as f64;
        let periods =
            window.start.saturating_sub(MARGIN)..(window.end + MARGIN).min(case.periods());
        let free = free_output(self.model, &guide.evaluation.prices, best, states, periods.clone());
        let pinned = Pinned { schedule: best, periods, free: &free };
        let restriction = Restriction { pinned: Some(&pinned), ..self.restriction(guide, states) };
        let task = Task::restricted(self.model, &restriction);
        let worthwhile = (0.03 * share * (cost - self.bound)).max(1e-8 * cost.abs());
        let mut settings = Settings::default();
        (settings.gap, settings.absolute_gap, settings.tolerance) = (0.0, worthwhile, 1e-9);
        (settings.cutoff, settings.node_limit) = (Some(cost - 0.01 * worthwhile), Some(NODES));
        let solution = task.solve(&settings, self.before_dispatch());
        let read = |(&cost, x): (&f64, &Vec<f64>)| {
            let schedule = self.model.decode(&restriction, &task.index, x);
            let changes = changes(&best.on, &schedule.on);
            Better { cost, changes, like: (!case.storage.is_empty()).then_some(schedule) }
        };
        Outcome {
            finished: solution.nodes < NODES,
            work: task.work(&solution)
                + 300.0 * (states.len() * case.periods() * case.scenarios.len()) as f64,
            better: solution.objective.as_ref().zip(solution.x.as_ref()).map(read),
        }
    }

    /// Makes in `together` these changes to `base`, if every unit allows that.
    pub(super) fn merge(
        &self,
        guide: &Guide,
        together: &mut [Vec<bool>],
        base: &[Vec<bool>],
        changes: &[(usize, Vec<bool>)],
    ) {
        let mut merged = Vec::new();
        for &(item, ref other) in changes {
            let state =
                |t: usize| if other[t] == base[item][t] { together[item][t] } else { other[t] };
            let on: Vec<bool> = (0..other.len()).map(state).collect();
            let fixed: Vec<Option<bool>> = on.iter().copied().map(Some).collect();
            let unit = Subproblem::new(self.model, &guide.evaluation.prices, item);
            if (Subproblem { fixed: &fixed, ..unit }).best().net.is_infinite() {
                return;
            }
            merged.push((item, on));
        }
        merged.into_iter().for_each(|(item, on)| together[item] = on);
    }
}

/// The units whose states differ from `base`, with their other states.
pub(super) fn changes(base: &[Vec<bool>], other: &[Vec<bool>]) -> Vec<(usize, Vec<bool>)> {
    (0..base.len())
        .filter(|&item| other[item] != base[item])
        .map(|item| (item, other[item].clone()))
        .collect()
}
