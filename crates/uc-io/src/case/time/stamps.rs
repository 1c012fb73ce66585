//! Joins a table's date and clock columns into one timestamp for each row.

use std::ops::Range;

use chrono::{Datelike, NaiveDate, TimeDelta};
use uc_model::{Date, Timestamp};

use super::columns::names_end;
use super::ends;
use super::spacing::{DAY, Spacing, own_step, spacing, spacing_by};
use crate::case::calendar::Zone;
use crate::case::calendar::{self, Moment};
use crate::case::log::{Log, Reach};
use crate::case::table::Sheet;
use crate::case::{DateOrder, ReadOptions};

/// Deleting the repeats would lose demand where a table has a row for each zone.
pub(super) const ONE_ROW_FOR_ALL_ZONES: &str =
    "Give each period one row, in order. Add up any rows that are for different zones.";

pub(super) struct Columns {
    /// Columns of dates, clock times or both.
    pub(super) moments: Vec<usize>,
    /// Year, month and day.
    pub(super) parts: Option<[usize; 3]>,
    /// Numbered hours or periods, which give the time of day if nothing else does.
    pub(super) counter: Option<usize>,
    pub(super) counts_hours: bool,
    /// For each row, how many minutes past its numbered hour it begins.
    pub(super) minutes: Option<Vec<f64>>,
}

pub(super) struct Stamps {
    pub(super) times: Vec<Timestamp>,
    pub(super) step_minutes: Option<f64>,
    pub(super) used_counter: bool,
    /// The column whose times were those at which periods end.
    pub(super) ends: Option<usize>,
}

pub(super) fn period_number(sheet: &Sheet, row: usize, at: usize, log: &mut Log) -> Option<f64> {
    let cell = sheet.table.cell(row, at);
    let bare = cell.trim_start_matches(|c: char| c.is_ascii_alphabetic() || " _".contains(c));
    let number = calendar::count(bare).filter(|&number| number <= 1e9);
    if number.is_none() {
        let remedy = "Write a time like 14:00, or number the rows 1, 2, 3 and give --step-minutes.";
        log.fault(sheet.table.at(row, at, "is not a period number", remedy));
    }
    number
}

pub(super) fn read(
    sheet: &Sheet,
    rows: &[usize],
    columns: &Columns,
    options: &ReadOptions,
    stretch: Option<&Range<usize>>,
    log: &mut Log,
) -> Option<Stamps> {
    let found: Vec<_> = rows.iter().map(|&row| moment(sheet, row, columns, log)).collect();
    let mut moments: Vec<Moment> = found.into_iter().collect::<Option<_>>()?;
    let at = columns.moments.first().copied().or(columns.parts.map(|parts| parts[2]))?;
    let are_intervals = drop_interval_ends(&mut moments);
    if moments.iter().all(|moment| moment.zone.is_doubtful) {
        moments.iter_mut().for_each(|moment| moment.zone = Zone::default());
    }
    let shape = |moment: &Moment| (moment.dates.is_some(), moment.zone.offset_minutes.is_some());
    if let Some(odd) = moments.iter().position(|moment| shape(moment) != shape(&moments[0])) {
        let problem = "differs from the first row in having a date or an offset";
        log.fault(sheet.table.at(rows[odd], at, problem, "Write every time in the same form."));
        return None;
    }
    let is_dates = moments.iter().all(|m| m.dates.is_some() && m.clock.unwrap_or(0) == 0);
    let repeats = moments.windows(2).any(|pair| pair[0].dates == pair[1].dates);
    let restarts = |at| {
        let number = |row| calendar::count(sheet.table.cell(row, at));
        rows.windows(2).any(|pair| number(pair[1]) < number(pair[0]))
    };
    // Beside daily dates, a column that just counts the rows is no time of day.
    let counter =
        columns.counter.filter(|&at| is_dates && (repeats || columns.counts_hours || restarts(at)));
    if let Some(counter) = counter {
        set_clocks(sheet, rows, (counter, columns.counts_hours), &mut moments, options, log)?;
    }
    if let Some(minutes) = columns.minutes.as_ref().filter(|_| counter.is_some()) {
        for (moment, minutes) in moments.iter_mut().zip(minutes) {
            moment.clock = moment.clock.map(|clock| clock + (minutes * 60.0).round() as i64);
        }
    }
    let may_be_ends = counter.is_none() && !are_intervals;
    let ends =
        may_be_ends.then(|| column_of_ends(sheet, rows[0], columns, &moments, log)).flatten();
    if ends.is_some() {
        ends::close_days(&mut moments);
    }
    let (mut times, order) =
        log.keep(choose_order(&moments, options).map_err(|(index, problem)| {
            let remedy = "Give --date-order dmy or --date-order mdy, or write dates as 2026-03-02.";
            sheet.table.at(rows[index], at, problem, remedy)
        }))?;

    let at = counter.unwrap_or(at);
    let spacing = stretch
        .and_then(|stretch| spacing_of_stretch(sheet, at, &times, stretch, log))
        .unwrap_or_else(|| spacing(&times));
    for &(index, gap) in &spacing.breaks {
        let before = times[index - 1];
        let problem = match (gap, spacing.step) {
            (0, _) => format!("{before} is repeated"),
            (1.., Some(step)) => format!(
                "is {} minutes after {before}, but the step is {} minutes",
                gap as f64 / 60.0,
                step as f64 / 60.0
            ),
            _ => format!("is out of order: it follows {before}"),
        };
        let (remedy, reach) = match gap {
            0 => (ONE_ROW_FOR_ALL_ZONES, Reach::either_side_of(index)),
            _ if spacing.step.is_some_and(|step| gap > step) => (
                "Give each period one row, or keep to one side of the gap with --from and --to.",
                Reach::across(index),
            ),
            _ => ("Give each period one row, in order.", Reach::either_side_of(index)),
        };
        log.fault_within(reach, sheet.table.at(rows[index], at, &problem, remedy));
    }
    for &index in &spacing.clock_changes {
        let problem = "the jump of an hour here was read as a daylight-saving change";
        let remedy =
            "If a row is missing or repeated, mend it. Offsets such as +01:00 remove the doubt.";
        log.warn(sheet.table.at(rows[index], at, problem, remedy));
    }
    let step_minutes = spacing.step.map(|seconds| seconds as f64 / 60.0);
    if ends.is_some() {
        let minutes = step_minutes.or(options.step_minutes).unwrap_or(60.0);
        ends::move_back(&mut moments, (minutes * 60.0).round() as i64);
        times = moments.iter().map(|moment| timestamp(moment, order)).collect::<Option<_>>()?;
    }
    Some(Stamps { times, step_minutes, used_counter: counter.is_some(), ends })
}

/// The spacing by the step of the periods asked for, if they have their own.
fn spacing_of_stretch(
    sheet: &Sheet,
    at: usize,
    times: &[Timestamp],
    stretch: &Range<usize>,
    log: &mut Log,
) -> Option<Spacing> {
    let step = own_step(times, stretch)?;
    let problem = format!(
        "has more than one step, and that of the periods asked for is {} minutes",
        step as f64 / 60.0
    );
    log.warn(sheet.table.at_header(at, &problem, "Check that no rows are missing among them."));
    let mut found = spacing_by(times, Some(step));
    // The period before the stretch may have any length.
    found.breaks.retain(|&(index, gap)| index != stretch.start || gap <= 0);
    Some(found)
}

/// The column that gives the time of day, if its times are those at which periods end.
fn column_of_ends(
    sheet: &Sheet,
    row: usize,
    columns: &Columns,
    moments: &[Moment],
    log: &mut Log,
) -> Option<usize> {
    let has_clock = |&at: &usize| {
        moment_in(sheet.table.cell(row, at)).is_some_and(|moment| moment.clock.is_some())
    };
    let at = columns.moments.iter().copied().find(has_clock)?;
    if sheet.table.cell(row, at).contains(" - ") {
        return None;
    }
    if names_end(&sheet.table.headers[at]) {
        return Some(at);
    }
    let heading = sheet.heading_key(at);
    if ends::may_close_days(moments) && !heading.contains("start") && !heading.contains("begin") {
        let problem = "runs from one step after midnight to 00:00, as the ends of periods do, but \
                       each time is read as a period's beginning";
        let remedy = "If they are ends, head it time (end). If not, head it time (start).";
        log.warn(sheet.table.at_header(at, problem, remedy));
    }
    ends::run_to_midnight(moments).then(|| {
        let problem = "runs to 24:00 and has no 00:00, so each time is read as a period's end";
        let remedy = "If periods begin at these times, write 24:00 as 00:00 of the next day.";
        log.warn(sheet.table.at_header(at, problem, remedy));
        at
    })
}

/// What a cell says, in a column that is known to hold dates or times.
fn moment_in(cell: &str) -> Option<Moment> {
    calendar::moment(cell).or_else(|| calendar::bare_clock(cell))
}

fn moment(sheet: &Sheet, row: usize, columns: &Columns, log: &mut Log) -> Option<Moment> {
    let mut joined = Moment::default();
    for &at in &columns.moments {
        let Some(part) = moment_in(sheet.table.cell(row, at)) else {
            let remedy = "Write it like 2026-03-02 14:00, with +01:00 for a time zone.";
            log.fault(sheet.table.at(row, at, "is not a date or a time", remedy));
            return None;
        };
        joined.dates = joined.dates.or(part.dates);
        joined.clock = joined.clock.or(part.clock);
        if joined.zone.offset_minutes.is_none() {
            joined.zone = part.zone;
        }
    }
    if let Some(parts) = columns.parts.filter(|_| joined.dates.is_none()) {
        let whole = |at| {
            calendar::count(sheet.table.cell(row, at)).filter(|n| n.fract() == 0.0 && *n < 1e4)
        };
        let date = match parts.map(whole) {
            [Some(y), Some(m), Some(d)] => NaiveDate::from_ymd_opt(y as i32, m as u32, d as u32),
            _ => None,
        };
        if date.is_none() {
            let problem = "the year, month and day are not a date";
            log.fault(sheet.table.at(row, parts[2], problem, "Correct them."));
        }
        joined.dates = Some([Some(date?); 2]);
    }
    Some(joined)
}

/// In `00:00-01:00, 01:00-02:00`, what looks like an offset is the end of the period.
/// Returns whether that was so.
fn drop_interval_ends(moments: &mut [Moment]) -> bool {
    let end =
        |moment: &Moment| moment.zone.offset_minutes.map(|minutes| -60 * i64::from(minutes) % DAY);
    if let [first, second, ..] = &moments[..]
        && end(first).is_some()
        && end(first) == second.clock
        && end(second) != end(first)
    {
        moments.iter_mut().for_each(|moment| moment.zone = Zone::default());
        return true;
    }
    false
}

/// Gives each date the time of day that its numbered hour or period begins at.
fn set_clocks(
    sheet: &Sheet,
    rows: &[usize],
    (at, counts_hours): (usize, bool),
    moments: &mut [Moment],
    options: &ReadOptions,
    log: &mut Log,
) -> Option<()> {
    let found: Vec<_> = rows.iter().map(|&row| period_number(sheet, row, at, log)).collect();
    let numbers: Vec<f64> = found.into_iter().collect::<Option<_>>()?;
    let least = numbers.iter().copied().fold(f64::INFINITY, f64::min);
    let base = if counts_hours && least < 1.0 { least } else { least.min(1.0) };
    // The count that a day reaches tells the step. If it goes on past midnight, days count too.
    let next_day = (1..moments.len()).find(|&row| moments[row].dates != moments[0].dates);
    let runs_on = next_day.is_some_and(|row| numbers[row] > numbers[row - 1]);
    let top = next_day.map_or(numbers[numbers.len() - 1], |row| numbers[row - 1]) - base + 1.0;
    let per_day = [24.0, 48.0, 96.0, 144.0, 288.0].into_iter().find(|n| top <= n + n / 24.0);
    let usual = 1440.0 / per_day.unwrap_or(1440.0);
    let minutes = if counts_hours { 60.0 } else { options.step_minutes.unwrap_or(usual) };
    if !counts_hours && options.step_minutes.is_none() && minutes != 60.0 {
        let problem =
            format!("a day has {top} periods, so each was taken to last {minutes} minutes");
        log.warn(sheet.table.at_header(at, &problem, "If not, give --step-minutes."));
    }
    for (moment, number) in moments.iter_mut().zip(numbers) {
        let seconds = (((number - base) * minutes).round() * 60.0).min(1e12) as i64;
        moment.clock = Some(if runs_on { seconds % DAY } else { seconds });
    }
    Some(())
}

/// The times under the one order of day and month that fits, or the row that leaves it open.
fn choose_order(
    moments: &[Moment],
    options: &ReadOptions,
) -> Result<(Vec<Timestamp>, DateOrder), (usize, &'static str)> {
    let under = |order| -> Result<Vec<Timestamp>, usize> {
        moments.iter().enumerate().map(|(at, moment)| timestamp(moment, order).ok_or(at)).collect()
    };
    match (under(DateOrder::DayFirst), under(DateOrder::MonthFirst)) {
        (Err(a), Err(b)) => Err((a.max(b), "is not a date in the order that earlier rows use")),
        (Ok(dmy), Err(_)) => Ok((dmy, DateOrder::DayFirst)),
        (Err(_), Ok(mdy)) => Ok((mdy, DateOrder::MonthFirst)),
        (Ok(dmy), Ok(mdy)) => {
            let Some(differs) = dmy.iter().zip(&mdy).position(|(a, b)| a != b) else {
                return Ok((dmy, DateOrder::DayFirst));
            };
            let even = |times: &[Timestamp]| spacing(times).breaks.is_empty();
            match (options.date_order, even(&dmy), even(&mdy)) {
                (Some(DateOrder::DayFirst), ..) | (None, true, false) => {
                    Ok((dmy, DateOrder::DayFirst))
                }
                (Some(DateOrder::MonthFirst), ..) | (None, false, true) => {
                    Ok((mdy, DateOrder::MonthFirst))
                }
                _ => Err((differs, "could start with the day or with the month")),
            }
        }
    }
}

pub(super) fn timestamp(moment: &Moment, order: DateOrder) -> Option<Timestamp> {
    let clock = moment.clock.unwrap_or(0);
    let mut date = None;
    if moment.dates.is_some() {
        let day =
            moment.date(order)?.checked_add_signed(TimeDelta::try_days(clock.div_euclid(DAY))?)?;
        date = Some(Date { year: day.year(), month: day.month() as u8, day: day.day() as u8 });
    }
    let second_of_day = clock.rem_euclid(DAY) as u32;
    Some(Timestamp { date, second_of_day, utc_offset_minutes: moment.zone.offset_minutes })
}
