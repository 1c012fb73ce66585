//! What a schedule falls short of: reserve, budgets, line limits and the user's constraints.

use super::{Fact, fact};
use crate::calendar::stretches;
use crate::limits::Limits;
use crate::number::{amount, count};
use crate::text::list;
use crate::view::{TOLERANCE_MW, View};
use crate::{lines, products};

/// The most that one fact names.
const MOST_NAMED: usize = 3;

/// One requirement that some scenario does not meet.
#[derive(Clone)]
pub(crate) struct Miss {
    pub name: String,
    /// The expected sum over the periods.
    pub amount: f64,
    /// With a space before it, or empty.
    pub unit: &'static str,
    /// In order.
    pub periods: Vec<usize>,
}

impl Miss {
    /// From the power that is missed in each scenario and period, if there is any.
    pub(crate) fn of_power(view: &View, name: &str, missed_mw: &[&Vec<f64>]) -> Option<Self> {
        let is_missed = |&t: &usize| missed_mw.iter().any(|mw| mw[t] > TOLERANCE_MW);
        let periods: Vec<usize> = (0..view.case.periods()).filter(is_missed).collect();
        (!periods.is_empty()).then(|| {
            let amount = view.energy(&view.expected(missed_mw));
            Self { name: name.to_owned(), amount, unit: " MWh", periods }
        })
    }
}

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
