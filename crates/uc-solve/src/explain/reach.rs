//! The least and the most that each unit can give in each period, whatever the others do.

use uc_model::check::TOLERANCE_MW;
use uc_model::form::internal::{Model, Unit};

/// A shortfall below this may be rounding in the data, and is not taken as proof.
pub(super) const PLAIN_MW: f64 = 2.0 * TOLERANCE_MW;

/// What holds a unit down. Ramps carry a cause to the periods around it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    Size,
    InitialOutput,
    Derating(usize),
    Start(usize),
    Stop(usize),
}

/// A limit in MW above the unit's minimum.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cap {
    pub(super) mw: f64,
    pub(super) cause: Cause,
}

impl Cap {
    fn lower_to(&mut self, mw: f64, cause: Cause) {
        if mw < self.mw - 1e-9 {
            *self = Self { mw, cause };
        }
    }
}

/// What a unit can do in one period if it is on, in MW above its minimum.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reach {
    pub(super) least: f64,
    pub(super) output: Cap,
    /// The limit on output plus reserve.
    pub(super) room: Cap,
}

/// The units of a case, with some or all of their states decided.
pub(super) struct Fleet<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) states: Vec<Vec<Option<bool>>>,
    pub(super) reach: Vec<Vec<Reach>>,
}

impl<'a> Fleet<'a> {
    pub(super) fn new(model: &'a Model, states: Vec<Vec<Option<bool>>>) -> Self {
        let reach = (0..states.len()).map(|item| reach(model, item, &states[item])).collect();
        Self { model, states, reach }
    }

    /// The units that may be on in this period, with whether they must be.
    pub(super) fn able(&self, t: usize) -> impl Iterator<Item = (&Unit, Reach, bool)> {
        let able = (0..self.states.len()).filter(move |&item| self.states[item][t] != Some(false));
        able.map(move |item| {
            (&self.model.units[item], self.reach[item][t], self.states[item][t].is_some())
        })
    }
}

fn reach(model: &Model, item: usize, states: &[Option<bool>]) -> Vec<Reach> {
    let (unit, generator) = (&model.units[item], &model.case.generators[item]);
    let (mut series, mut least) = (Vec::<Reach>::new(), unit.initial.unwrap_or(0.0));
    for (t, &state) in states.iter().enumerate() {
        let mut room = Cap { mw: unit.span(), cause: Cause::Size };
        if let Some(available) = &generator.availability_mw {
            room.lower_to((available[t] - unit.p_min).max(0.0), Cause::Derating(t));
        }
        room.lower_to(unit.room[t], Cause::InitialOutput);
        // To have been on is never worse than to start, since a start is bound by the ramp too.
        match series.last() {
            Some(before) if states[t - 1] != Some(false) => {
                room.lower_to(before.room.mw + unit.ramp_up, before.room.cause);
            }
            None if unit.was_on => {}
            _ => room.lower_to(unit.start_room, Cause::Start(t)),
        }
        least = if state == Some(true) { (least - unit.ramp_down).max(0.0) } else { 0.0 };
        series.push(Reach { least, output: room, room });
    }
    for t in (1..states.len()).rev().filter(|&t| unit.stop_binds(t)) {
        let (after, now) = (series[t].output, &mut series[t - 1]);
        if states[t] == Some(false) {
            now.room.lower_to(unit.stop_room, Cause::Stop(t));
            now.output.lower_to(unit.last_output(), Cause::Stop(t));
        } else {
            now.output.lower_to(after.mw + unit.ramp_down, after.cause);
        }
    }
    series
}
