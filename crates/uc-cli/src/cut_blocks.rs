//! Says which limits change because a case's periods cover only part of a block.

use uc_model::{Block, Budget, Case, Constraint, Quantity};
use uc_report::sanitize;

/// More blocks than this are only counted.
const MOST_NAMED: usize = 4;

/// A block whose limits are not those of a whole one.
struct Cut<'a> {
    name: &'a str,
    /// The `min` and the `max` of a whole block.
    whole: [Option<f64>; 2],
    block: Block,
    /// Whether a start that the whole limit allows is more than the block's share.
    loses_start: bool,
}

/// One line for all constraints, and one for all budgets.
pub(crate) fn warnings(case: &Case) -> impl Iterator<Item = String> {
    let summed = case.constraints.iter().filter(|it| it.every_h.is_some());
    let constraints = summed.flat_map(|it| of_constraint(case, it)).collect();
    let budgets = case.budgets.iter().flat_map(|it| of_budget(case, it)).collect();
    let remedy = "solve whole blocks, which count from period 1";
    let of_budgets = format!("{remedy}, or the whole case for a budget with no every_h");
    let of_constraints = warning(case, "constraint", constraints, remedy);
    of_constraints.into_iter().chain(warning(case, "budget", budgets, &of_budgets))
}

/// Limits that no longer allow a start come first.
fn warning(case: &Case, kind: &str, mut cut: Vec<Cut>, remedy: &str) -> Option<String> {
    cut.retain(Cut::is_short);
    if cut.is_empty() {
        return None;
    }
    cut.sort_by_key(|it| !it.loses_start);
    let mut parts: Vec<_> = cut.iter().take(MOST_NAMED).map(|it| it.describe(case)).collect();
    if cut.len() > MOST_NAMED {
        parts.push(format!("and {} more", cut.len() - MOST_NAMED));
    }
    Some(format!(
        "a {kind}'s block that is cut short gets only its share of the limits: {}. To keep the \
         limits whole, {remedy}.",
        parts.join("; ")
    ))
}

fn of_constraint<'a>(case: &Case, constraint: &'a Constraint) -> Vec<Cut<'a>> {
    let (name, whole) = (constraint.name.as_str(), [constraint.min, constraint.max]);
    let cut =
        |block: Block| Cut { name, whole, loses_start: loses_start(constraint, &block), block };
    constraint.blocks(case).into_iter().map(cut).collect()
}

fn of_budget<'a>(case: &Case, budget: &'a Budget) -> Vec<Cut<'a>> {
    let (name, whole) = (budget.name.as_str(), [budget.min, budget.max]);
    let cut = |block: Block| Cut { name, whole, block, loses_start: false };
    budget.blocks(case).into_iter().map(cut).collect()
}

fn loses_start(constraint: &Constraint, block: &Block) -> bool {
    let Some(max) = constraint.max else { return false };
    let is_lost = |coefficient| block.max < coefficient && coefficient <= max;
    constraint.terms.iter().all(|term| term.of == Quantity::Start)
        && constraint.terms.iter().any(|term| is_lost(term.coefficient))
}

impl Cut<'_> {
    fn is_short(&self) -> bool {
        let [min, max] = self.whole;
        min.is_some_and(|min| min != self.block.min) || max.is_some_and(|max| max != self.block.max)
    }

    fn describe(&self, case: &Case) -> String {
        let Self { name, whole: [min, max], block, loses_start } = self;
        let limit = |(name, whole, share): (&str, Option<f64>, f64)| {
            Some(format!("{name} {} of {}", (share * 1e6).round() / 1e6, whole?))
        };
        let limits = [("min", *min, block.min), ("max", *max, block.max)];
        let limits: Vec<String> = limits.into_iter().filter_map(limit).collect();
        let [first, last] =
            [block.periods.start, block.periods.end - 1].map(|t| t + case.first_period);
        let periods = if first == last {
            format!("period {first}")
        } else {
            format!("periods {first} to {last}")
        };
        let effect = if *loses_start { ", which is less than one start" } else { "" };
        format!("\"{}\" has {} in {periods}{effect}", sanitize(name), limits.join(" and "))
    }
}
