//! Reads the tables that have a column for each source or unit.

use std::collections::HashSet;
use std::rc::Rc;

use uc_model::validate::Subject;
use uc_model::{Case, Renewable};

use super::Reader;
use super::names::Names;
use super::shapes::{self, Expected};
use super::sources::{self, Capacities};
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Column, Quantity, Sheet, yes_or_no};
use crate::case::time::Axis;

type Rows = Rc<[usize]>;

pub(super) fn read(
    reader: &mut Reader,
    folder: &Folder,
    axis: &Axis,
    capacities: &Capacities,
    case: &mut Case,
) {
    let before = reader.log.fault_count();
    for folder in [folder].into_iter().chain(&folder.more_renewables) {
        if let Some((sheet, rows)) = open(reader, folder, "renewables", None, axis, case) {
            add_renewables(reader, &sheet, &[rows], capacities, case);
        }
    }
    // Names cannot be matched to a table that was not read.
    if !case.renewables.is_empty() || reader.log.fault_count() == before {
        let sources = Names::new("renewable", case.renewables.iter().map(|source| &source.name));
        read_must_take(reader, folder, axis, &sources, capacities, case);
        sources::read(reader, folder, &sources, case);
    }
    if !case.generators.is_empty() {
        read_availability(reader, folder, axis, case);
    }
}

/// Checks that these rows are the periods of the demand.
pub(super) fn check_axis(reader: &mut Reader, sheet: &Sheet, rows: &[usize], demand: &Axis) {
    let axis = Axis::read(sheet, rows, reader.options, reader.stretch.as_ref(), &mut reader.log);
    if let (Some(minutes), None, None) = (
        axis.step_minutes.filter(|&it| it != 60.0),
        demand.step_minutes,
        reader.options.step_minutes,
    ) {
        let problem = format!(
            "holds times {minutes} minutes apart, but only the demand sets the length of a period"
        );
        let remedy = format!("If periods last that long, give --step-minutes {minutes}.");
        reader.log.warn(sheet.about(&problem, &remedy));
    }
    let Some(problem) = axis.mismatch(demand) else { return };
    let line = sheet.table.line(rows[0]);
    // Tables may share their labels, while only one says that these are the ends of periods.
    if axis.is_inferred || demand.is_inferred || axis.ends.is_some() != demand.ends.is_some() {
        let problem = format!("{problem}, but its rows are taken in order");
        let remedy = "Give every series the same periods, under the same heading.";
        reader.log.warn(sheet.about(&problem, remedy).on_line(line));
    } else {
        reader
            .log
            .fault(sheet.about(&problem, "Give every series the same periods.").on_line(line));
    }
}

/// A table of series and its rows, if it has one for each period.
pub(super) fn open(
    reader: &mut Reader,
    folder: &Folder,
    table: &str,
    names: Option<&Names>,
    axis: &Axis,
    case: &Case,
) -> Option<(Rc<Sheet>, Rows)> {
    let sheet =
        shapes::open(reader, folder, table, Expected { names, periods: Some(case.periods()) })?;
    if sheet.table.headers.iter().all(String::is_empty) {
        let remedy = "Add a first row: period, then a name for each series.";
        reader.log.fault(sheet.about("has no header", remedy));
        return None;
    }
    let rows: Rows = (0..sheet.table.rows()).collect();
    if !rows.is_empty() {
        check_axis(reader, &sheet, &rows, axis);
    }
    if rows.len() != case.periods() {
        let problem = format!("has {} periods, and the demand has {}", rows.len(), case.periods());
        let mut remedy = "Give every series the same periods.".to_owned();
        if table.contains('-') {
            remedy += " An empty cell keeps the table's own value.";
        }
        reader.log.fault(sheet.about(&problem, &remedy));
        return None;
    }
    Some((sheet, rows))
}

/// Makes a source of each unread column. `groups` has the rows of each scenario, or of them all.
pub(super) fn add_renewables(
    reader: &mut Reader,
    sheet: &Rc<Sheet>,
    groups: &[Rows],
    capacities: &Capacities,
    case: &mut Case,
) {
    if reader.check_size(case, sheet.spare().count(), &sheet.table.file).is_none() {
        return;
    }
    let by_scenario = Names::new("renewable", case.renewables.iter().map(|source| &source.name));
    let peak = case.scenarios.iter().flat_map(|s| &s.demand_mw).fold(0.0, |a: f64, &b| a.max(b));
    for at in sheet.spare().filter(|&at| !sheet.is_text(at) && !sheet.is_explained(at)) {
        let ([_, name], log) = (sheet.series_names(at), &mut reader.log);
        if sheet.is_reserved(at) {
            let problem = "would be read as a renewable source, which its heading does not suggest";
            let remedy = format!("Correct or remove it. If it is a source, head it mw:{name}.");
            log.fault(sheet.table.at_header(at, problem, &remedy));
            continue;
        }
        if by_scenario.exactly(&name).is_some() {
            let problem =
                "this source is also a column of scenarios.csv, or of another file of sources";
            log.fault(sheet.table.at_header(at, problem, "Give it in one of the two files."));
            continue;
        }
        let capacity = capacities.of(&name);
        let reading = (Quantity::PowerSeries, capacity);
        let column = sheet.series_of(at, &name, "available MW of", reading, log);
        let subject = Subject::Renewable(case.renewables.len());
        let read = |rows: &Rows| sheet.by_period(rows, column, None, log);
        let series: Vec<Vec<f64>> = groups.iter().map(read).collect();
        let top = series.iter().flatten().fold(0.0, |a: f64, &b| a.max(b));
        if top > 0.0 && top <= 1.0 && peak > 20.0 && !column.has_unit {
            let problem = "is never above 1, and is read as MW";
            log.warn(sheet.table.at_header(
                at,
                problem,
                "Multiply capacity factors by the capacity, or end the heading with (pu) and give the source a p_max_mw in renewable_buses.csv.",
            ));
        } else if let Some(capacity) = capacity.filter(|_| column.is_per_size) {
            check_profile(sheet, column, &[top], capacity, log);
        }
        for (index, rows) in groups.iter().enumerate() {
            let key = (subject, "renewable_mw", (groups.len() > 1).then_some(index));
            reader.origins.cells(key, sheet, at, rows);
        }
        reader.origins.cells((subject, "name", None), sheet, at, &groups[0]);
        case.renewables.push(Renewable::new(name));
        for (scenario, available) in case.scenarios.iter_mut().zip(series.iter().cycle()) {
            scenario.renewable_mw.push(available.clone());
        }
    }
}

/// Each column with the position of the name that it is headed by.
pub(super) fn named_columns(
    reader: &mut Reader,
    sheet: &Sheet,
    names: &Names,
) -> Vec<(usize, usize)> {
    let (mut found, mut seen, log) = (Vec::new(), HashSet::new(), &mut reader.log);
    if sheet.spare().next().is_none() {
        let remedy = "Add a column for each name. One that is also a heading of ours, such as day, is written mw:day.";
        log.warn(
            sheet.about("has no column that is headed by a name, so it changes nothing", remedy),
        );
    }
    for at in sheet.spare() {
        let is_remark =
            || sheet.is_text(at) && sheet.table.filled(at).any(|it| yes_or_no(it).is_none());
        match names.of_column(sheet, at) {
            Some(index) if !seen.insert(index) => {
                let problem = "is a second column for this name";
                log.fault(sheet.table.at_header(at, problem, "Remove one."));
            }
            Some(index) => found.push((index, at)),
            None if is_remark() => {}
            None => {
                let [_, name] = sheet.series_names(at);
                log.fault(names.unknown(&name, sheet.table.at_header(at, "", ""), log));
            }
        }
    }
    found
}

/// Warns of a profile that looks like shares but is read as MW, or the reverse.
fn check_profile(sheet: &Sheet, column: Column, series: &[f64], capacity: f64, log: &mut Log) {
    let top = series.iter().fold(0.0, |a: f64, &b| a.max(b));
    let (problem, remedy) = if column.is_per_size && top > 1.5 * capacity {
        (
            "is read as shares of the capacity, and is far above it",
            "If these are percentages, end the heading with (%).",
        )
    } else if !column.is_per_size && capacity > 2.0 && top > 0.0 && top <= 1.0 {
        (
            "is never above 1, and is read as MW",
            "If these are fractions or flags, end the heading with (pu), or give --table \"availability (pu)=FILE\".",
        )
    } else {
        return;
    };
    log.warn(sheet.table.at_header(column.index, problem, remedy));
}

fn read_availability(reader: &mut Reader, folder: &Folder, axis: &Axis, case: &mut Case) {
    let names = reader.unit_names(case);
    let Some((sheet, rows)) = open(reader, folder, "availability", Some(&names), axis, case) else {
        return;
    };
    let mut given = Vec::new();
    for (index, at) in named_columns(reader, &sheet, &names) {
        // The copies of a row have the same capacity.
        let capacity = names.items(index).next().map_or(0.0, |unit| case.generators[unit].p_max_mw);
        let (reading, log) = ((Quantity::PowerSeries, Some(capacity)), &mut reader.log);
        let column = sheet.series_of(at, names.name(index), "available MW of", reading, log);
        let series = sheet.by_period(&rows, column, Some(capacity), log);
        check_profile(&sheet, column, &series, capacity, log);
        given.push((index, (at, series)));
    }
    for (unit, (at, series)) in names.by_item(&given) {
        case.generators[unit].availability_mw = Some(series.clone());
        reader.origins.cells(
            (Subject::Generator(unit), "availability_mw", None),
            &sheet,
            *at,
            &rows,
        );
    }
}

fn read_must_take(
    reader: &mut Reader,
    folder: &Folder,
    axis: &Axis,
    names: &Names,
    capacities: &Capacities,
    case: &mut Case,
) {
    let Some((sheet, rows)) = open(reader, folder, "must_take", Some(names), axis, case) else {
        return;
    };
    for (index, at) in named_columns(reader, &sheet, names) {
        let name = names.name(index);
        let reading = (Quantity::PowerSeries, capacities.of(name));
        let column = sheet.series_of(at, name, "must-take MW of", reading, &mut reader.log);
        let series = sheet.by_period(&rows, column, Some(0.0), &mut reader.log);
        case.renewables[index].must_take_mw = Some(series);
        let key = (Subject::Renewable(index), "must_take_mw", None);
        reader.origins.cells(key, &sheet, column.index, &rows);
    }
}
