//! Checks that times are evenly spaced, and finds their step.

use std::collections::BTreeMap;
use std::ops::Range;

use chrono::{Datelike, NaiveDate, Weekday};
use uc_model::Timestamp;

pub(super) const DAY: i64 = 86_400;

/// The steps between times.
#[derive(Default)]
pub(in crate::case) struct Spacing {
    /// The step forward in seconds: the commonest, unless one was given.
    pub(in crate::case) step: Option<i64>,
    /// Each time that is another distance from the one before it, with that distance.
    pub(in crate::case) breaks: Vec<(usize, i64)>,
    /// Each time at which the clocks went forward or back without an offset to show it.
    pub(super) clock_changes: Vec<usize>,
}

fn date_of(time: &Timestamp) -> Option<NaiveDate> {
    time.date.and_then(|d| NaiveDate::from_ymd_opt(d.year, d.month.into(), d.day.into()))
}

/// Seconds from one time to another. Without dates, the second is within the next day.
pub(super) fn distance(from: &Timestamp, to: &Timestamp) -> i64 {
    let offsets = from.utc_offset_minutes.zip(to.utc_offset_minutes).unwrap_or((0, 0));
    let seconds = i64::from(to.second_of_day) - i64::from(from.second_of_day)
        + 60 * (i64::from(offsets.0) - i64::from(offsets.1));
    match date_of(from).zip(date_of(to)) {
        Some((from, to)) => seconds + (to - from).num_days() * DAY,
        None => seconds.rem_euclid(DAY),
    }
}

/// Measures the steps between times.
pub(in crate::case) fn spacing(times: &[Timestamp]) -> Spacing {
    let mut counts = BTreeMap::new();
    for step in steps(times).filter(|&step| step > 0) {
        *counts.entry(step).or_insert(0) += 1;
    }
    let step = counts.into_iter().rev().max_by_key(|&(_, count)| count).map(|(step, _)| step);
    spacing_by(times, step)
}

fn steps(times: &[Timestamp]) -> impl Iterator<Item = i64> {
    times.windows(2).map(|pair| distance(&pair[0], &pair[1]))
}

/// The step of a stretch in seconds, if it is even and not that of the times as a whole.
pub(in crate::case) fn own_step(times: &[Timestamp], stretch: &Range<usize>) -> Option<i64> {
    let (within, usual) = (spacing(times.get(stretch.clone())?), spacing(times).step?);
    // Two rows next to others at the usual step are the sides of a gap.
    let around = &times[stretch.start.saturating_sub(1)..times.len().min(stretch.end + 1)];
    let is_gap = stretch.len() == 2 && steps(around).any(|step| step == usual);
    within.step.filter(|&step| step != usual && within.breaks.is_empty() && !is_gap)
}

/// Measures times against a step in seconds.
pub(super) fn spacing_by(times: &[Timestamp], step: Option<i64>) -> Spacing {
    let mut found = Spacing { step, ..Spacing::default() };
    let mut changed_on = None;
    for (before, gap) in steps(times).enumerate().filter(|&(_, gap)| Some(gap) != step) {
        let day = step.and_then(|step| clock_change(&times[before], gap - step));
        if day.is_some() && day != changed_on {
            found.clock_changes.push(before + 1);
            changed_on = day;
        } else {
            found.breaks.push((before + 1, gap));
        }
    }
    found
}

/// The day, if it is one on which clocks jump by `jump` seconds just after `time` in Europe,
/// North America, Australia or New Zealand.
fn clock_change(time: &Timestamp, jump: i64) -> Option<NaiveDate> {
    let (mut date, hour) = (date_of(time)?, time.second_of_day / 3600);
    if hour == 0 && jump < 0 {
        date = date.pred_opt()?;
    }
    let is_day = match jump {
        3600 => {
            matches!((date.month(), date.day()), (3, 8..=14 | 25..) | (4 | 10, ..=7) | (9, 24..))
        }
        -3600 => matches!((date.month(), date.day()), (10, 25..) | (4 | 11, ..=7)),
        _ => false,
    };
    // Numbered hours just run to 23 or 25, which puts the jump at the end of the day.
    let is_hour = hour <= 3 || (jump > 0 && hour == 22);
    let is_local = time.utc_offset_minutes.is_none();
    (is_day && is_hour && is_local && date.weekday() == Weekday::Sun).then_some(date)
}
