//! A unit's output and reserve in one scenario, in the tight formulation.

use super::builder::{Builder, Sum, Var};
use super::commitment::Commitment;
use super::model::{Model, Restriction};
use super::system::Supply;
use super::{ColumnKind, Label, RowKind};

/// A limit on something that a unit does in one period, lowered near a start or a stop.
///
/// As a row it is `what ≤ most·z[t] − Σ starts[k]·y[t−k] − Σ stops[k]·w[t+1+k]`.
#[derive(Default)]
struct Ceiling {
    period: usize,
    most: f64,
    starts: Vec<f64>,
    stops: Vec<f64>,
}

impl Ceiling {
    /// `after_start(k)` is the limit `k` periods after a start, and `before_stop(k)` that with `k`
    /// more periods to run. Neither may fall as `k` grows.
    fn set(
        &mut self,
        c: &Commitment,
        period: usize,
        most: f64,
        after_start: impl Fn(usize) -> f64,
        before_stop: impl Fn(usize) -> f64,
    ) {
        (self.period, self.most) = (period, most);
        let cut = |limit: f64| most - limit.max(0.0);
        let counts = |cut: &f64| *cut > 1e-9;
        self.starts.clear();
        let starts = c.binding_starts(period).map(|t| cut(after_start(period - t)));
        self.starts.extend(starts.take_while(counts));
        while !self.starts.is_empty() && c.start[period + 1 - self.starts.len()].is(0.0) {
            self.starts.pop();
        }
        self.stops.clear();
        let stops = (0..c.unit.up).take_while(|k| c.unit.stop_binds(period + 1 + k));
        self.stops.extend(stops.map(|k| cut(before_stop(k))).take_while(counts));
        while !self.stops.is_empty() && !c.may_stop(period + self.stops.len()) {
            self.stops.pop();
        }
    }

    /// A start and a stop share a row only if no run is short enough to have both.
    fn rows(&self, c: &Commitment) -> usize {
        if self.starts.len() + self.stops.len() > c.unit.up { 2 } else { 1 }
    }

    /// Adds `factor` times the limit. Row 0 has every start and row 1 every stop; each has as much
    /// of the other kind as stays valid.
    fn add_to(&self, sum: &mut Sum, factor: f64, c: &Commitment, row: usize) {
        let whole = if row == 0 { &self.starts } else { &self.stops };
        let spare = c.unit.up - whole.len();
        let share = |is_whole: bool, k: usize, cut: f64| match k {
            _ if is_whole || k < spare => cut,
            _ if k == spare => (cut - whole.last().unwrap_or(&0.0)).max(0.0),
            _ => 0.0,
        };
        sum.add(factor * self.most, c.on[self.period]);
        for (k, &cut) in self.starts.iter().enumerate() {
            sum.add(-factor * share(row == 0, k, cut), c.start[self.period - k]);
        }
        for (k, &cut) in self.stops.iter().enumerate() {
            c.add_stop(sum, -factor * share(row == 1, k, cut), self.period + 1 + k);
        }
    }

    fn impose(&self, b: &mut Builder, c: &Commitment, what: &Sum, label: Label<RowKind>) {
        for row in 0..self.rows(c) {
            b.row.add_sum(1.0, what);
            self.add_to(&mut b.row, -1.0, c, row);
            let part = 2 * label.part.unwrap_or(0) as usize + row;
            let plain = label.part.is_none() && row == 0;
            b.at_most(if plain { label } else { label.part(part) }, 0.0);
        }
    }
}

/// `first + k·step`, where the step may be infinite.
fn climb(first: f64, step: f64, k: usize) -> f64 {
    if k == 0 { first } else { first + k as f64 * step }
}

/// Adds one unit's output, reserve and ramps in scenario `s`.
pub(super) fn add(
    b: &mut Builder,
    model: &Model,
    restriction: &Restriction,
    c: &Commitment,
    s: usize,
    supply: &mut Supply,
) {
    let (unit, item, scenario) = (c.unit, c.item, &model.case.scenarios[s]);
    let after_start = |k: usize| climb(unit.start_room, unit.ramp_up, k);
    let before_stop = |k: usize| climb(unit.last_output(), unit.ramp_down, k);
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
        let pinned = restriction.pinned.and_then(|pinned| pinned.output(unit, item, s, t));
        b.cost(scenario.probability * unit.base_cost, c.on[t]);

        let mut offset = 0.0;
        for (k, segment) in unit.segments.iter().enumerate() {
            let part = |mw: f64| (mw - offset).clamp(0.0, segment.width);
            let most = if c.on[t].is(0.0) { 0.0 } else { part(unit.room[t]) };
            let mw = match pinned {
                Some((mw, _)) => Var::known(part(mw)),
                None => b.continuous(column(ColumnKind::Segment).part(k), 0.0, most),
            };
            b.cost(scenario.probability * segment.slope, mw);
            if unit.quadratic > 0.0 {
                let pivot =
                    restriction.pivots.map_or(0.0, |pivots| pivots[item][s * c.on.len() + t]);
                add_square(b, scenario.probability * unit.quadratic, mw, c.on[t], pivot);
            }
            above.add(1.0, mw);
            if !mw.is(0.0) {
                ceiling.set(c, t, most, |k| part(after_start(k)), |k| part(before_stop(k)));
                let label = row(RowKind::SegmentLimit).part(k);
                ceiling.impose(b, c, what.clear().add(1.0, mw), label);
            }
            offset += segment.width;
        }
        supply.power(t, unit.bus).add(unit.p_min, c.on[t]).add_sum(1.0, &above);

        ceiling.set(c, t, unit.room[t], after_start, just(unit.stop_room));
        supply.capacity[t].add(unit.p_min, c.on[t]);
        ceiling.add_to(&mut supply.capacity[t], 1.0, c, 0);
        what.clear().add_sum(1.0, &above);
        if scenario.reserve_mw[t] > 0.0 && !c.on[t].is(0.0) {
            if pinned.is_none() && unit.ramp_up.is_infinite() && ceiling.rows(c) == 1 {
                // Under a single ceiling, all unused room is reserve, and it needs no variable.
                ceiling.add_to(&mut supply.reserve[t], 1.0, c, 0);
                supply.reserve[t].add_sum(-1.0, &above);
            } else {
                let reserve = match pinned {
                    Some((_, mw)) => Var::known(mw),
                    None => b.continuous(column(ColumnKind::Reserve), 0.0, unit.room[t]),
                };
                supply.reserve[t].add(1.0, reserve);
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
