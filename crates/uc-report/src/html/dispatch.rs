//! Stacked output against demand.

use super::axis::TimeAxis;
use super::chart::{
    ALARM, Chart, DOTTED_GREEN, INK, NESTED, ORANGE, RED_ALARM, STRIPED_PURPLE, YELLOW, paint,
};
use super::markup::{Section, note};
use crate::number::{amount, count, share};
use crate::view::{TOLERANCE_MW, View, matters, total};
use crate::{trade, type_totals};

/// From the cheapest to the dearest. They differ in lightness, so they also print in grey.
const THERMAL: [&str; 5] = ["#1b4f8f", "#2f7fc1", "#62a8d6", "#9cc8e5", "#cfe2f2"];
const RENEWABLE: [&str; 2] = [YELLOW, DOTTED_GREEN];

pub(super) fn section(view: &View, axis: &TimeAxis) -> Section {
    let mut chart = Chart::new(axis, "MW", 280);
    let mut banded = false;
    if view.groups.is_empty() {
        banded = thermal(view, &mut chart);
        renewables(view, &mut chart);
    }
    let types = type_totals::totals(view);
    for it in types.iter().filter(|it| matters(&it.output_mw)) {
        chart.area(&it.group.label, &paint(it.group.colour), &it.output_mw);
    }
    let untyped = |rows| if types.is_empty() { view.total(rows) } else { Vec::new() };
    let above = [
        ("Storage discharge", STRIPED_PURPLE, untyped(&view.discharge)),
        ("Shed demand", if types.is_empty() { ALARM } else { RED_ALARM }, view.shed.clone()),
        ("Curtailed", "url(#spilt)", view.curtailed()),
    ];
    for (label, paint, mw) in above.iter().filter(|other| matters(&other.2)) {
        chart.area(label, paint, mw);
    }
    for it in types.iter().filter(|it| matters(&it.charge_mw)) {
        let label = format!("{} charging", it.group.label);
        // The same colour, at about half strength.
        chart.debit(&label, &(paint(it.group.colour) + "88"), &it.charge_mw);
    }
    let below = [
        ("Storage charge", ORANGE, untyped(&view.charge)),
        ("Bids served", NESTED, view.total(&view.served)),
        ("Link losses", INK, trade::losses_mw(view)),
    ];
    for (label, paint, mw) in below.iter().filter(|other| matters(&other.2)) {
        chart.debit(label, paint, mw);
    }
    chart.line("Demand", INK, "none", &view.demand);
    chart.peak("Peak demand", &view.demand);

    let mut html = String::new();
    if banded {
        html += &note(
            "Units are grouped by their mean cost per MWh in this schedule, cheapest lowest.",
        );
    }
    if !(view.case.bids.is_empty() && view.case.links().is_empty()) {
        html += &note("The stack passes the demand line by what is taken below zero.");
    }
    if view.case.has_scenarios() {
        html += &note("Values are expected over the scenarios.");
    }
    Section::new("Dispatch", html + &chart.render("Output by source, stacked against demand"))
}

fn renewables(view: &View, chart: &mut Chart) {
    if view.renewable.len() > RENEWABLE.len() {
        let label = count(view.renewable.len(), "renewable");
        chart.area(&label, DOTTED_GREEN, &view.total(&view.renewable));
    } else {
        let paints = &RENEWABLE[RENEWABLE.len() - view.renewable.len()..];
        for ((source, mw), paint) in view.case.renewables.iter().zip(&view.renewable).zip(paints) {
            chart.area(&source.name, paint, mw);
        }
    }
}

/// Adds the units in merit order, and returns whether they had to be grouped.
fn thermal(view: &View, chart: &mut Chart) -> bool {
    let producing = (0..view.timelines.len()).filter(|i| view.unit_energy(*i) > TOLERANCE_MW);
    let mean_cost = |i: usize| share(view.timelines[i].costs.total(), view.unit_energy(i));
    let mut units: Vec<(f64, usize)> = producing.map(|i| (mean_cost(i), i)).collect();
    units.sort_by(|a, b| a.0.total_cmp(&b.0));
    let size = units.len().div_ceil(THERMAL.len()).max(1);
    for (band, paint) in units.chunks(size).zip(THERMAL) {
        let label = match band {
            [first, .., last] => {
                format!("{} units at {}–{}", band.len(), amount(first.0), amount(last.0))
            }
            _ => view.timelines[band[0].1].name.clone(),
        };
        let outputs = band.iter().map(|(_, i)| &view.timelines[*i].power_mw);
        chart.area(&label, paint, &total(view.case.periods(), outputs));
    }
    size > 1
}
