//! The default method: relax, smooth, repair, improve and prove.
//!
//! Every choice depends on work done and never on the clock, and parallel tasks are merged in a
//! fixed order. So the result is the same on any number of threads, unless time runs out.

mod polish;
mod step;
#[cfg(test)]
mod tests;
mod turns;

use uc_model::decomposition::System;

use crate::lagrangian::Lagrangian;
use crate::progress::{Control, Phase};
use crate::relax::{MOST_BUNDLE_ROWS, dive, needs_dive, needs_survey, relax, relax_core, survey};
use crate::repair::{repair_and_try, round_and_try};
use crate::search::{Found, Precedent, Search};
use crate::smooth::smooth;
use crate::{Options, Stage};

/// Solves a case in which the quick looks of a diagnosis have found nothing.
pub(crate) fn run(
    system: &System,
    options: &Options,
    precedent: Option<&Precedent>,
    control: Control,
) -> Found {
    let lagrangian = Lagrangian::new(system);
    let mut search = Search::new(&lagrangian, options, control);
    precedent.inspect(|precedent| search.follow(precedent));
    let Some(mut relaxation) = relax(&mut search) else { return search.finish(Vec::new()) };

    // Subgradient steps leave no mix to smooth, but their averages often repair to a schedule.
    let is_rough = relaxation.mix.is_none();
    if is_rough && !system.has_lazy_rows() && !search.is_compact {
        control.enter(Phase::Repair);
        repair_and_try(&mut search, &relaxation, &relaxation.commitment);
    }
    if needs_survey(system) {
        survey(&mut search, &mut relaxation);
        round_and_try(&mut search, &relaxation, &relaxation.commitment);
    }
    // The rows that are left out come to light only in the tight relaxation.
    if !search.is_done()
        && (system.has_lazy_rows() || search.is_compact || (is_rough && search.incumbent.is_none()))
    {
        relax_core(&mut search, &mut relaxation);
    }
    if needs_dive(&search) {
        dive(&mut search, &relaxation);
    }
    let is_small = search.rows.len() <= MOST_BUNDLE_ROWS;
    let will_dive =
        search.is_compact && options.uses(Stage::Dives) && options.uses(Stage::Branching);
    if !search.is_done()
        && !will_dive
        && (relaxation.mix.is_some() || search.incumbent.is_none() || is_small)
    {
        smooth(&mut search, &relaxation);
    }
    turns::take_turns(&mut search, &mut relaxation);
    search.finish(relaxation.evaluation.duals)
}
