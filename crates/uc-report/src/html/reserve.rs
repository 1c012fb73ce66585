//! Spare capacity, and the reserve products.

use uc_model::{Direction, Member};

use super::MOST_ROWS;
use super::axis::TimeAxis;
use super::chart::{Chart, INK, NESTED, PALE, PENS, RED_ALARM, SKY, paint};
use super::markup::{Section, heading, note, sheet};
use crate::number::extent;
use crate::products::{self, Product};
use crate::view::{View, matters, total};

/// The most products that get a chart of their own.
const MOST_CHARTS: usize = 8;

pub(super) fn section(view: &View, axis: &TimeAxis) -> Option<Section> {
    let parts = [products(view, axis), spare_capacity(view, axis)];
    let html = parts.into_iter().flatten().reduce(|a, b| a + &heading("Spare capacity") + &b)?;
    Some(Section::new("Reserve", html))
}

fn spare_capacity(view: &View, axis: &TimeAxis) -> Option<String> {
    if !view.case.generators.iter().any(|unit| unit.committable) {
        return None;
    }
    let for_products = headroom_for_products(view);
    let spare = |t: usize| {
        (view.online[t] - view.thermal[t] - view.reserve_held[t] - for_products[t]).max(0.0)
    };
    let spare: Vec<f64> = (0..view.case.periods()).map(spare).collect();
    let mut chart = Chart::new(axis, "MW", 150);
    let mut text =
        "Spare capacity is what the units that are on could add, ramps aside.".to_owned();
    let has_reserve = view.needs_reserve() || extent(&view.reserve_held).1 > 0.0;
    if has_reserve {
        chart.area("Reserve held", SKY, &view.reserve_held);
    }
    if matters(&for_products) {
        chart.area("Upward products", NESTED, &for_products);
    }
    let is_all = !has_reserve && !matters(&for_products);
    chart.area(if is_all { "Spare capacity" } else { "Other spare capacity" }, PALE, &spare);
    if has_reserve {
        chart.line("Reserve required", INK, "none", &view.reserve_required);
    } else if view.case.reserves.is_empty() {
        text += " The case requires no reserve.";
    }
    Some(note(&text) + &chart.render("Reserve and spare capacity"))
}

/// What the committable units that are on hold of upward products.
fn headroom_for_products(view: &View) -> Vec<f64> {
    let mut held = vec![0.0; view.case.periods()];
    let all = products::products(view);
    let upward = all.iter().filter(|it| it.reserve.direction == Direction::Up);
    for (member, mw) in upward.flat_map(|product| &product.holdings) {
        if let Member::Generator(unit) = *member
            && view.case.generators[unit].committable
        {
            (0..held.len()).filter(|&t| view.schedule.on[unit][t]).for_each(|t| held[t] += mw[t]);
        }
    }
    held
}

fn products(view: &View, axis: &TimeAxis) -> Option<String> {
    let figures = products::sheet(view, MOST_ROWS, true)?;
    let mut text = "A price is for holding a MW for an hour.".to_owned();
    if figures.header.contains(&"Towards") {
        text += " It includes the prices of the products that this one counts towards.";
    }
    if view.case.has_scenarios() {
        text += " Values are expected over the scenarios.";
    }
    let mut html = note(&text) + &sheet(&figures);
    let (shown, abridged) = products::foremost(view, MOST_CHARTS);
    html.extend(abridged.as_deref().map(note));
    for product in &shown {
        html += &heading(&format!("Held {}ward: {}", product.direction(), product.reserve.name));
        html += &holdings(view, axis, product);
    }
    html.extend(prices(view, axis));
    Some(html)
}

fn holdings(view: &View, axis: &TimeAxis, product: &Product) -> String {
    let mut chart = Chart::new(axis, "MW", 110);
    for group in &view.groups {
        let own = product.holdings.iter().filter(|it| group.members.binary_search(&it.0).is_ok());
        let held = total(view.case.periods(), own.map(|it| &it.1));
        if matters(&held) {
            chart.area(&group.label, &paint(group.colour), &held);
        }
    }
    if view.groups.is_empty() {
        chart.area("Held", SKY, &product.held_mw);
    }
    let nested = product.counted_mw.iter().zip(&product.held_mw).map(|(all, own)| all - own);
    let others = [
        ("From other products", NESTED, nested.collect()),
        ("Shortfall", RED_ALARM, product.shortfall_mw.clone()),
    ];
    for (label, paint, mw) in others.iter().filter(|other| matters(&other.2)) {
        chart.area(label, paint, mw);
    }
    chart.line("Amount", INK, "none", &product.amount_mw);
    chart.render("What is held of a reserve product, against its amount")
}

fn prices(view: &View, axis: &TimeAxis) -> Option<String> {
    let (shown, abridged) = products::foremost(view, PENS.len());
    let products = shown.iter();
    let priced: Vec<_> = products.filter_map(|it| Some((it.reserve, it.price.as_ref()?))).collect();
    let mut chart = Chart::new(axis, "per MWh", 130);
    for ((reserve, price), (paint, dash)) in priced.iter().zip(PENS) {
        chart.line(&reserve.name, paint, dash, price);
    }
    (!priced.is_empty()).then(|| {
        let html =
            heading("Prices of the products") + &abridged.as_deref().map(note).unwrap_or_default();
        html + &chart.render("Prices of the reserve products")
    })
}
