//! Says which limits change because a case's periods cover only part of a constraint's block.

use uc_model::{Block, Case, Constraint, Quantity};
use uc_report::sanitize;

/// More blocks than this are only counted.
const MOST_NAMED: usize = 4;

/// One line for all constraints. Limits that no longer allow a start come first.
pub(crate) fn warning(case: &Case) -> Option<String> {
    let mut cut = Vec::new();
    for constraint in case.constraints.iter().filter(|it| it.every_h.is_some()) {
        let blocks = constraint.blocks(case).into_iter();
        cut.extend(blocks.filter(|block| is_cut(constraint, block)).map(|it| (constraint, it)));
    }
    if cut.is_empty() {
        return None;
    }
    cut.sort_by_key(|(constraint, block)| !loses_start(constraint, block));
    let named = cut.iter().take(MOST_NAMED);
    let mut parts: Vec<_> = named.map(|(it, block)| describe(case, it, block)).collect();
    if cut.len() > MOST_NAMED {
        parts.push(format!("and {} more", cut.len() - MOST_NAMED));
    }
    Some(format!(
        "a constraint's block that is cut short gets only its share of the limits: {}. To keep \
         the limits whole, solve whole blocks, which count from period 1.",
        parts.join("; ")
    ))
}

fn is_cut(constraint: &Constraint, block: &Block) -> bool {
    constraint.min.is_some_and(|min| min != block.min)
        || constraint.max.is_some_and(|max| max != block.max)
}

/// Whether a start that the whole limit allows is more than the block's share.
fn loses_start(constraint: &Constraint, block: &Block) -> bool {
    let Some(max) = constraint.max else { return false };
    let is_lost = |coefficient| block.max < coefficient && coefficient <= max;
    constraint.terms.iter().all(|term| term.of == Quantity::Start)
        && constraint.terms.iter().any(|term| is_lost(term.coefficient))
}

fn describe(case: &Case, constraint: &Constraint, block: &Block) -> String {
    let limits = [("min", constraint.min, block.min), ("max", constraint.max, block.max)];
    let limit = |(name, whole, share): (&str, Option<f64>, f64)| {
        Some(format!("{name} {} of {}", (share * 1e6).round() / 1e6, whole?))
    };
    let limits: Vec<String> = limits.into_iter().filter_map(limit).collect();
    let [first, last] = [block.periods.start, block.periods.end - 1].map(|t| t + case.first_period);
    let periods = if first == last {
        format!("period {first}")
    } else {
        format!("periods {first} to {last}")
    };
    let effect = if loses_start(constraint, block) { ", which is less than one start" } else { "" };
    format!("\"{}\" has {} in {periods}{effect}", sanitize(&constraint.name), limits.join(" and "))
}
