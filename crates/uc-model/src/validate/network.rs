//! The rules for the grid, and for what is connected to it.

use std::collections::{HashMap, HashSet};

use super::report::{Place, Report, quote};
use super::{MAX_POWER_MW, Subject};
use crate::{Case, Line, Link, Network};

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
    report.names(Subject::Link, network.links.iter().map(|link| &link.name));
    let buses: BusIndex =
        network.buses.iter().enumerate().rev().map(|(at, bus)| (bus.name.as_str(), at)).collect();
    check_shares(case, network, report);
    for (index, line) in network.lines.iter().enumerate() {
        check_ends(&buses, Subject::Line(index), (&line.from_bus, &line.to_bus), report);
        check_line(line, Subject::Line(index), report);
    }
    for (index, link) in network.links.iter().enumerate() {
        check_ends(&buses, Subject::Link(index), (&link.from_bus, &link.to_bus), report);
        check_link(link, Subject::Link(index), report);
    }
    check_contingencies(network, report);

    let units = case.generators.iter().enumerate().map(|(i, g)| (Subject::Generator(i), &g.bus));
    let sources = case.renewables.iter().enumerate().map(|(i, r)| (Subject::Renewable(i), &r.bus));
    let stores = case.storage.iter().enumerate().map(|(i, s)| (Subject::Storage(i), &s.bus));
    let bids = case.bids.iter().enumerate().map(|(i, b)| (Subject::Bid(i), &b.bus));
    for (subject, bus) in units.chain(sources).chain(stores).chain(bids) {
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

fn check_ends(buses: &BusIndex, subject: Subject, (from, to): (&str, &str), report: &mut Report) {
    let at = |field| Place::new(subject, field);
    let known = find_bus(buses, at("from_bus"), from, report);
    if known.and(find_bus(buses, at("to_bus"), to, report)).is_some() && from == to {
        let remedy = match subject {
            Subject::Link(_) => "Correct one end, or remove the link.",
            _ => "Correct one end, or remove the line.",
        };
        report.add(at("to_bus"), format!("joins bus {} to itself", quote(to)), remedy);
    }
}

fn check_line(line: &Line, subject: Subject, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    let (place, reactance) = (at("reactance_pu"), line.reactance_pu);
    let mut has_reactance =
        report.between(place, reactance, -REACTANCE_SIZES.end(), *REACTANCE_SIZES.end());
    if has_reactance && !REACTANCE_SIZES.contains(&reactance.abs()) {
        let remedy = "Give a small reactance such as 0.0001, or merge the two buses.";
        report.value(place, reactance, "a zero reactance leaves the flow undefined", remedy);
        has_reactance = false;
    }
    for (field, limit) in
        [("limit_mw", line.limit_mw), ("emergency_limit_mw", line.emergency_limit_mw)]
    {
        if let Some(limit) = limit {
            report.power(at(field), limit);
        }
    }
    report.by_period(at("limit_by_period"), &line.limit_by_period, Report::power);
    report.by_period(at("emergency_by_period"), &line.emergency_by_period, Report::power);
    report.penalty(at("overload_cost"), line.overload_cost);
    let (place, degrees) = (at("phase_shift_deg"), line.phase_shift_deg);
    if report.between(place, degrees, -360.0, 360.0)
        && has_reactance
        && line.shift_mw().abs() > MAX_POWER_MW
    {
        let problem = format!("would drive over {MAX_POWER_MW:e} MW through this small reactance");
        report.value(place, degrees, problem, "Give degrees, and a reactance on 100 MVA.");
    }
}

fn check_link(link: &Link, subject: Subject, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    let Link {
        name: _,
        from_bus: _,
        to_bus: _,
        max_mw,
        max_by_period,
        reverse_mw,
        efficiency,
        cost,
        cost_by_period,
    } = link;
    report.power(at("max_mw"), *max_mw);
    report.by_period(at("max_by_period"), max_by_period, Report::power);
    if let Some(mw) = *reverse_mw {
        report.power(at("reverse_mw"), mw);
    }
    report.efficiency(at("efficiency"), *efficiency);
    report.charge(at("cost"), *cost);
    report.by_period(at("cost_by_period"), cost_by_period, Report::charge);
}

fn check_contingencies(network: &Network, report: &mut Report) {
    let Some(listed) = &network.contingencies else { return };
    let lines: HashSet<&String> = network.lines.iter().map(|line| &line.name).collect();
    let mut seen = HashSet::new();
    for (index, name) in listed.iter().enumerate() {
        let at = Place::new(Subject::Network, "contingencies").entry(index);
        if !lines.contains(name) {
            let problem = format!("the network has no line {}", quote(name));
            report.add(at, problem, "Correct the name, or remove the contingency.");
        } else if !seen.insert(name) {
            report.add(at, format!("line {} is listed twice", quote(name)), "List it once.");
        }
    }
}
