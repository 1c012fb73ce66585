//! The time axis of a table: its periods, dates and clock times.

mod choose;
mod columns;
mod counter;
mod ends;
mod find;
mod spacing;
mod stamps;

use std::ops::Range;

use uc_model::Timestamp;

use self::columns::AxisColumns;
pub use self::find::periods_at;
pub(crate) use self::find::timestamps;
pub(super) use self::spacing::{own_step, spacing};
use super::ReadOptions;
use super::calendar::{self, is_time};
use super::log::Log;
use super::table::Sheet;

const AXIS_FIELDS: [&str; 7] = ["period", "hour", "time", "date", "year", "month", "day"];

/// What a table says of when its rows are.
#[derive(Default)]
pub(super) struct Axis {
    pub(super) times: Option<Vec<Timestamp>>,
    pub(super) step_minutes: Option<f64>,
    /// The number of the first period, where both 0 and 1 count as 1.
    pub(super) first_period: Option<usize>,
    /// Whether it rests on a column whose heading is none of ours. What is wrong only because of
    /// that column gets a warning, since the table can also be read without it.
    pub(super) is_inferred: bool,
    /// The column whose times were those at which periods end.
    pub(super) ends: Option<usize>,
}

/// Takes a pandas index of timestamps as the time column of a table that has none.
pub(super) fn adopt_index(sheet: &mut Sheet, log: &mut Log) {
    if let Some(index) = sheet.index_column()
        && !AXIS_FIELDS.iter().any(|field| sheet.has(field))
        && sheet.table.filled(index).next().is_some_and(is_time)
    {
        sheet.adopt(index, "time", log);
    }
}

impl Axis {
    fn from_columns(
        sheet: &Sheet,
        rows: &[usize],
        columns: AxisColumns,
        options: &ReadOptions,
        stretch: Option<&Range<usize>>,
        log: &mut Log,
    ) -> Self {
        let AxisColumns { period, hour, time, date, day, parts, minute } = columns;
        let is_count = |&at: &usize| {
            let mut cells = rows.iter().map(|&row| sheet.table.cell(row, at));
            let is_timelike = |cell: &str| cell.contains(':') || calendar::moment(cell).is_some();
            let telling = cells.find(|cell| calendar::count(cell).is_some() || is_timelike(cell));
            let is_period = Some(at) == period || Some(at) == hour;
            telling.is_none_or(|cell| calendar::count(cell).is_some_and(|n| is_period || n < 2e4))
                && !columns::holds_bare_clocks(sheet, rows, at)
        };
        // Headings say little: "Hour" may hold clock times, and "Time" may hold 1, 2, 3.
        let present = [period, hour, time, date].into_iter().flatten();
        let (mut counters, mut moments): (Vec<usize>, Vec<usize>) = present.partition(is_count);
        moments.extend(day.filter(|day| parts.is_none() && !is_count(day)));
        if counters.is_empty() && moments.is_empty() && parts.is_none() {
            warn_of_blank_rows(sheet, rows, log);
        }
        let counts_hours = hour.is_some_and(|at| counters.contains(&at));
        let counter = if counts_hours { hour } else { counters.first().copied() };
        let parts_of_hours = hour.zip(period).filter(|_| counts_hours);
        let parts_of_hours = parts_of_hours.and_then(|at| counter::parts_of_hours(sheet, rows, at));
        if parts_of_hours.is_some() {
            counters.retain(|&at| Some(at) != period);
        }
        let minutes = parts_of_hours.or_else(|| {
            let at = minute?;
            rows.iter().map(|&row| stamps::period_number(sheet, row, at, log)).collect()
        });
        let mut axis = Self::default();
        if !moments.is_empty() || parts.is_some() {
            let columns =
                stamps::Columns { moments, parts, counter, counts_hours, minutes: minutes.clone() };
            let Some(found) = stamps::read(sheet, rows, &columns, options, stretch, log) else {
                return axis;
            };
            if found.used_counter {
                counters.retain(|&at| Some(at) != counter);
            }
            (axis.times, axis.step_minutes) = (Some(found.times), found.step_minutes);
            axis.ends = found.ends;
        }
        if let Some((minutes, at)) = minutes.zip(minute.or(period)).filter(|_| axis.times.is_none())
        {
            axis.count_minutes(sheet, rows, hour, (at, minutes), log);
        } else if let Some(&at) = counters.first() {
            let is_hour = Some(at) == hour;
            if axis.times.is_none() || !is_hour {
                let restarts = is_hour || day.is_some() || axis.times.is_some();
                axis.count(sheet, rows, (at, is_hour, restarts), options, log);
            }
        }
        axis
    }

    /// How this axis starts, if that is not how `other` starts.
    pub(super) fn mismatch(&self, other: &Self) -> Option<String> {
        if let (Some(own), Some(others)) = (&self.times, &other.times) {
            let differs = |(a, b): &(&Timestamp, &Timestamp)| spacing::distance(a, b) != 0;
            let (own, other) = own.iter().zip(others).find(differs)?;
            return Some(format!("has {own} where the demand has {other}"));
        }
        let (own, other) = self.first_period.zip(other.first_period)?;
        (own != other).then(|| format!("starts at period {own}, and the demand at period {other}"))
    }
}

/// Without periods or times, nothing else would show that a blank row was a missing value.
fn warn_of_blank_rows(sheet: &Sheet, rows: &[usize], log: &mut Log) {
    let table = &sheet.table;
    let gap = (1..table.rows()).find(|&row| table.line(row) > table.line(row - 1) + 1);
    if let Some(row) = gap.filter(|_| rows.len() == table.rows()) {
        let problem = "has no data, and does not count as a period";
        let warning = sheet.about(problem, "If a value is missing here, fill it in.");
        log.warn(warning.on_line(table.line(row) - 1));
    }
}
