//! Coupling rows: the rules that tie resources together, as data.
//!
//! A row is `lower ≤ Σ_t Σ_i (a_i·power + b_i·reserve + c_i·on + d_i·start)(i, t) ≤ upper`, over
//! some periods `t` of one scenario and all resources `i`. It may also count what they hold of some
//! reserve products, and the fuel on their fuel curves. With a penalty, it may be missed at that
//! cost. Each kind of row is one constructor, and nothing after it needs to know the kind.

mod blocks;
mod budget;
mod constraint;
mod demand;
mod flow;
mod product;
mod row;
mod terms;

pub(crate) use blocks::block_prices;
pub(crate) use budget::terms as budget_terms;
pub(crate) use flow::{add_broken_limits, binding_limits, every_limit, limit_count};
pub use row::Row;
pub(crate) use row::Total;
pub use terms::Coefficients;
pub(crate) use terms::{Role, Site, Terms};

use std::collections::{BTreeMap, BTreeSet};

use crate::Case;
use crate::grid::Grid;

/// What a constructor can draw on.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) case: &'a Case,
    pub(crate) grid: Option<&'a Grid>,
    /// Demand, as `[scenario][bus][period]`.
    pub(crate) demand: &'a [Vec<Vec<f64>>],
}

/// The rows that every form has. Line limits are many and seldom bind, so they come as needed.
pub(crate) fn standing_rows(context: Context) -> Vec<Row> {
    let mut rows = demand::rows(context);
    rows.extend(product::rows(context.case));
    rows.extend(budget::rows(context));
    rows.extend(constraint::rows(context));
    rows
}

/// For each line whose overload these rows name, the scenarios and periods in which they do.
pub(crate) fn named_overloads(rows: &[Row]) -> BTreeMap<usize, BTreeSet<(usize, usize)>> {
    let mut named: BTreeMap<usize, BTreeSet<_>> = BTreeMap::new();
    for (line, row) in rows.iter().filter_map(|row| Some((row.terms.overload?.0, row))) {
        named.entry(line).or_default().extend(row.periods().map(|t| (row.scenario, t)));
    }
    named
}

/// The terms that name single resources, once for each run of rows that shares them.
pub(crate) fn distinct_terms(rows: &[Row]) -> Vec<&Terms> {
    let naming = rows.iter().map(|row| &*row.terms).filter(|terms| !terms.named.is_empty());
    let mut distinct: Vec<&Terms> = naming.collect();
    distinct.dedup_by(|a, b| std::ptr::eq(*a, *b));
    distinct
}
