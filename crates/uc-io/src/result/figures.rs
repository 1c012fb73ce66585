//! Readings of a case and a solution that several formats share.

use std::io;

use uc_model::check::{self, CheckError, TOLERANCE_MW};
use uc_model::{Bus, Case, Line, Prices, Solution, Storage};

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

pub(super) fn lines(case: &Case) -> &[Line] {
    case.network.as_ref().map_or(&[], |network| &network.lines)
}

pub(super) fn prices(solution: &Solution, scenario: usize) -> Option<&Prices> {
    solution.pricing.as_ref()?.scenarios.get(scenario)
}

/// One constraint's price in each block.
pub(super) fn constraint_prices(
    solution: &Solution,
    scenario: usize,
    constraint: usize,
) -> Option<&Vec<f64>> {
    prices(solution, scenario)?.constraints.get(constraint)
}

/// The sum over a `[unit][period]` table in one period.
pub(super) fn total(table: &[Vec<f64>], t: usize) -> f64 {
    table.iter().map(|series| series[t]).sum()
}

pub(super) fn is_congested(line: &Line, flow_mw: f64) -> bool {
    line.limit_mw.is_some_and(|limit| flow_mw.abs() >= limit - TOLERANCE_MW)
}

/// The energy after each period, for a result that gives only a store's power.
pub(super) fn stored_energy(
    store: &Storage,
    step_h: f64,
    charge: &[f64],
    discharge: &[f64],
) -> Vec<f64> {
    let mut energy = store.initial_mwh;
    let next = |(charge, discharge): (&f64, &f64)| {
        energy +=
            (charge * store.charge_efficiency - discharge / store.discharge_efficiency) * step_h;
        energy
    };
    charge.iter().zip(discharge).map(next).collect()
}
