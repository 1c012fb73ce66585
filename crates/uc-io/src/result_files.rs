//! The names of a result folder's files. That folder may be a case's own, whose reader skips them.

pub(crate) const RESULT: &str = "result.json";
pub(crate) const SCHEDULE: &str = "schedule.csv";
pub(crate) const SYSTEM: &str = "system_totals.csv";
pub(crate) const UNITS: &str = "unit_totals.csv";
pub(crate) const FLOWS: &str = "line_flows.csv";
pub(crate) const TYPES: &str = "type_totals.csv";
pub(crate) const TYPE_POWER: &str = "type_power.csv";
pub(crate) const LINKS: &str = "link_flows.csv";
pub(crate) const BIDS: &str = "bids_served.csv";
pub(crate) const RESERVES: &str = "reserve_totals.csv";
pub(crate) const BUDGETS: &str = "budget_use.csv";
pub(crate) const BUS_PRICES: &str = "bus_prices.csv";
pub(crate) const CONSTRAINTS: &str = "constraint_values.csv";
pub(crate) const WINDOWS: &str = "windows.csv";
/// Every table that a result folder can have.
pub(crate) const TABLES: [&str; 13] = [
    SCHEDULE,
    SYSTEM,
    UNITS,
    TYPES,
    TYPE_POWER,
    FLOWS,
    LINKS,
    BUS_PRICES,
    BIDS,
    RESERVES,
    BUDGETS,
    CONSTRAINTS,
    WINDOWS,
];
