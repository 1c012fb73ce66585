//! The sections that only some results have.

use uc_model::PriceKind;

use super::MOST_ROWS;
use super::axis::TimeAxis;
use super::chart::{BLUE, Chart, INK, ORANGE, PENS, RED, SKY, STRIPED_PURPLE};
use super::markup::{Section, cell, heading, note, sheet, table};
use crate::limits::Limits;
use crate::number::{amount, count, extent, mean, money};
use crate::view::{View, matters};
use crate::{sheets, trade};

const MOST_SETTLEMENTS: usize = 1000;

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
    let spill = view.spill();
    let has_inflow =
        (0..view.case.periods()).any(|t| stores.iter().any(|it| it.inflow_in(t) > 0.0));
    if spill.iter().any(|mw| matters(mw)) {
        power.area("Spill", "url(#spilt)", &view.total(&spill));
    }
    let rows = stores.iter().enumerate().take(MOST_ROWS).map(|(i, store)| {
        let last = view.stored[i][view.case.periods() - 1];
        let mwh =
            [store.energy_mwh, view.energy(&view.charge[i]), view.energy(&view.discharge[i]), last];
        let inflow: Vec<f64> = (0..view.case.periods()).map(|t| store.inflow_in(t)).collect();
        let water =
            [&inflow, &spill[i]].into_iter().filter(|_| has_inflow).map(|mw| view.energy(mw));
        [cell(&store.name)].into_iter().chain(mwh.into_iter().chain(water).map(amount)).collect()
    });
    let mut html = power.render("Storage charge and discharge");
    html += &heading("Energy held at the end of each period");
    html += &energy.render("Energy held in storage");
    let mut header = vec!["Store", "Size MWh", "Charged MWh", "Discharged MWh", "Final MWh"];
    header.extend(["Inflow MWh", "Spilled MWh"].iter().filter(|_| has_inflow));
    html += &table(&header, rows);
    if stores.len() > MOST_ROWS {
        html +=
            &note(&format!("Showing the first {MOST_ROWS} of {}.", count(stores.len(), "store")));
    }
    Some(Section::new("Storage", html))
}

pub(super) fn bids(view: &View, axis: &TimeAxis) -> Option<Section> {
    let figures = trade::bids(view, MOST_ROWS, true)?;
    let wanted = |t: usize| view.case.bids.iter().map(|bid| bid.max_in(t)).sum();
    let mut chart = Chart::new(axis, "MW", 110);
    chart.area("Served", SKY, &view.total(&view.served));
    chart.line("Bid for", INK, "none", &(0..view.case.periods()).map(wanted).collect::<Vec<_>>());
    let mut text =
        "Demand that is served only if it pays. Values and prices are per MWh.".to_owned();
    if view.case.has_scenarios() {
        text += " Power and prices are expected over the scenarios.";
    }
    let html = note(&text) + &chart.render("Power served to bids") + &sheet(&figures);
    Some(Section::new(figures.title, html))
}

pub(super) fn limits(view: &View, limits: Limits) -> Option<Section> {
    let figures = limits.sheet(view, MOST_ROWS, true)?;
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
