//! Periods that are numbered rather than timed.

use super::{Axis, stamps};
use crate::case::ReadOptions;
use crate::case::calendar;
use crate::case::log::{Log, Reach};
use crate::case::table::Sheet;

/// How many minutes past its hour each row begins, if the periods are numbered 1 to 4, or the like,
/// within each hour.
pub(super) fn parts_of_hours(
    sheet: &Sheet,
    rows: &[usize],
    (hour, period): (usize, usize),
) -> Option<Vec<f64>> {
    let same_hour = |&a: &usize, &b: &usize| sheet.table.cell(a, hour) == sheet.table.cell(b, hour);
    let parts = rows.chunk_by(same_hour).next()?.len();
    let number = |&row: &usize| calendar::count(sheet.table.cell(row, period));
    let numbers: Vec<f64> = rows.iter().map(number).collect::<Option<_>>()?;
    let is_whole_hour = (2..rows.len()).contains(&parts) && 60 % parts == 0;
    let fits = |(index, &number): (usize, &f64)| number == (index % parts + 1) as f64;
    let start = |number: &f64| (number - 1.0) * (60 / parts) as f64;
    (is_whole_hour && numbers.iter().enumerate().all(fits))
        .then(|| numbers.iter().map(start).collect())
}

impl Axis {
    /// Takes the step from a column of minutes, which may start again each hour or each day.
    pub(super) fn count_minutes(
        &mut self,
        sheet: &Sheet,
        rows: &[usize],
        hour: Option<usize>,
        (minute, mut minutes): (usize, Vec<f64>),
        log: &mut Log,
    ) {
        for (total, &row) in minutes.iter_mut().zip(rows) {
            let hours = hour.and_then(|at| stamps::period_number(sheet, row, at, log));
            *total += 60.0 * hours.unwrap_or(0.0);
        }
        let cycle =
            if minutes.iter().all(|&it| it <= 60.0) && hour.is_none() { 60.0 } else { 1440.0 };
        for (index, pair) in (1..).zip(minutes.windows(2)) {
            let gap = pair[1] - pair[0] + if pair[1] < pair[0] { cycle } else { 0.0 };
            if gap <= 0.0 || gap != *self.step_minutes.get_or_insert(gap) {
                let problem =
                    format!("is {gap} minutes after the row before, which breaks the step");
                let fault =
                    sheet.table.at(rows[index], minute, &problem, "Give each period one row.");
                log.fault_within(Reach::either_side_of(index), fault);
            }
        }
    }

    /// Checks that a column counts up by one. Hours may also go by a fraction, or by the step.
    pub(super) fn count(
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
        for (index, (pair, &row)) in (1..).zip(numbers.windows(2).zip(&rows[1..])) {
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
            let remedy = match close(number, before) {
                true => stamps::ONE_ROW_FOR_ALL_ZONES,
                false => "Give each period one row, in order.",
            };
            // Later rows would be known by other numbers than their own.
            let reach = Reach::onwards(if number > before { index } else { index - 1 });
            log.fault_within(reach, sheet.table.at(row, at, &problem, remedy));
        }
    }
}
