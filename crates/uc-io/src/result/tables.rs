//! The tables of a result, for a folder or a workbook.

use std::io;

use uc_model::{Case, Solution};

use super::csv::{self, Rows, blocks, grid, products, totals, types};
use super::figures;
use crate::result_files::{
    BIDS, BUDGETS, BUS_PRICES, CONSTRAINTS, FLOWS, LINKS, RESERVES, SCHEDULE, SYSTEM, TYPE_POWER,
    TYPES, UNITS, WINDOWS,
};

/// Writes a table's rows.
pub(super) type Fill<'a> = &'a dyn Fn(&mut dyn Rows) -> io::Result<()>;

/// Hands each table that applies to `table`, with the name of its file.
pub(super) fn each(
    case: &Case,
    solution: &Solution,
    mut table: impl FnMut(&'static str, Fill<'_>) -> io::Result<()>,
) -> io::Result<()> {
    if let Some(schedule) = &solution.schedule {
        table(SCHEDULE, &|out| csv::schedule(out, case, solution))?;
        table(SYSTEM, &|out| totals::system(out, case, solution, schedule))?;
        table(UNITS, &|out| totals::units(out, case, solution, schedule))?;
        if schedule.dispatch.iter().any(|dispatch| !dispatch.flow_mw.is_empty()) {
            table(FLOWS, &|out| grid::flows(out, case, schedule))?;
        }
        if figures::prices(solution, 0).is_some_and(|prices| !prices.buses.is_empty()) {
            table(BUS_PRICES, &|out| grid::bus_prices(out, case, solution))?;
        }
        if case.has_types() {
            table(TYPES, &|out| types::totals(out, case, schedule))?;
            table(TYPE_POWER, &|out| types::power(out, case, schedule))?;
        }
        if !case.links().is_empty() {
            table(LINKS, &|out| grid::links(out, case, schedule))?;
        }
        if !case.bids.is_empty() {
            table(BIDS, &|out| products::bids(out, case, solution, schedule))?;
        }
        if !case.reserves.is_empty() {
            table(RESERVES, &|out| products::reserves(out, case, solution, schedule))?;
        }
        if !case.budgets.is_empty() {
            table(BUDGETS, &|out| blocks::budgets(out, case, solution, schedule))?;
        }
        if !case.constraints.is_empty() {
            table(CONSTRAINTS, &|out| blocks::constraints(out, case, solution, schedule))?;
        }
    }
    if !solution.horizons.is_empty() {
        table(WINDOWS, &|out| totals::windows(out, case, solution))?;
    }
    Ok(())
}

/// Every name that the tables may hold.
pub(super) fn names(case: &Case) -> impl Iterator<Item = &String> {
    (case.generators.iter().map(|it| &it.name))
        .chain(case.renewables.iter().map(|it| &it.name))
        .chain(case.storage.iter().map(|it| &it.name))
        .chain(case.constraints.iter().map(|it| &it.name))
        .chain(case.scenarios.iter().map(|it| &it.name))
        .chain(figures::buses(case).iter().map(|it| &it.name))
        .chain(case.lines().iter().map(|it| &it.name))
        .chain(case.links().iter().map(|it| &it.name))
        .chain(case.bids.iter().map(|it| &it.name))
        .chain(case.reserves.iter().map(|it| &it.name))
        .chain(case.budgets.iter().map(|it| &it.name))
        .chain(case.generators.iter().flat_map(|it| &it.kind))
        .chain(case.renewables.iter().flat_map(|it| &it.kind))
        .chain(case.storage.iter().flat_map(|it| &it.kind))
}
