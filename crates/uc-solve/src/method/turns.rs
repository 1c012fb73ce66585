//! Shares the work between the steps that improve the schedule and those that raise the bound.
//!
//! Which of them pays differs from case to case. So each is charged for its work, and the next turn
//! goes to the one that has been charged least:
//!
//! ```text
//! charge += work·(1 + FAILURE_SURCHARGE·failures in a row) / (1 + share of the gap closed / GOOD_TURN)
//! ```

use crate::Stage;
use crate::dispatch::Commitment;
use crate::engine::Work;
use crate::improve::{Windows, anneal, can_anneal};
use crate::progress::Phase;
use crate::prove::Proof;
use crate::relax::relax_core;
use crate::search::{Relaxation, Search};

/// A length of the windows that are re-solved.
struct WindowLength {
    hours: f64,
    most_periods: usize,
    first_charge: Work,
}

const WINDOW_LENGTHS: [WindowLength; 3] = [
    WindowLength { hours: 10.0, most_periods: 24, first_charge: 0.0 },
    WindowLength { hours: 20.0, most_periods: 48, first_charge: 3e7 },
    WindowLength { hours: 48.0, most_periods: 96, first_charge: 1.2e8 },
];
const LEAST_WINDOW_PERIODS: usize = 4;
const ANNEALING_FIRST_CHARGE: Work = 2e7;
/// The first charge of the tight relaxation, for each unit, period and scenario.
const RELAXATION_FIRST_CHARGE: Work = 20_000.0;
/// Closing this share of the gap halves a turn's charge. Closing under a tenth of it is a failure.
const GOOD_TURN: f64 = 0.025;
const FAILURE_SURCHARGE: f64 = 0.3;
/// The work, for each unit, within which a proven schedule is still polished.
const POLISH_WORK: Work = 1.5e6;
/// With less work than this to spare, a turn would overrun it.
const LEAST_POLISH: Work = 2e8;
/// Someone who asks for this gap or more wants speed, so a small fleet then gets no polish.
const LOOSE_GAP: f64 = 0.002;

enum Step {
    Windows(Windows),
    Anneal {
        turns: usize,
    },
    /// Replaces rough duals by those of the tight relaxation.
    Relax,
    Prove(Proof),
}

struct Contender {
    step: Step,
    charge: Work,
    failures: f64,
}

pub(super) fn take_turns(search: &mut Search, relaxation: &mut Relaxation) {
    let (mut contenders, gap) = (contenders(search, relaxation), search.options.gap);
    // The best commitment that annealing has found beside the incumbent.
    let mut runner_up = None;
    // A schedule that only just proves the gap gets a little more work, which often halves it.
    let least = if gap < LOOSE_GAP { 3.0 * LEAST_POLISH } else { 0.0 };
    let mut spare = least.max(POLISH_WORK * search.system.units().len() as f64);
    while !search.control.is_over()
        && !search.is_proven(gap * if spare > LEAST_POLISH { 0.5 } else { 1.0 })
    {
        let ranked =
            contenders.iter_mut().filter_map(|it| Some((it.rank(search, relaxation)?, it)));
        let Some((_, next)) = ranked.min_by(|a, b| a.0.total_cmp(&b.0)) else { return };
        let before = search.cost() - search.bound();
        let Some(work) = next.step.run(search, relaxation, &mut runner_up) else { return };
        let closed = (1.0 - (search.cost() - search.bound()) / before).max(0.0);
        let has_failed = closed < 0.1 * GOOD_TURN && !matches!(next.step, Step::Prove(_));
        next.failures = if has_failed { next.failures + 1.0 } else { 0.0 };
        next.charge +=
            work * (1.0 + FAILURE_SURCHARGE * next.failures) / (1.0 + closed / GOOD_TURN);
        spare -= if work.is_finite() { work } else { 0.0 };
    }
}

fn contenders(search: &Search, relaxation: &Relaxation) -> Vec<Contender> {
    let (case, uses) = (search.system.case(), |stage: Stage| search.options.uses(stage));
    let in_periods = |length: WindowLength| {
        let periods = ((length.hours / case.step_h()) as usize)
            .clamp(LEAST_WINDOW_PERIODS, length.most_periods);
        (periods.min(case.periods()), length.first_charge)
    };
    let mut lengths = WINDOW_LENGTHS.map(in_periods).to_vec();
    lengths.dedup_by_key(|length| length.0);
    let windows =
        lengths.into_iter().map(|(periods, charge)| (Step::Windows(Windows::new(periods)), charge));
    windows
        .filter(|_| uses(Stage::Neighbourhoods))
        .chain(
            uses(Stage::Annealing).then_some((Step::Anneal { turns: 0 }, ANNEALING_FIRST_CHARGE)),
        )
        .chain(
            relaxation
                .mix
                .is_none()
                .then_some((Step::Relax, RELAXATION_FIRST_CHARGE * search.size())),
        )
        .chain([(Step::Prove(Proof::default()), 0.0)])
        .map(|(step, charge)| Contender { step, charge, failures: 0.0 })
        .collect()
}

impl Contender {
    /// The least rank has the next turn. `None` if the step is of no use now.
    fn rank(&self, search: &Search, relaxation: &Relaxation) -> Option<Work> {
        let rank = match self.step {
            Step::Prove(_) if search.incumbent.is_none() => 0.0,
            _ if search.incumbent.is_none() => return None,
            Step::Windows(_) => self.charge,
            Step::Anneal { .. } if can_anneal(search) => self.charge,
            _ if search.is_done() => return None,
            Step::Relax => self.charge,
            Step::Prove(_) if search.options.uses(Stage::Branching) => {
                self.charge + Proof::waiting_work(search, relaxation)
            }
            _ => return None,
        };
        rank.is_finite().then_some(rank)
    }
}

impl Step {
    /// Returns the work done, which is infinite if the step is to have no further turn. `None` if
    /// there is nothing more to find or prove.
    fn run(
        &mut self,
        search: &mut Search,
        relaxation: &mut Relaxation,
        runner_up: &mut Option<Commitment>,
    ) -> Option<Work> {
        search.control.enter(if matches!(self, Self::Prove(_)) {
            Phase::Prove
        } else {
            Phase::Improve
        });
        match self {
            Self::Windows(windows) => Some(windows.improve(search, relaxation, runner_up.as_ref())),
            Self::Anneal { turns } => {
                *turns += 1;
                Some(anneal(search, relaxation, *turns, runner_up))
            }
            Self::Relax => {
                relax_core(search, relaxation);
                Some(f64::INFINITY)
            }
            Self::Prove(proof) => proof.attempt(search, relaxation),
        }
    }
}
