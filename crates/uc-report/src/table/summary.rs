//! The lines above the Gantt table.

use uc_model::{Case, Solution};

use super::TableOptions;
use super::page::{ALARM, BOLD, PLAIN, Page};
use crate::facts::{self, Fact};
use crate::number::money;
use crate::view::View;

/// The width of the labels, with the space after them.
const LABELS: usize = 15;
const MOST_COST_LINES: usize = 6;

pub(super) fn write(
    page: &mut Page,
    case: &Case,
    solution: &Solution,
    view: Option<&View>,
    options: &TableOptions,
) {
    label(page, "Case");
    page.paragraph(&facts::describe_case(case), PLAIN);
    for fact in facts::outcome(case, solution, view) {
        write_fact(page, &fact);
    }
    let Some(view) = view else { return };
    let kinds = facts::cost_by_kind(view);
    if !kinds.is_empty() {
        let parts: Vec<_> = kinds.iter().map(|x| format!("{} {}", x.0, money(x.1))).collect();
        label(page, "Cost by kind");
        let indent = page.column();
        let lines = cost_lines(parts, page.width - indent);
        for line in lines {
            page.space(indent - page.column());
            page.paragraph(&line, PLAIN);
        }
    }
    let prices = facts::prices(view).filter(|_| options.prices || options.settlement);
    for fact in facts::operation(view, options.limit(6)).into_iter().chain(prices) {
        write_fact(page, &fact);
    }
}

/// One line if that fits. Otherwise a line for each kind, unless they are too many for that.
fn cost_lines(parts: Vec<String>, room: usize) -> Vec<String> {
    if parts.len() <= MOST_COST_LINES && parts.join(", ").len() > room {
        return parts;
    }
    let mut lines: Vec<String> = Vec::new();
    for (at, part) in parts.iter().enumerate() {
        let part = if at + 1 < parts.len() { format!("{part},") } else { part.clone() };
        match lines.last_mut() {
            Some(line) if line.len() + 1 + part.len() <= room => *line += &format!(" {part}"),
            _ => lines.push(part),
        }
    }
    lines
}

/// On a narrow page the label takes a line of its own.
fn label(page: &mut Page, text: &str) {
    page.left(text, LABELS, BOLD);
    if page.width < 3 * LABELS {
        page.end_line();
        page.space(2);
    }
}

fn write_fact(page: &mut Page, fact: &Fact) {
    let Fact { value, detail, .. } = fact;
    let text = if detail.is_empty() { value.clone() } else { format!("{value} ({detail})") };
    label(page, fact.label);
    page.paragraph(&text, if fact.alarming { ALARM } else { PLAIN });
}

/// Why there is no schedule, or only part of one.
pub(super) fn explain(page: &mut Page, solution: &Solution, misfit: Option<&str>) {
    if let Some(misfit) = misfit {
        page.blank();
        page.paragraph(misfit, ALARM);
    }
    let Some(explanation) = &solution.explanation else { return };
    let findings = explanation.findings.iter().map(|finding| &finding.message).collect();
    let remedies: Vec<&String> = explanation.remedies.iter().collect();
    for (title, items) in [("Why", findings), ("What may help", remedies)] {
        if !items.is_empty() {
            page.blank();
            page.paragraph(title, BOLD);
        }
        for item in items {
            page.put("- ", PLAIN);
            page.paragraph(item, PLAIN);
        }
    }
}
