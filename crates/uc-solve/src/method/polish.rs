//! When a search ends. A schedule that only just proves the gap gets a little more work, which often
//! halves it. The share of the gap asked for that will do rises with the work done:
//!
//! ```text
//! share = min(1, first share + work / budget)
//! ```

use crate::engine::Work;
use crate::search::{POLISHED, Search};

/// The budget for each unit, period and scenario, and at most.
const BUDGET: (Work, Work) = (1.5e5, 5e8);
/// The first share grows with the units × periods × scenarios, and is at its most at this many.
const LARGE: (f64, f64) = (0.5, 20_000.0);
/// Someone who asks for this gap or more wants speed, and gets no polish.
const LOOSE_GAP: f64 = 0.002;

pub(super) fn is_finished(search: &Search, work: Work) -> bool {
    let (gap, (most, large)) = (search.options.gap, LARGE);
    let first = (most * search.size() / large).clamp(POLISHED, most);
    let budget = (BUDGET.0 * search.size()).min(BUDGET.1);
    // On a large grid, the tree's root alone takes more than the budget.
    let is_cheap = gap < LOOSE_GAP && !search.shape.is_large_grid;
    let share = if is_cheap { (first + work / budget).min(1.0) } else { 1.0 };
    search.control.is_over() || search.is_proven(share * gap)
}
