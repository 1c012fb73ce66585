//! The names of a result folder's files. That folder may be a case's own, whose reader skips them.

pub(crate) const RESULT: &str = "result.json";
pub(crate) const SCHEDULE: &str = "schedule.csv";
pub(crate) const SYSTEM: &str = "system_totals.csv";
pub(crate) const UNITS: &str = "unit_totals.csv";
pub(crate) const FLOWS: &str = "line_flows.csv";
pub(crate) const BUS_PRICES: &str = "bus_prices.csv";
pub(crate) const CONSTRAINTS: &str = "constraint_values.csv";
pub(crate) const WINDOWS: &str = "windows.csv";
/// Every table that a result folder can have.
pub(crate) const TABLES: [&str; 7] =
    [SCHEDULE, SYSTEM, UNITS, FLOWS, BUS_PRICES, CONSTRAINTS, WINDOWS];
