//! Reads `buses.csv`, and ties the rest of a case to its buses.

use std::collections::HashSet;

use uc_model::validate::Subject;
use uc_model::{Bus, Case, Line, Network};

use super::names::{self, Names};
use super::{Reader, effects, lines};
use crate::case::Diagnostic;
use crate::case::folder::Folder;
use crate::case::table::{Sheet, fields};

pub(super) fn read(reader: &mut Reader, folder: &Folder) -> Option<Network> {
    if folder.has("buses") && !folder.has("lines") {
        let problem = "buses.csv is not read, because there is no lines.csv";
        reader.log.warn(Diagnostic::new(&folder.name, problem, "Add it to model the grid."));
    }
    let lines = lines::read(reader, folder)?;
    if folder.has("buses") {
        return Some(Network::new(read_buses(reader, folder, &lines)?, lines));
    }
    // Demand that is given by bus needs no shares, and the lines name every bus.
    let mut seen = HashSet::new();
    let ends = lines.iter().flat_map(|line| [&line.from_bus, &line.to_bus]);
    let fresh = ends.filter(|&name| !name.is_empty() && seen.insert(name));
    Some(Network::new(fresh.map(|name| Bus::new(name, 0.0)).collect(), lines))
}

fn read_buses(reader: &mut Reader, folder: &Folder, lines: &[Line]) -> Option<Vec<Bus>> {
    let mut sheet = reader.load_list(folder, "buses", fields::BUSES)?;
    sheet.prefer("bus", |column| {
        let buses = Names::new("bus", column.iter());
        let mut ends = lines.iter().flat_map(|line| [&line.from_bus, &line.to_bus]);
        names::are_distinct(column) && ends.all(|end| find_bus(&buses, end).is_some())
    });
    let sheet = reader.keep(sheet);
    reader.bus_aliases = names::aliases(&sheet, "bus");
    effects::report(&sheet, effects::BUSES, &mut reader.log);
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

/// The names of a network's buses, which are none without one.
pub(super) fn bus_names(network: Option<&Network>) -> Names {
    Names::new("bus", network.iter().flat_map(|network| &network.buses).map(|bus| &bus.name))
}

/// Matches a bus as other names are matched. pandas also writes bus 7 as `7.0` beside a gap.
fn find_bus(names: &Names, name: &str) -> Option<usize> {
    names.find(name).or_else(|| names.find(name.strip_suffix(".0")?))
}

/// Of a table's bus name and bus ID, takes the one that the network knows.
pub(super) fn choose_bus_column(sheet: &mut Sheet, case: &Case) {
    if case.network.is_some() {
        let buses = bus_names(case.network.as_ref());
        sheet.prefer("bus", |column| column.iter().all(|bus| find_bus(&buses, bus).is_some()));
    }
}

/// Spells each mention of a bus as the network does.
pub(super) fn match_buses(case: &mut Case, aliases: &[Vec<String>]) {
    let names = bus_names(case.network.as_ref()).with_aliases(aliases);
    let Some(Network { lines, .. }) = &mut case.network else { return };
    let units = case.generators.iter_mut().map(|unit| &mut unit.bus);
    let sources = case.renewables.iter_mut().map(|source| &mut source.bus);
    let stores = case.storage.iter_mut().map(|store| &mut store.bus);
    let ends = lines.iter_mut().flat_map(|line| [&mut line.from_bus, &mut line.to_bus]);
    for name in units.chain(sources).chain(stores).flatten().chain(ends) {
        if let Some(bus) = find_bus(&names, name) {
            names.name(bus).clone_into(name);
        }
    }
}
