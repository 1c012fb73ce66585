//! A profile with a row for each day and a column for each hour, or with a row for each name and a
//! column for each period. It is laid out with a row for each of those cells.

use std::collections::HashSet;
use std::path::Path;

use super::{Expected, heads_names, holds_units, unit_in};
use crate::case::calendar;
use crate::case::limits::MAX_ROWS;
use crate::case::table::{Column, Place, Plan, Run, Sheet, is_hour};
use crate::case::{Diagnostic, ReadOptions};

/// Our columns that may say which day, or which scenario, a row is.
const KEYS: [&str; 7] = ["date", "time", "year", "month", "day", "scenario", "probability"];

pub(super) fn plan(
    sheet: &Sheet,
    expected: Expected,
    options: &ReadOptions,
) -> Result<Option<Plan>, Diagnostic> {
    let Some(run) = find(sheet, expected)? else { return Ok(None) };
    let table = &sheet.table;
    let mut keys: Vec<usize> = KEYS.iter().filter_map(|it| Some(sheet.column(it)?.index)).collect();
    let in_run: HashSet<usize> = run.columns.iter().copied().collect();
    let mut others = Vec::from_iter(sheet.spare().filter(|at| !in_run.contains(at)));
    let is_date = |at: &usize| calendar::is_time(table.cell(0, *at));
    let lacks_dates = !sheet.has("year") && !keys.iter().any(is_date) && !sheet.has("date");
    let date = others.iter().copied().find(is_date).filter(|_| lacks_dates);
    let named = sheet.mapped_to("name", options).map(|it| it.0);
    let is_label =
        |&at: &usize| Some(at) == named || sheet.is_text(at) || heads_names(&table.headers[at]);
    let mut labels =
        Vec::from_iter(others.iter().copied().filter(|at| !is_date(at) && is_label(at)).take(8));
    let are_periods = run.is_numbered
        && Some(run.columns.len()) == expected.periods
        && lacks_dates
        && !labels.is_empty();
    let is_long = labels.iter().any(|&at| Some(at) == named || heads_names(&table.headers[at]));
    if !(run.is_day || are_periods) || (Some(table.rows()) == expected.periods && !is_long) {
        return Ok(None);
    }
    let hours = if are_periods { &run.columns } else { run.day() };
    if table.rows() * hours.len() > MAX_ROWS {
        let problem = format!("has more values than the limit of {MAX_ROWS}");
        return Err(sheet.about(&problem, "Split the case into shorter stretches of time."));
    }
    let units = column_of_one_unit(sheet, &labels)?;
    labels.retain(|&at| Some(at) != units);
    if labels.is_empty() {
        check_day_numbers(sheet)?;
    }
    keys.extend(date.iter().chain(&labels));
    others.retain(|at| !keys.contains(at) && Some(*at) != units);
    others.extend(run.columns[hours.len()..].iter().copied());
    others
        .extend(["demand_mw", "reserve_mw"].iter().filter_map(|it| Some(sheet.column(it)?.index)));

    let heading = |at| if Some(at) == date { "date".to_owned() } else { table.headers[at].clone() };
    let mut columns = Vec::from_iter(keys.iter().map(|&at| (heading(at), String::new())));
    let file = Path::new(&table.file).file_name().unwrap_or_default().to_string_lossy();
    let series = match expected.periods {
        Some(_) => format!("mw:{}", file.split('.').next().unwrap_or_default()),
        None => "demand".to_owned(),
    };
    let unit = (units.and_then(|at| table.filled(at).next()).map(str::to_owned))
        .or_else(|| unit_in(&table.headers[hours[0]]))
        .unwrap_or_else(|| table.unit_below(hours[0]).into());
    columns.push((if are_periods { "period" } else { "hour" }.to_owned(), String::new()));
    columns.push((series, unit));
    let label = |index: usize| match (are_periods, index * 1440 / hours.len()) {
        (true, _) => (index + 1).to_string(),
        (false, minute) => format!("{:02}:{:02}", minute / 60, minute % 60),
    };
    let labels = (0..hours.len()).map(label).collect();
    let form = if are_periods { "a column for each period" } else { "a row for each day" };
    let mut plan = Plan { columns, labels, form, unused: others, ..Plan::default() };
    for row in 0..table.rows() {
        for (index, &hour) in hours.iter().enumerate() {
            plan.places.extend(keys.iter().map(|&at| Place::cell(row, at)));
            plan.places.extend([Place::Label(index as u32), Place::cell(row, hour)]);
            plan.rows.push(row);
        }
    }
    Ok(Some(plan))
}

/// The label that gives every row the same unit. Units may differ only beside names.
fn column_of_one_unit(sheet: &Sheet, labels: &[usize]) -> Result<Option<usize>, Diagnostic> {
    let table = &sheet.table;
    let Some(at) = labels.iter().copied().find(|&at| holds_units(sheet, at)) else {
        return Ok(None);
    };
    let differs = |&row: &usize| !table.cell(row, at).eq_ignore_ascii_case(table.cell(0, at));
    match (1..table.rows()).find(differs) {
        None => Ok(Some(at)),
        Some(_) if labels.iter().any(|&it| it != at && heads_names(&table.headers[it])) => Ok(None),
        Some(row) => {
            Err(table.at(row, at, "is not the unit of the first row", "Give every row one unit."))
        }
    }
}

/// Whether the table still has the headings of a day's hours, and no periods in its rows.
pub(super) fn has_hours(sheet: &Sheet) -> bool {
    let run = || Run::among(sheet.table.headers.iter().map(String::as_str));
    !has_periods(sheet) && run().is_some_and(|run| run.is_day)
}

fn has_periods(sheet: &Sheet) -> bool {
    let cells = sheet.column("time").into_iter().chain(sheet.column("date"));
    let mut cells = cells.flat_map(|it| sheet.table.filled(it.index).take(3));
    let has_clock = |cell| calendar::moment(cell).is_some_and(|it| it.clock > Some(0));
    let counts =
        |it: Column| sheet.table.filled(it.index).take(1).any(|it| calendar::moment(it).is_none());
    sheet.has("period")
        || sheet.has("hour")
        || cells.any(has_clock)
        || sheet.column("time").is_some_and(counts)
}

/// The columns of hours, unless the rows are periods already.
fn find(sheet: &Sheet, expected: Expected) -> Result<Option<Run>, Diagnostic> {
    let table = &sheet.table;
    if table.rows() == 0 || has_periods(sheet) {
        return Ok(None);
    }
    let hours: Vec<usize> = sheet.spare().filter(|&at| is_hour(&table.headers[at])).collect();
    let run = Run::among(table.headers.iter().map(String::as_str));
    if expected.periods.is_some() {
        return Ok(run);
    }
    let is_bus = |&at: &usize| expected.names.is_some_and(|it| it.of_column(sheet, at).is_some());
    let is_stated = sheet.has_own_heading("demand_mw")
        || sheet.column("demand_mw").is_some_and(|it| it.is_mapped);
    if is_stated || hours.iter().all(is_bus) {
        return Ok(None);
    }
    if hours.len() >= 20 && !sheet.has("demand_mw") && !run.as_ref().is_some_and(|it| it.is_day) {
        let problem = format!(
            "has {} headings that look like times of day, but do not make one whole day from midnight",
            hours.len()
        );
        return Err(sheet.about(&problem, "Head them 1 to 24, or 00:00 to 23:00."));
    }
    Ok(run)
}

/// Nothing else would show that a day is missing among days that are only numbered.
fn check_day_numbers(sheet: &Sheet) -> Result<(), Diagnostic> {
    let is_alone = !["month", "date", "time", "scenario"].iter().any(|name| sheet.has(name));
    let Some(day) = sheet.column("day").filter(|_| is_alone) else { return Ok(()) };
    let number = |row| calendar::count(sheet.table.cell(row, day.index)).filter(|&it| it < 2e4);
    let breaks = |&row: &usize| number(row - 1).zip(number(row)).is_some_and(|(a, b)| b != a + 1.0);
    match (1..sheet.table.rows()).find(breaks) {
        Some(row) => {
            let remedy = "Give each day one row, in order, or choose days with --keep-rows.";
            Err(sheet.table.at(row, day.index, "does not follow the day before it", remedy))
        }
        None => Ok(()),
    }
}
