//! Step 1, relax: duals, a bound, and fractional on/off values to start from.

mod core;
mod dive;
mod dormant;
mod round;
mod survey;

pub(crate) use core::relax_core;
pub(crate) use dive::{dive, needs_dive};
pub(crate) use survey::{needs_survey, survey};

use uc_model::Prices;

use crate::Stage;
use crate::accuracy;
use crate::lagrangian::{Ascent, Bundle, Evaluation, ascend};
use crate::progress::Phase;
use crate::search::{Relaxation, Search};

/// With more rows than this, a bundle needs too many columns, and the core is slow to solve whole.
pub(crate) const MOST_BUNDLE_ROWS: usize = 200;
/// The subgradient steps before a bundle takes over.
const FIRST_STEPS: usize = 16;
/// Without a bundle: the subgradient steps, and those of a second try.
const ONLY_STEPS: (usize, usize) = (36, 140);
/// There is a second try if the bound's late rise is above this share of the gap asked for.
const STILL_CLIMBING: f64 = 0.3;
const BUNDLE_STEPS: usize = 150;

/// Returns `None` if the first duals already end the search. The relaxation has a mix if it comes
/// from a bundle.
pub(crate) fn relax(search: &mut Search) -> Option<Relaxation> {
    search.control.enter(Phase::Relax);
    let (lagrangian, options, control) = (search.lagrangian, search.options, search.control);
    let bundled = search.rows.len() <= MOST_BUNDLE_ROWS && options.uses(Stage::Bundle);
    let first = first_duals(search);
    let climb = |steps: usize| ascend(lagrangian, &search.rows, first.clone(), steps, control);
    let mut ascent = climb(if bundled { FIRST_STEPS } else { ONLY_STEPS.0 });
    // Where dormant rows or the simplex method make the root cheap, that raises the bound sooner than
    // a second try.
    let has_cheap_root = search.is_compact
        || (search.master_rows() <= MOST_BUNDLE_ROWS && search.master_rows() < search.rows.len());
    let is_climbing = ascent.late_gain > STILL_CLIMBING * options.gap * ascent.best.bound.abs();
    if !bundled && !has_cheap_root && is_climbing {
        let longer = climb(ONLY_STEPS.1);
        ascent = if longer.best.bound > ascent.best.bound { longer } else { ascent };
    }
    let Ascent { best: evaluation, commitment, .. } = ascent;
    search.raise_bound(evaluation.bound);
    if search.is_done() {
        return None;
    }
    if !bundled {
        return Some(Relaxation::new(lagrangian, evaluation, commitment, None));
    }
    let mut bundle = Bundle::new(lagrangian, &search.rows, search.shedding.clone(), evaluation);
    bundle.raise(accuracy::of_relaxation(options.gap), BUNDLE_STEPS, control);
    let (commitment, mix) = bundle.commitment();
    search.shedding = bundle.shedding;
    let relaxation = Relaxation::new(lagrangian, bundle.centre, commitment, Some(mix));
    search.raise_bound(relaxation.bound);
    Some(relaxation)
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
