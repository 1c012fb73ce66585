//! The figures at the top of the report.

use uc_model::{Case, Explanation, Solution};

use super::markup::{Section, escape, heading};
use crate::facts::{self, Fact};
use crate::number::{money, plain, share};
use crate::view::View;

pub(super) fn section(
    case: &Case,
    solution: &Solution,
    view: Option<&View>,
    misfit: Option<&str>,
) -> Section {
    let mut cards = facts::outcome(case, solution, view);
    if let Some(view) = view {
        cards.extend(facts::operation(view, 6));
        cards.extend(facts::prices(view));
    }
    let mut html =
        format!("<dl class=\"cards\">\n{}</dl>\n", cards.iter().map(card).collect::<String>());
    html.extend(misfit.map(|text| format!("<p class=\"problem\">{}</p>\n", escape(text))));
    html.extend(solution.explanation.as_ref().map(explanation));
    html.extend(view.and_then(cost_by_kind));
    Section::new("Summary", html)
}

fn card(fact: &Fact) -> String {
    let class = if fact.alarming { " class=\"alarm\"" } else { "" };
    let (label, value, detail) = (fact.label, escape(&fact.value), escape(&fact.detail));
    format!("<div{class}><dt>{label}</dt><dd>{value} <small>{detail}</small></dd></div>\n")
}

fn explanation(explanation: &Explanation) -> String {
    let findings = explanation.findings.iter().map(|finding| &finding.message).collect();
    let remedies: Vec<&String> = explanation.remedies.iter().collect();
    let mut html = String::new();
    for (title, items) in [("Why", findings), ("What may help", remedies)] {
        if !items.is_empty() {
            let items: String = items.iter().map(|x| format!("<li>{}</li>", escape(x))).collect();
            html += &format!("<div class=\"problem\">{}<ul>{items}</ul></div>\n", heading(title));
        }
    }
    html
}

fn cost_by_kind(view: &View) -> Option<String> {
    let kinds = facts::cost_by_kind(view);
    // Shares are of the sizes, so that they stay meaningful when a kind is negative.
    let whole: f64 = kinds.iter().map(|(_, cost)| cost.abs()).sum();
    let row = |(kind, cost): &(&str, f64)| {
        let class = if *cost < 0.0 { " class=\"credit\"" } else { "" };
        let (part, cost) = (plain(share(cost.abs(), whole) * 100.0, 1), money(*cost));
        let bar = format!("<i{class} style=\"width:{part}%\"></i>");
        format!("<tr><td>{kind}</td><td>{cost}</td><td>{part}%</td><td>{bar}</td></tr>\n")
    };
    let rows: String = kinds.iter().map(row).collect();
    let table = format!("<table class=\"kinds\">\n{rows}</table>\n");
    (!kinds.is_empty()).then(|| heading("Cost by kind") + &table)
}
