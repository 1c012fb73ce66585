//! Takes buses, loads and branches from a MATPOWER case file.

mod syntax;

use std::collections::HashSet;
use std::rc::Rc;

use uc_model::validate::Subject;
use uc_model::{Bus, Line, Network};

use self::syntax::Row;
use super::Diagnostic;
use super::decode::Text;
use super::error::Log;
use super::origins::Origins;

/// A column by MATPOWER's name, and its position from 0.
type Column = (&'static str, usize);

const BUS_I: Column = ("BUS_I", 0);
const BUS_TYPE: Column = ("BUS_TYPE", 1);
const PD: Column = ("PD", 2);
const GS: Column = ("GS", 4);
const F_BUS: Column = ("F_BUS", 0);
const T_BUS: Column = ("T_BUS", 1);
const BR_X: Column = ("BR_X", 3);
const RATE_A: Column = ("RATE_A", 5);
const RATE_C: Column = ("RATE_C", 7);
const TAP: Column = ("TAP", 8);
const SHIFT: Column = ("SHIFT", 9);
const BR_STATUS: Column = ("BR_STATUS", 10);
const ANGMIN: Column = ("ANGMIN", 11);
const ANGMAX: Column = ("ANGMAX", 12);
const DCLINE_STATUS: Column = ("BR_STATUS", 2);
const ISOLATED: f64 = 4.0;

impl Row {
    fn get(&self, column: Column) -> f64 {
        self.values.get(column.1).copied().unwrap_or(0.0)
    }

    fn at(&self, file: &str, column: Column, problem: &str, remedy: &str) -> Diagnostic {
        let message = Diagnostic::new(file, problem, remedy).on_line(self.line);
        message.in_column(column.0).with_value(&self.get(column).to_string())
    }
}

pub(super) fn read(text: &Text, origins: &mut Origins, log: &mut Log) -> Option<Network> {
    let file: Rc<str> = text.file.as_str().into();
    let found = syntax::parse(text, log)?;
    let before = log.fault_count();
    for (name, rows, last) in [("bus", &found.bus, GS), ("branch", &found.branch, BR_STATUS)] {
        if rows.is_empty() {
            let problem = format!("has no rows in mpc.{name}");
            log.fault(Diagnostic::new(&file, problem, "Give a MATPOWER case file."));
        }
        let width = rows.first().map_or(0, |row| row.values.len()).max(last.1 + 1);
        for row in rows.iter().filter(|row| row.values.len() != width) {
            let problem = format!("this row of mpc.{name} does not have {width} columns");
            log.fault(Diagnostic::new(&file, problem, "Complete it.").on_line(row.line));
        }
    }
    (log.fault_count() == before).then_some(())?;
    for row in found.dcline.iter().filter(|row| row.get(DCLINE_STATUS) != 0.0) {
        let problem = format!(
            "the DC line from bus {} to bus {} is not modelled",
            row.get(F_BUS),
            row.get(T_BUS)
        );
        log.fault(row.at(&file, DCLINE_STATUS, &problem, "Set its status to 0 to go without it."));
    }

    let (mut network, mut isolated) = (Network::new(Vec::new(), Vec::new()), HashSet::new());
    origins.line(Subject::Network, &file, found.bus[0].line);
    for row in &found.bus {
        let name = row.get(BUS_I).to_string();
        if row.get(BUS_TYPE) == ISOLATED {
            let problem =
                format!("bus {name} is isolated, so it is left out with its load and branches");
            log.warn(row.at(&file, BUS_TYPE, &problem, "Give it type 1 to keep it."));
            isolated.insert(name);
            continue;
        }
        if row.get(GS) != 0.0 {
            let problem = format!("the shunt conductance at bus {name} is not modelled");
            log.fault(row.at(&file, GS, &problem, "Add it to PD, and set GS to 0."));
        }
        origins.line(Subject::Bus(network.buses.len()), &file, row.line);
        network.buses.push(Bus::new(name, row.get(PD)));
    }
    for (index, row) in found.branch.iter().enumerate().filter(|(_, row)| row.get(BR_STATUS) != 0.0)
    {
        let line = branch(index, row);
        if isolated.contains(&line.from_bus) || isolated.contains(&line.to_bus) {
            continue;
        }
        if row.get(SHIFT) != 0.0 {
            let problem = format!("the phase shift of {} is not modelled", describe(&line));
            log.fault(row.at(&file, SHIFT, &problem, "Set it to 0 to go without it."));
        }
        origins.line(Subject::Line(network.lines.len()), &file, row.line);
        check_angles(&file, row, &line, found.base_mva.unwrap_or(100.0), log);
        network.lines.push(line);
    }
    Some(network)
}

fn describe(line: &Line) -> String {
    format!("branch {} from bus {} to bus {}", line.name, line.from_bus, line.to_bus)
}

fn branch(index: usize, row: &Row) -> Line {
    let tap = if row.get(TAP) == 0.0 { 1.0 } else { row.get(TAP) };
    let [from, to] = [F_BUS, T_BUS].map(|end| row.get(end).to_string());
    let mut line = Line::new(format!("L{}", index + 1), from, to, row.get(BR_X) * tap);
    let rating = |column| Some(row.get(column)).filter(|&mw| mw != 0.0 && mw != f64::INFINITY);
    (line.limit_mw, line.emergency_limit_mw) = (rating(RATE_A), rating(RATE_C));
    line
}

/// An angle limit matters only if the branch reaches it within its rating.
fn check_angles(file: &str, row: &Row, line: &Line, base_mva: f64, log: &mut Log) {
    let reach = line.limit_mw.unwrap_or(f64::INFINITY) / base_mva * line.reactance_pu.abs();
    let binds = |&column: &Column| {
        let limit = row.get(column).abs();
        limit > 0.0 && limit < 360.0 && limit.to_radians() < reach
    };
    if let Some(column) = [ANGMIN, ANGMAX].into_iter().find(binds) {
        let mw = row.get(column).abs().to_radians() * base_mva / line.reactance_pu.abs();
        let problem = format!(
            "the angle limit of {} is not applied, though it is tighter than the rating",
            describe(line)
        );
        log.warn(row.at(file, column, &problem, &format!("To apply it, set RATE_A to {mw:.1}.")));
    }
}
