//! A unit's output and reserve in one scenario, in the tight formulation.
//!
//! With `p` the output above the minimum, `r` the plain reserve and the upward holdings with no
//! response time, `w` the other upward holdings, `d` the downward ones, and each `·z` on the right
//! a [`Ceiling`]:
//!
//! ```text
//! max_output:  p(t) + r(t)          ≤ room(t)·z(t)
//! headroom:    p(t) + r(t) + w(t)   ≤ top(t)·z(t)
//! floor:       floor(t)·z(t) + d(t) ≤ p(t)
//! ramp_up:     p(t) + r(t) − p(t−1) ≤ ramp_up·z(t)
//! ramp_down:   p(t−1) − p(t)        ≤ ramp_down·z(t−1)
//! ```
//!
//! Where a start or a stop may jump further than the ramp, its row allows the difference.

use super::ceiling::{Ceiling, just};
use super::commitment::Commitment;
use super::pinned_output;
use super::reserve::{Held, Holder};
use super::segments::Segments;
use crate::form::builder::{Builder, Sum, Var};
use crate::form::{ColumnKind, Label, RowKind};
use crate::resource::{Entry, Holdings, Scope};

/// One unit's rows in one scenario, as they are written period by period.
struct Writer<'a> {
    c: &'a Commitment<'a>,
    s: usize,
    ceiling: Ceiling,
    /// The output above the minimum in the period before, and in this one.
    previous: Sum,
    above: Sum,
    /// That output plus the reserve that counts against the ramp.
    what: Sum,
}

/// Adds one unit's output, reserve and ramps in scenario `s`.
pub(super) fn add(
    b: &mut Builder,
    scope: &Scope,
    (c, holdings): (&Commitment, &Holdings),
    s: usize,
    entry: &mut Entry,
) {
    let ([previous, above, what], ceiling) = (Default::default(), Ceiling::default());
    let (mut writer, mut segments) =
        (Writer { c, s, ceiling, previous, above, what }, Segments::new(c, s));
    for t in 0..c.on.len() {
        std::mem::swap(&mut writer.previous, &mut writer.above);
        writer.above.clear();
        let held =
            (!holdings.is_empty()).then(|| Holder { c, holdings, s, t }.add(b, scope, entry));
        if c.on[t].is(0.0) && c.before(t).is(0.0) {
            continue;
        }
        let (held, pinned) = (held.unwrap_or_default(), pinned_output(scope, c, s, t));
        segments.add(b, scope, (t, pinned.map(|it| it.above)), &mut writer.above, entry);
        entry.power(s, t).add(c.unit.p_min, c.on[t]).add_sum(1.0, &writer.above);
        let counts = scope.counts_reserve[s][t] && c.unit.is_committable && !c.on[t].is(0.0);
        let reserve = if counts { pinned.and_then(|it| it.reserve) } else { Some(0.0) };
        writer.add_room(b, t, reserve, &held, entry);
        writer.add_floor(b, t, &held);
        writer.add_ramps(b, t);
    }
}

impl Writer<'_> {
    fn row(&self, kind: RowKind, t: usize) -> Label<RowKind> {
        Label::new(kind, self.c.item, t).under(self.s)
    }

    /// Limits output plus upward reserve. The plain reserve is `known` if it needs no variable.
    fn add_room(
        &mut self,
        b: &mut Builder,
        t: usize,
        known: Option<f64>,
        held: &Held,
        entry: &mut Entry,
    ) {
        let (c, s, unit) = (self.c, self.s, self.c.unit);
        self.what.clear().add_sum(1.0, &self.above);
        held.by_ramp.iter().for_each(|sum| _ = self.what.add_sum(1.0, sum));
        self.ceiling.set(c, t, unit.room[t], |k| unit.after_start(k), just(unit.stop_room));
        // Under a single ceiling, all unused room is reserve, and it needs no variable.
        let is_the_rest =
            known.is_none() && unit.ramp_up.is_infinite() && self.ceiling.rows(c) == 1;
        let reserve = match known {
            Some(mw) => Var::known(mw),
            None if is_the_rest => {
                self.ceiling.add_to(entry.reserve(s, t), 1.0, c, 0);
                let used = [Some(&self.what), held.timed.as_ref()];
                used.into_iter()
                    .flatten()
                    .for_each(|sum| _ = entry.reserve(s, t).add_sum(-1.0, sum));
                Var::known(0.0)
            }
            None => {
                b.continuous(Label::new(ColumnKind::Reserve, c.item, t).under(s), 0.0, unit.room[t])
            }
        };
        if !reserve.is(0.0) {
            entry.reserve(s, t).add(1.0, reserve);
            self.what.add(1.0, reserve);
        }
        // The segments keep the output itself within the room, and without a ramp the room is the top.
        let is_implied = held.timed.is_some() && unit.ramp_up.is_infinite();
        if (!reserve.is(0.0) || held.by_ramp.is_some()) && !is_implied {
            self.ceiling.impose(b, c, &self.what, self.row(RowKind::MaxOutput, t));
        }
        if let Some(timed) = &held.timed {
            self.ceiling.set(c, t, unit.top(t), just(unit.start_top), just(unit.stop_room));
            let mut all = self.what.clone();
            self.ceiling.impose(b, c, all.add_sum(1.0, timed), self.row(RowKind::Headroom, t));
        }
        entry.capacity(s, t).add(unit.p_min, c.on[t]);
        self.ceiling.add_to(entry.capacity(s, t), 1.0, c, 0);
    }

    fn add_floor(&self, b: &mut Builder, t: usize, held: &Held) {
        let floor = self.c.unit.floor(t);
        if floor > 0.0 || held.down.is_some() {
            b.row.add(floor, self.c.on[t]).add_sum(-1.0, &self.above);
            held.down.iter().for_each(|sum| _ = b.row.add_sum(1.0, sum));
            b.at_most(self.row(RowKind::Floor, t), 0.0);
        }
    }

    fn add_ramps(&mut self, b: &mut Builder, t: usize) {
        let (c, unit) = (self.c, self.c.unit);
        let (goes_on, [up, down]) = (
            t > 0 && !c.before(t).is(0.0),
            [RowKind::RampUp, RowKind::RampDown].map(|kind| self.row(kind, t)),
        );
        if c.on[t].is(0.0) {
            return;
        }
        if goes_on && unit.ramp_up < unit.room[t] {
            self.ceiling.set(c, t, unit.ramp_up, just(unit.start_room), just(unit.stop_room));
            self.what.add_sum(-1.0, &self.previous);
            self.what.add((unit.ramp_up - unit.start_room).min(0.0), c.start[t]);
            self.ceiling.impose(b, c, &self.what, up);
        }
        if unit.ramp_down.is_infinite() || !unit.stop_binds(t) {
            return;
        }
        if goes_on {
            self.ceiling.set(c, t - 1, unit.ramp_down, just(unit.start_room), just(unit.stop_room));
            self.what.clear().add_sum(1.0, &self.previous).add_sum(-1.0, &self.above);
            c.add_stop(&mut self.what, (unit.ramp_down - unit.before_stop(0)).min(0.0), t);
            self.ceiling.impose(b, c, &self.what, down);
        } else if let Some(mw) = unit.initial.filter(|&mw| t == 0 && mw > unit.ramp_down) {
            b.row.add(mw - unit.ramp_down, c.on[0]).add_sum(-1.0, &self.above);
            b.at_most(down, 0.0);
        }
    }
}
