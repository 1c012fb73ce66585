//! Which columns of a table say when its rows are.

use super::parse;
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
        [self.period, self.hour, self.time, self.date, self.day] == [None; 5]
    }

    /// Each way to read one more column beside these.
    pub(super) fn with(self, sheet: &Sheet, at: usize, holds_times: bool) -> Vec<Self> {
        let (new, heading) = (Some(at), squash(&sheet.table.headers[at]));
        let as_time = self.time.is_none().then_some(Self { time: new, ..self });
        let as_date = self.date.is_none().then_some(Self { date: new, ..self });
        let as_hour = self.hour.is_none().then_some(Self { hour: new, ..self });
        let as_period = self.period.is_none().then_some(Self { period: new, ..self });
        let ways = if holds_times {
            [as_time, as_date, as_hour]
        } else if heading.starts_with("minute") {
            [Some(Self { minute: new, ..self }), None, None]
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

/// Whether a cell is a date or a clock time, and no plain number.
pub(in crate::case) fn is_time(cell: &str) -> bool {
    parse::count(cell).is_none() && parse::moment(cell).is_some()
}

/// Whether a heading speaks of time.
pub(super) fn names_time(heading: &str) -> bool {
    let heading = squash(heading);
    let words = ["time", "date", "hour", "minute", "period", "interval", "slot", "start", "begin"];
    words.iter().any(|word| heading.contains(word)) || heading == "hb" || names_end(&heading)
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
    let is_end = has("end") || ["he", "to", "until", "timeto"].contains(&heading.as_str());
    is_end && !has("start") && !has("begin")
}

/// The columns under other headings that may say when the rows are, each with whether it holds
/// dates or clock times. Beginnings come before ends.
pub(super) fn candidates(sheet: &Sheet, rows: &[usize]) -> Vec<(usize, bool)> {
    let table = &sheet.table;
    let candidate = |at: usize| {
        let first = table.cell(rows[0], at);
        let is_counter = parse::count(first).is_some() && names_counter(&table.headers[at]);
        // The same time in every row is a remark, such as when a forecast was made.
        let is_remark = rows.len() > 1 && rows.iter().all(|&row| table.cell(row, at) == first);
        ((is_time(first) || is_counter) && !is_remark).then(|| (at, is_time(first)))
    };
    let unbound = (0..table.headers.len()).filter(|&at| !sheet.is_bound(at));
    let mut found: Vec<_> = unbound.filter_map(candidate).take(8).collect();
    found.sort_by_key(|&(at, holds_times)| (!holds_times, names_end(&table.headers[at])));
    found
}
