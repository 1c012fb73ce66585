//! Step 3, repair: turns fractional on/off values into a schedule.
//!
//! Each unit is projected onto its nearest legal commitment. Units are then [switched](switch)
//! until the dispatch breaks no coupling row.

mod switch;

use rayon::prelude::*;

use crate::dispatch::{Commitment, decided};
use crate::progress::Phase;
use crate::search::{Candidate, Relaxation, Search};
use switch::Switches;

const MOST_ROUNDS: usize = 25;
/// Rounding up from below one half leaves the dispatch room to follow the load.
const ROUND_UP_FROM: f64 = 0.3;
/// Where no repair follows, a unit that is missing costs far more than one too many.
const ROUND_UP_WITHOUT_REPAIR: f64 = 0.07;
/// In the projection, a unit's distance from its values weighs this many times its costs.
const DISTANCE_WEIGHT: f64 = 1e3;

/// Repairs until the result also keeps the rows that its dispatch brings to light, and returns it.
pub(crate) fn repair_and_try(
    search: &mut Search,
    relaxation: &Relaxation,
    wanted: &[Vec<f64>],
) -> Option<Commitment> {
    loop {
        let candidate = repair(search, relaxation, wanted)?;
        let (known, on) = (search.rows.len(), candidate.schedule.on.clone());
        if search.try_candidate(candidate) {
            return Some(on);
        } else if search.rows.len() == known {
            return None;
        }
    }
}

/// As [`try_rounded`], and repairs the values only if that fails.
pub(crate) fn round_and_try(search: &mut Search, relaxation: &Relaxation, wanted: &[Vec<f64>]) {
    if !try_rounded(search, relaxation, wanted) {
        repair_and_try(search, relaxation, wanted);
    }
}

/// Dispatches the legal commitment nearest to these values, and returns whether it has a dispatch.
pub(crate) fn try_rounded(
    search: &mut Search,
    relaxation: &Relaxation,
    wanted: &[Vec<f64>],
) -> bool {
    search.control.enter(Phase::Repair);
    let on = nearest_commitment(search, relaxation, wanted, ROUND_UP_WITHOUT_REPAIR);
    search.try_commitment(&on, None).is_ok()
}

/// The legal commitment nearest to these values, which count as on above `from`.
pub(crate) fn nearest_commitment(
    search: &Search,
    relaxation: &Relaxation,
    wanted: &[Vec<f64>],
    from: f64,
) -> Commitment {
    let (system, prices) = (search.system, &relaxation.evaluation.prices);
    let project = |(item, wanted): (usize, &Vec<f64>)| {
        let weight = DISTANCE_WEIGHT * system.unit(item).cost_scale();
        let extra: Vec<f64> = wanted.iter().map(|value| weight * (from - value)).collect();
        system.subproblem(prices, item).with_cost_of_being_on(&extra).best().on
    };
    wanted.par_iter().enumerate().map(project).collect()
}

pub(crate) fn repair(
    search: &Search,
    relaxation: &Relaxation,
    wanted: &[Vec<f64>],
) -> Option<Candidate> {
    let system = search.system;
    let mut switches = Switches::new(
        system,
        relaxation,
        nearest_commitment(search, relaxation, wanted, ROUND_UP_FROM),
    );
    let mut basis = search.dispatch_basis().clone();
    for _ in 0..MOST_ROUNDS {
        // The resources' ranges catch most breaches without a solve.
        let mut breaches = system.plain_breaches(&decided(&switches.on));
        if breaches.is_empty() {
            let candidate;
            (candidate, breaches) =
                search.dispatch_with_breaches(relaxation, &switches.on, &mut basis)?;
            if breaches.is_empty() {
                return Some(candidate);
            }
        }
        if !switches.relieve_all(breaches) {
            break;
        }
    }
    None
}
