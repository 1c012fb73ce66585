//! Warns where values are read as they stand, but may well have been meant otherwise.
//!
//! A heading that states its unit, as ours do, removes the doubt about a column.

use std::collections::{BTreeSet, HashMap};

use uc_model::Case;

use super::effects::state;
use super::names::Names;
use crate::case::Diagnostic;
use crate::case::log::Log;
use crate::case::table::{Column, Sheet, plain_value};
use crate::case::text::quote;

/// Beside a peak or a capacity above this many MW, a value of at most 1 looks like a share.
const LARGE_MW: f64 = 20.0;

/// The column's position and its largest value, if it has numbers with no unit and one is above 0.
fn largest_bare(sheet: &Sheet, name: &str) -> Option<(usize, f64)> {
    // In some headings, such as `initial_mw`, the unit counts as part of the name.
    let is_bare = |column: &Column| !sheet.heading_key(column.index).contains("mw");
    let column = sheet.column(name).filter(is_bare)?;
    let largest = sheet.bare_numbers(column).fold(0.0, f64::max);
    (largest > 0.0).then_some((column.index, largest))
}

/// Warns of a column that never exceeds 1, where that may be a share of `whole`.
fn check_share(sheet: &Sheet, name: &str, (whole, unit): (&str, &str), log: &mut Log) {
    if let Some((at, _)) = largest_bare(sheet, name).filter(|&(_, largest)| largest <= 1.0) {
        let problem = format!("is never above 1, and is read as {unit}, not as a share of {whole}");
        let remedy =
            format!("If it is a share, multiply it by {whole}. Either way, head it {name}.");
        log.warn(sheet.table.at_header(at, &problem, &remedy));
    }
}

/// The doubts that need the whole case. Each table has only some of these columns.
pub(super) fn check(sheet: &Sheet, case: &Case, log: &mut Log) {
    let largest = |values: &mut dyn Iterator<Item = f64>| values.fold(0.0, f64::max);
    let peak = largest(&mut case.scenarios.iter().flat_map(|it| it.demand_mw.iter().copied()));
    // A reserve is seldom as much as a fifth of the demand.
    if peak > 5.0 {
        check_share(sheet, "reserve_mw", ("the demand", "MW"), log);
        check_share(sheet, "amount_mw", ("the demand", "MW"), log);
    }
    if largest(&mut case.generators.iter().map(|unit| unit.p_max_mw)) > LARGE_MW {
        check_share(sheet, "demand_mw", ("the peak demand", "MW"), log);
        for name in ["startup_limit_mw", "shutdown_limit_mw", "initial_mw", "mw"] {
            check_share(sheet, name, ("the capacity", "MW"), log);
        }
    }
    if largest(&mut case.storage.iter().map(|store| store.energy_mwh)) > 2.0 {
        for name in ["initial_mwh", "final_mwh"] {
            check_share(sheet, name, ("energy_mwh", "MWh"), log);
        }
    }
    if let Some((at, limit)) = largest_bare(sheet, "limit_mw")
        && limit <= LARGE_MW
        && limit * LARGE_MW < peak
    {
        let problem =
            format!("is never above {limit} beside a demand of {peak} MW, and is read as MW");
        let remedy =
            "If it is per unit, multiply it by the base MVA. Either way, head it limit_mw.";
        log.warn(sheet.table.at_header(at, &problem, remedy));
    }
    check_initial_flags(sheet, log);
    check_percentages(sheet, log);
    if case.step_minutes != 60.0 {
        check_durations(sheet, case, log);
    }
}

/// Warns of types that differ only in case or punctuation, since naming one leaves out the other.
pub(super) fn check_types(case: &Case, folder: &str, log: &mut Log) {
    let units = case.generators.iter().map(|it| &it.kind);
    let sources = case.renewables.iter().map(|it| &it.kind);
    let types = units.chain(sources).chain(case.storage.iter().map(|it| &it.kind)).flatten();
    let mut spellings = HashMap::new();
    for kind in BTreeSet::from_iter(types) {
        if let Some(other) = spellings.insert(Names::key(kind), kind) {
            let problem = format!("{} and {} are read as two types", quote(other), quote(kind));
            log.warn(Diagnostic::new(folder, problem, "If they are one, spell them alike."));
        }
    }
}

/// Some tools head a column as a percentage, and fill it with fractions.
fn check_percentages(sheet: &Sheet, log: &mut Log) {
    let names = [
        "p_min_mw",
        "ramp_up_mw_per_h",
        "ramp_down_mw_per_h",
        "ramp_mw_per_h",
        "startup_limit_mw",
        "shutdown_limit_mw",
    ];
    for name in names {
        let Some(column) = sheet.column(name).filter(Column::is_percent) else { continue };
        let largest = sheet.table.filled(column.index).filter_map(plain_value).fold(0.0, f64::max);
        // A fast unit ramps by several times its capacity in an hour, and no fleet by so few percent.
        let most = if name.starts_with("ramp") { 5.0 } else { 1.0 };
        if largest > 0.0 && largest <= most {
            let (top, share) = (largest.ceil(), name.replace("_mw", "_pu"));
            let problem = format!(
                "is never above {top}, and is read as percent, so as at most {top}% of the capacity"
            );
            let remedy = format!(
                "If 1 is the whole capacity, end the heading with (pu), or give --map {share}=THEIRS."
            );
            log.warn(sheet.table.at_header(column.index, &problem, &remedy));
            sheet.hint_map(&share, column.index, "is too small for a percentage of capacity", log);
        }
    }
}

fn check_initial_flags(sheet: &Sheet, log: &mut Log) {
    let Some(column) = sheet.column("initial_h").filter(|column| !column.has_unit) else { return };
    let is_flag = |cell: &str| cell == "-1" || (state(cell).is_some() && !cell.contains('h'));
    let mut cells = sheet.table.filled(column.index).peekable();
    if cells.peek().is_some() && cells.all(is_flag) {
        let problem = "looks like a flag for on or off, but is read as initial_h: 1 means on for \
                       just one hour, so minimum times may still be owed";
        let remedy = "Give the hours on, or minus the hours off, under the heading initial_h.";
        log.warn(sheet.table.at_header(column.index, problem, remedy));
    }
}

/// Other tools count times, and ramps, by the period.
fn check_durations(sheet: &Sheet, case: &Case, log: &mut Log) {
    let times = ["min_up_h", "min_down_h", "initial_h", "cold_after_h", "after_h", "every_h"];
    let ramps = ["ramp_up_mw_per_h", "ramp_down_mw_per_h", "ramp_mw_per_h"];
    let kinds = [
        (&times[..], "hours, not as periods", "If it counts periods, multiply it by"),
        (&ramps[..], "MW per hour, not per period", "If it is per period, divide it by"),
    ];
    let (minutes, hours) = (case.step_minutes, (case.step_h() * 1e6).round() / 1e6);
    for (names, meaning, conversion) in kinds {
        for (name, column) in names.iter().filter_map(|name| Some((name, sheet.column(name)?))) {
            let has_shares = sheet.table.filled(column.index).any(|cell| cell.ends_with('%'));
            if sheet.bare_numbers(column).any(|value| value != 0.0)
                || (has_shares && !column.has_unit)
            {
                let problem = format!("has no unit, and is read as {meaning} of {minutes} minutes");
                let remedy = format!("{conversion} {hours}. Either way, head it {name}.");
                log.warn(sheet.table.at_header(column.index, &problem, &remedy));
            }
        }
    }
}
