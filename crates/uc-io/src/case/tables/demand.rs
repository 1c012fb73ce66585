//! Reads `demand.csv` or `scenarios.csv`: the periods, and what must be served in each.

use std::collections::HashMap;
use std::rc::Rc;

use uc_model::validate::Subject;
use uc_model::{Case, Scenario};
use unicode_normalization::UnicodeNormalization;

use super::names::Names;
use super::shapes::{self, Expected};
use super::sources::Capacities;
use super::{Reader, effects, network, series, zones};
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Column, Sheet};
use crate::case::text::quote;
use crate::case::time::Axis;
use crate::case::{Diagnostic, limits};

/// The name of a scenario, and its rows.
type Group = (String, Rc<[usize]>);

pub(super) fn read(
    reader: &mut Reader,
    folder: &Folder,
    sources: &Capacities,
    case: &mut Case,
) -> Option<Axis> {
    let table = if folder.has("scenarios") { "scenarios" } else { "demand" };
    if !folder.has(table) {
        reader.log.fault(folder.missing(table));
    } else if table == "scenarios" && folder.has("demand") {
        let problem = "demand.csv is not read, because scenarios.csv replaces it";
        reader.log.warn(Diagnostic::new(&folder.name, problem, "Remove one of the two."));
    }
    let mut bus_names = network::bus_names(case.network.as_ref());
    let sheet =
        shapes::open(reader, folder, table, Expected { names: Some(&bus_names), periods: None })?;
    if !sheet.has("demand_mw") {
        bus_names = bus_names.with_aliases(&reader.bus_aliases);
    }
    let has_scenarios = table == "scenarios" || sheet.has("scenario") || sheet.has("probability");
    if has_scenarios {
        sheet.require(&["scenario", "probability"], &mut reader.log).then_some(())?;
    }
    let groups = group_rows(&sheet, &mut reader.log)?;
    // The axis comes first, so that a column of times is taken for no bus, zone or source.
    let mut axis =
        Axis::read(&sheet, &groups[0].1, reader.options, reader.stretch.as_ref(), &mut reader.log);
    let log = &mut reader.log;
    let by_bus = bus_columns(&sheet, &bus_names, case.bus_count(), has_scenarios, log);
    let mut by_zone = sheet.parts("demand_mw");
    if by_bus.is_empty() && !sheet.has("demand_mw") {
        // On a network it matters where a zone is, and in scenarios other columns are sources.
        if case.network.is_none() && !has_scenarios {
            by_zone = zones::columns(&sheet, log);
        }
        if by_zone.is_empty() {
            if !zones::refuse_several(&sheet, case.network.is_some(), log) {
                sheet.require(&["demand_mw"], log);
            }
            return None;
        }
    }
    zones::check_total(&sheet, has_scenarios, log);
    if !has_scenarios {
        effects::report(&sheet, effects::DEMAND, log);
    }
    let buses = if by_bus.is_empty() { 0 } else { case.bus_count() };
    reader.log.keep(limits::check_size(
        &sheet.table.file,
        buses,
        groups[0].1.len(),
        groups.len(),
    ))?;

    let first_part = by_bus.first().map(|found| found.1).or(by_zone.first().copied());
    case.scenarios.clear();
    for (index, (name, rows)) in groups.iter().enumerate() {
        if index > 0 {
            series::check_axis(reader, &sheet, rows, &axis);
        }
        let mut scenario = scenario(&sheet, name, rows, &by_bus, buses, &mut reader.log);
        for &zone in &by_zone {
            let series = sheet.by_period(rows, zone, None, &mut reader.log);
            scenario.demand_mw.iter_mut().zip(series).for_each(|(sum, mw)| *sum += mw);
        }
        case.scenarios.push(scenario);
        let subject = Subject::Scenario(index);
        reader.origins.row(subject, &sheet, rows[0]);
        for field in ["demand_mw", "reserve_mw"] {
            if let Some(column) = sheet.column(field).or(first_part) {
                reader.origins.cells((subject, field, None), &sheet, column.index, rows);
            }
        }
        for &(bus, column) in &by_bus {
            let key = (Subject::Bus(bus), "bus_demand_mw", Some(index));
            reader.origins.cells(key, &sheet, column.index, rows);
        }
    }
    set_time(reader, &sheet, &axis, case);
    if sheet.has("step_minutes") {
        axis.step_minutes = Some(case.step_minutes);
    }
    if has_scenarios {
        let rows: Vec<_> = groups.into_iter().map(|(_, rows)| rows).collect();
        series::add_renewables(reader, &sheet, &rows, sources, case);
    }
    reader.check_size(case, 0, &sheet.table.file)?;
    Some(axis)
}

/// The columns that are named after a bus, each with that bus.
fn bus_columns(
    sheet: &Sheet,
    names: &Names,
    buses: usize,
    has_sources: bool,
    log: &mut Log,
) -> Vec<(usize, Column)> {
    let (mut found, mut unknown, mut taken) = (Vec::new(), Vec::new(), vec![false; buses]);
    for at in sheet.spare().filter(|&at| !sheet.table.headers[at].starts_with("mw:")) {
        let [_, name] = sheet.series_names(at);
        let lower = name.to_lowercase();
        let short = lower.strip_prefix("bus").filter(|rest| !rest.starts_with(char::is_alphabetic));
        match names.of_column(sheet, at).or_else(|| names.find(short?)) {
            Some(bus) if std::mem::replace(&mut taken[bus], true) => {
                log.fault(sheet.table.at_header(
                    at,
                    "is a second column for its bus",
                    "Remove one.",
                ));
            }
            Some(bus) => found.push((bus, sheet.series(at, names.name(bus), "demand at bus", log))),
            None if sheet.table.headers[at].starts_with("bus:") => {
                log.fault(names.unknown(&name, sheet.table.at_header(at, "", ""), log));
            }
            None if !has_sources && !sheet.is_text(at) => unknown.push((at, name)),
            None => {}
        }
    }
    // With no total to check them against, a misspelt bus would just lose its demand.
    for (at, name) in unknown.iter().filter(|_| !found.is_empty() && !sheet.has("demand_mw")) {
        log.fault(names.unknown(name, sheet.table.at_header(*at, "", ""), log));
    }
    found
}

/// The rows of each scenario, which must all be as many.
fn group_rows(sheet: &Sheet, log: &mut Log) -> Option<Vec<Group>> {
    let mut groups: Vec<(String, Vec<usize>)> = Vec::new();
    let mut index_of = HashMap::new();
    for row in 0..sheet.table.rows() {
        let name = sheet.text(row, "scenario");
        if let Some(column) = sheet.column("scenario").filter(|_| name.is_none()) {
            log.fault(sheet.table.at(
                row,
                column.index,
                "is empty",
                "Name the scenario in every row.",
            ));
            continue;
        }
        // An accent may be part of its letter in one row, and a separate character in the next.
        let composed: String = name.as_deref().unwrap_or_default().nfc().collect();
        let index = *index_of.entry(composed).or_insert(groups.len());
        if index == groups.len() {
            groups.push((name.unwrap_or_default(), Vec::new()));
        }
        groups[index].1.push(row);
    }
    let Some((first, periods)) = groups.first().map(|(name, rows)| (quote(name), rows.len()))
    else {
        log.fault(sheet.about("has no rows of data", "Add a row for each period."));
        return None;
    };
    for (_, rows) in groups.iter().filter(|(_, rows)| rows.len() != periods) {
        let problem =
            format!("this scenario has {} periods, and {first} has {periods}", rows.len());
        let remedy = "Give every scenario a row for each period.";
        log.fault(sheet.table.at(rows[0], sheet.column("scenario")?.index, &problem, remedy));
    }
    let is_even = groups.iter().all(|(_, rows)| rows.len() == periods);
    is_even.then(|| groups.into_iter().map(|(name, rows)| (name, rows.into())).collect())
}

fn scenario(
    sheet: &Sheet,
    name: &str,
    rows: &[usize],
    by_bus: &[(usize, Column)],
    buses: usize,
    log: &mut Log,
) -> Scenario {
    let mut scenario = Scenario::new(name, 1.0, vec![0.0; rows.len()]);
    if let Some(column) = sheet.column("probability") {
        let given = constant(sheet, rows, column, log);
        scenario.probability = given.unwrap_or_else(|| sheet.filled(rows[0], column, log));
    }
    let is_filled =
        |column: Column| rows.iter().any(|&r| !sheet.table.cell(r, column.index).is_empty());
    if by_bus.iter().any(|&(_, column)| is_filled(column)) || (buses > 0 && !sheet.has("demand_mw"))
    {
        let mut table = vec![vec![0.0; rows.len()]; buses];
        for &(bus, column) in by_bus {
            table[bus] = sheet.by_period(rows, column, None, log);
            scenario.demand_mw.iter_mut().zip(&table[bus]).for_each(|(sum, mw)| *sum += mw);
        }
        scenario.bus_demand_mw = Some(table);
    }
    if let Some(column) = sheet.column("demand_mw") {
        scenario.demand_mw = sheet.by_period(rows, column, None, log);
    }
    if let Some(column) = sheet.column("reserve_mw") {
        scenario.reserve_mw = sheet.by_period(rows, column, Some(0.0), log);
    }
    scenario
}

/// The one value of a column, which need be given in only one of the rows.
fn constant(sheet: &Sheet, rows: &[usize], column: Column, log: &mut Log) -> Option<f64> {
    let mut first: Option<(usize, f64)> = None;
    for &row in rows {
        let Some(value) = sheet.value(row, column, log) else { continue };
        let (line, expected) = *first.get_or_insert((sheet.table.line(row), value));
        if (value - expected).abs() > 0.0 {
            let problem = format!("differs from the {expected} on line {line}");
            log.fault(sheet.table.at(
                row,
                column.index,
                &problem,
                "Give one value for all periods.",
            ));
        }
    }
    first.map(|(_, value)| value)
}

fn set_time(reader: &mut Reader, sheet: &Rc<Sheet>, axis: &Axis, case: &mut Case) {
    let rows: Rc<[usize]> = (0..sheet.table.rows()).collect();
    let column = sheet.column("step_minutes");
    let stored = column.and_then(|column| constant(sheet, &rows, column, &mut reader.log));
    if let Some(column) = column {
        reader.origins.cells((Subject::Case, "step_minutes", None), sheet, column.index, &rows);
    }
    let step = reader.options.step_minutes.or(stored).or(axis.step_minutes).unwrap_or(60.0);
    if let Some(other) =
        [stored, axis.step_minutes].into_iter().flatten().find(|s| (s - step).abs() > 0.0)
    {
        let problem =
            format!("its periods are {other} minutes apart, but each is taken to last {step}");
        let remedy = "Leave out --step-minutes, or the step_minutes column, to follow the file.";
        reader.log.warn(sheet.about(&problem, remedy));
    }
    reader.is_step_inferred = axis.is_inferred && reader.options.step_minutes.or(stored).is_none();
    case.step_minutes = step;
    case.times.clone_from(&axis.times);
    case.first_period = axis.first_period.unwrap_or(1);
    if case.first_period > 1 {
        let problem = format!("starts at period {}, not 0 or 1", case.first_period);
        reader.log.warn(sheet.about(&problem, "Check that no rows are missing before it."));
    }
}
