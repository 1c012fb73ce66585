//! Shares the work between the steps that improve the schedule and those that raise the bound.
//!
//! Which of them pays differs from case to case. So each is charged for its work, and the next turn
//! goes to the one that has been charged least:
//!
//! ```text
//! charge += work·(1 + FAILURE_SURCHARGE·failures in a row) / (1 + share of the gap closed / GOOD_TURN)
//! ```
//!
//! Only the steps that improve can fail, so the proof gets the time once the schedule stops improving.
//! While the tree serves, the steps that do without it have a handicap, which grows with the fleet:
//! among few units, the engine's branching on single ones does as well.

use super::polish::is_finished;
use super::step::{State, Step};
use crate::Stage;
use crate::engine::Work;
use crate::improve::{Windows, can_anneal};
use crate::lagrangian::MOST_BUNDLE_ROWS;
use crate::prove::{Neighbourhood, Proof, Tree};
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
/// The first charge of the tree's steps at the full handicap. It is more at a smaller one, so that a
/// small fleet tries the other steps first. Beyond the rows that a bundle takes, the root is dear, and
/// it is that much times the cube of the rows.
const TREE_FIRST_CHARGE: (Work, Work) = (3e7, 20.0);
/// Where the horizon is swept, the first charge of a dive over all of it, for the square of the case's size.
const WHOLE_DIVE_CHARGE: Work = 100.0;
/// On a congested grid a dive takes as long as many nodes. So those around the incumbent wait for
/// branching, with this first charge times the congestion.
const CONGESTED_DIVE_CHARGE: Work = 1e4;
/// Branching gets this many times the work of one kind of dive.
const BRANCHING_SHARE: f64 = 2.0;
/// A handicap multiplies a charge, after this much times the square of the case's size is added.
const HANDICAP_CHARGE: Work = 5.0;
/// The handicap is 1 up to this many units, and grows with their square until it is full.
const FEW_UNITS: f64 = 25.0;
const FULL_HANDICAP: f64 = 8.0;

struct Contender {
    step: Step,
    charge: Work,
    failures: f64,
}

pub(super) fn take_turns<'a>(search: &mut Search<'a>, relaxation: &mut Relaxation) {
    let (mut contenders, mut state) = (contenders(search, relaxation), State::default());
    let mut spent = 0.0;
    while !is_finished(search, spent) {
        let ranked = contenders
            .iter_mut()
            .filter_map(|it| Some((it.rank(search, relaxation, state.tree.as_ref())?, it)));
        let Some((_, next)) = ranked.min_by(|a, b| a.0.total_cmp(&b.0)) else { return };
        let before = search.cost() - search.bound();
        let Some(work) = next.step.run(search, relaxation, &mut state) else { return };
        let closed = (1.0 - (search.cost() - search.bound()) / before).max(0.0);
        let has_failed = closed < 0.1 * GOOD_TURN && !next.step.is_proof();
        next.failures = if has_failed { next.failures + 1.0 } else { 0.0 };
        let share = if matches!(next.step, Step::Branch) { BRANCHING_SHARE } else { 1.0 };
        next.charge +=
            work * (1.0 + FAILURE_SURCHARGE * next.failures) / (1.0 + closed / GOOD_TURN) / share;
        spent += if work.is_finite() { work } else { 0.0 };
    }
}

/// Among equal ranks, the first has the turn.
fn contenders(search: &Search, relaxation: &Relaxation) -> Vec<Contender> {
    let (case, uses) = (search.system.case(), |stage: Stage| search.options.uses(stage));
    let in_periods = |length: WindowLength| {
        let periods = ((length.hours / case.step_h()) as usize)
            .clamp(LEAST_WINDOW_PERIODS, length.most_periods);
        (periods.min(case.periods()), length.first_charge)
    };
    let mut lengths = WINDOW_LENGTHS.map(in_periods).to_vec();
    lengths.dedup_by_key(|length| length.0);
    let mut steps = Vec::new();
    let mut enter = |is_wanted: bool, step: Step, charge: Work| {
        steps.extend(is_wanted.then_some(Contender { step, charge, failures: 0.0 }));
    };
    for (periods, charge) in lengths {
        enter(uses(Stage::Neighbourhoods), Step::Windows(Windows::new(periods)), charge);
    }
    enter(uses(Stage::Annealing), Step::Anneal { turns: 0 }, ANNEALING_FIRST_CHARGE);
    enter(relaxation.mix.is_none(), Step::Relax, RELAXATION_FIRST_CHARGE * search.size());
    let (tree, dives) = (tree_first_charge(search), uses(Stage::Dives));
    let sweeps = dives && uses(Stage::Branching) && search.shape.spans_days;
    let whole_dive = if sweeps { WHOLE_DIVE_CHARGE * search.size().powi(2) } else { tree };
    enter(sweeps, Step::Sweep, 0.0);
    enter(dives, Step::Dive(Neighbourhood::Node), whole_dive);
    let later = if search.is_congested() {
        CONGESTED_DIVE_CHARGE * search.congestion() as f64
    } else {
        0.0
    };
    enter(dives && !sweeps, Step::Dive(Neighbourhood::Window), tree + later);
    enter(true, Step::Branch, tree);
    enter(dives, Step::Dive(Neighbourhood::Agreement), whole_dive + later);
    enter(true, Step::Prove(Proof::default()), 0.0);
    steps
}

fn handicap(search: &Search) -> f64 {
    (search.system.units().len() as f64 / FEW_UNITS).powi(2).clamp(1.0, FULL_HANDICAP)
}

fn tree_first_charge(search: &Search) -> Work {
    match search.master_rows() {
        _ if search.shape.is_compact => 0.0,
        rows if rows <= MOST_BUNDLE_ROWS => {
            TREE_FIRST_CHARGE.0 * (FULL_HANDICAP / handicap(search)).sqrt()
        }
        rows => TREE_FIRST_CHARGE.1 * (rows as f64).powi(3),
    }
}

impl Contender {
    /// The least rank has the next turn. `None` if the step is of no use now.
    fn rank(&self, search: &Search, relaxation: &Relaxation, tree: Option<&Tree>) -> Option<Work> {
        let uses = |stage: Stage| search.options.uses(stage);
        // A search that has proven its gap without a core gets none just to polish it.
        let lacks_core = search.shape.is_compact && relaxation.states.is_empty();
        let may_use_tree = uses(Stage::Branching) && Tree::suits(search) && !lacks_core;
        if search.incumbent.is_none() {
            return match self.step {
                Step::Dive(Neighbourhood::Node) if may_use_tree => Some(self.charge),
                Step::Prove(_) => Some(self.charge + TREE_FIRST_CHARGE.0),
                _ => None,
            };
        }
        let serves = may_use_tree
            && (search.shape.is_compact
                || tree.is_some()
                || search.master_rows() <= MOST_BUNDLE_ROWS);
        let weigh = |applies: bool, charge: Work| match serves && applies {
            true => handicap(search) * (charge + HANDICAP_CHARGE * search.size().powi(2)),
            false => charge,
        };
        let can_branch = may_use_tree && tree.is_none_or(Tree::has_open_nodes);
        let rank = match self.step {
            Step::Branch if can_branch && !search.is_done() => self.charge,
            _ if search.before_dispatch().is_over() => return None,
            Step::Dive(_) | Step::Sweep if may_use_tree => self.charge,
            Step::Windows(_) => weigh(uses(Stage::Dives), self.charge),
            Step::Anneal { .. } if can_anneal(search) => weigh(uses(Stage::Dives), self.charge),
            _ if search.is_done() => return None,
            Step::Relax if tree.is_none() => self.charge,
            Step::Prove(_) if uses(Stage::Branching) => {
                let charge = self.charge + Proof::waiting_work(search, relaxation);
                weigh(!tree.is_some_and(Tree::is_stuck), charge)
            }
            _ => return None,
        };
        rank.is_finite().then_some(rank)
    }
}
