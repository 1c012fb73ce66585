//! Times that label the end of each period, as many markets publish them.

use super::spacing::DAY;
use crate::case::calendar::Moment;

/// Whether times start one step after midnight and reach 24:00, with no 00:00. Only ends do.
pub(super) fn run_to_midnight(moments: &[Moment]) -> bool {
    let has = |clock| moments.iter().any(|moment| moment.clock == Some(clock));
    let [first, second, ..] = moments else { return false };
    first.clock.map(|clock| 2 * clock) == second.clock && has(DAY) && !has(0)
}

/// Whether times start one step after midnight and stop at 00:00, as the ends in whole days do.
pub(super) fn may_close_days(moments: &[Moment]) -> bool {
    let [first, second, .., last] = moments else { return false };
    first.clock > Some(0)
        && first.clock.map(|clock| 2 * clock) == second.clock
        && last.clock == Some(0)
}

/// Reads as 24:00 a 00:00 that closes a day under that day's own date.
pub(super) fn close_days(moments: &mut [Moment]) {
    for at in 1..moments.len() {
        let (before, moment) = (moments[at - 1], &mut moments[at]);
        let is_same_day = moment.dates.is_some() && moment.dates == before.dates;
        if is_same_day && moment.clock == Some(0) && before.clock > Some(0) {
            moment.clock = Some(DAY);
        }
    }
}

/// Turns the ends of periods of this many seconds into their beginnings.
pub(super) fn move_back(moments: &mut [Moment], step: i64) {
    for moment in moments {
        moment.clock = moment.clock.map(|clock| clock - step);
    }
}
