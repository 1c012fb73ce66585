//! Which columns of a table say when its rows are.

use super::spacing::DAY;
use crate::case::calendar::{self, is_time};
use crate::case::table::Sheet;
use crate::case::text::squash;

/// The columns that an axis is read from.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct AxisColumns {
    pub(super) period: Option<usize>,
    pub(super) hour: Option<usize>,
    pub(super) time: Option<usize>,
    pub(super) date: Option<usize>,
    pub(super) day: Option<usize>,
    /// Year, month and day.
    pub(super) parts: Option<[usize; 3]>,
    /// Minutes past a numbered hour, or since the start.
    pub(super) minute: Option<usize>,
}

/// What is in a column that may say when rows are. The most telling comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Holds {
    /// Clock times, with or without dates.
    Times,
    Dates,
    /// The same date in every row.
    OneDate,
    Numbers,
}

impl AxisColumns {
    /// Those that have one of our headings.
    pub(super) fn named(sheet: &Sheet) -> Self {
        let [period, hour, time, date, year, month, day] =
            ["period", "hour", "time", "date", "year", "month", "day"]
                .map(|name| sheet.column(name).map(|column| column.index));
        let parts = year.zip(month).zip(day).map(|((year, month), day)| [year, month, day]);
        Self { period, hour, time, date, day, parts, minute: None }
    }

    pub(super) fn is_empty(&self) -> bool {
        [self.period, self.hour, self.time, self.date, self.day, self.minute] == [None; 6]
    }

    /// Each way to read one more column beside these.
    pub(super) fn with(self, sheet: &Sheet, at: usize, holds: Holds) -> Vec<Self> {
        let (new, heading) = (Some(at), squash(&sheet.table.headers[at]));
        let as_time = self.time.is_none().then_some(Self { time: new, ..self });
        let as_date = self.date.is_none().then_some(Self { date: new, ..self });
        let as_hour = self.hour.is_none().then_some(Self { hour: new, ..self });
        let as_period = self.period.is_none().then_some(Self { period: new, ..self });
        let ways = if holds == Holds::Times {
            [as_time, as_date, as_hour]
        } else if holds != Holds::Numbers {
            [as_date, as_time, None]
        } else if heading.starts_with("minute") {
            [self.minute.is_none().then_some(Self { minute: new, ..self }), None, None]
        } else if heading.starts_with("hour") || heading == "hb" {
            [as_hour, None, None]
        } else if heading.contains("time") || heading.contains("date") {
            [as_time, None, None]
        } else {
            [as_period, None, None]
        };
        ways.into_iter().flatten().collect()
    }
}

/// Whether a heading names the day that the periods belong to, as `SETTLEMENT_DATE` does.
pub(super) fn names_delivery_day(heading: &str) -> bool {
    let heading = squash(heading);
    let stem = heading.strip_suffix("date").or(heading.strip_suffix("day"));
    let stems = ["settlement", "delivery", "trading", "trade", "operating", "opr", "market"];
    stem.is_some_and(|stem| stems.contains(&stem))
}

/// Whether a heading means that its numbers count time, as `Hour beginning` does and `Hourly wind`
/// does not.
fn names_counter(heading: &str) -> bool {
    let stems = ["hour", "hb", "minute", "period", "interval", "slot", "timeslot", "time", "date"];
    let endings =
        "s begin beginning start starting end ending no num number index id ofday ofyear utc";
    let heading = squash(heading);
    let mut rests = stems.iter().filter_map(|stem| heading.strip_prefix(stem));
    rests.any(|rest| rest.is_empty() || endings.split(' ').any(|ending| ending == rest))
}

/// Whether a heading says that its times are those at which periods end.
pub(super) fn names_end(heading: &str) -> bool {
    // Weekends and calendars end nothing.
    let heading =
        squash(heading).replace("weekend", "").replace("calendar", "").replace("kalender", "");
    let has = |word| heading.contains(word);
    let is_end = has("end") || ["he", "to", "until", "timeto", "bis"].contains(&heading.as_str());
    is_end && !has("start") && !has("begin")
}

/// The columns under other headings that may say when the rows are. Beginnings come before ends.
pub(super) fn candidates(sheet: &Sheet, rows: &[usize]) -> Vec<(usize, Holds)> {
    let table = &sheet.table;
    let candidate = |at: usize| {
        let first = table.cell(rows[0], at);
        let varies = || rows.len() == 1 || rows.iter().any(|&row| table.cell(row, at) != first);
        let holds = match calendar::moment(first).filter(|_| is_time(first)) {
            Some(moment) if moment.clock.is_none() && !varies() => Holds::OneDate,
            Some(moment) if moment.clock.is_none() => Holds::Dates,
            // The same time in every row is a remark, such as when a forecast was made.
            Some(_) => varies().then_some(Holds::Times)?,
            None => {
                let counts = calendar::count(first).is_some() && names_counter(&table.headers[at]);
                (counts && varies()).then_some(Holds::Numbers)?
            }
        };
        Some((at, holds))
    };
    let unbound = (0..table.headers.len()).filter(|&at| !sheet.is_bound(at));
    let mut found: Vec<_> = unbound.filter_map(candidate).take(8).collect();
    found.sort_by_key(|&(at, holds)| (holds, names_end(&table.headers[at])));
    found
}

/// Whether a column's numbers are clock times with no colon: 0100, 0200, or 30, 100, 130.
pub(super) fn holds_bare_clocks(sheet: &Sheet, rows: &[usize], at: usize) -> bool {
    let clock = |&row: &usize| calendar::bare_clock(sheet.table.cell(row, at))?.clock;
    let Some(clocks) = rows.iter().map(clock).collect::<Option<Vec<i64>>>() else { return false };
    // Counted periods or minutes do not fall on the usual parts of an hour.
    let is_usual = |step: i64| step % 3600 == 0 || (step >= 300 && 3600 % step == 0);
    let steps = || clocks.windows(2).map(|pair| (pair[1] - pair[0]).rem_euclid(DAY));
    clocks.iter().any(|&seconds| seconds >= 3600)
        && steps().all(is_usual)
        && steps().any(|it| it > 0)
}
