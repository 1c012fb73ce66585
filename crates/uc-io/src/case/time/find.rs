//! Finds the periods that a date or a time names.

use std::ops::Range;

use uc_model::{Case, Timestamp};

use super::spacing::{DAY, distance};
use super::stamps::timestamp;
use crate::case::DateOrder;
use crate::case::calendar::{self, Moment};

/// The positions of the periods that a text may name, in any spelling that a table may use.
///
/// A date names all the periods of its day, and a time the one that begins then. There is no
/// range if the case has no such time, and more than one if the text is ambiguous: a clock time in
/// a case of several days, or a date such as `01/02/2026` with no `order`.
///
/// ```
/// use uc_model::{Case, Timestamp};
///
/// let at = |hour: u32| Timestamp { date: None, second_of_day: hour * 3600, utc_offset_minutes: None };
/// let mut case = Case::new(Vec::new(), vec![50.0, 60.0]);
/// case.times = Some(vec![at(12), at(13)]);
/// assert_eq!(uc_io::case::periods_at(&case, "1:00 PM", None), [1..2]);
/// ```
pub fn periods_at(case: &Case, text: &str, order: Option<DateOrder>) -> Vec<Range<usize>> {
    let Some((times, moment)) = case.times.as_ref().zip(calendar::moment(text.trim())) else {
        return Vec::new();
    };
    // 24:00 ends a day. As the last period, the one that begins then would be one too many.
    if moment.clock == Some(DAY) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for wanted in readings(&moment, order) {
        let matching = |test: &dyn Fn(&Timestamp) -> bool| -> Vec<usize> {
            (0..times.len()).filter(|&t| test(&times[t])).collect()
        };
        let on_the_day = |time: &Timestamp| wanted.date.is_none() || wanted.date == time.date;
        if moment.clock.is_none() {
            let day = matching(&on_the_day);
            found.extend(day.first().zip(day.last()).map(|(&first, &last)| first..last + 1));
            continue;
        }
        let offset = wanted.utc_offset_minutes;
        let mut periods = matching(&|time| {
            let is_local =
                offset.is_none() || (moment.zone.is_doubtful && time.utc_offset_minutes.is_none());
            on_the_day(time)
                && time.second_of_day == wanted.second_of_day
                && (is_local || offset == time.utc_offset_minutes)
        });
        if periods.is_empty() && offset.is_some() && wanted.date.is_some() {
            let is_absolute = |time: &Timestamp| time.date.and(time.utc_offset_minutes).is_some();
            periods = matching(&|time| is_absolute(time) && distance(time, &wanted) == 0);
        }
        found.extend(periods.into_iter().map(|t| t..t + 1));
    }
    found
}

/// The times that a cell may stand for: two if day and month could be in either order.
pub(crate) fn timestamps(cell: &str) -> Vec<Timestamp> {
    calendar::moment(cell).map_or(Vec::new(), |moment| readings(&moment, None))
}

/// `order` decides only where both orders give a date.
fn readings(moment: &Moment, order: Option<DateOrder>) -> Vec<Timestamp> {
    let under = |order| timestamp(moment, order);
    if let Some(time) = order.and_then(under) {
        return vec![time];
    }
    let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
    let mut times: Vec<Timestamp> = orders.into_iter().filter_map(under).collect();
    times.dedup();
    times
}
