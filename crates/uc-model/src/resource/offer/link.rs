//! A link, as an offer to send power in each direction.
//!
//! A direction's power is what it sends. That earns `efficiency·price(to) − price(from) − cost`.
//!
//! Sending both ways at once would burn power in a link with losses, so the form forbids it:
//!
//! ```text
//! forward_limit:  link_forward ≤ max·sends_forward
//! reverse_limit:  link_reverse ≤ reverse·(1 − sends_forward)
//! ```
//!
//! The best responses leave these rows out, which loses nothing unless prices are negative.

use std::sync::Arc;

use crate::case::Member;
use crate::coupling::{Role, Site};
use crate::form::builder::{Builder, Var};
use crate::form::{ColumnKind, Label, RowKind};
use crate::resource::{
    Columns, Entry, Interval, Offer, OwnPrices, PeriodRange, Plan, Ranges, Resource, Scope,
};
use crate::{Case, Link, Schedule};

/// One direction of a link.
pub(crate) struct Transfer {
    item: usize,
    site: Site,
    is_reverse: bool,
    /// The most that it sends in each period.
    most_mw: Vec<f64>,
    /// For a MW, in each period.
    costs: Vec<f64>,
    /// For the reverse direction, the forward one's `most_mw`. It is `None` too without losses, where
    /// sending both ways at once gains nothing over sending the difference.
    excluded_mw: Option<Vec<f64>>,
    probabilities: Arc<[f64]>,
}

impl Transfer {
    /// Each link's forward direction, and then its reverse.
    pub(crate) fn of_case(
        case: &Case,
        bus: impl Fn(&str) -> usize,
        probabilities: &Arc<[f64]>,
    ) -> Vec<Self> {
        let directions = |(item, link): (usize, &Link)| {
            let Link {
                ref from_bus,
                ref to_bus,
                efficiency,
                cost: _,
                cost_by_period: _,
                name: _,
                max_mw: _,
                max_by_period: _,
                reverse_mw: _,
            } = *link;
            let series = |most_in: fn(&Link, usize) -> f64| -> Vec<f64> {
                (0..case.periods()).map(|t| most_in(link, t).max(0.0)).collect()
            };
            [(false, from_bus, to_bus), (true, to_bus, from_bus)].map(|(is_reverse, from, to)| {
                Self {
                    item,
                    site: Site {
                        bus: bus(from),
                        member: Some(Member::Link(item)),
                        role: Role::Transfer { to: bus(to), efficiency, is_reverse },
                    },
                    is_reverse,
                    most_mw: series(if is_reverse { Link::reverse_in } else { Link::max_in }),
                    costs: (0..case.periods()).map(|t| link.cost_in(t) * case.step_h()).collect(),
                    excluded_mw: (is_reverse && efficiency < 1.0).then(|| series(Link::max_in)),
                    probabilities: probabilities.clone(),
                }
            })
        };
        case.links().iter().enumerate().flat_map(directions).collect()
    }

    /// The sign of what it sends in [`Dispatch::link_mw`](crate::Dispatch::link_mw).
    fn sign(&self) -> f64 {
        if self.is_reverse { -1.0 } else { 1.0 }
    }

    fn sent_in(&self, schedule: &Schedule, s: usize, t: usize) -> f64 {
        (self.sign() * schedule.dispatch[s].link_mw[self.item][t]).max(0.0)
    }

    fn cells(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let periods = self.most_mw.len();
        (0..self.probabilities.len()).flat_map(move |s| (0..periods).map(move |t| (s, t)))
    }

    fn plan(&self, power_mw: Vec<f64>) -> Plan {
        let sent = self.cells().zip(&power_mw);
        let cost = sent.map(|((s, t), mw)| self.probabilities[s] * self.costs[t] * mw).sum();
        Plan { power_mw, cost, net: cost, ..Plan::default() }
    }

    fn add_direction(&self, b: &mut Builder, entry: &Entry, (s, t): (usize, usize), reverse: Var) {
        let forward_mw = self.excluded_mw.as_ref().map_or(0.0, |most| most[t]);
        if forward_mw > 0.0 && self.most_mw[t] > 0.0 {
            let label = Label::new(ColumnKind::SendsForward, self.item, t).under(s);
            let sends_forward = b.binary(label, None);
            let row = |kind: RowKind| Label::new(kind, self.item, t).under(s);
            b.row.add_sum(1.0, entry.sent_forward(s, t)).add(-forward_mw, sends_forward);
            b.at_most(row(RowKind::ForwardLimit), 0.0);
            b.row.add(1.0, reverse).add(-self.most_mw[t], sends_forward.complement());
            b.at_most(row(RowKind::ReverseLimit), 0.0);
        }
    }
}

impl Resource for Transfer {
    fn site(&self) -> Site {
        self.site
    }

    fn formulate(&self, b: &mut Builder, scope: &Scope, entry: &mut Entry) {
        let kind = if self.is_reverse { ColumnKind::LinkReverse } else { ColumnKind::LinkForward };
        for (s, t) in self.cells() {
            let mw = match scope.pinned_in(t) {
                Some(schedule) => Var::known(self.sent_in(schedule, s, t)),
                None => {
                    let label = Label::new(kind, self.item, t).under(s);
                    let mw = b.continuous(label, 0.0, self.most_mw[t]);
                    self.add_direction(b, entry, (s, t), mw);
                    mw
                }
            };
            b.cost(self.probabilities[s] * self.costs[t], mw);
            entry.power(s, t).add(1.0, mw);
        }
    }

    fn respond(&self, prices: OwnPrices) -> Plan {
        let best = |((s, t), &price): ((usize, usize), &f64)| {
            if price > self.probabilities[s] * self.costs[t] { self.most_mw[t] } else { 0.0 }
        };
        let plan = self.plan(self.cells().zip(prices.power).map(best).collect());
        Plan { net: plan.cost - prices.revenue(&plan), ..plan }
    }

    fn ranges(&self, _: &[Vec<Option<bool>>]) -> Ranges {
        Ranges::Shared(self.most_mw.iter().map(|&most| PeriodRange::without_supply(most)).collect())
    }

    fn most_held(&self, _: &[usize], _: &PeriodRange) -> f64 {
        0.0
    }

    fn rating(&self) -> Interval {
        Interval::new(0.0, self.most_mw.iter().copied().fold(0.0, f64::max))
    }

    fn most_cost(&self) -> f64 {
        self.plan(self.cells().map(|(_, t)| self.most_mw[t]).collect()).cost
    }

    /// The forward direction comes first, and the reverse takes its own from that.
    fn decode(&self, scope: &Scope, columns: Columns, schedule: &mut Schedule) {
        for (s, t) in self.cells().filter(|it| !self.is_reverse && scope.pinned_in(it.1).is_none())
        {
            schedule.dispatch[s].link_mw[self.item][t] = 0.0;
        }
        for column in columns.iter().filter(|it| it.kind != ColumnKind::SendsForward) {
            schedule.dispatch[column.s].link_mw[self.item][column.t] += self.sign() * column.value;
        }
    }

    fn complete(&self, _: &mut Schedule) {}

    fn plan_in(&self, schedule: &Schedule) -> Plan {
        self.plan(self.cells().map(|(s, t)| self.sent_in(schedule, s, t)).collect())
    }

    fn offer(&self, _: usize, t: usize) -> Option<Offer> {
        Some(Offer { least_mw: 0.0, most_mw: self.most_mw[t], cost: self.costs[t] })
    }

    fn choice_in(&self, column: Label<ColumnKind>, schedule: &Schedule) -> Option<bool> {
        let sent = &schedule.dispatch[column.scenario? as usize].link_mw[self.item];
        (column.kind == ColumnKind::SendsForward).then(|| sent[column.period as usize] >= 0.0)
    }
}
