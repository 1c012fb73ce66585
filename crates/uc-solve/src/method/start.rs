//! From the first duals to a first schedule, and to a relaxation that is tight enough for the turns.

use crate::Stage;
use crate::lagrangian::MOST_BUNDLE_ROWS;
use crate::progress::Phase;
use crate::prove::{first_sweep, sweep};
use crate::relax::{ascend_again, dive, needs_dive, relax_core, survey};
use crate::repair::{repair_and_try, round_and_try};
use crate::search::{Relaxation, Search};
use crate::smooth::smooth;

/// Sweeps follow each other while each leaves less than this share of what the proof lacks.
const GOOD_SWEEP: f64 = 0.7;

/// Each way to a tighter relaxation is taken only if the last one's schedule leaves the gap open.
pub(super) fn on_one_bus(search: &mut Search, relaxation: &mut Relaxation) {
    let is_rough = relaxation.mix.is_none();
    // The averages of subgradient steps leave no mix to smooth, but often repair to a schedule. In a long
    // case so does the mix, and far sooner than it is smoothed.
    if is_rough || search.shape.has_many_rows {
        repair(search, relaxation);
    }
    if search.shape.is_compact {
        if is_rough && !search.is_done() {
            ascend_again(search, relaxation);
            repair(search, relaxation);
        } else if !search.is_done() {
            smooth(search, relaxation);
        }
        return on_a_core(search, relaxation);
    }
    // With few rows that are not dormant, the tree's root raises the bound sooner than these do.
    if is_rough && search.master_rows() > MOST_BUNDLE_ROWS {
        for tighten in [ascend_again, relax_core] {
            if !search.is_done() {
                tighten(search, relaxation);
                repair(search, relaxation);
            }
        }
    } else if is_rough && search.incumbent.is_none() && !search.is_done() {
        relax_core(search, relaxation);
    }
    if !search.is_done() && (!is_rough || search.incumbent.is_none() || !search.shape.has_many_rows)
    {
        smooth(search, relaxation);
    }
}

/// The lines that bind come to light only in a dispatch or in the tight relaxation.
pub(super) fn on_a_grid(search: &mut Search, relaxation: &mut Relaxation) {
    if search.shape.is_large_grid {
        survey(search, relaxation);
        round_and_try(search, relaxation, &relaxation.commitment);
    }
    on_a_core(search, relaxation);
}

/// Solves the tight relaxation, and rounds it unless the tree's dives will.
fn on_a_core(search: &mut Search, relaxation: &mut Relaxation) {
    if !search.is_done() {
        relax_core(search, relaxation);
    }
    let uses = |stage: Stage| search.options.uses(stage);
    let (dives, has_tree) = (uses(Stage::Dives), search.shape.is_compact && uses(Stage::Branching));
    if dives && needs_dive(search) {
        dive(search, relaxation);
    } else if dives && has_tree && search.shape.spans_days {
        sweep_from_rounded(search, relaxation);
    } else if !(search.is_done() || (dives && has_tree)) {
        smooth(search, relaxation);
    }
}

fn repair(search: &mut Search, relaxation: &Relaxation) {
    if !search.is_done() {
        search.control.enter(Phase::Repair);
        repair_and_try(search, relaxation, &relaxation.commitment);
    }
}

/// A window cannot undo a long run, so the first sweep begins near the relaxation, even if a schedule
/// that is rounded up further costs less.
fn sweep_from_rounded(search: &mut Search, relaxation: &Relaxation) {
    if search.is_done() {
        return;
    }
    search.control.enter(Phase::Improve);
    if let Some(on) = repair_and_try(search, relaxation, &relaxation.commitment) {
        first_sweep(search, relaxation, on);
    }
    let mut before = f64::INFINITY;
    while !search.is_done() && search.target() - search.bound() < GOOD_SWEEP * before {
        before = search.target() - search.bound();
        sweep(search, relaxation);
    }
}
