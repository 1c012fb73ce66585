//! Demand, totals and prices in each period, as numbers.

use std::ops::Range;

use super::layout::pack;
use super::page::{ALARM, DIM, PLAIN, Page};
use crate::calendar::{clock, time};
use crate::number::{amount, extent, mean, plain};
use crate::view::{TOLERANCE_MW, View};

const SHED: &str = "Shed";

pub(super) struct Figures {
    rows: Vec<(&'static str, Vec<f64>, usize)>,
    priced: bool,
    /// The width of the widest label.
    pub label: usize,
    /// The width of the widest number, with a space before it.
    pub cell: usize,
}

impl Figures {
    pub(super) fn new(view: &View, prices: bool) -> Self {
        let case = view.case;
        let decimals = match extent(&view.demand).1 {
            peak if peak >= 100.0 || peak <= 0.0 => 0,
            peak if peak >= 10.0 => 1,
            _ => 2,
        };
        let mut rows = Vec::new();
        let mut add = |label, mw: Vec<f64>, always: bool| {
            if always || mw.iter().any(|mw| mw.abs() > TOLERANCE_MW) {
                rows.push((label, mw, decimals));
            }
        };
        let (given, taken) = (view.total(&view.discharge), view.total(&view.charge));
        add("Demand", view.demand.clone(), true);
        add("Thermal", view.thermal.clone(), true);
        add("Renew.", view.total(&view.renewable), !case.renewables.is_empty());
        add("Storage", given.iter().zip(taken).map(|(a, b)| a - b).collect(), false);
        add(SHED, view.shed.clone(), false);
        add("Curtail", view.curtailed(), false);
        add("Online", view.online.clone(), true);
        if view.needs_reserve() {
            add("Reserve", view.reserve_held.clone(), true);
        }
        let energy = view.price(|p| Some(&p.energy)).filter(|_| prices);
        let priced = energy.is_some();
        if let Some(energy) = energy {
            let mut series = vec![("Price", energy)];
            let differ = |(low, high): &(Vec<f64>, Vec<f64>)| {
                low.iter().zip(high).any(|(low, high)| high - low >= 0.005)
            };
            if let Some((low, high)) = view.bus_price_range().filter(differ) {
                series.extend([("Bus min", low), ("Bus max", high)]);
            }
            let reserve = view.price(|p| Some(&p.reserve)).filter(|_| view.needs_reserve());
            series.extend(reserve.map(|reserve| ("R price", reserve)));
            rows.extend(series.into_iter().map(|(label, prices)| (label, prices, 2)));
        }
        let widest = |(_, values, decimals): &(_, Vec<f64>, usize)| {
            let (low, high) = extent(values);
            plain(low, *decimals).len().max(plain(high, *decimals).len())
        };
        let label = rows.iter().map(|row| row.0.len()).max().unwrap_or(0);
        let last = heading(view, case.periods() - 1).len();
        let cell = rows.iter().map(widest).fold(last, usize::max) + 1;
        Self { rows, priced, label, cell }
    }

    /// The units of the numbers.
    pub(super) fn note(&self, view: &View) -> String {
        let prices = if self.priced { ", prices per MWh" } else { "" };
        let expected = if view.case.has_scenarios() { ", in expectation" } else { "" };
        format!("Totals in MW{prices}{expected}. Online: capacity of the units that are on.")
    }

    /// The numbers alone, after labels of width `label`.
    pub(super) fn write_rows(&self, page: &mut Page, periods: &Range<usize>, label: usize) {
        for (name, values, decimals) in &self.rows {
            page.left(name, label, PLAIN);
            for value in &values[periods.clone()] {
                let shed = *name == SHED && *value > TOLERANCE_MW;
                page.right(&plain(*value, *decimals), self.cell, if shed { ALARM } else { PLAIN });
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
        let row = |(name, values, decimals): &(&str, Vec<f64>, usize)| {
            let (low, high) = extent(values);
            let show = |value| if *decimals == 2 { plain(value, 2) } else { amount(value) };
            vec![(*name).to_owned(), show(low), show(mean(values)), show(high)]
        };
        crate::sheets::Sheet {
            title: "Over all periods",
            header: vec!["", "Least", "Mean", "Most"],
            rows: self.rows.iter().map(row).collect(),
            abridged: None,
        }
    }
}

fn heading(view: &View, period: usize) -> String {
    time(view.case, period).map_or_else(|| (view.case.first_period + period).to_string(), clock)
}
