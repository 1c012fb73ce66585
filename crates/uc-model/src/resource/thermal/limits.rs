//! How ramps, starts and stops limit a unit's output. The rows, the best response and the range all
//! take these limits from here.
//!
//! With `p` the output above the minimum (0 when off) and `r` the reserve:
//!
//! ```text
//! p(t) + r(t) ≤ room(t)                    always
//! p(t) + r(t) ≤ p(t−1) + ramp_up           if it is on in both periods
//! p(t−1)      ≤ p(t) + ramp_down           the same
//! p(t−1)      ≤ stop_ramp                  if it stops in t, unless that is an outage
//! p(t) + r(t) ≤ start_room                 if the unit starts in t
//! p(t) + r(t) ≤ stop_room                  if it stops in t+1, unless that is an outage
//! ```

use std::ops::Range;

use super::Unit;
use crate::tolerance::ROUNDING;

/// What a unit can do in one period of a run, in MW above its minimum.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// The most output.
    pub output: f64,
    /// The most output plus reserve.
    pub room: f64,
    /// The most by which output plus reserve can rise from the output of the period before.
    pub rise: f64,
    /// The most output plus all upward reserve, the products with a response time included.
    pub capacity: f64,
}

/// `first + k·step`, where the step may be infinite.
#[inline]
fn climb(first: f64, step: f64, k: usize) -> f64 {
    if k == 0 { first } else { first + k as f64 * step }
}

impl Unit {
    /// The most output plus reserve in period `t`, in MW above the minimum, whatever the states.
    pub fn room(&self, t: usize) -> f64 {
        self.room[t]
    }

    /// Whether a ramp can bind.
    pub fn has_ramps(&self) -> bool {
        self.ramp_up.is_finite() || self.ramp_down.is_finite()
    }

    /// The most room `k` periods after a start.
    #[inline]
    pub(crate) fn after_start(&self, k: usize) -> f64 {
        climb(self.start_room, self.ramp_up, k)
    }

    /// The most room in period `t`, on the way up from the initial output.
    #[inline]
    pub(super) fn after_initial(&self, t: usize) -> f64 {
        self.initial.map_or(f64::INFINITY, |mw| climb(mw, self.ramp_up, t + 1))
    }

    /// The most output with `k` more periods to run before a stop.
    #[inline]
    pub(crate) fn before_stop(&self, k: usize) -> f64 {
        climb(self.stop_room.min(self.stop_ramp), self.ramp_down, k)
    }

    /// Whether a stop in period `t` is bound by the ramp down and the shut-down limit.
    #[inline]
    pub(crate) fn stop_binds(&self, t: usize) -> bool {
        self.outage.get(t).is_some_and(|out| !out)
    }

    /// The most room in period `t`, if it is the first of a run, or the last.
    #[inline]
    pub(super) fn room_at(&self, t: usize, is_first: bool, is_last: bool) -> f64 {
        self.lowered(self.room[t], self.start_room, t, is_first, is_last)
    }

    /// A limit in period `t`, lowered to `at_start` by a start and to the shut-down limit by a stop.
    #[inline]
    pub(super) fn lowered(
        &self,
        mw: f64,
        at_start: f64,
        t: usize,
        is_first: bool,
        is_last: bool,
    ) -> f64 {
        let starts = is_first && (t > 0 || !self.was_on);
        let room = if starts { mw.min(at_start) } else { mw };
        if is_last && self.stop_binds(t + 1) { room.min(self.stop_room) } else { room }
    }

    /// The most that its ramp and its room let it hold in period `t` of a schedule.
    pub(super) fn headroom(&self, on: &[bool], power_mw: &[f64], t: usize) -> f64 {
        if !on[t] {
            return 0.0;
        }
        let is_first = t == 0 || !on[t - 1];
        let mut room = self.room_at(t, is_first, on.get(t + 1) != Some(&true));
        if !is_first {
            room = room.min(power_mw[t - 1] - self.p_min + self.ramp_up);
        }
        (room + self.p_min - power_mw[t]).max(0.0)
    }

    /// What the start and the stop of a run leave the unit in its period `t`.
    #[inline]
    pub fn limits(&self, run: Range<usize>, t: usize) -> Limits {
        let carries_on = run.start == 0 && self.was_on;
        let climbed =
            if carries_on { self.after_initial(t) } else { self.after_start(t - run.start) };
        let mut room = self.room[t].min(climbed);
        let mut output = room;
        if self.stop_binds(run.end) {
            output = output.min(self.before_stop(run.end - 1 - t));
            room = if t + 1 == run.end { room.min(self.stop_room) } else { room };
        }
        let rise = if t == run.start && !carries_on { room } else { room.min(self.ramp_up) };
        let capacity = match self.beyond_ramp {
            0.0 => room,
            mw => self.top_at(t, t == run.start, t + 1 == run.end).min(room + mw),
        };
        Limits { output, room, rise, capacity }
    }

    /// For how many periods a start or a stop can hold its output down.
    pub fn ramping_periods(&self) -> usize {
        let periods = |limit: f64, ramp: f64| match self.span() - limit {
            left if left > ROUNDING => {
                (left / ramp).ceil().clamp(1.0, self.room.len() as f64) as usize
            }
            _ => 0,
        };
        periods(self.after_start(0), self.ramp_up).max(periods(self.before_stop(0), self.ramp_down))
    }
}
