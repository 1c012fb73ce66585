//! A result as a folder of files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use uc_model::{Case, Solution};

use super::csv::{blocks, grid, products, totals, types};
use super::{FileSet, figures, write_csv, write_json};
use crate::result_files::{
    BIDS, BUDGETS, BUS_PRICES, CONSTRAINTS, FLOWS, LINKS, RESERVES, RESULT, SCHEDULE, SYSTEM,
    TABLES, TYPE_POWER, TYPES, UNITS, WINDOWS,
};

/// Every file that [`write_folder`] may write into this folder, or remove from it.
pub fn folder_files(folder: &Path) -> Vec<PathBuf> {
    TABLES.iter().chain(&[RESULT]).map(|name| folder.join(name)).collect()
}

/// Writes `result.json` and the CSV tables that apply into the folder, which is created if need be.
///
/// Nothing is replaced until every file is safely on disk. Tables of an earlier result that this
/// one lacks are removed. No name is that of a case file, so the folder may be the case's own.
pub fn write_folder(folder: &Path, case: &Case, solution: &Solution) -> io::Result<()> {
    figures::confirm_shape(case, solution)?;
    let mut files = FileSet::new(folder)?;
    // Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better without.
    let mark = if names(case).all(|name| name.is_ascii()) { "" } else { "\u{feff}" };
    let mut table = |name, fill: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
        files.add(name, |out| out.write_all(mark.as_bytes()).and_then(|()| fill(out)))
    };
    if let Some(schedule) = &solution.schedule {
        table(SCHEDULE, &|out| write_csv(out, case, solution))?;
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
    files.add(RESULT, |out| write_json(out, case, solution))?;
    files.publish(&TABLES)
}

fn names(case: &Case) -> impl Iterator<Item = &String> {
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
