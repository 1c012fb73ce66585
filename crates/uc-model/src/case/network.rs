//! The grid, in the DC approximation.

/// Buses and the lines between them. Every bus must be connected to every other.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Network {
    /// The buses.
    pub buses: Vec<Bus>,
    /// The lines and transformers. Parallel lines are allowed.
    pub lines: Vec<Line>,
}

impl Network {
    /// A grid of these buses and lines.
    pub fn new(buses: Vec<Bus>, lines: Vec<Line>) -> Self {
        Self { buses, lines }
    }
}

/// A node of the grid.
#[derive(Debug, Clone, PartialEq)]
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
#[derive(Debug, Clone, PartialEq)]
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
    /// The most flow after another line's outage. `None` means `limit_mw`.
    pub emergency_limit_mw: Option<f64>,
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
            emergency_limit_mw: None,
        }
    }
}
