//! Reads the source tables and day-ahead series of RTS-GMLC, as they are published.

mod file;
mod files;
mod fleet;
mod grid;
mod paths;
mod pointers;
mod reserves;
mod series;
mod simulation;
mod thermal;

use std::path::Path;

use uc_model::Case;

use self::files::Files;
pub(super) use self::paths::source_data;
use self::pointers::Pointers;
use self::simulation::Simulation;
use super::tables::Reader;
use super::{Diagnostic, FileReading, limits};

/// Reads the tables in `folder`, and the series that they point to.
pub(super) fn read(
    reader: &mut Reader,
    folder: &Path,
    readings: &mut Vec<FileReading>,
) -> Option<Case> {
    let Reader { options, origins, log, .. } = reader;
    if let Some(flag) = options.flag_for_tables() {
        let problem = format!("RTS-GMLC is read as it is, so {flag} cannot change it");
        let remedy = "Edit its files, or first write it as our tables with uc convert.";
        log.fault(Diagnostic::new(&folder.to_string_lossy(), problem, remedy));
        return None;
    }
    let mut files = Files::new(folder, options);
    let required = ["bus.csv", "branch.csv", "gen.csv", "timeseries_pointers.csv"];
    let [buses, branches, units, pointers] = required.map(|name| files.required(name, log));
    let optional = ["dc_branch.csv", "storage.csv", "reserves.csv", "simulation_objects.csv"];
    let [links, stores, products, simulation] = optional.map(|name| files.optional(name, log));
    let (buses, branches, units, pointers) = (buses?, branches?, units?, pointers?);
    (log.fault_count() == 0).then_some(())?;

    let simulation = Simulation::read(simulation, log)?;
    let mut pointers = Pointers::read(pointers, &mut files, simulation.step_seconds, log)?;
    let items = buses.rows() + units.rows() + products.as_ref().map_or(0, |it| it.rows());
    log.keep(limits::check_size(&units.table.file, items, pointers.periods(), 1))?;

    let mut case = Case::new(Vec::new(), vec![0.0; pointers.periods()]);
    case.times = Some(pointers.times());
    case.step_minutes = simulation.step_minutes(options, log);
    case.network = Some(grid::network(&buses, &branches, links.as_ref(), origins, log));
    grid::spread_load(&buses, &mut pointers, &mut case.scenarios[0], log);
    let members = fleet::read(&units, stores.as_ref(), &mut pointers, &mut case, origins, log);
    if let Some(products) = &products {
        case.reserves = reserves::read(products, &members, &buses, &mut pointers, origins, log);
        simulation.check_products(&case.reserves, log);
    }
    // What was read from a table that lacks a column would only give false faults.
    files.are_complete().then_some(())?;
    pointers.report_unused(log);
    readings.extend(files.readings());
    Some(case)
}
