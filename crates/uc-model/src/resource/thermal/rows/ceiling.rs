//! The shape of every limit on output in the tight formulation (Knueven, Ostrowski and Watson):
//!
//! ```text
//! what(t) ≤ most·z(t) − Σ_k starts[k]·y(t−k) − Σ_k stops[k]·w(t+1+k)
//! ```
//!
//! `starts[k]` is by how much a start `k` periods ago lowers the limit, and `stops[k]` the same for
//! a stop with `k` more periods to run.

use super::commitment::Commitment;
use crate::form::builder::{Builder, Sum};
use crate::form::{Label, RowKind};
use crate::tolerance::ROUNDING;

/// A limit for the period next to a start or a stop, and for no other.
pub(super) fn just(limit: f64) -> impl Fn(usize) -> f64 {
    move |k| if k == 0 { limit } else { f64::INFINITY }
}

/// A limit on something that a unit does in one period, lowered near a start or a stop.
#[derive(Default)]
pub(super) struct Ceiling {
    period: usize,
    most: f64,
    starts: Vec<f64>,
    stops: Vec<f64>,
}

impl Ceiling {
    /// `after_start(k)` is the limit `k` periods after a start, and `before_stop(k)` that with `k`
    /// more periods to run. Neither may fall as `k` grows.
    pub(super) fn set(
        &mut self,
        c: &Commitment,
        period: usize,
        most: f64,
        after_start: impl Fn(usize) -> f64,
        before_stop: impl Fn(usize) -> f64,
    ) {
        (self.period, self.most) = (period, most);
        let cut = |limit: f64| most - limit.max(0.0);
        let counts = |cut: &f64| *cut > ROUNDING;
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
    pub(super) fn rows(&self, c: &Commitment) -> usize {
        if self.starts.len() + self.stops.len() > c.unit.up { 2 } else { 1 }
    }

    /// Adds `factor` times the limit. Row 0 has every start and row 1 every stop; each has as much
    /// of the other kind as stays valid.
    pub(super) fn add_to(&self, sum: &mut Sum, factor: f64, c: &Commitment, row: usize) {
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

    pub(super) fn impose(
        &self,
        b: &mut Builder,
        c: &Commitment,
        what: &Sum,
        label: Label<RowKind>,
    ) {
        for row in 0..self.rows(c) {
            b.row.add_sum(1.0, what);
            self.add_to(&mut b.row, -1.0, c, row);
            let part = 2 * label.part.unwrap_or(0) as usize + row;
            let plain = label.part.is_none() && row == 0;
            b.at_most(if plain { label } else { label.part(part) }, 0.0);
        }
    }
}
