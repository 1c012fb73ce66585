//! Buses and their loads, lines, listed outages and interfaces.

use std::collections::HashSet;

use uc_model::{Bus, Case, Constraint, Line, Network, Quantity, Security, Term};

use super::entry::{Entry, Keys, Series, is_limit};
use crate::case::limits::UNLIMITED_MW;
use crate::case::log::Log;

const PENALTY: &str = "Flow limit penalty ($/MW)";
const DEFAULT_PENALTY: f64 = 5000.0;

const BUS: Keys = Keys {
    read: &["Load (MW)"],
    without_effect: &[
        "Load (MVAr)",
        "Minimum voltage (p.u.)",
        "Maximum voltage (p.u.)",
        "Bus type",
    ],
};
const LINE: Keys = Keys {
    read: &[
        "Source bus",
        "Target bus",
        "Susceptance (S)",
        "Reactance (p.u.)",
        "Resistance (p.u.)",
        "Normal flow limit (MW)",
        "Emergency flow limit (MW)",
        "Normal flow limit (MVA)",
        "Emergency flow limit (MVA)",
        PENALTY,
        "Investment cost ($)",
        "Phase shift (rad)",
        "Minimum angle difference (rad)",
        "Maximum angle difference (rad)",
    ],
    without_effect: &[
        "Reactance (ohms)",
        "Shunt conductance (p.u.)",
        "Shunt susceptance (p.u.)",
        "Tap ratio (p.u.)",
        "Maximum parallel circuits",
    ],
};
const OUTAGE: Keys = Keys {
    read: &["Affected lines", "Affected branches", "Affected generators", "Affected units"],
    without_effect: &[],
};
const FLOW_LIMITS: [&str; 2] = ["Net flow lower limit (MW)", "Net flow upper limit (MW)"];
const INTERFACE: Keys =
    Keys { read: &["Branches", FLOW_LIMITS[0], FLOW_LIMITS[1], PENALTY], without_effect: &[] };

/// The names of a file's buses.
pub(super) struct Buses<'a> {
    ordered: Vec<&'a str>,
    known: HashSet<&'a str>,
    has_grid: bool,
}

impl Buses<'_> {
    /// The bus of a unit or a load, if the case has a grid to put it on.
    pub(super) fn of(&self, entry: &Entry, log: &mut Log) -> Option<String> {
        Some(self.named_by(entry, "Bus", log)).filter(|_| self.has_grid)
    }

    /// After a fault it is the first bus, so that validation does not find the fault again.
    fn named_by(&self, entry: &Entry, key: &str, log: &mut Log) -> String {
        let name = entry.required_text(key, log).filter(|name| {
            if !self.known.contains(name) {
                entry.unknown_name((key, name), "bus", self.ordered.iter().copied(), log);
            }
            self.known.contains(name)
        });
        name.or(self.ordered.first().copied()).unwrap_or_default().to_owned()
    }
}

/// Gives the case its demand, and its grid if the file has lines. Without any, all buses are one.
pub(super) fn read<'a>(root: &Entry<'a>, case: &mut Case, log: &mut Log) -> Buses<'a> {
    let (mut ordered, mut loads) = (Vec::new(), Vec::new());
    for bus in root.section("Buses", log) {
        bus.expect_only(&BUS, log);
        let load = bus.required_series("Load (MW)", log).values(root.clock);
        case.scenarios[0].demand_mw.iter_mut().zip(&load).for_each(|(total, mw)| *total += mw);
        ordered.push(bus.name);
        loads.push(load);
    }
    let mut lines = root.section("Transmission lines", log);
    lines.extend(root.section("Branches", log));
    let known = ordered.iter().copied().collect();
    let buses = Buses { ordered, known, has_grid: !lines.is_empty() };
    let lines: Vec<Line> = lines.iter().map(|entry| line(entry, &buses, log)).collect();
    let outages = outages(root, &lines, log);
    case.constraints =
        root.section("Interfaces", log).iter().map(|it| interface(it, log)).collect();
    if buses.has_grid {
        let nodes = buses.ordered.iter().map(|&name| Bus::new(name, 0.0));
        let mut network = Network::new(nodes.collect(), lines);
        if !outages.is_empty() {
            (network.contingencies, case.rules.security) = (Some(outages), Security::NMinus1);
        }
        (case.network, case.scenarios[0].bus_demand_mw) = (Some(network), Some(loads));
    }
    buses
}

fn line(entry: &Entry, buses: &Buses, log: &mut Log) -> Line {
    entry.expect_only(&LINE, log);
    entry.refuse_unless_zero("Investment cost ($)", "investment", log);
    entry.refuse_unless_zero("Phase shift (rad)", "a phase shift in this format", log);
    for key in ["Minimum angle difference (rad)", "Maximum angle difference (rad)"] {
        if entry.given(key).is_some() {
            entry.refuse(key, "a limit on an angle difference", "Remove it.", log);
        }
    }
    let [from, to] = ["Source bus", "Target bus"].map(|key| buses.named_by(entry, key, log));
    // A DC flow goes by the susceptance, which is x / (r² + x²).
    let reactance = match entry.number("Reactance (p.u.)", log) {
        Some(x) => x + entry.number("Resistance (p.u.)", log).map_or(0.0, |r| r * r / x),
        None => 1.0 / entry.object.number("Susceptance (S)", log),
    };
    let mut line = Line::new(entry.name, from, to, reactance);
    let [normal, emergency] = ["Normal", "Emergency"].map(|kind| {
        let in_unit = |unit| entry.series(&format!("{kind} flow limit ({unit})"), log);
        let limit = ["MW", "MVA"].into_iter().find_map(in_unit).filter(|it| is_limit(it.least()));
        limit.map(|it| it.map(|mw| if is_limit(mw) { mw } else { UNLIMITED_MW }))
    });
    let penalty = entry.penalty(PENALTY, DEFAULT_PENALTY, log);
    line.overload_cost = penalty.filter(|_| normal.is_some() || emergency.is_some());
    if let Some((mw, by_period)) = normal.as_ref().map(Series::split) {
        (line.limit_mw, line.limit_by_period) = (Some(mw), by_period);
    }
    // Left out, ours would be the normal limit.
    if let Some(limit) = emergency.or(normal.map(|_| Series::Constant(UNLIMITED_MW))) {
        let (mw, by_period) = limit.split();
        (line.emergency_limit_mw, line.emergency_by_period) = (Some(mw), by_period);
    }
    line
}

/// The lines whose outage is studied, each once.
fn outages(root: &Entry, lines: &[Line], log: &mut Log) -> Vec<String> {
    let names = || lines.iter().map(|line| line.name.as_str());
    let (known, mut seen, mut outages): (HashSet<&str>, _, _) =
        (names().collect(), HashSet::new(), Vec::new());
    for entry in root.section("Contingencies", log) {
        entry.expect_only(&OUTAGE, log);
        let remedy = "Remove this contingency.";
        for key in ["Affected generators", "Affected units"] {
            if !entry.names(key, log).is_empty() {
                entry.refuse(key, "a generator contingency", remedy, log);
            }
        }
        for key in ["Affected lines", "Affected branches"] {
            match entry.names(key, log)[..] {
                [] => {}
                [name] if !known.contains(name) => {
                    entry.unknown_name((key, name), "line", names(), log);
                }
                [name] => outages.extend(seen.insert(name).then(|| name.to_owned())),
                _ => entry.refuse(key, "a contingency of several lines at once", remedy, log),
            }
        }
    }
    outages
}

fn interface(entry: &Entry, log: &mut Log) -> Constraint {
    entry.expect_only(&INTERFACE, log);
    let mut interface = Constraint::new(entry.name, Vec::new());
    if let Some(weights) = entry.object.object("Branches", log) {
        for (name, json) in weights.entries {
            let weight = weights.as_number(|| name.clone(), json, log);
            interface.terms.push(Term::new(name, Quantity::Flow, weight));
        }
    }
    [interface.min, interface.max] = FLOW_LIMITS.map(|key| entry.constant(key, log));
    // Ours too is the cost of a MW for one period.
    let penalty = entry.constant(PENALTY, log).unwrap_or(DEFAULT_PENALTY);
    interface.violation_cost = (penalty >= 0.0).then_some(penalty);
    interface
}
