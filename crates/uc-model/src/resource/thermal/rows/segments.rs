//! A unit's output in one period and scenario, segment by segment, with its cost and fuel.
//!
//! Where a later segment could be preferred to an earlier one, as on a curve that is not convex, a
//! binary `b` says that the output is beyond that corner. For a segment between the corners `j` and
//! `j + 1`:
//!
//! ```text
//! segment_limit:  p_k ≤ width_k·z, as a ceiling
//! segment_empty:  p_k ≤ width_k·b_j
//! segment_full:   p_k ≥ width_k·b_(j+1)
//! ```

use super::ceiling::Ceiling;
use super::commitment::Commitment;
use crate::form::builder::{Builder, Sum, Var};
use crate::form::{ColumnKind, Label, RowKind};
use crate::resource::{Entry, Scope};
use crate::tolerance::ROUNDING;

/// Writes the segments of one unit in one scenario.
pub(super) struct Segments<'a> {
    c: &'a Commitment<'a>,
    s: usize,
    ceiling: Ceiling,
    what: Sum,
    /// The segments since the last such corner, each with its position and width.
    stretch: Vec<(usize, f64, Var)>,
}

impl<'a> Segments<'a> {
    pub(super) fn new(c: &'a Commitment, s: usize) -> Self {
        Self { c, s, ceiling: Ceiling::default(), what: Sum::default(), stretch: Vec::new() }
    }

    /// Adds period `t`'s output to `above`. It is `pinned` if that is decided.
    pub(super) fn add(
        &mut self,
        b: &mut Builder,
        scope: &Scope,
        (t, pinned): (usize, Option<f64>),
        above: &mut Sum,
        entry: &mut Entry,
    ) {
        let (c, s, unit) = (self.c, self.s, self.c.unit);
        let (cost, probability) = (&unit.cost, unit.probabilities[s]);
        let row = |kind: RowKind, k: usize| Label::new(kind, c.item, t).under(s).part(k);
        let column = |kind: ColumnKind, k: usize| Label::new(kind, c.item, t).under(s).part(k);
        b.cost(probability * cost.curve(t).base, c.on[t]);
        if let Some(fuel) = &cost.fuel {
            entry.fuel(s, t).add(fuel.base, c.on[t]);
        }
        let (mut offset, mut beyond) = (0.0, None);
        self.stretch.clear();
        for (k, segment) in cost.curve(t).segments.iter().enumerate() {
            let part = |mw: f64| (mw - offset).clamp(0.0, segment.width);
            let most = if c.on[t].is(0.0) { 0.0 } else { part(unit.room[t]) };
            let mw = match pinned {
                Some(above) => Var::known(part(above)),
                None => b.continuous(column(ColumnKind::Segment, k), 0.0, most),
            };
            b.cost(probability * segment.slope, mw);
            if cost.quadratic > 0.0 {
                let pivot = scope.pivots.map_or(0.0, |pivots| pivots[c.item][s * c.on.len() + t]);
                add_square(b, probability * cost.quadratic, mw, c.on[t], pivot);
            }
            if let Some(fuel) = &cost.fuel {
                entry.fuel(s, t).add(fuel.segments[k].slope, mw);
            }
            above.add(1.0, mw);
            if !mw.is(0.0) {
                let limits = (|k| part(unit.after_start(k)), |k| part(unit.before_stop(k)));
                self.ceiling.set(c, t, most, limits.0, limits.1);
                self.ceiling.impose(
                    b,
                    c,
                    self.what.clear().add(1.0, mw),
                    row(RowKind::SegmentLimit, k),
                );
            }
            if !cost.is_usual() && pinned.is_none() && most > ROUNDING {
                if cost.needs_order(t, k) {
                    let corner = *beyond.insert(b.binary(column(ColumnKind::Beyond, k), None));
                    for (earlier, width, mw) in self.stretch.drain(..) {
                        b.row.add(width, corner).add(-1.0, mw);
                        b.at_most(row(RowKind::SegmentFull, earlier), 0.0);
                    }
                }
                if let Some(corner) = beyond {
                    b.row.add(1.0, mw).add(-most, corner);
                    b.at_most(row(RowKind::SegmentEmpty, k), 0.0);
                }
                self.stretch.push((k, segment.width, mw));
            }
            offset += segment.width;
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
