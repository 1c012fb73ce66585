//! Price-sensitive demand.

use serde::{Deserialize, Serialize};

use super::by_period::{ByPeriod, given};

/// Demand that is served only if it pays. Any part may be served, and its value is a negative cost.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bid {
    /// Unique among the bids.
    pub name: String,
    /// The name of its bus. Used only with a network.
    pub bus: Option<String>,
    /// The most power that it takes.
    pub max_mw: f64,
    /// Replaces `max_mw` in some periods.
    pub max_by_period: ByPeriod,
    /// What a MWh is worth to it.
    pub value: f64,
    /// Replaces `value` in some periods.
    pub value_by_period: ByPeriod,
}

impl Bid {
    /// A bid that is the same in every period.
    pub fn new(name: impl Into<String>, max_mw: f64, value: f64) -> Self {
        let (max_by_period, value_by_period) = Default::default();
        Self { name: name.into(), bus: None, max_mw, max_by_period, value, value_by_period }
    }

    /// The most power that it takes in period `t`.
    pub fn max_in(&self, t: usize) -> f64 {
        given(&self.max_by_period, t).unwrap_or(self.max_mw)
    }

    /// What a MWh is worth to it in period `t`.
    pub fn value_in(&self, t: usize) -> f64 {
        given(&self.value_by_period, t).unwrap_or(self.value)
    }
}
