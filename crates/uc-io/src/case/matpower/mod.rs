//! Takes buses, loads, branches and DC lines from a MATPOWER case file. [`whole`] adds the rest.

mod branch;
mod columns;
mod dcline;
mod expression;
mod gencost;
mod generators;
mod other_fields;
mod script;
mod site;
mod syntax;
pub(super) mod whole;

use std::collections::HashSet;
use std::rc::Rc;

use uc_model::validate::Subject;
use uc_model::{Bus, Case, Network, Security};

use self::branch::{TIE_REACTANCE, angle_warning, branch, describe};
use self::columns::*;
use self::script::{Matrices, Parts};
use self::syntax::Row;
use super::Diagnostic;
use super::decode::Text;
use super::log::Log;
use super::origins::Origins;

const ISOLATED: f64 = 4.0;
/// How many angle limits get a warning of their own.
const MAX_ANGLE_WARNINGS: usize = 5;

/// What a MATPOWER file adds to a case.
pub(super) struct Grid {
    pub(super) network: Network,
    /// The constant load of each bus's shunt conductance, at the DC model's voltage of 1 pu.
    pub(super) shunt_mw: Vec<f64>,
    /// The names of the branches that are out of service, or end at an isolated bus.
    pub(super) lines_left_out: Vec<String>,
    isolated: HashSet<String>,
}

impl Row {
    fn get(&self, column: Column) -> f64 {
        self.values.get(column.1).copied().unwrap_or(0.0)
    }

    fn at(&self, file: &str, column: Column, problem: &str, remedy: &str) -> Diagnostic {
        let message = Diagnostic::new(file, problem, remedy).on_line(self.line);
        message.in_column(column.0).with_value(&self.get(column).to_string())
    }
}

pub(super) fn read(
    text: &Text,
    security: Security,
    origins: &mut Origins,
    log: &mut Log,
) -> Option<Grid> {
    grid(&text.file, &script::run(text, Parts::Grid, log)?, security, origins, log)
}

/// Whether a matrix has rows, all as long as the first, that reach the column `last`.
fn has_columns(file: &str, name: &str, rows: &[Row], last: Column, log: &mut Log) -> bool {
    let before = log.fault_count();
    if rows.is_empty() {
        let problem = format!("has no rows in mpc.{name}");
        log.fault(Diagnostic::new(file, problem, "Give a MATPOWER case file."));
    }
    let width = rows.first().map_or(0, |row| row.values.len()).max(last.1 + 1);
    for row in rows.iter().filter(|row| row.values.len() != width) {
        let problem = format!("this row of mpc.{name} does not have {width} columns");
        log.fault(Diagnostic::new(file, problem, "Complete it.").on_line(row.line));
    }
    log.fault_count() == before
}

fn grid(
    file: &str,
    found: &Matrices,
    security: Security,
    origins: &mut Origins,
    log: &mut Log,
) -> Option<Grid> {
    let file: Rc<str> = file.into();
    let has_buses = has_columns(&file, "bus", &found.bus, GS, log);
    let is_one_bus = found.bus.len() == 1 && found.branch.is_empty();
    ((is_one_bus || has_columns(&file, "branch", &found.branch, BR_STATUS, log)) && has_buses)
        .then_some(())?;
    let mut angles = Vec::new();
    let (mut network, mut isolated) = (Network::new(Vec::new(), Vec::new()), HashSet::new());
    let (mut shunts, mut unrated, mut lines_left_out) = (Vec::new(), Vec::new(), Vec::new());
    origins.line(Subject::Network, &file, found.bus[0].line);
    for row in &found.bus {
        let name = row.get(BUS_I).to_string();
        if row.get(BUS_TYPE) == ISOLATED {
            let problem =
                format!("bus {name} is isolated, so it is left out with all that is at it");
            log.warn(row.at(&file, BUS_TYPE, &problem, "Give it type 1 to keep it."));
            isolated.insert(name);
            continue;
        }
        shunts.push(row);
        origins.line(Subject::Bus(network.buses.len()), &file, row.line);
        network.buses.push(Bus::new(name, row.get(PD)));
    }
    for (index, row) in found.branch.iter().enumerate() {
        let line = branch(index, row, found.base_mva);
        let is_isolated = isolated.contains(&line.from_bus) || isolated.contains(&line.to_bus);
        if row.get(BR_STATUS) == 0.0 || is_isolated {
            lines_left_out.push(line.name);
            continue;
        }
        if line.limit_mw.is_some() && row.get(RATE_C) == 0.0 {
            unrated.push(row);
        }
        origins.line(Subject::Line(network.lines.len()), &file, row.line);
        if row.get(BR_X) == 0.0 {
            let problem = format!(
                "a zero reactance leaves the flow on {} undefined, so {TIE_REACTANCE:e} stands for it",
                describe(&line)
            );
            log.warn(row.at(&file, BR_X, &problem, "Give its true reactance, if it has one."));
        }
        angles.extend(angle_warning(&file, row, &line, found.base_mva));
        network.lines.push(line);
    }
    let more = angles.len().saturating_sub(MAX_ANGLE_WARNINGS);
    angles.into_iter().take(MAX_ANGLE_WARNINGS).for_each(|warning| log.warn(warning));
    if more > 0 {
        let problem =
            format!("{more} more branches have such an angle limit, and it is not applied");
        log.warn(Diagnostic::new(&file, problem, "Lower their RATE_A, if the angles matter."));
    }
    for (index, row) in found.dcline.iter().enumerate() {
        let is_isolated =
            [F_BUS, T_BUS].iter().any(|&end| isolated.contains(&row.get(end).to_string()));
        if row.get(DCLINE_STATUS) != 0.0 && !is_isolated {
            origins.line(Subject::Link(network.links.len()), &file, row.line);
            network.links.extend(log.keep(dcline::link(&file, index, row, found.has_dcline_costs)));
        }
    }
    if let Some(first) = unrated.first().filter(|_| security == Security::NMinus1) {
        let problem = format!(
            "a RATE_C of 0 means no limit, so after an outage any flow is allowed on {} of the {} \
             branches",
            unrated.len(),
            network.lines.len()
        );
        let remedy = "To keep the normal rating then, add the line mpc.branch(:, 8) = \
                      mpc.branch(:, 6); which replaces every RATE_C.";
        log.warn(first.at(&file, RATE_C, &problem, remedy));
    }
    let shunt_mw: Vec<f64> = shunts.iter().map(|row| row.get(GS)).collect();
    if let Some(first) = shunts.iter().find(|row| row.get(GS) != 0.0) {
        let total = (shunt_mw.iter().sum::<f64>() * 1e6).round() / 1e6;
        let problem = format!(
            "shunt conductance is a constant load, so {total} MW in all is added to the demand of \
             every period"
        );
        log.warn(first.at(&file, GS, &problem, "If the demand includes it already, set GS to 0."));
    }
    Some(Grid { network, shunt_mw, lines_left_out, isolated })
}

/// Adds a constant load at each bus, such as [`Grid::shunt_mw`], to a valid case on that grid.
pub(super) fn add_shunts(case: &mut Case, shunt_mw: &[f64]) {
    let total: f64 = shunt_mw.iter().sum();
    for index in 0..case.scenarios.len() {
        let mut by_bus = case.demand_by_bus(&case.scenarios[index]);
        for (series, shunt) in by_bus.iter_mut().zip(shunt_mw) {
            series.iter_mut().for_each(|mw| *mw += shunt);
        }
        let scenario = &mut case.scenarios[index];
        scenario.demand_mw.iter_mut().for_each(|mw| *mw += total);
        scenario.bus_demand_mw = Some(by_bus);
    }
}
