//! Energy, cost and CO₂ by type.

use super::markup::{Section, cell, note, short_name, swatch, table};
use crate::number::{amount, grouped, plain, share};
use crate::type_totals::{self, Total};
use crate::view::View;

pub(super) fn section(view: &View) -> Option<Section> {
    let (figures, totals) = (type_totals::sheet(view)?, type_totals::totals(view));
    let mut panels = bars("Energy, MWh", &totals, |it| view.energy(&it.output_mw), amount);
    panels += &bars("Cost", &totals, |it| it.cost, |cost| grouped(cost, 0));
    if view.counts_co2() {
        panels += &bars("CO2, tonnes", &totals, |it| it.co2_t, amount);
    }
    let mut text =
        "MWh is what a type gives to the grid. Its cost leaves out links, bids, shedding and penalties.".to_owned();
    if figures.header.contains(&"Charged") {
        text += " Charged is the MWh that its stores take.";
    }
    if figures.header.contains(&"Unused") {
        text += " Unused is the MWh of its profile that are not taken.";
    }
    if view.case.has_scenarios() {
        text += " Values are expected over the scenarios.";
    }
    let rows = figures.rows.iter().enumerate().map(|(at, row)| {
        let mut cells: Vec<String> = row.iter().map(|text| cell(text)).collect();
        cells[0].insert_str(0, &totals.get(at).map_or(String::new(), |it| swatch(it.group.colour)));
        cells
    });
    let html = format!("<div class=\"panels\">\n{panels}</div>\n");
    Some(Section::new(figures.title, html + &note(&text) + &table(&figures.header, rows)))
}

/// A bar for each type. A negative value is drawn by its size.
fn bars(
    title: &str,
    totals: &[Total],
    value: impl Fn(&Total) -> f64,
    show: fn(f64) -> String,
) -> String {
    let most = totals.iter().map(|it| value(it).abs()).fold(0.0, f64::max);
    let bar = |it: &Total| {
        let (name, colour) = (short_name(&it.group.label), it.group.colour);
        let width = plain(share(value(it).abs(), most) * 100.0, 1);
        let bar = format!("<i style=\"width:{width}%;background:#{colour:06x}\"></i>");
        format!("<span>{name}</span><span>{bar}</span><span>{}</span>\n", show(value(it)))
    };
    let bars: String = totals.iter().map(bar).collect();
    format!("<figure><h3>{title}</h3><div class=\"bars\">\n{bars}</div></figure>\n")
}
