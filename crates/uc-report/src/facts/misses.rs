//! What a schedule falls short of: reserve, budgets, line limits and the user's constraints.

use super::{Fact, fact};
use crate::calendar::stretches;
use crate::limits::Limits;
use crate::miss::Miss;
use crate::number::{amount, count};
use crate::text::list;
use crate::view::View;
use crate::{lines, products};

/// The most that one fact names.
const MOST_NAMED: usize = 3;

/// For each kind that is missed: how many, and which, by how much and when.
pub(super) fn facts(view: &View) -> Vec<Fact> {
    let kinds = [
        ("Shortfall", "reserve product", products::misses(view)),
        ("Overload", "line", lines::misses(view)),
        ("Overrun", "budget", Limits::Budgets.misses(view)),
        ("Violated", "constraint", Limits::Constraints.misses(view)),
    ];
    let describe = |miss: &Miss| {
        let when = stretches(view.case, &miss.periods, 1);
        format!("{} by {}{} in {when}", miss.name, amount(miss.amount), miss.unit)
    };
    let alarm = |(label, noun, misses): (&'static str, &str, Vec<Miss>)| {
        let which = list(&misses.iter().map(describe).collect::<Vec<_>>(), MOST_NAMED);
        Fact { alarming: true, ..fact(label, count(misses.len(), noun), which) }
    };
    kinds.into_iter().filter(|kind| !kind.2.is_empty()).map(alarm).collect()
}
