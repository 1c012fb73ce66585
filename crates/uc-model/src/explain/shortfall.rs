//! A broken coupling row, as an explanation words it.

use crate::coupling::Row;

/// How a breach is worded. The balance and the reserve have words of their own.
pub(super) enum Kind {
    Short,
    Excess,
    Reserve,
    /// The units can give these totals, and none in between.
    WholeUnits {
        below: f64,
        above: f64,
    },
    /// Any other row, below its lower bound or above its upper.
    Row {
        row: Row,
        is_over: bool,
    },
}

/// One of several islands, whose own balance fails.
#[derive(Clone, Copy)]
pub(super) struct Island {
    pub(super) number: usize,
    pub(super) first_bus: usize,
    pub(super) demand_mw: f64,
}

pub(super) struct Shortfall {
    pub(super) kind: Kind,
    pub(super) island: Option<Island>,
    pub(super) scenario: usize,
    pub(super) period: usize,
    /// By how much; never negative.
    pub(super) amount: f64,
}
