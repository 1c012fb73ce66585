//! The time axis of a table: its periods, dates and clock times.

mod parse;
mod spacing;
mod stamps;

use uc_model::Timestamp;

pub(super) use self::spacing::spacing;
use super::ReadOptions;
use super::error::Log;
use super::table::Sheet;

const AXIS_FIELDS: [&str; 7] = ["period", "hour", "time", "date", "year", "month", "day"];

/// What a table says of when its rows are.
#[derive(Default)]
pub(super) struct Axis {
    pub(super) times: Option<Vec<Timestamp>>,
    pub(super) step_minutes: Option<f64>,
    /// The number of the first period, where both 0 and 1 count as 1.
    pub(super) first_period: Option<usize>,
}

/// Takes a pandas index of timestamps as the time column of a table that has none.
pub(super) fn adopt_index(sheet: &mut Sheet, log: &mut Log) {
    let is_time = |cell| parse::count(cell).is_none() && parse::moment(cell).is_some();
    if let Some(index) = sheet.index_column()
        && !AXIS_FIELDS.iter().any(|field| sheet.has(field))
        && sheet.table.filled(index).next().is_some_and(is_time)
    {
        sheet.adopt(index, "time", log);
    }
}

impl Axis {
    /// The axis of these rows, of which there is at least one.
    pub(super) fn read(
        sheet: &Sheet,
        rows: &[usize],
        options: &ReadOptions,
        log: &mut Log,
    ) -> Self {
        let column = |name| sheet.column(name).map(|column| column.index);
        let is_count = |&at: &usize| {
            let mut cells = rows.iter().map(|&row| sheet.table.cell(row, at));
            let telling =
                cells.find(|cell| parse::count(cell).is_some() || parse::moment(cell).is_some());
            let is_period = Some(at) == column("period") || Some(at) == column("hour");
            telling.is_none_or(|cell| parse::count(cell).is_some_and(|n| is_period || n < 2e4))
        };
        // Headings say little: "Hour" may hold clock times, and "Time" may hold 1, 2, 3.
        let present = ["period", "hour", "time", "date"].into_iter().filter_map(column);
        let (mut counters, mut moments): (Vec<usize>, Vec<usize>) = present.partition(is_count);
        let parts = column("year").zip(column("month")).zip(column("day"));
        let parts = parts.map(|((year, month), day)| [year, month, day]);
        moments.extend(column("day").filter(|day| parts.is_none() && !is_count(day)));
        if counters.is_empty() && moments.is_empty() && parts.is_none() {
            warn_of_blank_rows(sheet, rows, log);
        }
        let hour = counters.iter().position(|&at| Some(at) == column("hour"));
        let counter = hour.or(counters.first().map(|_| 0)).map(|at| counters[at]);
        let mut axis = Self::default();
        if !moments.is_empty() || parts.is_some() {
            let columns = stamps::Columns { moments, parts, counter, counts_hours: hour.is_some() };
            let Some(found) = stamps::read(sheet, rows, &columns, options, log) else {
                return axis;
            };
            if found.used_counter {
                counters.retain(|&at| Some(at) != counter);
            }
            (axis.times, axis.step_minutes) = (Some(found.times), found.step_minutes);
        }
        if let Some(&at) = counters.first() {
            let is_hour = Some(at) == column("hour");
            if axis.times.is_none() || !is_hour {
                let restarts = is_hour || sheet.has("day") || axis.times.is_some();
                axis.count(sheet, rows, (at, is_hour, restarts), options, log);
            }
        }
        axis
    }

    /// Checks that a column counts up by one. Hours may also go by a fraction, or by the step.
    fn count(
        &mut self,
        sheet: &Sheet,
        rows: &[usize],
        (at, is_hour, restarts): (usize, bool, bool),
        options: &ReadOptions,
        log: &mut Log,
    ) {
        let read = |row| stamps::period_number(sheet, row, at, log);
        let numbers: Vec<Option<f64>> = rows.iter().copied().map(read).collect();
        let mut step = 1.0;
        if let [Some(first), Some(second), ..] = numbers[..]
            && is_hour
            && second > first
            && (second - first < 1.0 || Some((second - first) * 60.0) == options.step_minutes)
        {
            let minutes = ((second - first) * 60.0).round().max(1.0);
            (step, self.step_minutes) = (minutes / 60.0, Some(minutes));
        }
        let first = numbers[0].filter(|_| step == 1.0);
        self.first_period = first.map(|first| (first as usize).max(1));
        let close = |a: f64, b: f64| (a - b).abs() < 0.1 * step;
        for (pair, &row) in numbers.windows(2).zip(&rows[1..]) {
            let [Some(before), Some(number)] = *pair else { continue };
            let day = before + step - number;
            let wraps = restarts
                && number <= 1.0
                && [24.0, 48.0, 96.0, 288.0].iter().any(|&d| close(day, d));
            if close(number, before + step) || wraps {
                continue;
            }
            let problem = if close(number, before) {
                format!("period {number} is repeated")
            } else if number > before {
                format!("period {} is missing: this row follows period {before}", before + step)
            } else {
                format!("is out of order: it follows period {before}")
            };
            log.fault(sheet.table.at(row, at, &problem, "Give each period one row, in order."));
        }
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
