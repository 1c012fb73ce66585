//! Dates and times that a spreadsheet stores as fractions of a day.

use chrono::DateTime;

const DAY: i64 = 86_400;
/// A time further than this from a whole second, in seconds, was not typed so.
const NOISE: f64 = 0.002;
/// Noisy times that are all this far apart, in seconds, are meant as whole minutes.
const COARSE_STEP: f64 = 240.0;

/// Rounds the times of a column to seconds, and returns whether any has a time of day.
///
/// Filling a column down drifts by some milliseconds in each row, which comes to many seconds in a
/// year. Times that show such noise are rounded to minutes, unless their step is short.
pub(super) fn remove_noise(times: &mut [&mut f64]) -> bool {
    let is_noisy = times.iter().any(|time| (**time - time.round()).abs() > NOISE);
    let is_fine = |pair: &[&mut f64]| (0.5..COARSE_STEP).contains(&(*pair[1] - *pair[0]).abs());
    let unit = if is_noisy && !times.windows(2).any(is_fine) { 60.0 } else { 1.0 };
    times.iter_mut().for_each(|time| **time = (**time / unit).round() * unit);
    times.iter().any(|time| **time as i64 % DAY != 0)
}

/// `2026-03-14`, or `2026-03-14 13:00` with its clock, from seconds since the start of 1970.
pub(super) fn spell(seconds: f64, with_clock: bool) -> String {
    let date = DateTime::from_timestamp(seconds as i64, 0).filter(|_| seconds.is_finite());
    match date.map(|time| time.date_naive()) {
        Some(date) if with_clock => format!("{date} {}", clock((seconds as i64).rem_euclid(DAY))),
        Some(date) => date.to_string(),
        None => "a date out of range".to_owned(),
    }
}

/// The time on the clock after so many seconds from midnight, and the days gone by. The first day
/// ends at `24:00`.
pub(super) fn spell_duration(seconds: f64) -> (String, Option<u16>) {
    let whole = seconds as i64;
    let days = if whole == DAY { 0 } else { whole / DAY };
    match u16::try_from(days) {
        Ok(days) if seconds >= 0.0 => (clock(whole - i64::from(days) * DAY), Some(days)),
        _ => ("a time out of range".to_owned(), None),
    }
}

fn clock(seconds: i64) -> String {
    let minutes = format!("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
    if seconds % 60 == 0 { minutes } else { format!("{minutes}:{:02}", seconds % 60) }
}
