//! Lines and links.

use std::ops::Range;

use super::MOST_ROWS;
use super::axis::{MOST_COLUMNS, TimeAxis};
use super::chart::{Chart, PENS};
use super::heat::{self, Lane, Tile, key, shade};
use super::markup::{Section, note, sheet};
use crate::calendar::{describe_group, group_size, pieces};
use crate::lines::{self, LineLoad};
use crate::number::{amount, count, plain};
use crate::trade;
use crate::view::View;

const MOST_LINES: usize = 12;

pub(super) fn congestion(view: &View, axis: &TimeAxis) -> Option<Section> {
    let loads = lines::loads(view);
    if loads.is_empty() {
        return None;
    }
    let size = group_size(view.case, MOST_COLUMNS / 2);
    let columns = pieces(0..view.case.periods(), size);
    let lane = |load: &LineLoad| Lane {
        name: load.line.name.clone(),
        tiles: columns.iter().map(|periods| tile(load, periods)).collect(),
        heading: None,
    };
    let lanes: Vec<Lane> = loads.iter().take(MOST_LINES).map(lane).collect();
    let mut text = "Flow in the intact grid, either way, as a share of the limit.".to_owned();
    if loads.len() > lanes.len() {
        text +=
            &format!(" Showing the {} most loaded of {}.", lanes.len(), count(loads.len(), "line"));
    }
    if view.case.has_scenarios() {
        text += " The highest flow in any scenario is shown.";
    }
    if size > 1 {
        text += &format!(" Each column is the peak of {}.", describe_group(view.case, size));
    }
    let mut keys = vec![key("full", "At the limit")];
    keys.extend(loads.iter().any(|it| it.overload.is_some()).then(|| key("over", "Overloaded")));
    let mut html = note(&text) + &heat::render(axis, &columns, &lanes, keys, "Loading of lines");
    html += &match lines::sheet(view, MOST_ROWS) {
        Some(lines) => sheet(&lines),
        None => note("No line reaches its limit in the intact grid."),
    };
    Some(Section::new("Congestion", html))
}

/// The worst of these periods. `None` if the line has no limit in them.
fn tile(load: &LineLoad, periods: &Range<usize>) -> Option<Tile> {
    let is_over =
        |t: usize| load.overload.as_ref().is_some_and(|it| it.periods.binary_search(&t).is_ok());
    let rank = |t: usize| (is_over(t), load.is_full(t));
    let worse = |&a: &usize, &b: &usize| {
        rank(a).cmp(&rank(b)).then(load.loading(a).total_cmp(&load.loading(b)))
    };
    let t = periods.clone().max_by(worse)?;
    let (mw, loading) = (amount(load.flow_mw[t]), load.loading(t));
    let mut detail = match load.line.limit_in(t) {
        Some(limit) => format!("{mw} of {} MW ({}%)", amount(limit), plain(loading * 100.0, 0)),
        None if is_over(t) => format!("{mw} MW"),
        None => return None,
    };
    let class = match rank(t) {
        (true, is_full) => {
            detail += if is_full { "\noverloaded" } else { "\noverloaded after an outage" };
            "over"
        }
        (false, true) => "full",
        (false, false) => shade(loading),
    };
    Some(Tile { class, detail, start: false })
}

pub(super) fn links(view: &View, axis: &TimeAxis) -> Option<Section> {
    let figures = trade::links(view, MOST_ROWS, true)?;
    let (shown, abridged) = trade::busiest(view, PENS.len());
    let mut chart = Chart::new(axis, "MW", 170);
    for (link, (paint, dash)) in shown.into_iter().zip(PENS) {
        chart.line(&view.case.links()[link].name, paint, dash, &trade::flow_mw(view, link));
    }
    let mut text = vec!["What each link sends: positive from its first bus, and negative back."];
    if figures.header.contains(&"Price gap") {
        text.push("The price gap is the price at its second bus less that at its first.");
    }
    if view.case.has_scenarios() {
        text.push("Values are expected over the scenarios; hours full are those of any.");
    }
    text.extend(abridged.as_deref());
    let html = note(&text.join(" ")) + &chart.render("Flows on links") + &sheet(&figures);
    Some(Section::new(figures.title, html))
}
