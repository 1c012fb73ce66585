//! Periods as days, dates and groups.

use std::ops::Range;

use uc_model::{Case, Timestamp};

use crate::number::{amount, count};
use crate::text::list;

const DAY_MINUTES: f64 = 1440.0;

pub(crate) fn time(case: &Case, period: usize) -> Option<Timestamp> {
    case.times.as_ref()?.get(period).copied()
}

/// `06:15`.
pub(crate) fn clock(time: Timestamp) -> String {
    format!("{:02}:{:02}", time.second_of_day / 3600, time.second_of_day / 60 % 60)
}

/// The period's local date and time, or else its number.
pub(crate) fn moment(case: &Case, period: usize) -> String {
    match time(case, period) {
        Some(time) => Timestamp { utc_offset_minutes: None, ..time }.to_string(),
        None => format!("period {}", case.first_period + period),
    }
}

/// The first and last period of a stretch, as [`moment`] names them.
pub(crate) fn stretch(case: &Case, periods: &Range<usize>) -> String {
    let (first, last) = (periods.start, periods.end.saturating_sub(1));
    match (time(case, first), time(case, last)) {
        _ if last <= first => moment(case, first),
        (Some(from), Some(to)) if from.date == to.date => {
            format!("{} to {}", moment(case, first), clock(to))
        }
        (Some(_), Some(_)) => format!("{} to {}", moment(case, first), moment(case, last)),
        _ => format!("periods {} to {}", case.first_period + first, case.first_period + last),
    }
}

/// Names rising periods, joining neighbours: `periods 3 to 5, period 9`.
pub(crate) fn stretches(case: &Case, periods: &[usize], most: usize) -> String {
    let runs = periods.chunk_by(|a, b| a + 1 == *b);
    let names: Vec<_> = runs.map(|run| stretch(case, &(run[0]..run[0] + run.len()))).collect();
    list(&names, most)
}

/// `15 min`, `6 h`, `7 days`.
pub(crate) fn duration(minutes: f64) -> String {
    if minutes >= DAY_MINUTES && minutes % DAY_MINUTES == 0.0 {
        count((minutes / DAY_MINUTES) as usize, "day")
    } else if minutes >= 60.0 && minutes % 30.0 == 0.0 {
        format!("{} h", amount(minutes / 60.0))
    } else {
        format!("{} min", amount(minutes))
    }
}

/// The periods of each day. Without timestamps, period 1 begins at midnight.
pub(crate) fn days(case: &Case) -> Vec<Range<usize>> {
    let day = |t: usize| {
        let before = (case.first_period + t).saturating_sub(1);
        (before as f64 * case.step_minutes / DAY_MINUTES + 1e-9).floor()
    };
    let begins_day = |&t: &usize| match (time(case, t - 1), time(case, t)) {
        (Some(a), Some(b)) if b.date.is_some() => a.date != b.date,
        // The clock also goes back, by an hour, when summer time ends.
        (Some(a), Some(b)) => a.second_of_day > b.second_of_day.saturating_add(3600),
        _ => day(t - 1) != day(t),
    };
    let mut first = 0;
    let ends = (1..case.periods()).filter(begins_day).chain([case.periods()]);
    ends.map(|end| std::mem::replace(&mut first, end)..end).collect()
}

/// Cuts a stretch into pieces of `size` periods; the last may be shorter.
pub(crate) fn pieces(periods: Range<usize>, size: usize) -> Vec<Range<usize>> {
    let end = periods.end;
    periods.step_by(size).map(|first| first..end.min(first + size)).collect()
}

/// The fewest periods to a column that leave at most `most` columns, in round hours or days.
pub(crate) fn group_size(case: &Case, most: usize) -> usize {
    let least = case.periods().div_ceil(most.max(1));
    if least <= 1 {
        return 1;
    }
    let hours = [0.25, 0.5, 1.0, 2.0, 3.0, 4.0, 6.0, 12.0, 24.0, 48.0, 72.0, 168.0, 336.0, 672.0];
    let sizes = hours.into_iter().map(|hours| hours / case.step_h());
    let mut round = sizes.filter(|size| (size - size.round()).abs() < 1e-9);
    let fitting = round.find(|size| (least..least * 3).contains(&(size.round() as usize)));
    fitting.map_or(least, |size| size.round() as usize)
}

/// `24 periods (1 day)`.
pub(crate) fn describe_group(case: &Case, size: usize) -> String {
    format!("{} ({})", count(size, "period"), duration(size as f64 * case.step_minutes))
}
