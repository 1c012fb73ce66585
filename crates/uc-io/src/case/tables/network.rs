//! Reads `buses.csv` and `lines.csv`.

use std::collections::HashSet;

use uc_model::validate::Subject;
use uc_model::{Bus, Case, Line, Network};

use super::Reader;
use super::names::Names;
use crate::case::Diagnostic;
use crate::case::folder::Folder;
use crate::case::table::fields;

pub(super) fn read(reader: &mut Reader, folder: &Folder) -> Option<Network> {
    if folder.has("buses") && !folder.has("lines") {
        let problem = "buses.csv is not read, because there is no lines.csv";
        reader.log.warn(Diagnostic::new(&folder.name, problem, "Add it to model the grid."));
    }
    let lines = read_lines(reader, folder)?;
    if folder.has("buses") {
        return Some(Network::new(read_buses(reader, folder)?, lines));
    }
    // Demand that is given by bus needs no shares, and the lines name every bus.
    let mut seen = HashSet::new();
    let ends = lines.iter().flat_map(|line| [&line.from_bus, &line.to_bus]);
    let fresh = ends.filter(|&name| !name.is_empty() && seen.insert(name));
    Some(Network::new(fresh.map(|name| Bus::new(name, 0.0)).collect(), lines))
}

fn read_lines(reader: &mut Reader, folder: &Folder) -> Option<Vec<Line>> {
    let sheet = reader.open_list(folder, "lines", fields::LINES)?;
    let log = &mut reader.log;
    sheet.require(&["from_bus", "to_bus", "reactance_pu"], log).then_some(())?;
    let mut lines = Vec::new();
    for row in 0..sheet.table.rows() {
        let name = sheet.text(row, "name").unwrap_or_else(|| format!("L{}", row + 1));
        let [from, to] = ["from_bus", "to_bus"].map(|end| sheet.text(row, end).unwrap_or_default());
        let mut line = Line::new(name, from, to, sheet.required(row, "reactance_pu", log));
        line.limit_mw = sheet.limit(row, "limit_mw", log);
        line.emergency_limit_mw = sheet.limit(row, "emergency_limit_mw", log);
        for (name, limit) in
            [("limit_mw", line.limit_mw), ("emergency_limit_mw", line.emergency_limit_mw)]
        {
            if let Some(column) = sheet.column(name).filter(|_| limit == Some(0.0)) {
                let remedy = "For no limit, leave the cell empty.";
                log.warn(sheet.table.at(row, column.index, "allows no flow at all", remedy));
            }
        }
        lines.push(line);
        reader.origins.row(Subject::Line(row), &sheet, row);
    }
    Some(lines)
}

fn read_buses(reader: &mut Reader, folder: &Folder) -> Option<Vec<Bus>> {
    let sheet = reader.open_list(folder, "buses", fields::BUSES)?;
    sheet.require(&["bus"], &mut reader.log).then_some(())?;
    let mut buses = Vec::new();
    for row in 0..sheet.table.rows() {
        let share = sheet.number(row, "load_share", &mut reader.log).unwrap_or(0.0);
        buses.push(Bus::new(sheet.text(row, "bus").unwrap_or_default(), share));
        reader.origins.row(Subject::Bus(row), &sheet, row);
    }
    let file = sheet.table.file.as_str().into();
    reader.origins.line(Subject::Network, &file, sheet.table.header_line);
    Some(buses)
}

/// Matches buses as other names are matched. pandas also writes bus 7 as `7.0` beside a gap.
pub(super) fn match_buses(case: &mut Case) {
    let Some(Network { buses, lines, .. }) = &mut case.network else { return };
    let names = Names::new("bus", buses.iter().map(|bus| &bus.name));
    let units = case.generators.iter_mut().map(|unit| &mut unit.bus);
    let sources = case.renewables.iter_mut().map(|source| &mut source.bus);
    let stores = case.storage.iter_mut().map(|store| &mut store.bus);
    let ends = lines.iter_mut().flat_map(|line| [&mut line.from_bus, &mut line.to_bus]);
    for name in units.chain(sources).chain(stores).flatten().chain(ends) {
        if let Some(bus) = names.find(name).or_else(|| names.exactly(name.strip_suffix(".0")?)) {
            names.name(bus).clone_into(name);
        }
    }
}
