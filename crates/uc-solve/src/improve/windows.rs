//! Large-neighbourhood search: re-solves time windows for the states of least regret in them.

use std::ops::Range;

use mbqp::Settings;
use rayon::prelude::*;
use uc_model::Schedule;
use uc_model::decomposition::Pinned;

use super::merge::Changes;
use crate::accuracy::{FINE, SAME_COST};
use crate::dispatch::{Commitment, decided};
use crate::engine::{Task, Work};
use crate::search::{Relaxation, Search, free_output};

const NODE_LIMIT: usize = 60;
/// The open states of a window: at first, and at least and at most.
const FIRST_SIZE: f64 = 80.0;
const SIZE_RANGE: (f64, f64) = (30.0, 3000.0);
/// The dispatch is free for this many periods on each side of a window.
const MARGIN: usize = 2;
/// A window's search ends within this part of the window's share of the gap.
const WORTHWHILE: f64 = 0.03;
/// For variety, a unit's regrets are scaled by up to `e` to this power, and raised by up to that
/// share of the gap.
const NOISE: (f64, f64) = (3.0, 0.02);
/// The work of building a form, for each unit, period and scenario.
const BUILD_WORK: Work = 300.0;

/// Windows of one length.
pub(crate) struct Windows {
    length: usize,
    /// How many states a window leaves open. It settles where about half the searches finish.
    size: f64,
}

/// A cheaper schedule. Only what it changes is kept, since a long case has many windows.
struct Better {
    cost: f64,
    changes: Changes,
    /// Its dispatch, if that has binaries to keep.
    like: Option<Schedule>,
}

struct Outcome {
    better: Option<Better>,
    is_finished: bool,
    work: Work,
}

/// One round of windows around one incumbent.
struct Round<'a> {
    search: &'a Search<'a>,
    relaxation: &'a Relaxation,
    incumbent: &'a Schedule,
    runner_up: Option<&'a Commitment>,
    size: usize,
}

impl Windows {
    pub(crate) fn new(length: usize) -> Self {
        Self { length, size: FIRST_SIZE }
    }

    /// Searches windows that cover the whole case, side by side, and keeps what fits together.
    /// States in which the runner-up differs from the incumbent are opened first.
    pub(crate) fn improve(
        &mut self,
        search: &mut Search,
        relaxation: &Relaxation,
        runner_up: Option<&Commitment>,
    ) -> Work {
        let Some(incumbent) = search.incumbent.as_ref().map(|it| it.schedule.clone()) else {
            return 0.0;
        };
        let (periods, length) = (search.system.case().periods(), self.length);
        let shift = if length < periods { search.random.usize(..length) } else { 0 };
        let window = |end: usize| end.saturating_sub(length)..end.min(periods);
        let windows = (length - shift..periods + length).step_by(length).map(window);
        let seeded: Vec<_> = windows.map(|window| (window, search.random.u64(..))).collect();
        let round = Round {
            search,
            relaxation,
            incumbent: &incumbent,
            runner_up,
            size: self.size as usize,
        };
        let explore = |(window, seed)| round.explore(window, seed);
        let outcomes: Vec<Outcome> = seeded.into_par_iter().with_max_len(1).map(explore).collect();
        let finished =
            outcomes.iter().filter(|it| it.is_finished).count() as f64 / outcomes.len() as f64;
        self.size = (self.size * (0.75 + 0.5 * finished)).clamp(SIZE_RANGE.0, SIZE_RANGE.1);
        let work = outcomes.iter().map(|outcome| outcome.work).sum();

        let mut better: Vec<Better> = outcomes.into_iter().filter_map(|it| it.better).collect();
        better.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let base = &incumbent.on;
        let (mut together, mut alone) = (base.clone(), base.clone());
        better.iter().for_each(|it| it.changes.merge(search, relaxation, base, &mut together));
        if let Some(first) = better.first() {
            first.changes.merge(search, relaxation, base, &mut alone);
            if together != alone {
                let _ = search.try_commitment(&together, None);
            }
            if first.cost < search.cost() {
                let _ = search.try_commitment(&alone, first.like.as_ref());
            }
        }
        work
    }
}

impl Round<'_> {
    fn open_states(&self, window: Range<usize>, seed: u64) -> Vec<Vec<Option<bool>>> {
        // A change whose regret is above the whole gap cannot pay. The rest are ranked with noise.
        let gap = self.search.cost() - self.relaxation.bound;
        let mut random = fastrand::Rng::with_seed(seed);
        let runner_up = self.runner_up.filter(|_| random.bool());
        let mut ranked = Vec::new();
        for (item, on) in self.incumbent.on.iter().enumerate() {
            let factor = (NOISE.0 * random.f64()).exp();
            let offset = NOISE.1 * gap * random.f64().powi(2);
            for t in window.clone() {
                let regret = self.relaxation.regrets[item][t][usize::from(!on[t])];
                let differs = runner_up.is_some_and(|other| other[item][t] != on[t]);
                let rank = if differs { 0.0 } else { factor * regret + offset };
                ranked.extend((regret < gap).then_some((rank, item, t)));
            }
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut states = decided(&self.incumbent.on);
        ranked.iter().take(self.size).for_each(|&(_, item, t)| states[item][t] = None);
        states
    }

    fn explore(&self, window: Range<usize>, seed: u64) -> Outcome {
        let Self { search, relaxation, incumbent, .. } = *self;
        if search.control.is_over() {
            return Outcome { better: None, is_finished: false, work: 0.0 };
        }
        let (system, cost, periods) =
            (search.system, search.cost(), search.system.case().periods());
        let states = self.open_states(window.clone(), seed);
        let free_periods = window.start.saturating_sub(MARGIN)..(window.end + MARGIN).min(periods);
        let free = free_output(
            system,
            &relaxation.evaluation.prices,
            incumbent,
            &states,
            free_periods.clone(),
        );
        let pinned = Pinned::new(incumbent, free_periods, &free);
        let task =
            Task::new(system, search.restriction(relaxation, &states).with_pinned(Some(&pinned)));
        let own_gap = (cost - search.bound()) * window.len() as f64 / periods as f64;
        let worthwhile = (WORTHWHILE * own_gap).max(SAME_COST.of(cost));
        let mut settings = Settings::default();
        (settings.gap, settings.absolute_gap, settings.tolerance) = (0.0, worthwhile, FINE);
        (settings.cutoff, settings.node_limit) = (Some(cost - 0.01 * worthwhile), Some(NODE_LIMIT));
        let solution = task.solve(&settings, search.before_dispatch());
        let read = |(&cost, x): (&f64, &Vec<f64>)| {
            let schedule = task.decoder.schedule(x);
            let changes = Changes::new(&incumbent.on, &schedule.on);
            let has_choices = !task.decoder.choices_in(&schedule).is_empty();
            Better { cost, changes, like: has_choices.then_some(schedule) }
        };
        Outcome {
            is_finished: solution.nodes < NODE_LIMIT,
            work: task.work(&solution) + BUILD_WORK * search.size(),
            better: solution.objective.as_ref().zip(solution.x.as_ref()).map(read),
        }
    }
}
