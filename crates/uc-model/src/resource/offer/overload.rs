//! The overload of a line with soft limits, as an offer of MW that reach no bus.
//!
//! Only the line's own flow rows name it, and a grid may have thousands of lines that have no row
//! yet. So it has a column only where a row names it, and a plan only where it has a price.

use std::sync::Arc;

use crate::coupling::{Role, Site};
use crate::form::builder::{Builder, Var};
use crate::form::{ColumnKind, Label};
use crate::resource::{
    Columns, Entry, Interval, Offer, OwnPrices, PeriodRange, Plan, Ranges, Resource, Scope,
};
use crate::{Case, Schedule};

/// What is paid for above one line's limits.
pub(crate) struct Overload {
    pub(crate) line: usize,
    /// More than any schedule needs.
    most_mw: f64,
    /// For a MW in one period.
    pub(crate) cost: f64,
    periods: usize,
    probabilities: Arc<[f64]>,
}

impl Overload {
    /// One for each line with an overload cost, in order. `most_flow` is asked only if there is any.
    pub(crate) fn of_case(
        case: &Case,
        most_flow: impl Fn() -> f64,
        probabilities: &Arc<[f64]>,
    ) -> Vec<Self> {
        let (lines, mut most_mw) = (case.lines().iter().enumerate(), None);
        let overload = |(line, cost): (usize, f64)| Self {
            line,
            most_mw: *most_mw.get_or_insert_with(&most_flow),
            cost: cost * case.step_h(),
            periods: case.periods(),
            probabilities: probabilities.clone(),
        };
        lines.filter_map(|(line, it)| Some((line, it.overload_cost?))).map(overload).collect()
    }

    fn cost_in(&self, cell: usize) -> f64 {
        self.probabilities[cell / self.periods] * self.cost
    }

    fn plan(&self, power_mw: Vec<f64>) -> Plan {
        let cost = power_mw.iter().enumerate().map(|(cell, mw)| self.cost_in(cell) * mw).sum();
        Plan { power_mw, cost, net: cost, ..Plan::default() }
    }
}

impl Resource for Overload {
    fn site(&self) -> Site {
        Site { bus: 0, member: None, role: Role::Overload { line: self.line } }
    }

    fn formulate(&self, b: &mut Builder, scope: &Scope, entry: &mut Entry) {
        for &(s, t) in scope.overloads.get(&self.line).into_iter().flatten() {
            let label = Label::new(ColumnKind::Overload, self.line, t).under(s);
            let mw = match scope.pinned_in(t) {
                Some(schedule) => Var::known(schedule.dispatch[s].overload_mw[self.line][t]),
                None => b.continuous(label, 0.0, self.most_mw),
            };
            b.cost(self.probabilities[s] * self.cost, mw);
            entry.power(s, t).add(1.0, mw);
        }
    }

    fn respond(&self, prices: OwnPrices) -> Plan {
        let best = |(cell, &price): (usize, &f64)| {
            if price > self.cost_in(cell) { self.most_mw } else { 0.0 }
        };
        let plan = self.plan(prices.power.iter().enumerate().map(best).collect());
        Plan { net: plan.cost - prices.revenue(&plan), ..plan }
    }

    fn ranges(&self, _: &[Vec<Option<bool>>]) -> Ranges {
        Ranges::Constant(PeriodRange::without_supply(self.most_mw))
    }

    fn most_held(&self, _: &[usize], _: &PeriodRange) -> f64 {
        0.0
    }

    fn rating(&self) -> Interval {
        Interval::new(0.0, self.most_mw)
    }

    fn most_cost(&self) -> f64 {
        self.cost * self.most_mw * self.periods as f64 * self.probabilities.iter().sum::<f64>()
    }

    /// The least overload follows from the flows, which the system derives from all resources.
    fn decode(&self, _: &Scope, _: Columns, _: &mut Schedule) {}

    fn complete(&self, _: &mut Schedule) {}

    fn plan_in(&self, schedule: &Schedule) -> Plan {
        let series = schedule.dispatch.iter().filter_map(|it| it.overload_mw.get(self.line));
        self.plan(series.flatten().copied().collect())
    }

    fn offer(&self, _: usize, _: usize) -> Option<Offer> {
        Some(Offer { least_mw: 0.0, most_mw: self.most_mw, cost: self.cost })
    }
}
