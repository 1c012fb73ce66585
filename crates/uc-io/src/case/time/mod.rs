//! The time axis of a table: its periods, dates and clock times.

mod columns;
mod counter;
mod ends;
mod find;
mod parse;
mod spacing;
mod stamps;
mod zone;

use uc_model::Timestamp;

use self::columns::AxisColumns;
pub(super) use self::columns::is_time;
pub use self::find::periods_at;
pub(crate) use self::find::timestamps;
pub(super) use self::parse::count;
pub(super) use self::spacing::spacing;
use super::ReadOptions;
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
    /// The axis of these rows, of which there is at least one.
    pub(super) fn read(
        sheet: &Sheet,
        rows: &[usize],
        options: &ReadOptions,
        log: &mut Log,
    ) -> Self {
        let named = AxisColumns::named(sheet);
        let attempt = |columns: AxisColumns| {
            let mut log = Log::default();
            (Self::from_columns(sheet, rows, columns, options, &mut log), log)
        };
        let (mut axis, mut found) = attempt(named);
        let is_sound = found.all_faults() == 0;
        // Numbers beside a sound axis are a series, whatever their heading.
        let may_help = |&(_, holds_times): &(usize, bool)| {
            !is_sound || named.is_empty() || (holds_times && axis.times.is_none())
        };
        let others: Vec<_> =
            columns::candidates(sheet, rows).into_iter().filter(may_help).collect();
        let ways = others.iter().flat_map(|&(at, holds_times)| {
            named.with(sheet, at, holds_times).into_iter().map(move |columns| (at, columns))
        });
        let attempts = ways.map(|(at, columns)| (at, attempt(columns)));
        let best = attempts.min_by_key(|(_, (_, log))| (log.fault_count(), log.all_faults()));
        match best {
            Some((at, (other, mut its_log)))
                if its_log.all_faults() < found.all_faults().max(1) =>
            {
                if !columns::names_time(&sheet.table.headers[at]) {
                    let problem = "holds times, and is read as when each period begins";
                    let remedy = "Head it time to confirm that, or else remove it.";
                    its_log.warn(sheet.table.at_header(at, problem, remedy));
                }
                sheet.note_use(
                    at,
                    if other.times.is_some() || other.step_minutes.is_some() {
                        "time"
                    } else {
                        "period"
                    },
                );
                (axis, found) = (Self { is_inferred: true, ..other }, its_log);
            }
            Some((at, (other, why))) if is_sound => {
                // A few gaps leave no doubt about the step.
                if why.fault_count() == 0 && 4 * why.all_faults() <= rows.len() {
                    (axis.step_minutes, axis.is_inferred) = (other.step_minutes, true);
                }
                warn_of_times(sheet, at, axis.step_minutes, &why, log);
            }
            _ => {}
        }
        if let Some(at) = axis.ends {
            sheet.note_use(at, "time, as the end of each period");
        }
        log.append(found);
        axis
    }

    fn from_columns(
        sheet: &Sheet,
        rows: &[usize],
        columns: AxisColumns,
        options: &ReadOptions,
        log: &mut Log,
    ) -> Self {
        let AxisColumns { period, hour, time, date, day, parts, minute } = columns;
        let is_count = |&at: &usize| {
            let mut cells = rows.iter().map(|&row| sheet.table.cell(row, at));
            let is_timelike = |cell: &str| cell.contains(':') || parse::moment(cell).is_some();
            let telling = cells.find(|cell| parse::count(cell).is_some() || is_timelike(cell));
            let is_period = Some(at) == period || Some(at) == hour;
            telling.is_none_or(|cell| parse::count(cell).is_some_and(|n| is_period || n < 2e4))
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
        let mut axis = Self::default();
        if !moments.is_empty() || parts.is_some() {
            let columns = stamps::Columns { moments, parts, counter, counts_hours, minute };
            let Some(found) = stamps::read(sheet, rows, &columns, options, log) else {
                return axis;
            };
            if found.used_counter {
                counters.retain(|&at| Some(at) != counter);
            }
            (axis.times, axis.step_minutes) = (Some(found.times), found.step_minutes);
            axis.ends = found.ends;
        }
        if let Some(minute) = minute.filter(|_| axis.times.is_none()) {
            axis.count_minutes(sheet, rows, (hour, minute), log);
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

/// Says what follows from a column of times that cannot be read, for the faults in `why`.
fn warn_of_times(sheet: &Sheet, at: usize, step_minutes: Option<f64>, why: &Log, log: &mut Log) {
    let Some(fault) = why.first_fault() else { return };
    let problem = format!(
        "holds times that cannot be read (line {}: {}), so the rows are taken in order, {} minutes \
         apart unless a step is given",
        fault.line.unwrap_or_default(),
        fault.problem,
        step_minutes.unwrap_or(60.0)
    );
    let remedy = "Head it time to see what it needs, or give --step-minutes.";
    sheet.warn_unread(&[at], &problem, remedy, log);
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
