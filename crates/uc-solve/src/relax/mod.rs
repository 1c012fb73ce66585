//! Step 1, relax: duals, a bound, and fractional on/off values to start from.

mod core;
mod dive;
mod dormant;
mod round;
mod survey;
#[cfg(test)]
mod tests;

pub(crate) use core::relax_core;
pub(crate) use dive::{dive, needs_dive};
pub(crate) use survey::survey;

use uc_model::Prices;

use crate::Stage;
use crate::accuracy;
use crate::lagrangian::{
    Ascent, Bundle, Evaluation, MOST_BUNDLE_ROWS, Mix, ascend, rows_in, stretches,
};
use crate::progress::Phase;
use crate::search::{Relaxation, Search};

/// The subgradient steps before a bundle takes over.
const FIRST_STEPS: usize = 16;
/// Without a bundle: the subgradient steps, and those of a second try.
const ONLY_STEPS: usize = 36;
const MORE_STEPS: usize = 100;
const BUNDLE_STEPS: usize = 150;

/// Returns `None` if the first duals already end the search. The relaxation has a mix if it comes
/// from a bundle.
pub(crate) fn relax(search: &mut Search) -> Option<Relaxation> {
    search.control.enter(Phase::Relax);
    let (lagrangian, options, control) = (search.lagrangian, search.options, search.control);
    let (periods, rows) = (search.system.case().periods(), &search.rows);
    let stretches = if search.shape.has_many_rows {
        stretches(periods)
    } else {
        std::iter::once(0..periods).collect()
    };
    let bundled = rows_in(&stretches, rows).iter().all(|own| own.len() <= MOST_BUNDLE_ROWS)
        && options.uses(Stage::Bundle);
    let first = first_duals(search);
    let steps = if bundled { FIRST_STEPS } else { ONLY_STEPS };
    let Ascent { best: evaluation, commitment } =
        ascend(lagrangian, &search.rows, first, steps, control);
    search.raise_bound(evaluation.bound);
    if search.is_done() {
        return None;
    }
    if !bundled {
        return Some(Relaxation::new(lagrangian, evaluation, commitment, None));
    }
    let mut bundle =
        Bundle::new(lagrangian, &search.rows, search.shedding.clone(), &stretches, evaluation);
    bundle.raise(accuracy::of_relaxation(options.gap), BUNDLE_STEPS, control);
    let Mix { commitment, schedule, breaks } = bundle.mix();
    search.shedding = bundle.shedding;
    let mut relaxation = Relaxation::new(lagrangian, bundle.centre, commitment, Some(schedule));
    relaxation.breaks = breaks;
    search.raise_bound(relaxation.bound);
    Some(relaxation)
}

/// Goes on from rough duals with more subgradient steps.
pub(crate) fn ascend_again(search: &mut Search, relaxation: &mut Relaxation) {
    search.control.enter(Phase::Relax);
    let (lagrangian, first) = (search.lagrangian, relaxation.evaluation.clone());
    let Ascent { best, commitment } =
        ascend(lagrangian, &search.rows, first, MORE_STEPS, search.control);
    search.raise_bound(best.bound);
    *relaxation = Relaxation::new(lagrangian, best, commitment, None);
}

/// Those of the merit order, unless the last window's prices give a higher bound.
fn first_duals(search: &Search) -> Evaluation {
    let (system, rows) = (search.system, &search.rows);
    let evaluate = |prices: Option<&Prices>| {
        let like = |row| prices.and_then(|prices| system.dual_like(row, prices));
        let duals = rows.iter().map(|row| like(row).unwrap_or_else(|| system.merit_dual(row)));
        search.lagrangian.evaluate(rows, duals.collect())
    };
    let by_merit = evaluate(None);
    let earlier = search.precedent.and_then(|it| it.prices.as_ref()).map(|it| evaluate(Some(it)));
    earlier.filter(|it| it.bound > by_merit.bound).unwrap_or(by_merit)
}
