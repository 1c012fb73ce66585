//! Squares the units that `constraints.csv` states with the time that a constraint spans.

use uc_model::{Case, Constraint, Quantity};

use crate::case::log::Log;
use crate::case::table::Sheet;

/// Converts what has one meaning, and warns of the rest. The constraint must have its terms.
pub(super) fn apply(
    sheet: &Sheet,
    row: usize,
    case: &Case,
    constraint: &mut Constraint,
    log: &mut Log,
) {
    match constraint.every_h {
        Some(hours) if hours > 0.0 && hours != 1.0 => warn_of_power(sheet, row, hours, log),
        None if case.step_minutes != 60.0 => {
            warn_of_energy(sheet, row, case, constraint, log);
            convert_cost(sheet, row, case, constraint, log);
        }
        _ => {}
    }
}

/// Whether a cell is filled, and it or its heading ends in one of these units.
fn is_given_in(sheet: &Sheet, row: usize, name: &str, units: &[&str]) -> bool {
    let Some((cell, column)) = sheet.text(row, name).zip(sheet.column(name)) else { return false };
    let texts = [cell.to_lowercase().replace('/', "per"), sheet.heading_key(column.index)];
    texts.iter().any(|text| units.iter().any(|unit| text.ends_with(unit)))
}

fn warn_of_power(sheet: &Sheet, row: usize, hours: f64, log: &mut Log) {
    for name in ["min", "max"].into_iter().filter(|name| is_given_in(sheet, row, name, &["mw"])) {
        let problem = format!("is given in MW, but limits a sum over {hours} h, as MWh");
        let remedy = "Leave out the unit, or for MW in each period, every_h.";
        log.warn(sheet.at(row, name, &problem, remedy));
    }
}

/// With no `every_h`, nothing says whether an energy is that of a period, a day or the whole case.
fn warn_of_energy(sheet: &Sheet, row: usize, case: &Case, constraint: &Constraint, log: &mut Log) {
    for (name, limit) in [("min", constraint.min), ("max", constraint.max)] {
        let Some(limit) = limit.filter(|&limit| limit != 0.0) else { continue };
        if is_given_in(sheet, row, name, &["mwh"]) {
            let problem = format!(
                "is given in MWh, but with no every_h it is read as MW, which is {} MWh in each \
                 period of {} minutes",
                rounded(limit * case.step_h()),
                case.step_minutes
            );
            let remedy = "Give the hours that the MWh are for as every_h, or leave out the unit.";
            log.warn(sheet.at(row, name, &problem, remedy));
        }
    }
}

/// A violation cost is paid in each period, so one that is stated by the hour is scaled to that.
fn convert_cost(
    sheet: &Sheet,
    row: usize,
    case: &Case,
    constraint: &mut Constraint,
    log: &mut Log,
) {
    const NAME: &str = "violation_cost";
    let Some(cost) = constraint.violation_cost.filter(|&cost| cost > 0.0) else { return };
    let is_per_mwh = is_given_in(sheet, row, NAME, &["mwh"]);
    let sums_mw =
        constraint.terms.iter().all(|it| matches!(it.of, Quantity::Output | Quantity::Flow));
    let (paid, unit) = if (is_per_mwh && sums_mw)
        || is_given_in(sheet, row, NAME, &["perh", "perhr", "perhour"])
    {
        (cost * case.step_h(), "is a cost by the hour, so it is converted to")
    } else if is_per_mwh {
        (cost, "is per MWh, but the terms are not all MW, so it is read as")
    } else {
        return;
    };
    constraint.violation_cost = Some(paid);
    let problem = format!(
        "{unit} {} for each unit missed in a period of {} minutes",
        rounded(paid),
        case.step_minutes
    );
    log.warn(sheet.at(row, NAME, &problem, "To set the cost in a period, give it with no unit."));
}

fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

/// Warns of a budget's limit that is given as a power.
pub(super) fn check_budget(sheet: &Sheet, row: usize, log: &mut Log) {
    for name in ["min", "max"].into_iter().filter(|name| is_given_in(sheet, row, name, &["mw"])) {
        let problem = "is given in MW, but limits a sum over time: MWh, fuel or tonnes";
        let remedy = "Leave out the unit. A limit in MW goes in constraints.csv.";
        log.warn(sheet.at(row, name, problem, remedy));
    }
}
