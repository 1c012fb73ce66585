//! Simulated annealing, which finds the far-reaching swaps that a small tree search misses.
//!
//! A [move](moves) is taken with probability `min(1, exp(−Δ/temperature))`, where `Δ` is its change
//! of `cost + penalty·breach` in the [merit-order model](merit_order). The temperature falls and the
//! penalty rises, both geometrically. What a run ends with is then dispatched in full.

mod chain;
mod merit_order;
mod moves;
mod pattern;
mod space;

use rayon::prelude::*;
use uc_model::Schedule;
use uc_model::decomposition::System;

use super::merge::Changes;
use crate::dispatch::Commitment;
use crate::engine::Work;
use crate::search::{Relaxation, Search};
use chain::Chain;
use pattern::MOST_PERIODS;
use space::{Incumbent, Space};

/// The moves for each open state on the first turn. Later turns take up to so many times as many.
const SWEEPS: (usize, usize) = (100, 8);
const MOVE_WORK: Work = 1000.0;
/// A long case is annealed in stretches of this many periods, each seeing half as many beyond.
const STRETCH: usize = 48;
/// The model is of no use if it misjudges the incumbent's cost by this many times the gap.
const MOST_ERROR: f64 = 2.0;

/// What some runs end with.
#[derive(Default)]
struct Runs {
    found: Vec<Commitment>,
    moves: usize,
}

/// Whether the merit-order model supports the case. It knows only rows that are totals, and a
/// stretch needs one past to begin from.
pub(crate) fn can_anneal(search: &Search) -> bool {
    let case = search.system.case();
    search.system.has_only_totals(&search.rows)
        && (case.periods() <= MOST_PERIODS || case.scenarios.len() == 1)
}

/// Anneals from the incumbent. Of that and the best commitment found, the worse becomes the
/// runner-up. The work is infinite if the model is too far off to help.
pub(crate) fn anneal(
    search: &mut Search,
    relaxation: &Relaxation,
    turn: usize,
    runner_up: &mut Option<Commitment>,
) -> Work {
    let Some(schedule) = search.incumbent.as_ref().map(|it| it.schedule.clone()) else {
        return 0.0;
    };
    let (case, incumbent) =
        (search.system.case(), Incumbent::new(search.system, relaxation, &schedule));
    let sweeps = SWEEPS.0 * turn.min(SWEEPS.1);
    let Runs { found, moves } = match case.periods() <= MOST_PERIODS {
        true => anneal_whole(search, &incumbent, sweeps),
        false => anneal_stretches(search, &incumbent, sweeps),
    };
    let mut least = f64::INFINITY;
    for on in found.into_iter().filter(|on| *on != schedule.on) {
        let cost = search.try_commitment(&on, None).unwrap_or(f64::MAX);
        if cost < least {
            least = cost;
            *runner_up = Some(if cost > search.cost() { on } else { schedule.on.clone() });
        }
    }
    if moves == 0 { f64::INFINITY } else { (moves * case.scenarios.len()) as f64 * MOVE_WORK }
}

/// Makes two runs side by side.
fn anneal_whole(search: &mut Search, incumbent: &Incumbent, sweeps: usize) -> Runs {
    let (gap, periods) =
        (search.cost() - incumbent.relaxation.bound, search.system.case().periods());
    let space = Space::new(search.system, incumbent, 0..periods, gap);
    if (Chain::new(&space, 0).cost() - search.cost()).abs() >= MOST_ERROR * gap {
        return Runs::default();
    }
    let seeds = [search.random.u64(..), search.random.u64(..)];
    let run = |&seed: &u64| Chain::new(&space, seed).run(sweeps, search.control);
    let mut found: Vec<Commitment> = seeds.par_iter().filter_map(run).collect();
    found.dedup();
    Runs { found, moves: seeds.len() * space.moves(sweeps) }
}

/// Anneals stretches with some periods between them, so that what they find fits together.
fn anneal_stretches(search: &mut Search, incumbent: &Incumbent, sweeps: usize) -> Runs {
    let (case, pitch, schedule): (_, _, &Schedule) =
        (search.system.case(), STRETCH + STRETCH / 4, incumbent.schedule);
    let gap = (search.cost() - incumbent.relaxation.bound) * STRETCH as f64 / case.periods() as f64;
    let ends = (1 + search.random.usize(..pitch)..case.periods() + STRETCH).step_by(pitch);
    let seeded: Vec<(usize, u64)> = ends.map(|end| (end, search.random.u64(..))).collect();
    let run = |&(end, seed): &(usize, u64)| {
        let (first, seen) = (end.saturating_sub(STRETCH), (end + STRETCH / 2).min(case.periods()));
        let mut stretch = case.window(first..seen).ok().filter(|_| !search.control.is_over())?;
        stretch.advance(schedule, first).ok()?;
        let system = System::new(&stretch, Default::default()).ok()?;
        let space = Space::new(&system, incumbent, first..end.min(seen), gap);
        let found = Chain::new(&space, seed).run(sweeps, search.control);
        Some(Runs { found: found.into_iter().collect(), moves: space.moves(sweeps) })
    };
    let runs: Vec<Runs> = seeded.par_iter().with_max_len(1).filter_map(run).collect();
    let mut together = schedule.on.clone();
    for on in runs.iter().flat_map(|runs| &runs.found) {
        Changes::new(&schedule.on, on).merge(
            search,
            incumbent.relaxation,
            &schedule.on,
            &mut together,
        );
    }
    Runs { found: vec![together], moves: runs.iter().map(|runs| runs.moves).sum() }
}
