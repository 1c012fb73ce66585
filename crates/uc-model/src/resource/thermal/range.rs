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
            match series.last() {
                Some(before) if states[t - 1] != Some(false) => {
                    let by_start = if states[t - 1].is_none() { self.after_start(0) } else { 0.0 };
                    room.lower_to(by_start.max(before.room.mw + self.ramp_up), before.room.cause);
                }
                None if self.was_on => {}
                _ => room.lower_to(self.after_start(0), Cause::Start(t)),
            }
            least =
                if state == Some(true) { (least - self.ramp_down).max(self.floor(t)) } else { 0.0 };
            series.push(Reach { least, output: room, room });
        }
        for t in (1..states.len()).rev().filter(|&t| self.stop_binds(t)) {
            let (after, now) = (series[t].output, &mut series[t - 1]);
            if states[t] == Some(false) {
                now.room.lower_to(self.stop_room, Cause::Stop(t));
                now.output.lower_to(self.before_stop(0), Cause::Stop(t));
            } else {
                let by_stop = if states[t].is_none() { self.before_stop(0) } else { 0.0 };
                now.output.lower_to(by_stop.max(after.mw + self.ramp_down), after.cause);
            }
        }
        series
    }

    pub(super) fn period_ranges(&self, states: &[Option<bool>]) -> Vec<PeriodRange> {
        let (fuel, beyond_ramp) = (self.fuel_range(), self.beyond_ramp > 0.0);
        let range = |(t, reach): (usize, Reach)| {
            let starts =
                if t == 0 { Some(!self.was_on) } else { states[t - 1].map(|was_on| !was_on) };
            let top = match beyond_ramp {
                true => {
                    self.top_at(t, starts == Some(true), states.get(t + 1) == Some(&Some(false)))
                }
                false => reach.room.mw,
            };
            let room_from = |most: f64, least: f64| (most - least).max(0.0);
            PeriodRange {
                state: states[t],
                starts,
                power: Interval::new(self.p_min + reach.least, self.p_min + reach.output.mw),
                reserve: if self.is_committable {
                    room_from(reach.room.mw, reach.least)
                } else {
                    0.0
                },
                capacity: self.p_min + top,
                product_room: [
                    room_from(top, reach.least),
                    room_from(reach.output.mw, self.floor(t)),
                ],
                offline_room: self.offline_room(t),
                fuel,
            }
        };
        self.reach(states).into_iter().enumerate().map(range).collect()
    }
}
