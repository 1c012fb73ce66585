//! Rows (1.3) and (1.4) of the thesis, and what they cannot express.
//!
//! ```text
//! min_up:      z(t) − z(t−1) ≤ z(t+k)        for 0 < k < up
//! min_down:    z(t−1) − z(t) ≤ 1 − z(t+k)    for 0 < k < down
//! min_output, max_output:  minimum·z(t) ≤ g(t) ≤ maximum·z(t)
//! ```

use super::commitment::Commitment;
use super::pinned_output;
use crate::Generator;
use crate::form::builder::{Builder, Var};
use crate::form::{ColumnKind, Label, RowKind};
use crate::resource::thermal::Unit;
use crate::resource::{Entry, Scope};
use crate::tolerance::ROUNDING;

/// The first part of a unit that the thesis's rows have no way to say.
pub(crate) fn obstacle(generator: &Generator, unit: &Unit) -> Option<&'static str> {
    let Unit {
        start_room,
        stop_room,
        ramp_up,
        ramp_down,
        cost,
        floors,
        stop_cost,
        // These follow from the ramps and the availability, or are asked about below.
        room: _,
        first_top: _,
        start_top: _,
        stop_ramp: _,
        ramps_per_h: _,
        holdings: _,
        beyond_ramp: _,
        is_committable: _,
        outage: _,
        initial: _,
        restart: _,
        first_start: _,
        start_costs_rise: _,
        // The rows can say these.
        p_min: _,
        start_shifts: _,
        probabilities: _,
        up: _,
        down: _,
        was_on: _,
        owed: _,
        forced: _,
        conflict: _,
    } = unit;
    let parts = [
        (ramp_up.is_finite() || ramp_down.is_finite(), "ramp limit"),
        (*start_room < unit.span() - ROUNDING, "start-up limit"),
        (*stop_room < unit.span() - ROUNDING, "shut-down limit"),
        (unit.tiers().any(|tier| !tier.costs_as(unit.restart.cold())), "cold start-up cost"),
        (unit.start_cost_range().least < 0.0, "negative start-up cost"),
        (*stop_cost != 0.0, "shut-down cost"),
        (cost.curve(0).segments.len() > 1, "piecewise cost curve"),
        (!cost.is_usual(), "cost that varies in time"),
        (!floors.is_empty(), "raised or uncommitted minimum"),
        (generator.availability_mw.is_some(), "availability"),
    ];
    parts.into_iter().find(|part| part.0).map(|part| part.1)
}

/// (1.3): a change of state holds in each later period of the minimum time.
pub(super) fn add_minimum_times(b: &mut Builder, c: &Commitment) {
    let periods = c.on.len();
    for t in 0..periods {
        for later in t + 1..periods.min(t + c.unit.up) {
            b.row.add(1.0, c.on[t]).add(-1.0, c.before(t)).add(-1.0, c.on[later]);
            b.at_most(Label::new(RowKind::MinUp, c.item, t).part(later - t), 0.0);
        }
        for later in t + 1..periods.min(t + c.unit.down) {
            b.row.add(-1.0, c.on[t]).add(1.0, c.before(t)).add(1.0, c.on[later]);
            b.at_most(Label::new(RowKind::MinDown, c.item, t).part(later - t), 1.0);
        }
    }
}

/// (1.4): output lies between the minimum and the maximum while the unit is on.
pub(super) fn add_output(
    b: &mut Builder,
    scope: &Scope,
    c: &Commitment,
    s: usize,
    entry: &mut Entry,
) {
    let (unit, weight) = (c.unit, c.unit.probabilities[s]);
    let (usual, quadratic) = (&unit.cost.usual, unit.cost.quadratic);
    let p_max = unit.p_min + unit.span();
    // The unit's cost is given from its minimum; these are the same polynomial from 0 MW.
    let linear = usual.segments.first().map_or(0.0, |s| s.slope) - 2.0 * quadratic * unit.p_min;
    let no_load = usual.base - (linear + quadratic * unit.p_min) * unit.p_min;
    for (t, &on) in c.on.iter().enumerate().filter(|(_, on)| !on.is(0.0)) {
        let output = match pinned_output(scope, c, s, t) {
            Some(pinned) => Var::known(unit.p_min + pinned.above),
            None => b.continuous(Label::new(ColumnKind::Output, c.item, t).under(s), 0.0, p_max),
        };
        b.cost(weight * no_load, on);
        b.cost(weight * linear, output);
        b.product_cost(weight * quadratic, output, output);
        b.row.add(unit.p_min, on).add(-1.0, output);
        b.at_most(Label::new(RowKind::MinOutput, c.item, t).under(s), 0.0);
        b.row.add(-p_max, on).add(1.0, output);
        b.at_most(Label::new(RowKind::MaxOutput, c.item, t).under(s), 0.0);
        entry.power(s, t).add(1.0, output);
        entry.capacity(s, t).add(p_max, on);
    }
}
