//! Power that needs no commitment and has no memory: renewables, and shed demand.
//!
//! In each period it gives any `p` with `least ≤ p ≤ most`, at `cost·p`. So its best response is
//! `most` where the price is above the cost, and `least` elsewhere.

mod renewable;
mod shed;

use std::sync::Arc;

use super::{
    Columns, Entry, Interval, Offer, OwnPrices, PeriodRange, Plan, Ranges, Resource, Scope,
};
use crate::coupling::Site;
use crate::form::builder::{Builder, Var};
use crate::form::{ColumnKind, Label};
use crate::{Dispatch, Schedule};

/// One series of a dispatch, and its range as `[scenario][period]`.
pub(crate) struct Part {
    /// Its position among the case's renewables, or buses.
    pub(crate) item: usize,
    pub(crate) range: Vec<Vec<Interval>>,
}

/// Which table of a dispatch holds the parts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Table {
    Renewable,
    Shed,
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
    /// For a MW in one period.
    cost: f64,
    probabilities: Arc<[f64]>,
}

impl Supply {
    fn series<'a>(&self, dispatch: &'a Dispatch, part: &Part) -> &'a [f64] {
        match self.table {
            Table::Renewable => &dispatch.renewable_mw[part.item],
            Table::Shed => &dispatch.shed_mw[part.item],
        }
    }

    fn power_in(&self, schedule: &Schedule, s: usize, t: usize) -> f64 {
        self.parts.iter().map(|part| self.series(&schedule.dispatch[s], part)[t]).sum()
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
        };
        for part in &self.parts {
            let Interval { least, most } = part.range[s][t];
            table[part.item][t] = least + share * (most - least);
        }
    }

    fn plan(&self, power_mw: Vec<f64>) -> Plan {
        let costs = self.cells().zip(&power_mw).map(|((s, ..), mw)| self.probabilities[s] * mw);
        let cost = self.cost * costs.sum::<f64>();
        Plan { power_mw, cost, net: cost, ..Plan::default() }
    }
}

impl Resource for Supply {
    fn site(&self) -> Site {
        self.site
    }

    fn formulate(&self, b: &mut Builder, scope: &Scope, entry: &mut Entry) {
        let (kind, item) = self.column;
        for (s, t, Interval { least, most }) in self.cells() {
            let mw = match scope.pinned_in(t) {
                Some(schedule) => Var::known(self.power_in(schedule, s, t)),
                None if most == 0.0 && self.table == Table::Shed => continue,
                None => b.continuous(Label::new(kind, item, t).under(s), least, most),
            };
            b.cost(self.probabilities[s] * self.cost, mw);
            entry.supply(s, t, mw, most);
        }
    }

    fn respond(&self, prices: OwnPrices) -> Plan {
        let best = |((s, _, range), &price): ((usize, usize, Interval), &f64)| {
            if price > self.probabilities[s] * self.cost { range.most } else { range.least }
        };
        let plan = self.plan(self.cells().zip(prices.power).map(best).collect());
        Plan { net: plan.cost - prices.revenue(&plan), ..plan }
    }

    fn ranges(&self, _: &[Vec<Option<bool>>]) -> Ranges {
        let series = |it: &Vec<Interval>| it.iter().copied().map(PeriodRange::of_power).collect();
        Ranges::ByScenario(self.range.iter().map(series).collect())
    }

    fn most_held(&self, _: &[usize], _: &super::PeriodRange) -> f64 {
        0.0
    }

    fn rating(&self) -> Interval {
        Interval::new(0.0, self.cells().map(|(.., range)| range.most).fold(0.0, f64::max))
    }

    fn most_cost(&self) -> f64 {
        self.cells().map(|(s, _, range)| range.times(self.probabilities[s] * self.cost).most).sum()
    }

    fn decode(&self, scope: &Scope, columns: Columns, schedule: &mut Schedule) {
        for (s, t, _) in self.cells().filter(|cell| scope.pinned_in(cell.1).is_none()) {
            self.share_out(&mut schedule.dispatch[s], s, t, 0.0);
        }
        for column in columns.iter() {
            let (s, t) = (column.s, column.t);
            let Interval { least, most } = self.range[s][t];
            self.share_out(
                &mut schedule.dispatch[s],
                s,
                t,
                (column.value - least) / (most - least),
            );
        }
    }

    fn complete(&self, _: &mut Schedule) {}

    fn plan_in(&self, schedule: &Schedule) -> Plan {
        self.plan(self.cells().map(|(s, t, _)| self.power_in(schedule, s, t)).collect())
    }

    fn offer(&self, s: usize, t: usize) -> Option<Offer> {
        let Interval { least, most } = self.range[s][t];
        Some(Offer { least_mw: least, most_mw: most, cost: self.cost })
    }
}
