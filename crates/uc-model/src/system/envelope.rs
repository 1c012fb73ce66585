//! What all resources together can do, derived from their ranges, ratings and most costs.

use std::sync::Arc;

use super::System;
use super::decoder::Breach;
use super::holdings::least_held_up;
use crate::Case;
use crate::case::Member;
use crate::coupling::{Row, Site, Terms, Total};
use crate::form::{Label, RowKind};
use crate::resource::{Interval, Ranges, Resource};
use crate::tolerance::{PROOF_MW, RELATIVE_ROUNDING, SLACK_MW};

/// What the rows ask of all resources together in one period. Their power is counted less what
/// links lose.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Need {
    /// The least total power.
    pub least_mw: f64,
    /// The most total power, which may be infinite.
    pub most_mw: f64,
    /// The least total reserve.
    pub reserve_mw: f64,
    /// The least total of the upward reserve products, beside what units that are off may hold.
    pub products_mw: f64,
}

impl Need {
    /// The least power plus all upward reserve, if their rows use their slack.
    pub(super) fn capacity_mw(&self) -> f64 {
        self.least_mw + self.reserve_mw + self.products_mw - 2.0 * SLACK_MW
    }
}

/// The needs as `[scenario][period]`, read from the rows that are plain totals.
///
/// The balances of several islands sum to such a total. Each has its own slack, and a need is given
/// that of one row, so it is widened by the others'.
pub(super) fn needs(case: &Case, rows: &[Row]) -> Vec<Vec<Need>> {
    let (least_mw, most_mw) = (f64::NEG_INFINITY, f64::INFINITY);
    let first = |products_mw: f64| Need { least_mw, most_mw, reserve_mw: 0.0, products_mw };
    let first: Vec<Need> = least_held_up(case).into_iter().map(first).collect();
    let mut needs = vec![first; case.scenarios.len()];
    for row in rows {
        let need = &mut needs[row.scenario][row.periods.start];
        match row.total() {
            Some(Total::Power) => {
                (need.least_mw, need.most_mw) =
                    (need.least_mw.max(row.lower), need.most_mw.min(row.upper));
            }
            Some(Total::Reserve) => need.reserve_mw = need.reserve_mw.max(row.lower),
            None if row.label.kind != RowKind::Balance => {}
            None if row.label.item == 0 => (need.least_mw, need.most_mw) = row.bounds(),
            None => {
                need.least_mw += row.lower - SLACK_MW;
                need.most_mw += row.upper + SLACK_MW;
            }
        }
    }
    needs
}

/// The range of every resource, with some of the units' states decided.
pub(crate) struct Envelope<'a> {
    system: &'a System<'a>,
    pub(crate) ranges: Vec<(Site, Ranges)>,
}

impl<'a> Envelope<'a> {
    pub(crate) fn new(system: &'a System, states: &[Vec<Option<bool>>]) -> Self {
        let ranges = system.resources.iter().map(|it| (it.site(), it.ranges(states))).collect();
        Self { system, ranges }
    }

    /// The values that a row's activity can have.
    pub(crate) fn activity(&self, row: &Row) -> Interval {
        let of_resource = |(site, ranges): &(Site, Ranges)| {
            let coefficients = row.terms.of(*site);
            row.periods().map(|t| ranges.at(row.scenario, t).activity(coefficients)).sum()
        };
        let held = |((_, ranges), resource): (&(Site, Ranges), &dyn Resource)| -> f64 {
            let most = |t| resource.most_held(&row.terms.products, ranges.at(row.scenario, t));
            row.periods().map(most).sum()
        };
        let holders = self.ranges.iter().zip(self.system.resources.iter());
        let held = if row.terms.products.is_empty() { 0.0 } else { holders.map(held).sum() };
        self.ranges.iter().map(of_resource).sum::<Interval>() + Interval::new(0.0, held)
    }

    /// The rows that must hold and cannot, even taken alone. This is a proof.
    pub(crate) fn breaches(&self, rows: &[Row]) -> Vec<Breach> {
        let breach = |row: &Row| {
            let Interval { least, most } = self.activity(row);
            let margin = PROOF_MW + RELATIVE_ROUNDING * least.abs().max(most.abs());
            let shortfall = (row.lower - most).max(0.0) - (least - row.upper).max(0.0);
            (shortfall.abs() > margin).then(|| Breach { row: row.clone(), shortfall })
        };
        let implied = self.system.capacity_rows();
        rows.iter().chain(&implied).filter(|row| row.penalty.is_none()).filter_map(breach).collect()
    }
}

impl System<'_> {
    /// What the rows ask of all resources together in one period.
    pub fn need(&self, scenario: usize, period: usize) -> Need {
        self.needs[scenario][period]
    }

    /// For each period, the least power plus reserve that the thermal units give in any schedule.
    pub fn capacity_needs(&self) -> Vec<f64> {
        let states = self.forced();
        let others = self.resources.iter().skip(self.units().len());
        let ranges: Vec<Ranges> = others.map(|resource| resource.ranges(&states)).collect();
        let left = |s: usize, t: usize| {
            self.needs[s][t].capacity_mw()
                - ranges.iter().map(|it| it.at(s, t).capacity).sum::<f64>()
        };
        let most = |t: usize| (0..self.needs.len()).map(|s| left(s, t)).fold(0.0, f64::max);
        (0..self.case.periods()).map(most).collect()
    }

    /// Whether the needs are all that these rows ask. A shortcut that knows only the needs must
    /// stand aside otherwise.
    pub fn has_only_totals(&self, rows: &[Row]) -> bool {
        rows.iter().all(|row| row.total().is_some())
    }

    /// The sums of the rows for power and for reserve, since a resource's capacity limits both.
    fn capacity_rows(&self) -> Vec<Row> {
        let terms = Arc::new(Terms { power: 1.0, reserve: 1.0, ..Terms::default() });
        let mut rows = Vec::new();
        for (s, needs) in self.needs.iter().enumerate() {
            for (t, need) in needs.iter().enumerate().filter(|need| need.1.reserve_mw > 0.0) {
                let bounds = (need.least_mw + need.reserve_mw, f64::INFINITY);
                rows.push(Row::new(Label::new(RowKind::Capacity, 0, t), s, &terms, bounds));
            }
        }
        rows
    }

    /// The standing rows that no dispatch can meet with these states decided, even taken alone. Its
    /// time is about linear in the size of the case.
    pub fn plain_breaches(&self, states: &[Vec<Option<bool>>]) -> Vec<Breach> {
        Envelope::new(self, states).breaches(&self.rows)
    }

    /// The most by which any schedule can fall below the row's lower bound, and pass its upper.
    pub fn largest_misses(&self, row: &Row) -> [f64; 2] {
        let Terms { power, reserve, by_bus, products, named, overload, offset: _ } = &*row.terms;
        let all = self.resources.rating;
        let factor = by_bus.iter().fold(0.0_f64, |most, factor| most.max(factor.abs()));
        let by_bus = Interval::new(-factor, factor).times(all.most - all.least);
        let mut sum = all.times(*power) + Interval::new(0.0, all.most).times(*reserve) + by_bus;
        sum.most += (all.most - all.least) * products.len() as f64;
        let links = self.resources.transfers.iter().map(|it| it as &dyn Resource);
        let overload = overload.map(|it| self.resources.get(self.resources.overload_of(it.0)));
        for resource in links.chain(overload) {
            sum = sum + resource.rating().times(row.terms.of(resource.site()).power);
        }
        for (member, own) in named.iter().filter(|term| term.0.gives_power()) {
            let rating = self.resources.named(*member).rating();
            let (held, flag) = (Interval::new(0.0, rating.most), Interval::new(0.0, 1.0));
            sum = sum + rating.times(own.power) + held.times(own.reserve);
            sum = sum + flag.times(own.on) + flag.times(own.start);
            if let (Member::Generator(item), true) = (*member, own.fuel != 0.0) {
                sum = sum + self.unit(item).fuel_range().or_off(None).times(own.fuel);
            }
        }
        let Interval { least, most } = sum.times(row.periods.len() as f64);
        [(row.lower - least).max(0.0), (most - row.upper).max(0.0)]
    }

    /// At least as much as any schedule costs under these rows, with its slack at the price of a
    /// breach. A bound above it proves that there is no schedule.
    pub fn ceiling(&self, rows: &[Row]) -> f64 {
        let of_row = |row: &Row| match row.penalty() {
            Some(cost) => cost * self.largest_misses(row).into_iter().fold(0.0, f64::max),
            None => self.breach_price(row) * SLACK_MW,
        };
        let resources: f64 = self.resources.iter().map(|resource| resource.most_cost()).sum();
        resources + rows.iter().map(of_row).sum::<f64>()
    }
}
