//! Readings of a case and a solution that several formats share.

use std::io;

use uc_model::check::{self, CheckError, TOLERANCE_MW};
use uc_model::{Bus, Case, FuelUse, Generator, Line, Link, Prices, Solution, Storage};

/// Makes it safe to index the solution's schedule by the case's units and periods.
pub(super) fn confirm_shape(case: &Case, solution: &Solution) -> io::Result<()> {
    match solution.schedule.as_ref().map(|schedule| check::flows(case, schedule)) {
        None | Some(Ok(_) | Err(CheckError::Grid(_))) => Ok(()),
        Some(Err(error)) => Err(io::Error::new(io::ErrorKind::InvalidInput, error.to_string())),
    }
}

pub(super) fn buses(case: &Case) -> &[Bus] {
    case.network.as_ref().map_or(&[], |network| &network.buses)
}

pub(super) fn has_soft_limits(case: &Case) -> bool {
    case.lines().iter().any(|line| line.overload_cost.is_some())
}

pub(super) fn has_inflow(store: &Storage) -> bool {
    store.inflow_mw != 0.0 || !store.inflow_by_period.is_empty()
}

pub(super) fn burns_fuel(unit: &Generator) -> bool {
    unit.fuel != FuelUse::default()
}

/// Whether fuel and CO₂ are worth listing.
pub(super) fn counts_fuel(case: &Case) -> bool {
    !case.fuels.is_empty() || case.generators.iter().any(burns_fuel)
}

pub(super) fn prices(solution: &Solution, scenario: usize) -> Option<&Prices> {
    solution.pricing.as_ref()?.scenarios.get(scenario)
}

/// The sum over a `[unit][period]` table in one period.
pub(super) fn total(table: &[Vec<f64>], t: usize) -> f64 {
    table.iter().map(|series| series[t]).sum()
}

/// The MWh of a series in MW.
pub(super) fn energy(case: &Case, series: &[f64]) -> f64 {
    series.iter().sum::<f64>() * case.step_h()
}

pub(super) fn is_used(series: &[f64]) -> bool {
    series.iter().any(|&mw| mw != 0.0)
}

pub(super) fn is_congested(line: &Line, t: usize, flow_mw: f64) -> bool {
    line.limit_in(t).is_some_and(|limit| flow_mw.abs() >= limit - TOLERANCE_MW)
}

/// What is sent and does not arrive.
pub(super) fn loss_mw(link: &Link, flow_mw: f64) -> f64 {
    flow_mw.abs() * (1.0 - link.efficiency)
}
