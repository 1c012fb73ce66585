//! The least and the most that a unit can give in each period, whatever the others do.
//!
//! One pass forwards carries each limit on by the ramp up, and one pass backwards by the ramp down.
//! Each limit keeps its cause, for explanations.

use super::Unit;
use crate::resource::{Interval, PeriodRange};
use crate::tolerance::ROUNDING;

/// What holds a unit down. Ramps carry a cause to the periods around it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    Size,
    InitialOutput,
    Derating(usize),
    Start(usize),
    Stop(usize),
}

/// A limit in MW above the unit's minimum.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cap {
    pub(crate) mw: f64,
    pub(crate) cause: Cause,
}

impl Cap {
    fn lower_to(&mut self, mw: f64, cause: Cause) {
        if mw < self.mw - ROUNDING {
            *self = Self { mw, cause };
        }
    }
}

/// What a unit can do in one period if it is on, in MW above its minimum.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Reach {
    pub(crate) least: f64,
    pub(crate) output: Cap,
    /// The limit on output plus reserve.
    pub(crate) room: Cap,
}

impl Unit {
    /// Its reach in each period, with these states decided.
    pub(crate) fn reach(&self, states: &[Option<bool>]) -> Vec<Reach> {
        let mut series = Vec::<Reach>::with_capacity(states.len());
        let (span, mut least) = (self.span(), self.initial.unwrap_or(0.0));
        for (t, &state) in states.iter().enumerate() {
            let mut room = Cap { mw: span, cause: Cause::Size };
            if t == 0 {
                room.lower_to(self.after_initial(0), Cause::InitialOutput);
            }
            room.lower_to(self.room[t], Cause::Derating(t));
            // To have been on is never worse than to start, since a start is bound by the ramp too.
            match series.last() {
                Some(before) if states[t - 1] != Some(false) => {
                    room.lower_to(before.room.mw + self.ramp_up, before.room.cause);
                }
                None if self.was_on => {}
                _ => room.lower_to(self.after_start(0), Cause::Start(t)),
            }
            least = if state == Some(true) { (least - self.ramp_down).max(0.0) } else { 0.0 };
            series.push(Reach { least, output: room, room });
        }
        for t in (1..states.len()).rev().filter(|&t| self.stop_binds(t)) {
            let (after, now) = (series[t].output, &mut series[t - 1]);
            if states[t] == Some(false) {
                now.room.lower_to(self.stop_room, Cause::Stop(t));
                now.output.lower_to(self.before_stop(0), Cause::Stop(t));
            } else {
                now.output.lower_to(after.mw + self.ramp_down, after.cause);
            }
        }
        series
    }

    pub(super) fn period_ranges(&self, states: &[Option<bool>]) -> Vec<PeriodRange> {
        let range = |(t, reach): (usize, Reach)| PeriodRange {
            state: states[t],
            starts: if t == 0 { Some(!self.was_on) } else { states[t - 1].map(|was_on| !was_on) },
            power: Interval::new(self.p_min + reach.least, self.p_min + reach.output.mw),
            reserve: (reach.room.mw - reach.least).max(0.0),
            capacity: self.p_min + reach.room.mw,
            product_room: [0.0; 2],
            offline_room: 0.0,
            fuel: Interval::default(),
        };
        self.reach(states).into_iter().enumerate().map(range).collect()
    }
}
