//! Reads the buses, the lines and the DC links, and spreads each area's load over its buses.

use std::collections::BTreeMap;
use std::rc::Rc;

use uc_model::validate::Subject;
use uc_model::{Bus, Line, Link, Network, Scenario};

use super::file::File;
use super::pointers::{Parameter, Pointers};
use crate::case::limits::UNLIMITED_MW;
use crate::case::log::Log;
use crate::case::origins::Origins;

const ENDS: [(&str, &str); 3] = [("name", "UID"), ("from_bus", "From Bus"), ("to_bus", "To Bus")];

pub(super) fn network(
    buses: &Rc<File>,
    branches: &Rc<File>,
    links: Option<&Rc<File>>,
    origins: &mut Origins,
    log: &mut Log,
) -> Network {
    let mut network = Network::new(Vec::new(), Vec::new());
    for row in 0..buses.rows() {
        let fields = [("name", "Bus ID"), ("load_share", "MW Load")];
        buses.place((Subject::Bus(row), row), &fields, origins);
        let name = buses.id(row, "Bus ID", log);
        network.buses.push(Bus::new(name, buses.number(row, "MW Load", log)));
    }
    for row in 0..branches.rows() {
        let fields = [
            ("reactance_pu", "X"),
            ("limit_mw", "Cont Rating"),
            ("emergency_limit_mw", "STE Rating"),
        ];
        branches.place((Subject::Line(row), row), &[ENDS, fields].concat(), origins);
        network.lines.push(line(branches, row, log));
    }
    let Some(links) = links else { return network };
    for row in 0..links.rows() {
        let fields = [&ENDS[..], &[("max_mw", "MW Load")]].concat();
        links.place((Subject::Link(row), row), &fields, origins);
        let [name, from, to] = ENDS.map(|(_, heading)| links.id(row, heading, log));
        network.links.push(Link::new(name, from, to, links.number(row, "MW Load", log)));
    }
    network
}

/// As in MATPOWER, a ratio of 0 is no transformer, and a rating of 0 is no limit.
fn line(file: &File, row: usize, log: &mut Log) -> Line {
    let [name, from, to] = ENDS.map(|(_, heading)| file.id(row, heading, log));
    let stated = |value: f64| Some(value).filter(|&value| value != 0.0);
    let ratio = stated(file.or_zero(row, "Tr Ratio", log)).unwrap_or(1.0);
    let mut line = Line::new(name, from, to, file.number(row, "X", log) * ratio);
    line.limit_mw = stated(file.number(row, "Cont Rating", log));
    let emergency = file.optional(row, "STE Rating", ", so Cont Rating holds after outages", log);
    line.emergency_limit_mw = emergency.map(|mw| stated(mw).unwrap_or(UNLIMITED_MW));
    line
}

/// Gives each bus its share of its area's series, and the constant load of its shunt.
pub(super) fn spread_load(
    buses: &File,
    pointers: &mut Pointers,
    scenario: &mut Scenario,
    log: &mut Log,
) {
    let mut areas: BTreeMap<String, Vec<(usize, f64)>> = BTreeMap::new();
    for row in 0..buses.rows() {
        let share = buses.number(row, "MW Load", log);
        areas.entry(buses.id(row, "Area", log)).or_default().push((row, share));
    }
    let mut by_bus = vec![Vec::new(); buses.rows()];
    for (area, shares) in &areas {
        let (first, total) = (shares[0].0, shares.iter().map(|it| it.1).sum::<f64>());
        let series = pointers.take(Parameter::Load, &[area], log);
        if series.is_some() && total <= 0.0 {
            let problem = format!(
                "the MW Load of this area's buses sums to {total}, so its series cannot be spread"
            );
            log.fault(buses.at(first, "Area", &problem, "Give a bus of the area some load."));
        } else if series.is_none() && total != 0.0 {
            let problem = "has no series of MW Load, so its buses keep their own in every period";
            let remedy = "Correct it, or give the area a row in timeseries_pointers.csv.";
            log.warn(buses.at(first, "Area", problem, remedy));
        }
        for &(row, share) in shares {
            let shunt = buses.or_zero(row, "MW Shunt G", log);
            by_bus[row] = match &series {
                Some(series) => series.iter().map(|mw| mw * share / total + shunt).collect(),
                None => vec![share + shunt; pointers.periods()],
            };
        }
    }
    for series in &by_bus {
        scenario.demand_mw.iter_mut().zip(series).for_each(|(sum, mw)| *sum += mw);
    }
    scenario.bus_demand_mw = Some(by_bus);
}
