//! A unit's output and reserve in one scenario, in the tight formulation.
//!
//! With `p = Σ_k p_k` the output above the minimum, and each right side a [`Ceiling`]:
//!
//! ```text
//! segment_limit:  p_k(t)               ≤ width_k·z(t)
//! max_output:     p(t) + r(t)          ≤ room(t)·z(t)
//! ramp_up:        p(t) + r(t) − p(t−1) ≤ ramp_up·z(t)
//! ramp_down:      p(t−1) − p(t)        ≤ ramp_down·z(t−1)
//! ```

use super::ceiling::Ceiling;
use super::commitment::Commitment;
use super::pinned_output;
use crate::form::builder::{Builder, Sum, Var};
use crate::form::{ColumnKind, Label, RowKind};
use crate::resource::thermal::limits::climb;
use crate::resource::{Entry, Scope};

/// Adds one unit's output, reserve and ramps in scenario `s`.
pub(super) fn add(b: &mut Builder, scope: &Scope, c: &Commitment, s: usize, entry: &mut Entry) {
    let (unit, item, probability) = (c.unit, c.item, c.unit.probabilities[s]);
    let after_start = |k: usize| unit.after_start(k);
    let before_stop = |k: usize| unit.before_stop(k);
    // A limit for the period next to the event, and for no other.
    let just = |limit: f64| move |k: usize| climb(limit, f64::INFINITY, k);
    let mut ceiling = Ceiling::default();
    let [mut previous, mut above, mut what] = [(); 3].map(|()| Sum::default());
    for t in 0..c.on.len() {
        std::mem::swap(&mut previous, &mut above);
        above.clear();
        if c.on[t].is(0.0) && c.before(t).is(0.0) {
            continue;
        }
        let row = |kind: RowKind| Label::new(kind, item, t).under(s);
        let column = |kind: ColumnKind| Label::new(kind, item, t).under(s);
        let pinned = pinned_output(scope, c, s, t);
        b.cost(probability * unit.base_cost, c.on[t]);

        let mut offset = 0.0;
        for (k, segment) in unit.segments.iter().enumerate() {
            let part = |mw: f64| (mw - offset).clamp(0.0, segment.width);
            let most = if c.on[t].is(0.0) { 0.0 } else { part(unit.room[t]) };
            let mw = match pinned {
                Some(pinned) => Var::known(part(pinned.above)),
                None => b.continuous(column(ColumnKind::Segment).part(k), 0.0, most),
            };
            b.cost(probability * segment.slope, mw);
            if unit.quadratic > 0.0 {
                let pivot = scope.pivots.map_or(0.0, |pivots| pivots[item][s * c.on.len() + t]);
                add_square(b, probability * unit.quadratic, mw, c.on[t], pivot);
            }
            above.add(1.0, mw);
            if !mw.is(0.0) {
                ceiling.set(c, t, most, |k| part(after_start(k)), |k| part(before_stop(k)));
                let label = row(RowKind::SegmentLimit).part(k);
                ceiling.impose(b, c, what.clear().add(1.0, mw), label);
            }
            offset += segment.width;
        }
        entry.power(s, t).add(unit.p_min, c.on[t]).add_sum(1.0, &above);

        ceiling.set(c, t, unit.room[t], after_start, just(unit.stop_room));
        entry.capacity(s, t).add(unit.p_min, c.on[t]);
        ceiling.add_to(entry.capacity(s, t), 1.0, c, 0);
        what.clear().add_sum(1.0, &above);
        if scope.counts_reserve[s][t] && !c.on[t].is(0.0) {
            if pinned.is_none() && unit.ramp_up.is_infinite() && ceiling.rows(c) == 1 {
                // Under a single ceiling, all unused room is reserve, and it needs no variable.
                ceiling.add_to(entry.reserve(s, t), 1.0, c, 0);
                entry.reserve(s, t).add_sum(-1.0, &above);
            } else {
                let reserve = match pinned {
                    Some(pinned) => Var::known(pinned.reserve),
                    None => b.continuous(column(ColumnKind::Reserve), 0.0, unit.room[t]),
                };
                entry.reserve(s, t).add(1.0, reserve);
                ceiling.impose(b, c, what.add(1.0, reserve), row(RowKind::MaxOutput));
            }
        }

        if t > 0 && unit.ramp_up < unit.room[t] && !c.before(t).is(0.0) && !c.on[t].is(0.0) {
            ceiling.set(c, t, unit.ramp_up, just(unit.start_room), just(unit.stop_room));
            ceiling.impose(b, c, what.add_sum(-1.0, &previous), row(RowKind::RampUp));
        }
        if unit.ramp_down.is_finite() && unit.stop_binds(t) && !c.on[t].is(0.0) {
            if t > 0 && !c.before(t).is(0.0) {
                ceiling.set(c, t - 1, unit.ramp_down, just(unit.start_room), just(unit.stop_room));
                what.clear().add_sum(1.0, &previous).add_sum(-1.0, &above);
                ceiling.impose(b, c, &what, row(RowKind::RampDown));
            } else if let Some(mw) = unit.initial.filter(|&mw| t == 0 && mw > unit.ramp_down) {
                b.row.add(mw - unit.ramp_down, c.on[0]).add_sum(-1.0, &above);
                b.at_most(row(RowKind::RampDown), 0.0);
            }
        }
    }
}

/// Adds `factor · mw²` as `factor · ((mw − pivot·on)² + 2·pivot·mw − pivot²·on)`.
///
/// The two agree when `on` is 0 or 1. In between, the second touches the perspective `mw²/on`
/// where `mw/on` is the pivot, so a good pivot gives the relaxation the perspective's strength.
fn add_square(b: &mut Builder, factor: f64, mw: Var, on: Var, pivot: f64) {
    b.product_cost(factor, mw, mw);
    if on.value().is_none() && pivot > 0.0 {
        b.product_cost(-2.0 * factor * pivot, mw, on);
        b.product_cost(factor * pivot * pivot, on, on);
        b.cost(2.0 * factor * pivot, mw);
        b.cost(-factor * pivot * pivot, on);
    }
}
