//! The sections that only some results have.

use std::ops::Range;

use uc_model::PriceKind;

use super::MOST_ROWS;
use super::axis::{MOST_COLUMNS, TimeAxis};
use super::chart::{BLUE, Chart, GREEN, INK, ORANGE, PALE, PURPLE, RED, SKY, STRIPED_PURPLE};
use super::heat::{self, Lane, Tile, key, shade};
use super::markup::{Section, escape, heading, note, sheet, table};
use crate::calendar::{describe_group, group_size, pieces};
use crate::number::{amount, count, extent, mean, money, plain, share};
use crate::view::{LineLoad, View};
use crate::{constraints, sheets};

/// Lines differ in dashes as well as in colour.
const PENS: [(&str, &str); 5] =
    [(BLUE, "none"), (RED, "7 3"), (GREEN, "2 2"), (PURPLE, "9 3 2 3"), (ORANGE, "4 4")];
const MOST_LINES: usize = 12;
const MOST_SETTLEMENTS: usize = 1000;

pub(super) fn reserve(view: &View, axis: &TimeAxis) -> Option<Section> {
    if view.case.generators.is_empty() {
        return None;
    }
    let spare: Vec<f64> = (view.online.iter().zip(&view.thermal).zip(&view.reserve_held))
        .map(|((online, output), held)| (online - output - held).max(0.0))
        .collect();
    let mut chart = Chart::new(axis, "MW", 150);
    let mut text =
        "Spare capacity is what the units that are on could add, ramps aside.".to_owned();
    if view.needs_reserve() || extent(&view.reserve_held).1 > 0.0 {
        chart.area("Reserve held", SKY, &view.reserve_held);
        chart.area("Other spare capacity", PALE, &spare);
        chart.line("Reserve required", INK, "none", &view.reserve_required);
    } else {
        chart.area("Spare capacity", PALE, &spare);
        text += " The case requires no reserve.";
    }
    Some(Section::new("Reserve", note(&text) + &chart.render("Reserve and spare capacity")))
}

pub(super) fn prices(view: &View, axis: &TimeAxis) -> Option<Section> {
    let energy = view.price(|prices| Some(&prices.energy))?;
    let mut text = match view.pricing?.kind {
        PriceKind::ConvexHull => "Convex-hull prices, which maximise the Lagrangian bound.",
        _ => "Marginal prices of the dispatch, with the commitment fixed.",
    }
    .to_owned();
    let mut chart = Chart::new(axis, "per MWh", 190);
    if let Some((low, high)) = view.bus_price_range() {
        chart.band("Lowest to highest bus", &low, &high);
        text += " The energy price is the mean over the buses, weighted by demand.";
    } else if axis.grouping().is_some() {
        chart.band("Lowest to highest period", &energy, &energy);
    }
    if view.case.has_scenarios() {
        text += " Values are expected over the scenarios.";
    }
    chart.line("Energy", BLUE, "none", &energy);
    if let Some(reserve) = view.price(|p| Some(&p.reserve)).filter(|_| view.needs_reserve()) {
        chart.line("Reserve", RED, "6 3", &reserve);
    }
    let mut html = note(&text) + &chart.render("Prices in each period");
    html.extend(bus_prices(view));
    let units: Vec<usize> = (0..view.case.generators.len()).collect();
    if let Some(accounts) = sheets::settlement(view, &units, MOST_SETTLEMENTS) {
        html += &heading(accounts.title);
        html += &note(
            "Uplift brings a loss back to zero. Lost opportunity is the further profit that a \
             unit could make at these prices on a schedule of its own.",
        );
        html += &sheet(&accounts);
    }
    Some(Section::new("Prices", html))
}

fn bus_prices(view: &View) -> Option<String> {
    let buses = &view.case.network.as_ref()?.buses;
    let prices: Vec<_> =
        (0..buses.len()).map(|bus| view.price(|p| p.buses.get(bus))).collect::<Option<_>>()?;
    let mut shown: Vec<usize> = (0..buses.len()).collect();
    let abridged = sheets::keep(&mut shown, MOST_ROWS, "buses: the dearest", |i| mean(&prices[i]));
    let row = |i: usize| {
        let (low, high) = extent(&prices[i]);
        vec![buses[i].name.clone(), money(low), money(mean(&prices[i])), money(high)]
    };
    let (header, rows) =
        (vec!["Bus", "Least", "Mean", "Most"], shown.into_iter().map(row).collect());
    let buses = sheets::Sheet { title: "Bus prices per MWh", header, rows, abridged };
    Some(heading(buses.title) + &sheet(&buses))
}

pub(super) fn storage(view: &View, axis: &TimeAxis) -> Option<Section> {
    let stores = &view.case.storage;
    if stores.is_empty() {
        return None;
    }
    let mut power = Chart::new(axis, "MW", 130);
    power.area("Discharge", STRIPED_PURPLE, &view.total(&view.discharge));
    power.debit("Charge", ORANGE, &view.total(&view.charge));
    let mut energy = Chart::new(axis, "MWh", 130);
    if stores.len() > PENS.len() {
        energy.line(&count(stores.len(), "store"), BLUE, "none", &view.total(&view.stored));
    } else {
        for ((store, mwh), (paint, dash)) in stores.iter().zip(&view.stored).zip(PENS) {
            energy.line(&store.name, paint, dash, mwh);
        }
    }
    let rows = stores.iter().enumerate().take(MOST_ROWS).map(|(i, store)| {
        let last = view.stored[i][view.case.periods() - 1];
        let mwh =
            [store.energy_mwh, view.energy(&view.charge[i]), view.energy(&view.discharge[i]), last];
        [escape(&store.name)].into_iter().chain(mwh.map(amount)).collect()
    });
    let mut html = power.render("Storage charge and discharge");
    html += &heading("Energy held at the end of each period");
    html += &energy.render("Energy held in storage");
    html += &table(&["Store", "Size MWh", "Charged MWh", "Discharged MWh", "Final MWh"], rows);
    if stores.len() > MOST_ROWS {
        html +=
            &note(&format!("Showing the first {MOST_ROWS} of {}.", count(stores.len(), "store")));
    }
    Some(Section::new("Storage", html))
}

pub(super) fn congestion(view: &View, axis: &TimeAxis) -> Option<Section> {
    let (lines, loads) = (&view.case.network.as_ref()?.lines, view.line_loads());
    if loads.is_empty() {
        return None;
    }
    let size = group_size(view.case, MOST_COLUMNS / 2);
    let columns = pieces(0..view.case.periods(), size);
    let lane = |load: &LineLoad| {
        let flow = view.peak_flow(load.line).unwrap_or_default();
        let tile = |periods: &Range<usize>| {
            let mw = extent(flow.get(periods.clone())?).1;
            let (loading, limit) = (share(mw, load.limit_mw), amount(load.limit_mw));
            let detail = format!("{} of {limit} MW ({}%)", amount(mw), plain(loading * 100.0, 0));
            let class =
                if crate::view::at_limit(mw, load.limit_mw) { "full" } else { shade(loading) };
            Some(Tile { class, detail, start: false })
        };
        Lane { name: lines[load.line].name.clone(), tiles: columns.iter().map(tile).collect() }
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
    let keys = vec![key("full", "At the limit")];
    let mut html = note(&text) + &heat::render(axis, &columns, &lanes, keys, "Loading of lines");
    html += &match sheets::congestion(view, MOST_ROWS) {
        Some(lines) => sheet(&lines),
        None => note("No line reaches its limit in the intact grid."),
    };
    Some(Section::new("Congestion", html))
}

pub(super) fn constraints(view: &View) -> Option<Section> {
    let figures = constraints::sheet(view, MOST_ROWS, true)?;
    let mut text =
        "Values and prices range over the blocks, and a block that is cut short has its \
                    share of the limits. A price is the cost of tightening the limit by one unit."
            .to_owned();
    if view.case.has_scenarios() {
        text += " Values cover every scenario. Prices and amounts missed are expected values.";
    }
    Some(Section::new(figures.title, note(&text) + &sheet(&figures)))
}

pub(super) fn scenarios(view: &View, axis: &TimeAxis) -> Option<Section> {
    let figures = sheets::scenarios(view, MOST_ROWS)?;
    let scenarios = &view.case.scenarios;
    let mut chart = Chart::new(axis, "MW", 190);
    if scenarios.len() > PENS.len() {
        let range = |t: usize| extent(scenarios.iter().map(|scenario| &scenario.demand_mw[t]));
        let (low, high): (Vec<f64>, Vec<f64>) = (0..view.case.periods()).map(range).unzip();
        chart.band("Lowest to highest scenario", &low, &high);
        chart.line("Expected demand", INK, "none", &view.demand);
    } else {
        for (scenario, (paint, dash)) in scenarios.iter().zip(PENS) {
            chart.line(&scenario.name, paint, dash, &scenario.demand_mw);
        }
    }
    let text = note("Demand in each scenario. One commitment serves them all.");
    Some(Section::new("Scenarios", text + &chart.render("Demand by scenario") + &sheet(&figures)))
}
