//! The grid, in the DC approximation.

use serde::{Deserialize, Serialize};

use super::by_period::{ByPeriod, given};

/// Buses, and the lines and links between them.
///
/// Buses that lines connect form an *island*, which has a balance of its own. With links and no
/// lines, each bus is a zone.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Network {
    /// The buses.
    pub buses: Vec<Bus>,
    /// The lines and transformers. Parallel lines are allowed.
    pub lines: Vec<Line>,
    /// The connections whose flow is chosen.
    pub links: Vec<Link>,
    /// The names of the only lines whose outage N-1 security studies, or `None` for all of them.
    pub contingencies: Option<Vec<String>>,
}

impl Network {
    /// A grid of these buses and lines.
    pub fn new(buses: Vec<Bus>, lines: Vec<Line>) -> Self {
        Self { buses, lines, links: Vec::new(), contingencies: None }
    }
}

/// The base of per-unit reactances. It matters only beside a phase shift.
const BASE_MVA: f64 = 100.0;

/// A node of the grid.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bus {
    /// Unique among the buses.
    pub name: String,
    /// Its part of the demand, on any scale.
    pub load_share: f64,
}

impl Bus {
    /// A bus that takes this share of the demand.
    pub fn new(name: impl Into<String>, load_share: f64) -> Self {
        Self { name: name.into(), load_share }
    }
}

/// A branch between two buses. A positive flow goes from `from_bus` to `to_bus`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Line {
    /// Unique among the lines.
    pub name: String,
    /// The name of the bus at one end.
    pub from_bus: String,
    /// The name of the bus at the other end.
    pub to_bus: String,
    /// Its series reactance, with any tap ratio included. Not 0.
    pub reactance_pu: f64,
    /// The most flow in either direction, or `None` for no limit.
    pub limit_mw: Option<f64>,
    /// Replaces `limit_mw` in some periods.
    pub limit_by_period: ByPeriod,
    /// The most flow after another line's outage. `None` means that period's limit.
    pub emergency_limit_mw: Option<f64>,
    /// Replaces `emergency_limit_mw` in some periods.
    pub emergency_by_period: ByPeriod,
    /// The cost per MWh above the limit, or `None` if the limits must hold. One overload in each
    /// period covers the intact grid and every outage.
    pub overload_cost: Option<f64>,
    /// A fixed phase shift. The flow is `100 MVA·(θ_from − θ_to − shift) / reactance_pu`, with the
    /// angles in radians.
    pub phase_shift_deg: f64,
}

impl Line {
    /// A line with no limit.
    pub fn new(
        name: impl Into<String>,
        from_bus: impl Into<String>,
        to_bus: impl Into<String>,
        reactance_pu: f64,
    ) -> Self {
        Self {
            name: name.into(),
            from_bus: from_bus.into(),
            to_bus: to_bus.into(),
            reactance_pu,
            limit_mw: None,
            limit_by_period: Vec::new(),
            emergency_limit_mw: None,
            emergency_by_period: Vec::new(),
            overload_cost: None,
            phase_shift_deg: 0.0,
        }
    }

    /// Its limit in the intact grid in period `t`.
    pub fn limit_in(&self, t: usize) -> Option<f64> {
        given(&self.limit_by_period, t).or(self.limit_mw)
    }

    /// Its limit after another line's outage in period `t`.
    pub fn emergency_limit_in(&self, t: usize) -> Option<f64> {
        given(&self.emergency_by_period, t).or(self.emergency_limit_mw).or(self.limit_in(t))
    }

    /// What its phase shift adds to its flow, in MW, at given angles.
    pub(crate) fn shift_mw(&self) -> f64 {
        -BASE_MVA * self.phase_shift_deg.to_radians() / self.reactance_pu
    }
}

/// A connection whose flow is chosen, such as a DC line or a border between zones. In a period it
/// sends power one way or the other, and never both.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Link {
    /// Unique among the links.
    pub name: String,
    /// The name of the bus that sends a positive flow.
    pub from_bus: String,
    /// The name of the bus at the other end.
    pub to_bus: String,
    /// The most that `from_bus` sends.
    pub max_mw: f64,
    /// Replaces `max_mw` in some periods.
    pub max_by_period: ByPeriod,
    /// The most that `to_bus` sends. `None` means that period's `max_mw`.
    pub reverse_mw: Option<f64>,
    /// The share of what is sent that arrives, either way: above 0, and at most 1.
    pub efficiency: f64,
    /// The cost per MWh sent, either way.
    pub cost: f64,
    /// Replaces `cost` in some periods.
    pub cost_by_period: ByPeriod,
}

impl Link {
    /// A link with no loss and no cost, and the same limit both ways.
    pub fn new(
        name: impl Into<String>,
        from_bus: impl Into<String>,
        to_bus: impl Into<String>,
        max_mw: f64,
    ) -> Self {
        Self {
            name: name.into(),
            from_bus: from_bus.into(),
            to_bus: to_bus.into(),
            max_mw,
            max_by_period: Vec::new(),
            reverse_mw: None,
            efficiency: 1.0,
            cost: 0.0,
            cost_by_period: Vec::new(),
        }
    }

    /// The most that it sends from `from_bus` in period `t`.
    pub fn max_in(&self, t: usize) -> f64 {
        given(&self.max_by_period, t).unwrap_or(self.max_mw)
    }

    /// The most that it sends from `to_bus` in period `t`.
    pub fn reverse_in(&self, t: usize) -> f64 {
        self.reverse_mw.unwrap_or(self.max_in(t))
    }

    /// The cost per MWh sent in period `t`.
    pub fn cost_in(&self, t: usize) -> f64 {
        given(&self.cost_by_period, t).unwrap_or(self.cost)
    }
}
