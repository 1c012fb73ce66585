//! The `constraints` and `budgets` of a JSON result. Only prices are read back: the rest follows
//! from the schedule.

use uc_model::{Block, Case, Prices, Schedule};

use super::document::{BudgetEntry, ConstraintEntry, Document};
use super::part::Part;
use super::values::{Derived, Named, derived, named};
use crate::case::Diagnostic;
use crate::result::roster::Roster;

/// The entries of one scenario, if the case has constraints.
pub(super) fn constraints(
    case: &Case,
    schedule: &Schedule,
    scenario: usize,
    prices: Option<&Prices>,
) -> Option<Named<ConstraintEntry>> {
    let values = case.constraints.iter().zip(schedule.constraint_values(case, scenario));
    named(values.enumerate().map(|(index, (constraint, blocks))| {
        let Lists { first_period, sum, missed, price } =
            Lists::new(case, &blocks, prices.and_then(|it| it.constraints.get(index)));
        let violation = constraint.violation_cost.and(missed);
        (&constraint.name, ConstraintEntry { first_period, value: sum, violation, price })
    }))
}

/// The entries of one scenario, if the case has budgets.
pub(super) fn budgets(
    case: &Case,
    schedule: &Schedule,
    scenario: usize,
    prices: Option<&Prices>,
) -> Option<Named<BudgetEntry>> {
    let values = case.budgets.iter().zip(schedule.budget_values(case, scenario));
    named(values.enumerate().map(|(index, (budget, blocks))| {
        let Lists { first_period, sum, missed, price } =
            Lists::new(case, &blocks, prices.and_then(|it| it.budgets.get(index)));
        let overrun = budget.overrun_cost.and(missed);
        (&budget.name, BudgetEntry { first_period, used: sum, overrun, price })
    }))
}

/// Each has a value for each block.
struct Lists {
    first_period: Option<Derived<Vec<usize>>>,
    sum: Option<Derived<Vec<f64>>>,
    missed: Option<Derived<Vec<f64>>>,
    price: Option<Vec<f64>>,
}

impl Lists {
    fn new(case: &Case, blocks: &[(Block, f64)], prices: Option<&Vec<f64>>) -> Self {
        let firsts = blocks.iter().map(|(block, _)| case.first_period + block.periods.start);
        Self {
            first_period: derived(firsts.collect()),
            sum: derived(blocks.iter().map(|(_, value)| *value).collect()),
            missed: derived(blocks.iter().map(|(block, value)| block.violation(*value)).collect()),
            price: prices.filter(|prices| prices.len() == blocks.len()).cloned(),
        }
    }
}

/// Fills in the prices of constraints and budgets, with none for one whose entry gives none.
///
/// A schedule may be checked against other limits than it was solved with, so an entry that does
/// not fit the case only earns a warning.
pub(super) fn read_prices(
    reader: &Part<'_>,
    part: &Document,
    prices: &mut Prices,
    warnings: &mut Vec<Diagnostic>,
) {
    let (case, rosters) = (reader.case, reader.rosters);
    let entries = part.constraints.iter().flat_map(|named| &named.0);
    let given = entries.map(|(name, entry)| (name, &entry.price));
    let blocks = |index: usize| case.constraints[index].blocks(case).len();
    prices.constraints = by_block(reader, &rosters.constraints, given, blocks, warnings);
    let entries = part.budgets.iter().flat_map(|named| &named.0);
    let given = entries.map(|(name, entry)| (name, &entry.price));
    let blocks = |index: usize| case.budgets[index].blocks(case).len();
    prices.budgets = by_block(reader, &rosters.budgets, given, blocks, warnings);
}

fn by_block<'a>(
    reader: &Part<'_>,
    roster: &Roster<'_>,
    entries: impl Iterator<Item = (&'a String, &'a Option<Vec<f64>>)>,
    block_count: impl Fn(usize) -> usize,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Vec<f64>> {
    let (file, path) = (reader.file, format!("{}{}s", reader.prefix, roster.kind));
    let mut prices = vec![None; roster.names.len()];
    for (name, given) in entries {
        let Some(index) = roster.find(name) else {
            let mut warning = roster.unknown(file, name).in_column(&path);
            warning.problem += ", so it is not checked";
            warnings.push(warning);
            continue;
        };
        let Some(given) = given else { continue };
        let (found, blocks) = (given.len(), block_count(index));
        let problem = if prices[index].is_some() {
            "appears twice, and only the first is read".to_owned()
        } else if found != blocks {
            format!("has {found} values, not the {blocks} of the case's blocks, so it is not read")
        } else {
            prices[index] = Some(given.clone());
            continue;
        };
        let warning = Diagnostic::new(file, problem, "It changes nothing in the check.");
        warnings.push(warning.in_column(&format!("{path}.{name}.price")));
    }
    as_far_as_given(prices)
}

/// A table that is empty if no series is given, and otherwise has an empty one for each gap.
pub(super) fn as_far_as_given(prices: Vec<Option<Vec<f64>>>) -> Vec<Vec<f64>> {
    if prices.iter().all(Option::is_none) {
        return Vec::new();
    }
    prices.into_iter().map(Option::unwrap_or_default).collect()
}
