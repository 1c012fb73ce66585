//! Power that needs no commitment and has no memory: renewables, shed demand and bids; and, in
//! files of their own, links and overloads.
//!
//! In each period it gives any `p` with `least ≤ p ≤ most`, at `cost·p`. So its best response is
//! `most` where the price is above the cost, and `least` elsewhere. A renewable that may hold reserve
//! products weighs those too.

mod bid;
mod held;
mod link;
mod overload;
mod renewable;
mod shed;

use std::sync::Arc;

use super::{
    Columns, Entry, Holdings, Interval, Offer, OwnPrices, PeriodRange, Plan, Ranges, Resource,
    Scope,
};
use crate::coupling::Site;
use crate::form::builder::{Builder, Var};
use crate::form::{ColumnKind, Label};
use crate::{Dispatch, Schedule};
pub(crate) use link::Transfer;
pub(crate) use overload::Overload;

/// One series of a dispatch, and its range as `[scenario][period]`.
pub(crate) struct Part {
    /// Its position among the case's renewables, buses or bids.
    pub(crate) item: usize,
    pub(crate) range: Vec<Vec<Interval>>,
}

/// Which table of a dispatch holds the parts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Table {
    Renewable,
    Shed,
    Bid,
}

impl Table {
    /// The power that one MW in the table, or in a column, gives to the grid.
    fn sign(self) -> f64 {
        if self == Self::Bid { -1.0 } else { 1.0 }
    }
}

/// Some parts at one bus and one cost, which act as one.
pub(crate) struct Supply {
    pub(crate) site: Site,
    pub(crate) table: Table,
    pub(crate) parts: Vec<Part>,
    /// The kind and item of its columns.
    column: (ColumnKind, usize),
    /// The sum of the parts' ranges.
    range: Vec<Vec<Interval>>,
    /// For a MW in each period.
    costs: Vec<f64>,
    /// Only a renewable that stands alone has any.
    holdings: Holdings,
    probabilities: Arc<[f64]>,
}

impl Supply {
    /// Its range and its cost in one period, whether or not it holds reserve.
    pub(crate) fn power_offer(&self, s: usize, t: usize) -> Offer {
        let Interval { least, most } = self.range[s][t];
        Offer { least_mw: least, most_mw: most, cost: self.costs[t] }
    }

    fn series<'a>(&self, dispatch: &'a Dispatch, part: &Part) -> &'a [f64] {
        match self.table {
            Table::Renewable => &dispatch.renewable_mw[part.item],
            Table::Shed => &dispatch.shed_mw[part.item],
            Table::Bid => &dispatch.bid_mw[part.item],
        }
    }

    fn power_in(&self, schedule: &Schedule, s: usize, t: usize) -> f64 {
        let parts = self.parts.iter().map(|part| self.series(&schedule.dispatch[s], part)[t]);
        self.table.sign() * parts.sum::<f64>()
    }

    /// Each scenario and period, with its range.
    fn cells(&self) -> impl Iterator<Item = (usize, usize, Interval)> {
        let scenarios = self.range.iter().enumerate();
        scenarios.flat_map(|(s, series)| series.iter().enumerate().map(move |(t, &it)| (s, t, it)))
    }

    /// Gives every part the same share of what it has above its least.
    fn share_out(&self, dispatch: &mut Dispatch, s: usize, t: usize, share: f64) {
        let table = match self.table {
            Table::Renewable => &mut dispatch.renewable_mw,
            Table::Shed => &mut dispatch.shed_mw,
            Table::Bid => &mut dispatch.bid_mw,
        };
        for part in &self.parts {
            let Interval { least, most } = part.range[s][t];
            table[part.item][t] = self.table.sign() * (least + share * (most - least)) + 0.0;
        }
    }

    /// The expected cost of a MW.
    fn cost_in(&self, s: usize, t: usize) -> f64 {
        self.probabilities[s] * self.costs[t]
    }

    fn plan(&self, power_mw: Vec<f64>) -> Plan {
        let cost = self.cells().zip(&power_mw).map(|((s, t, _), mw)| self.cost_in(s, t) * mw).sum();
        Plan { power_mw, cost, net: cost, ..Plan::default() }
    }
}

impl Resource for Supply {
    fn site(&self) -> Site {
        self.site
    }

    fn formulate(&self, b: &mut Builder, scope: &Scope, entry: &mut Entry) {
        let ((kind, item), sign) = (self.column, self.table.sign());
        for (s, t, range) in self.cells() {
            let Interval { least, most } = range.times(sign);
            let mw = match scope.pinned_in(t) {
                Some(schedule) => Var::known(self.power_in(schedule, s, t)),
                None if self.table == Table::Shed
                    && (most == 0.0
                        || !scope.shedding.has(item, Some(s * self.costs.len() + t))) =>
                {
                    continue;
                }
                None => {
                    b.continuous(Label::new(kind, item, t).under(s), least + 0.0, most).times(sign)
                }
            };
            b.cost(self.cost_in(s, t), mw);
            entry.supply(s, t, mw, range.most);
            self.add_holdings(b, scope, entry, (s, t), mw);
        }
    }

    fn respond(&self, prices: OwnPrices) -> Plan {
        let best = |((s, t, range), &price): ((usize, usize, Interval), &f64)| {
            if price > self.cost_in(s, t) { range.most } else { range.least }
        };
        let plan = match self.holdings.is_empty() {
            true => self.plan(self.cells().zip(prices.power).map(best).collect()),
            false => self.best_with_holdings(prices),
        };
        Plan { net: plan.cost - prices.revenue(&plan), ..plan }
    }

    fn ranges(&self, _: &[Vec<Option<bool>>]) -> Ranges {
        let range = |&power: &Interval| {
            let room = if self.holdings.is_empty() { 0.0 } else { power.most - power.least };
            PeriodRange { product_room: [room; 2], ..PeriodRange::of_power(power) }
        };
        Ranges::ByScenario(self.range.iter().map(|it| it.iter().map(range).collect()).collect())
    }

    fn most_held(&self, products: &[usize], range: &PeriodRange) -> f64 {
        self.holdings.most_of(products, range.product_room)
    }

    fn rating(&self) -> Interval {
        self.cells().fold(Interval::default(), |all, (.., range)| {
            Interval::new(all.least.min(range.least), all.most.max(range.most))
        })
    }

    fn most_cost(&self) -> f64 {
        let of_cell = |(s, t, range): (usize, usize, Interval)| {
            let held = self.holdings.most_cost(range.most - range.least);
            range.times(self.cost_in(s, t)).most + self.probabilities[s] * held
        };
        self.cells().map(of_cell).sum()
    }

    fn decode(&self, scope: &Scope, columns: Columns, schedule: &mut Schedule) {
        let is_free = |t: usize| scope.pinned_in(t).is_none();
        for (s, t, _) in self.cells().filter(|cell| is_free(cell.1)) {
            self.share_out(&mut schedule.dispatch[s], s, t, 0.0);
        }
        for column in columns.iter().filter(|column| column.kind == self.column.0) {
            let (s, t) = (column.s, column.t);
            let Interval { least, most } = self.range[s][t];
            let share = (self.table.sign() * column.value - least) / (most - least);
            self.share_out(&mut schedule.dispatch[s], s, t, share);
        }
        if !self.holdings.is_empty() {
            self.holdings.decode(is_free, columns, schedule);
        }
    }

    fn complete(&self, _: &mut Schedule) {}

    fn plan_in(&self, schedule: &Schedule) -> Plan {
        let mut plan =
            self.plan(self.cells().map(|(s, t, _)| self.power_in(schedule, s, t)).collect());
        self.holdings.add_to_plan(schedule, &self.probabilities, &mut plan);
        plan
    }

    fn offer(&self, s: usize, t: usize) -> Option<Offer> {
        self.holdings.is_empty().then(|| self.power_offer(s, t))
    }
}
