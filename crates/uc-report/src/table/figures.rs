//! Demand, totals and prices in each period, as numbers.

use std::ops::Range;

use super::layout::pack;
use super::page::{ALARM, DIM, PLAIN, Page};
use crate::calendar::{clock, time};
use crate::number::{amount, extent, mean, plain};
use crate::view::{TOLERANCE_MW, View, matters, total};
use crate::{products, trade, type_totals};

/// A longer label is cut, since it would take room from the Gantt's columns.
const MOST_LABEL: usize = 14;
/// The most reserve products that have a row of prices.
const MOST_PRODUCTS: usize = 4;

struct Series {
    label: String,
    values: Vec<f64>,
    decimals: usize,
    /// Whether any value above 0 is a warning.
    alarming: bool,
}

pub(super) struct Figures {
    rows: Vec<Series>,
    priced: bool,
    /// The width of the widest label.
    pub label: usize,
    /// The width of the widest number, with a space before it.
    pub cell: usize,
}

impl Figures {
    pub(super) fn new(page: &Page, view: &View, with_prices: bool) -> Self {
        let prices = if with_prices { prices(view) } else { Vec::new() };
        let priced = !prices.is_empty();
        let rows: Vec<Series> = powers(view).into_iter().chain(prices).collect();
        let widest = |row: &Series| {
            let (low, high) = extent(&row.values);
            plain(low, row.decimals).len().max(plain(high, row.decimals).len())
        };
        let label = rows.iter().map(|row| page.measure(&row.label)).max().unwrap_or(0);
        let last = heading(view, view.case.periods() - 1).len();
        let cell = rows.iter().map(widest).fold(last, usize::max) + 1;
        Self { rows, priced, label: label.min(MOST_LABEL), cell }
    }

    /// The units of the numbers.
    pub(super) fn note(&self, view: &View) -> String {
        let prices = if self.priced { ", prices per MWh" } else { "" };
        let expected = if view.case.has_scenarios() { ", in expectation" } else { "" };
        let online = if view.has_no_commitment() {
            ""
        } else {
            " Online: capacity of the units that are on."
        };
        format!("Totals in MW{prices}{expected}.{online}")
    }

    /// The numbers alone, after labels of width `label`.
    pub(super) fn write_rows(&self, page: &mut Page, periods: &Range<usize>, label: usize) {
        for Series { label: name, values, decimals, alarming } in &self.rows {
            page.left(name, label, PLAIN);
            for value in &values[periods.clone()] {
                let warns = *alarming && *value > TOLERANCE_MW;
                page.right(&plain(*value, *decimals), self.cell, if warns { ALARM } else { PLAIN });
            }
            page.end_line();
        }
    }

    /// The numbers under their own headings, for when they are wider than the Gantt's columns.
    pub(super) fn write_apart(&self, page: &mut Page, view: &View, periods: &Range<usize>) {
        let label = self.label.min(page.width.saturating_sub(self.cell)).max(1);
        for part in pack(vec![periods.clone()], (page.width - label) / self.cell) {
            page.blank();
            page.left(if view.case.times.is_some() { "Time" } else { "Period" }, label, DIM);
            part.clone().for_each(|t| page.right(&heading(view, t), self.cell, DIM));
            page.end_line();
            self.write_rows(page, &part, label);
        }
    }

    /// The least, mean and most of each series, for when the periods are too many to list.
    pub(super) fn ranges(&self) -> crate::sheets::Sheet {
        let row = |Series { label, values, decimals, .. }: &Series| {
            let (low, high) = extent(values);
            let show = |value| if *decimals == 2 { plain(value, 2) } else { amount(value) };
            vec![label.clone(), show(low), show(mean(values)), show(high)]
        };
        crate::sheets::Sheet {
            title: "Over all periods",
            header: vec!["", "Least", "Mean", "Most"],
            rows: self.rows.iter().map(row).collect(),
            abridged: None,
        }
    }
}

/// The rows in MW.
fn powers(view: &View) -> Vec<Series> {
    let decimals = match extent(&view.demand).1 {
        peak if peak >= 100.0 || peak <= 0.0 => 0,
        peak if peak >= 10.0 => 1,
        _ => 2,
    };
    let row =
        |label: &str, values| Series { label: label.to_owned(), values, decimals, alarming: false };
    let if_any = |label: &str, mw: Vec<f64>| matters(&mw).then(|| row(label, mw));
    let alarm = |label, mw| if_any(label, mw).map(|row| Series { alarming: true, ..row });
    let net = |given: &[f64], taken: &[f64]| given.iter().zip(taken).map(|(a, b)| a - b).collect();
    let has_commitment = !view.has_no_commitment();

    let mut rows = vec![Some(row("Demand", view.demand.clone()))];
    rows.push(if_any("Bids", view.total(&view.served)));
    rows.push(if_any("Losses", trade::losses_mw(view)));
    if view.groups.is_empty() {
        rows.extend([
            has_commitment.then(|| row("Thermal", view.thermal.clone())),
            if_any("Non-com.", view.non_committable.clone()),
            (!view.renewable.is_empty()).then(|| row("Renew.", view.total(&view.renewable))),
            if_any("Storage", net(&view.total(&view.discharge), &view.total(&view.charge))),
        ]);
    }
    let types = type_totals::totals(view);
    rows.extend(types.iter().map(|it| if_any(&it.group.label, net(&it.output_mw, &it.charge_mw))));
    let all = products::products(view);
    let shortfalls = all.iter().map(|product| &product.shortfall_mw);
    rows.extend([
        alarm("Shed", view.shed.clone()),
        if_any("Curtail", view.curtailed()),
        has_commitment.then(|| row("Online", view.online.clone())),
        view.needs_reserve().then(|| row("Reserve", view.reserve_held.clone())),
        alarm("Short", total(view.case.periods(), shortfalls)),
    ]);
    rows.into_iter().flatten().collect()
}

/// The rows of prices, if the result has any.
fn prices(view: &View) -> Vec<Series> {
    let Some(energy) = view.price(|p| Some(&p.energy)) else { return Vec::new() };
    let row = |label: &str, values| Series {
        label: label.to_owned(),
        values,
        decimals: 2,
        alarming: false,
    };
    let mut rows = vec![row("Price", energy)];
    let differ = |(low, high): &(Vec<f64>, Vec<f64>)| {
        low.iter().zip(high).any(|(low, high)| high - low >= 0.005)
    };
    if let Some((low, high)) = view.bus_price_range().filter(differ) {
        rows.extend([row("Bus min", low), row("Bus max", high)]);
    }
    let reserve = view.price(|p| Some(&p.reserve)).filter(|_| view.needs_reserve());
    rows.extend(reserve.map(|reserve| row("R price", reserve)));
    for product in &products::foremost(view, MOST_PRODUCTS).0 {
        rows.extend(
            product.price.clone().map(|it| row(&format!("{} price", product.reserve.name), it)),
        );
    }
    rows
}

fn heading(view: &View, period: usize) -> String {
    time(view.case, period).map_or_else(|| (view.case.first_period + period).to_string(), clock)
}
