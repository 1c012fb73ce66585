//! The rows that tie units together, as data that the solver can also price.

use std::sync::Arc;

use super::grid::FlowLimit;
use super::model::Model;
use crate::Balance;

/// What a linking row limits.
#[derive(Debug, Clone)]
pub enum LinkKind {
    /// Minus the total supply.
    Balance,
    /// Minus the total reserve.
    Reserve,
    /// The supply at each bus, times the shift factors of this limit.
    Flow(FlowLimit, Arc<[f64]>),
}

/// `lower ≤ what the kind says ≤ upper`, in one period of one scenario.
#[derive(Debug, Clone)]
pub struct Link {
    /// What is limited.
    pub kind: LinkKind,
    /// The scenario.
    pub scenario: usize,
    /// The period.
    pub period: usize,
    /// The least value, which may be infinite.
    pub lower: f64,
    /// The greatest value.
    pub upper: f64,
}

impl Link {
    /// The coefficient of a MW supplied at this bus.
    pub fn power_factor(&self, bus: usize) -> f64 {
        match &self.kind {
            LinkKind::Balance => -1.0,
            LinkKind::Reserve => 0.0,
            LinkKind::Flow(_, factors) => factors[bus],
        }
    }

    /// The coefficient of a MW of reserve.
    pub fn reserve_factor(&self) -> f64 {
        if matches!(self.kind, LinkKind::Reserve) { -1.0 } else { 0.0 }
    }
}

impl Model<'_> {
    /// The balance of every period, and its reserve where some is required.
    pub fn demand_links(&self) -> Vec<Link> {
        let exact = self.case.rules.balance == Balance::Exact;
        let mut links = Vec::new();
        for (scenario, data) in self.case.scenarios.iter().enumerate() {
            for period in 0..self.case.periods() {
                let (upper, open) = (-data.demand_mw[period], f64::NEG_INFINITY);
                let lower = if exact { upper } else { open };
                links.push(Link { kind: LinkKind::Balance, scenario, period, lower, upper });
                let upper = -data.reserve_mw[period];
                if upper < 0.0 {
                    let kind = LinkKind::Reserve;
                    links.push(Link { kind, scenario, period, lower: open, upper });
                }
            }
        }
        links
    }

    /// A line limit in one period, given its shift factors.
    pub fn flow_link(
        &self,
        limit: FlowLimit,
        factors: Arc<[f64]>,
        scenario: usize,
        period: usize,
    ) -> Link {
        let demand = factors.iter().zip(&self.demand[scenario]);
        let from_demand: f64 = demand.map(|(factor, mw)| factor * mw[period]).sum();
        let (lower, upper) = (from_demand - limit.mw, from_demand + limit.mw);
        Link { kind: LinkKind::Flow(limit, factors), scenario, period, lower, upper }
    }
}
