//! Makes units of the rows of `gen`, and bids of any output below 0.
//!
//! With a convex cost `f`, an output from `PMIN < 0` to `PMAX` is exactly a unit that gives 0 to
//! `PMAX` at the cost `f`, less a bid for each piece of `f` below 0, whose value is its slope.

use std::collections::HashSet;

use uc_model::validate::Subject;
use uc_model::{Bid, Case, Generator};

use super::columns::*;
use super::gencost::Cost;
use super::script::Matrices;
use super::site::Site;
use super::syntax::Row;
use crate::case::Diagnostic;
use crate::case::limits::{self, UNLIMITED_MW};
use crate::case::log::Log;
use crate::case::origins::Origins;

/// The ramp columns, longest first, with how many of their spans make an hour.
const RAMPS: [(Column, f64); 3] = [(RAMP_30, 2.0), (RAMP_10, 6.0), (RAMP_AGC, 60.0)];
/// Slopes that are worked out from points may differ by this share and still be the same.
const SLOPE_ROUNDING: f64 = 1e-9;

pub(super) fn add(
    found: &Matrices,
    site: &mut Site,
    case: &mut Case,
    origins: &mut Origins,
    log: &mut Log,
) -> Option<()> {
    let (file, rows, costs) = (site.file.clone(), &found.generators, &found.gencost);
    super::has_columns(&file, "gen", rows, GEN_PMIN, log).then_some(())?;
    // A second row for each generator prices its reactive power.
    if costs.len() != rows.len() && costs.len() != 2 * rows.len() {
        let problem =
            format!("has {} rows in mpc.gencost, and {} in mpc.gen", costs.len(), rows.len());
        let fault = Diagnostic::new(&file, problem, "Give each generator a row of costs.");
        log.fault(Diagnostic { line: costs.first().map(|row| row.line), ..fault });
        return None;
    }
    let names = labels(found, "gen_name", &file, log).filter(|names| {
        let are_distinct = HashSet::<&String>::from_iter(*names).len() == names.len();
        if !are_distinct {
            let problem = "mpc.gen_name repeats a name, so the units are named by their rows";
            log.warn(Diagnostic::new(&file, problem, "Give each its own name."));
        }
        are_distinct
    });
    let kinds =
        labels(found, "genfuel", &file, log).or_else(|| labels(found, "gentype", &file, log));
    let before = log.fault_count();
    for (index, (row, cost_row)) in rows.iter().zip(costs).enumerate() {
        if row.get(GEN_STATUS) <= 0.0 {
            continue;
        }
        let (bus, cost) = (site.bus(row, GEN_BUS, log), log.keep(Cost::read(&file, cost_row)));
        let Some((bus, cost)) = bus.zip(cost) else { continue };
        let [least, most] =
            [GEN_PMIN, GEN_PMAX].map(|it| row.get(it).clamp(-UNLIMITED_MW, UNLIMITED_MW));
        if least > most {
            let problem = format!("is above the PMAX of {most} MW");
            log.fault(row.at(&file, GEN_PMIN, &problem, "Lower it, or raise PMAX."));
            continue;
        }
        let name = names.map_or_else(|| format!("G{}", index + 1), |names| names[index].clone());
        let mut unit = unit(name, row, cost_row, &cost, (least, most));
        unit.kind = kinds.map(|kinds| kinds[index].clone()).filter(|kind| !kind.is_empty());
        if least < 0.0 {
            site.constant_mw[bus] -= most.min(0.0);
            let Some(bids) = bids(&unit, &cost, (least, most)) else {
                let problem = "output below 0 becomes bids, so its cost must be linear, or convex \
                               and piecewise linear";
                let remedy = "Give its row of gencost such a cost, or raise PMIN to 0.";
                log.fault(row.at(&file, GEN_PMIN, problem, remedy));
                continue;
            };
            for bid in bids {
                origins.line(Subject::Bid(case.bids.len()), &file, row.line);
                case.bids.push(bid);
            }
            log.keep(limits::check_size(&file, case.bids.len(), 1, 1))?;
        }
        if least >= 0.0 || most > 0.0 || unit.no_load_cost != 0.0 {
            origins.line(Subject::Generator(case.generators.len()), &file, row.line);
            case.generators.push(unit);
        }
    }
    (log.fault_count() == before).then_some(())
}

/// A list of texts, if the file has one for each generator.
fn labels<'a>(found: &'a Matrices, field: &str, file: &str, log: &mut Log) -> Option<&'a [String]> {
    let (line, texts) = found.labels.get(field)?;
    if texts.len() != found.generators.len() {
        let problem =
            format!("mpc.{field} is not read, because it is not a text for each row of mpc.gen");
        let remedy = "Give it as {'first'; 'second'}, and do not edit it with code.";
        log.warn(Diagnostic::new(file, problem, remedy).on_line(*line));
        return None;
    }
    Some(texts)
}

/// The part of a row that gives power. It is on before the case, at no known output.
fn unit(name: String, row: &Row, cost_row: &Row, cost: &Cost, range: (f64, f64)) -> Generator {
    let (least, most) = range;
    let mut unit = Generator::new(name, least.max(0.0), most.max(0.0));
    unit.bus = Some(row.get(GEN_BUS).to_string());
    (unit.initial_h, unit.must_run) = (Some(1.0), least < 0.0);
    (unit.startup_cost, unit.shutdown_cost) = (cost_row.get(STARTUP), cost_row.get(SHUTDOWN));
    let ramp = RAMPS.iter().map(|&(column, spans)| row.get(column) * spans).find(|&mw| mw != 0.0);
    let ramp = ramp.filter(|&mw| mw < UNLIMITED_MW);
    (unit.ramp_up_mw_per_h, unit.ramp_down_mw_per_h) = (ramp, ramp);
    match *cost {
        _ if most <= 0.0 => unit.no_load_cost = cost.at(most),
        Cost::Polynomial { constant, linear, quadratic } => {
            (unit.no_load_cost, unit.linear_cost, unit.quadratic_cost) =
                (constant, linear, quadratic);
        }
        Cost::Piecewise(_) => unit.cost_curve = cost.corners(unit.p_min_mw, most),
    }
    unit
}

/// The part of a row that takes power, dearest first. `None` if bids cannot equal its cost.
fn bids(unit: &Generator, cost: &Cost, (least, most): (f64, f64)) -> Option<Vec<Bid>> {
    let falls = |pair: &[(f64, f64)]| pair[1].1 < pair[0].1 - SLOPE_ROUNDING * pair[0].1.abs();
    (!cost.pieces(least, most)?.windows(2).any(falls)).then_some(())?;
    let pieces = cost.pieces(least, most.min(0.0))?;
    let bid = |(number, &(mw, value)): (usize, &(f64, f64))| {
        let name =
            if pieces.len() > 1 { format!("{}-{number}", unit.name) } else { unit.name.clone() };
        let mut bid = Bid::new(name, mw, value);
        bid.bus.clone_from(&unit.bus);
        bid
    };
    Some((1..).zip(pieces.iter().rev()).map(bid).collect())
}
