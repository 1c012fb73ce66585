//! The `constraints` of a JSON result. Only prices are read back: the rest follows from the schedule.

use uc_model::{Case, Schedule, Solution};

use super::dispatch::Part;
use super::document::{ConstraintEntry, Document};
use super::values::{Named, derived};
use crate::case::Diagnostic;
use crate::result::figures;

/// The entries of one scenario, if the case has constraints.
pub(super) fn entries(
    case: &Case,
    solution: &Solution,
    schedule: &Schedule,
    scenario: usize,
) -> Option<Named<ConstraintEntry>> {
    let values = case.constraints.iter().zip(schedule.constraint_values(case, scenario));
    let entries = values.enumerate().map(|(index, (constraint, blocks))| {
        let firsts = blocks.iter().map(|(block, _)| case.first_period + block.periods.start);
        let missed = blocks.iter().map(|(block, value)| block.violation(*value));
        let prices = figures::constraint_prices(solution, scenario, index);
        let entry = ConstraintEntry {
            first_period: derived(firsts.collect()),
            value: derived(blocks.iter().map(|(_, value)| *value).collect()),
            violation: constraint.violation_cost.and(derived(missed.collect())),
            price: prices.filter(|prices| prices.len() == blocks.len()).cloned(),
        };
        (&constraint.name, entry)
    });
    (!case.constraints.is_empty()).then(|| entries.collect())
}

/// The prices as `[constraint][block]`, with none for a constraint whose entry gives none.
///
/// A schedule may be checked against other constraints than it was solved with, so an entry that
/// does not fit the case only earns a warning.
pub(super) fn prices(
    reader: &Part<'_>,
    part: &Document,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Vec<f64>> {
    let (file, case, roster) = (reader.file, reader.case, &reader.rosters.constraints);
    let path = format!("{}constraints", reader.prefix);
    let mut prices = vec![None; case.constraints.len()];
    for (name, entry) in part.constraints.iter().flat_map(|named| &named.0) {
        let Some(index) = roster.find(name) else {
            let mut warning = roster.unknown(file, name).in_column(&path);
            warning.problem += ", so it is not checked";
            warnings.push(warning);
            continue;
        };
        let Some(given) = &entry.price else { continue };
        let (found, blocks) = (given.len(), case.constraints[index].blocks(case).len());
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
    if prices.iter().all(Option::is_none) {
        return Vec::new();
    }
    prices.into_iter().map(Option::unwrap_or_default).collect()
}
