//! From the first duals to a first schedule, and to a relaxation that is tight enough for the turns.

use crate::Stage;
use crate::lagrangian::MOST_BUNDLE_ROWS;
use crate::progress::Phase;
use crate::relax::{ascend_again, dive, needs_dive, needs_survey, relax_core, survey};
use crate::repair::{repair_and_try, round_and_try};
use crate::search::{Relaxation, Search};
use crate::smooth::smooth;

/// Each way to a tighter relaxation is taken only if the last one's schedule leaves the gap open.
pub(super) fn on_one_bus(search: &mut Search, relaxation: &mut Relaxation) {
    let is_rough = relaxation.mix.is_none();
    // The averages of subgradient steps leave no mix to smooth, but often repair to a schedule. In a long
    // case so does the mix, and far sooner than it is smoothed.
    if is_rough || search.is_long() {
        repair(search, relaxation);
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
    if !search.is_done() && (!is_rough || search.incumbent.is_none() || !search.is_long()) {
        smooth(search, relaxation);
    }
}

/// The lines that bind come to light only in a dispatch or in the tight relaxation.
pub(super) fn on_a_grid(search: &mut Search, relaxation: &mut Relaxation) {
    if needs_survey(search.system) {
        survey(search, relaxation);
        round_and_try(search, relaxation, &relaxation.commitment);
    }
    if !search.is_done() {
        relax_core(search, relaxation);
    }
    let uses = |stage: Stage| search.options.uses(stage);
    let (dives, has_tree) = (uses(Stage::Dives), search.is_compact && uses(Stage::Branching));
    if dives && needs_dive(search) {
        dive(search, relaxation);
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
