//! Dates and clock times in their usual spellings.

mod zone;

use chrono::{DateTime, Datelike, Month, NaiveDate, Timelike};
use unicode_normalization::UnicodeNormalization;

pub(super) use self::zone::Zone;
use super::DateOrder;

/// What one cell says of a moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    /// The date if the day comes first, and if the month does. Most spellings make them equal.
    pub(super) dates: Option<[Option<NaiveDate>; 2]>,
    /// Seconds since midnight, up to a whole day.
    pub(super) clock: Option<i64>,
    pub(super) zone: Zone,
}

impl Moment {
    pub(super) fn date(&self, order: DateOrder) -> Option<NaiveDate> {
        self.dates?[usize::from(order == DateOrder::MonthFirst)]
    }
}

/// A plain number, with either decimal mark.
pub(super) fn count(cell: &str) -> Option<f64> {
    let plain: String = cell.nfkc().take(40).collect();
    plain.replace(',', ".").parse().ok().filter(|value: &f64| (0.0..1e15).contains(value))
}

/// Whether a cell is a date or a clock time, and no plain number.
pub(super) fn is_time(cell: &str) -> bool {
    count(cell).is_none() && moment(cell).is_some()
}

pub(super) fn moment(cell: &str) -> Option<Moment> {
    if let Some(value) = count(cell) {
        return serial(value);
    }
    let text = cell.nfkc().take(100).collect::<String>().to_lowercase();
    // Of an interval, only the start matters.
    let text = text.split(" - ").next()?.trim();
    let meridiem = ["am", "pm"].iter().find_map(|word| text.strip_suffix(word));
    let Some(mark) = text.find(':').or(meridiem.map(|rest| rest.trim_end().len())) else {
        return Some(Moment { dates: Some(dates(text)?), ..Moment::default() });
    };
    let start = text[..mark].trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let mut day = text[..start].trim_end_matches([' ', ',', '_']);
    day =
        day.strip_suffix('t').filter(|d| d.ends_with(|c: char| c.is_ascii_digit())).unwrap_or(day);
    let (clock, zone) = clock(&text[start..])?;
    let dates = if day.is_empty() { None } else { Some(dates(day)?) };
    Some(Moment { dates, clock: Some(clock), zone })
}

/// A clock time with no colon, such as `0130`.
pub(super) fn bare_clock(cell: &str) -> Option<Moment> {
    let number = i64::from(cell.parse::<u16>().ok().filter(|n| *n <= 2400 && n % 100 < 60)?);
    Some(Moment { clock: Some(number / 100 * 3600 + number % 100 * 60), ..Moment::default() })
}

/// A spreadsheet's day number, `yyyymmdd`, or Unix time in seconds or milliseconds.
fn serial(value: f64) -> Option<Moment> {
    let (seconds, offset_minutes) = match value {
        2e4..8e4 => (((value - 25_569.0) * 1440.0).round() * 60.0, None),
        1.9e7..2.2e7 if value.fract() == 0.0 => {
            let n = value as u32;
            let date = NaiveDate::from_ymd_opt((n / 10_000) as i32, n / 100 % 100, n % 100)?;
            return Some(Moment { dates: Some([Some(date); 2]), ..Moment::default() });
        }
        1e8..1e10 => (value, Some(0)),
        1e11..1e13 => (value / 1e3, Some(0)),
        _ => return None,
    };
    let time = DateTime::from_timestamp(seconds as i64, 0)?.naive_utc();
    let clock = Some(i64::from(time.num_seconds_from_midnight()));
    let zone = Zone { offset_minutes, is_doubtful: false };
    Some(Moment { dates: Some([Some(time.date()); 2]), clock, zone })
}

fn clock(text: &str) -> Option<(i64, Zone)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.".contains(c)).unwrap_or(text.len());
    let mut parts = text[..end].split(':');
    let mut hour: i64 = parts.next()?.parse::<u8>().ok()?.into();
    let minute: u8 = parts.next().unwrap_or("0").parse().ok()?;
    let second: f64 = parts.next().unwrap_or("0").parse().ok()?;
    let mut rest = text[end..].trim();
    for (word, shift) in [("am", 0), ("pm", 12)] {
        if let Some(after) = rest.strip_prefix(word).filter(|_| (1..=12).contains(&hour)) {
            (hour, rest) = (hour % 12 + shift, after.trim());
        }
    }
    if parts.next().is_some() || minute > 59 || second >= 60.0 {
        return None;
    }
    let seconds = hour * 3600 + i64::from(minute) * 60 + second.round() as i64;
    (seconds <= 86_400).then_some((seconds, zone::parse(rest)?))
}

fn dates(text: &str) -> Option<[Option<NaiveDate>; 2]> {
    let words: Vec<&str> = text
        .split(['-', '/', '.', ' ', ',', '年', '月', '日'])
        .filter(|word| !word.is_empty() && word.parse::<chrono::Weekday>().is_err())
        .collect();
    let [first, second, third] = words[..] else { return None };
    let named = |word: &str| word.parse::<Month>().ok().map(|month| month.number_from_month());
    let build = |year: &str, month: &str, day: &str| {
        let year = match (year.len(), year.parse::<i32>().ok()?) {
            (4, year) => year,
            (2, year) => year + if year < 70 { 2000 } else { 1900 },
            _ => return None,
        };
        let month = named(month).or(month.parse().ok())?;
        NaiveDate::from_ymd_opt(year, month, day.parse().ok()?).filter(|date| date.year() > 0)
    };
    let found = if first.len() == 4 && named(first).is_none() {
        [build(first, second, third); 2]
    } else if named(first).is_some() {
        [build(third, first, second); 2]
    } else if named(second).is_some() || text.contains('.') {
        [build(third, second, first); 2]
    } else if third.len() == 2 && text.contains('-') {
        // 24-01-02 may also start with the year.
        return None;
    } else {
        [build(third, second, first), build(third, first, second)]
    };
    found.iter().any(Option::is_some).then_some(found)
}
