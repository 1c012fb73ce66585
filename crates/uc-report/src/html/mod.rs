//! The result as one HTML file that needs no network.

mod axis;
mod chart;
mod commitment;
mod dispatch;
mod grid;
mod heat;
mod markup;
mod reserve;
mod sections;
mod summary;
mod types;
mod units;

use uc_model::{Case, Solution};

use crate::limits::Limits;
use crate::view::View;
use crate::{facts, sheets};
use markup::{Section, escape};

/// The most rows in a table that has no limit of its own.
const MOST_ROWS: usize = 400;

/// How to present the report. Start from [`HtmlOptions::default`] and set fields.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct HtmlOptions {
    /// The heading and the window title, as plain text. Default: `Unit commitment`.
    pub title: String,
}

impl Default for HtmlOptions {
    fn default() -> Self {
        Self { title: "Unit commitment".to_owned() }
    }
}

/// The whole report. Large results are grouped to keep it readable and small, and it says so.
///
/// Sections for which the solution has no data are left out. Without a schedule it gives the
/// status and the explanation. If the schedule does not fit the case, it says how.
pub fn render(case: &Case, solution: &Solution, options: &HtmlOptions) -> String {
    let (view, misfit) = View::new(case, solution);
    let mut parts = vec![summary::section(case, solution, view.as_ref(), misfit.as_deref())];
    if let Some(view) = &view {
        let axis = axis::TimeAxis::new(view);
        let commitment = commitment::Commitment::new(view);
        parts.extend([commitment.section(view, &axis), dispatch::section(view, &axis)]);
        let optional = [
            types::section(view),
            reserve::section(view, &axis),
            sections::prices(view, &axis),
            sections::storage(view, &axis),
            grid::congestion(view, &axis),
            grid::links(view, &axis),
            sections::bids(view, &axis),
            sections::limits(view, Limits::Budgets),
            sections::limits(view, Limits::Constraints),
            sections::scenarios(view, &axis),
            units::section(view, &commitment),
        ];
        parts.extend(optional.into_iter().flatten());
    }
    if let Some(sheet) = sheets::windows(case, solution, MOST_ROWS) {
        let note = "Cost is that of the periods kept. The gap is proven for the window with its \
                    look-ahead, given the state that it began in.";
        parts.push(Section::new("Windows", markup::note(note) + &markup::sheet(&sheet)));
    }
    if let Some(sheet) = sheets::penalty(solution) {
        parts.push(Section::new(sheet.title, markup::sheet(&sheet)));
    }
    document(&options.title, &facts::describe_case(case), &parts)
}

fn document(title: &str, subtitle: &str, sections: &[Section]) -> String {
    let (mut links, mut body) = (String::new(), String::new());
    for Section { title, html } in sections {
        let id = title.to_lowercase().replace(' ', "-");
        links += &format!("<a href=\"#{id}\">{title}</a>\n");
        body += &format!("<section id=\"{id}\">\n<h2>{title}</h2>\n{html}</section>\n");
    }
    format!(
        include_str!("page.html"),
        title = escape(title),
        subtitle = escape(subtitle),
        style = include_str!("style.css"),
        script = include_str!("tooltip.js"),
        links = if sections.len() > 1 { links.as_str() } else { "" },
        body = body,
        version = env!("CARGO_PKG_VERSION"),
    )
}
