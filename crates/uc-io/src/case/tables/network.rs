//! Reads `buses.csv`, and ties the rest of a case to its buses.

use std::collections::{HashMap, HashSet};

use uc_model::validate::Subject;
use uc_model::{Bus, Case, Link, Network};

use super::names::{self, Names};
use super::{Reader, effects, lines};
use crate::case::Diagnostic;
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Sheet, fields};
use crate::case::text::{quote, quote_all};

/// The buses and the lines. `links` are those of `links.csv`, if there is one.
pub(super) fn read(
    reader: &mut Reader,
    folder: &Folder,
    links: Option<&[Link]>,
) -> Option<Network> {
    let (lines, mut ends) = match links {
        _ if folder.has("lines") => lines::read(reader, folder)?,
        Some([_, ..]) => Default::default(),
        _ => {
            if folder.has("buses") && !reader.could_not_read("links") {
                let problem = "buses.csv is not read, because there is no lines.csv or links.csv";
                reader.log.warn(Diagnostic::new(
                    &folder.name,
                    problem,
                    "Add one to model the grid.",
                ));
            }
            return None;
        }
    };
    ends.extend(
        links.into_iter().flatten().flat_map(|it| [it.from_bus.clone(), it.to_bus.clone()]),
    );
    if folder.has("buses") {
        return Some(Network::new(read_buses(reader, folder, &ends)?, lines));
    }
    // Demand that is given by bus needs no shares, and the lines and links name every bus.
    let mut seen = HashSet::new();
    let fresh = ends.iter().filter(|&name| !name.is_empty() && seen.insert(name));
    let buses: Vec<Bus> = fresh.map(|name| Bus::new(name, 0.0)).collect();
    warn_of_lookalikes(&buses, &folder.name, &mut reader.log);
    Some(Network::new(buses, lines))
}

/// With no list of buses, each spelling of a name is a bus of its own.
fn warn_of_lookalikes(buses: &[Bus], folder: &str, log: &mut Log) {
    let mut first = HashMap::new();
    for Bus { name, .. } in buses {
        if let Some(other) = first.insert(Names::key(name), name) {
            let problem = format!("{} and {} are read as two buses", quote(other), quote(name));
            log.warn(Diagnostic::new(
                folder,
                problem,
                "Spell them alike, or list the buses in buses.csv.",
            ));
        }
    }
}

fn read_buses(reader: &mut Reader, folder: &Folder, ends: &[String]) -> Option<Vec<Bus>> {
    let mut sheet = reader.load_list(folder, "buses", fields::BUSES)?;
    sheet.prefer("bus", |column| {
        let buses = Names::new("bus", column.iter());
        names::are_distinct(column) && ends.iter().all(|end| find_bus(&buses, end).is_some())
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
    let Some(Network { lines, links, .. }) = &mut case.network else { return };
    let units = case.generators.iter_mut().map(|unit| &mut unit.bus);
    let sources = case.renewables.iter_mut().map(|source| &mut source.bus);
    let stores = case.storage.iter_mut().map(|store| &mut store.bus);
    let ends = lines.iter_mut().flat_map(|line| [&mut line.from_bus, &mut line.to_bus]);
    let ends = ends.chain(links.iter_mut().flat_map(|link| [&mut link.from_bus, &mut link.to_bus]));
    let bids = case.bids.iter_mut().map(|bid| &mut bid.bus);
    for name in units.chain(sources).chain(stores).chain(bids).flatten().chain(ends) {
        if let Some(bus) = find_bus(&names, name) {
            names.name(bus).clone_into(name);
        }
    }
}

/// Warns of buses that no line or link ties to the largest part of the grid.
pub(super) fn warn_of_parts(case: &Case, file: &str, log: &mut Log) {
    let (Some(network), names) = (&case.network, bus_names(case.network.as_ref())) else { return };
    // A union-find forest.
    let mut parent: Vec<usize> = (0..network.buses.len()).collect();
    let root = |parent: &mut [usize], mut bus: usize| {
        while parent[bus] != bus {
            parent[bus] = parent[parent[bus]];
            bus = parent[bus];
        }
        bus
    };
    let lines = network.lines.iter().map(|line| [&line.from_bus, &line.to_bus]);
    for ends in lines.chain(network.links.iter().map(|link| [&link.from_bus, &link.to_bus])) {
        // Validation reports an end that is no bus.
        let [Some(from), Some(to)] = ends.map(|end| names.exactly(end)) else { return };
        let from = root(&mut parent, from);
        parent[from] = root(&mut parent, to);
    }
    let part_of: Vec<usize> = (0..parent.len()).map(|bus| root(&mut parent, bus)).collect();
    let mut sizes = vec![0; part_of.len()];
    part_of.iter().for_each(|&part| sizes[part] += 1);
    let main = part_of.iter().rev().max_by_key(|&&part| sizes[part]).filter(|&&it| sizes[it] > 1);
    let apart = (0..part_of.len()).filter(|&bus| part_of.len() > 1 && Some(&part_of[bus]) != main);
    let (alone, others): (Vec<_>, Vec<_>) = apart.partition(|&bus| sizes[part_of[bus]] == 1);
    for (buses, problem) in [
        (
            alone,
            "these buses have no line in service and no link, so each must meet its own demand",
        ),
        (
            others,
            "no line or link joins these buses to the rest, so each part must meet its own demand",
        ),
    ] {
        if !buses.is_empty() {
            let problem =
                format!("{problem}: {}", quote_all(buses.iter().map(|&it| names.name(it))));
            log.warn(Diagnostic::new(file, problem, "Check that this is meant."));
        }
    }
}
