//! The rules for the grid, and for what is connected to it.

use std::collections::HashMap;

use super::Subject;
use super::report::{Place, Report, quote};
use crate::{Case, Network};

/// Reactances outside this range of sizes would ruin the factorisation of the grid.
const REACTANCE_SIZES: std::ops::RangeInclusive<f64> = 1e-9..=1e9;

type BusIndex<'a> = HashMap<&'a str, usize>;

pub(super) fn check(case: &Case, report: &mut Report) {
    let Some(network) = &case.network else { return };
    if network.buses.is_empty() {
        return report.add(Place::new(Subject::Network, "buses"), "has no buses", "List them.");
    }
    report.names(Subject::Bus, network.buses.iter().map(|bus| &bus.name));
    report.names(Subject::Line, network.lines.iter().map(|line| &line.name));
    let buses: BusIndex =
        network.buses.iter().enumerate().rev().map(|(at, bus)| (bus.name.as_str(), at)).collect();
    check_shares(case, network, report);
    check_lines(network, &buses, report);

    let units = case.generators.iter().enumerate().map(|(i, g)| (Subject::Generator(i), &g.bus));
    let sources = case.renewables.iter().enumerate().map(|(i, r)| (Subject::Renewable(i), &r.bus));
    let stores = case.storage.iter().enumerate().map(|(i, s)| (Subject::Storage(i), &s.bus));
    for (subject, bus) in units.chain(sources).chain(stores) {
        find_bus(&buses, Place::new(subject, "bus"), bus.as_deref().unwrap_or(""), report);
    }
}

fn find_bus(buses: &BusIndex, at: Place, name: &str, report: &mut Report) -> Option<usize> {
    let found = buses.get(name).copied();
    if found.is_none() && name.is_empty() {
        report.add(at, "has no bus, which a case with a network needs", "Name its bus.");
    } else if found.is_none() {
        let problem = format!("the network has no bus {}", quote(name));
        report.add(at, problem, "Correct the name, or add the bus.");
    }
    found
}

fn check_shares(case: &Case, network: &Network, report: &mut Report) {
    let (mut sound, mut total, mut size) = (true, 0.0, 0.0);
    for (index, bus) in network.buses.iter().enumerate() {
        let at = Place::new(Subject::Bus(index), "load_share");
        sound &= report.between(at, bus.load_share, -1e15, 1e15);
        total += bus.load_share;
        size += bus.load_share.abs();
    }
    let needed = case.scenarios.iter().any(|scenario| scenario.bus_demand_mw.is_none());
    if sound && needed && total <= 1e-6 * size {
        let problem = format!("the load shares sum to {total}, so demand cannot be split by them");
        let remedy = "Give the buses with load a positive load_share, or give demand by bus.";
        report.add(Place::new(Subject::Network, "load_share"), problem, remedy);
    }
}

fn check_lines(network: &Network, buses: &BusIndex, report: &mut Report) {
    let mut neighbours = vec![Vec::new(); network.buses.len()];
    let mut all_ends_known = buses.len() == network.buses.len();
    for (index, line) in network.lines.iter().enumerate() {
        let at = |field| Place::new(Subject::Line(index), field);
        let from = find_bus(buses, at("from_bus"), &line.from_bus, report);
        match from.zip(find_bus(buses, at("to_bus"), &line.to_bus, report)) {
            Some((from, to)) if from == to => {
                let problem = format!("joins bus {} to itself", quote(&line.to_bus));
                report.add(at("to_bus"), problem, "Correct one end, or remove the line.");
            }
            Some((from, to)) => {
                neighbours[from].push(to);
                neighbours[to].push(from);
            }
            None => all_ends_known = false,
        }
        let (place, reactance) = (at("reactance_pu"), line.reactance_pu);
        if report.between(place, reactance, -REACTANCE_SIZES.end(), *REACTANCE_SIZES.end())
            && !REACTANCE_SIZES.contains(&reactance.abs())
        {
            let remedy = "Give a small reactance such as 0.0001, or merge the two buses.";
            report.value(place, reactance, "a zero reactance leaves the flow undefined", remedy);
        }
        for (field, limit) in
            [("limit_mw", line.limit_mw), ("emergency_limit_mw", line.emergency_limit_mw)]
        {
            if let Some(limit) = limit {
                report.power(at(field), limit);
            }
        }
    }
    // A misspelt end would show up a second time, as an island.
    if all_ends_known {
        check_islands(network, &neighbours, report);
    }
}

fn check_islands(network: &Network, neighbours: &[Vec<usize>], report: &mut Report) {
    let mut seen = vec![false; neighbours.len()];
    let mut parts: Vec<Vec<usize>> = Vec::new();
    for start in 0..neighbours.len() {
        if std::mem::replace(&mut seen[start], true) {
            continue;
        }
        let (mut part, mut done) = (vec![start], 0);
        while let Some(&bus) = part.get(done) {
            let fresh = |&&next: &&usize| !std::mem::replace(&mut seen[next], true);
            part.extend(neighbours[bus].iter().filter(fresh));
            done += 1;
        }
        parts.push(part);
    }
    let name = |&bus: &usize| quote(&network.buses[bus].name);
    let Some(main) = parts.iter().rev().max_by_key(|part| part.len()) else { return };
    for island in parts.iter().filter(|part| part[0] != main[0]) {
        let mut names = island.iter().take(8).map(name).collect::<Vec<_>>().join(", ");
        if island.len() > 8 {
            names += &format!(" and {} more", island.len() - 8);
        }
        let problem = format!("is on an island ({names}) with no path to bus {}", name(&main[0]));
        let remedy = "Connect the island, or solve it as a case of its own.";
        report.add(Place::new(Subject::Bus(island[0]), "name"), problem, remedy);
    }
}
