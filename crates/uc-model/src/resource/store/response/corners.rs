//! The recurrence while holdings earn something, so that `g` depends on the energy too.
//!
//! Write `x = discharge − charge`. In the plane of `(x, e)`, take the [`Lines`] of the holdings, and
//! those at which `x` meets a limit or changes sign.
//!
//! Doing `z` more of both powers leaves `x` alone, and wastes `(loss − gain)·z`. So the best `z` is the
//! one that starts nearest to a level `y*`, at which a wasted MWh is worth what wasting it costs. A
//! corner of `V(t, ·)` is therefore at one of these points, and `V(t, ·)` is their lower hull:
//!
//! - Two lines cross, and `z` is the best.
//! - The powers start from a corner of `W(t, ·)`, with the least `z` above `y*` and the most below it.
//!   As `x` varies, that traces a path in the plane, which bends or crosses a line.

use super::hull::{self, Corner, Hull};
use super::lines::Lines;
use super::{Ends, Market, Move, Path, Spill, limits_meeting, span_mwh};
use crate::resource::Interval;
use crate::resource::store::{Period, Store};
use crate::tolerance::STEP_ROUNDING;

/// One period's step of the recurrence.
struct Step<'a> {
    store: &'a Store,
    t: usize,
    market: &'a Market,
    /// `W(t, ·)`.
    before: &'a [Corner],
    /// Its corner at `y*`. `None` if the store cannot waste energy.
    waste_at: Option<usize>,
    limits: Interval,
    hull: &'a mut Hull,
}

impl Step<'_> {
    /// Offers a move whose powers start from an energy that has this value.
    #[inline]
    fn offer(&mut self, step: Move, value: f64) {
        let (Interval { least, most }, same) = (self.limits, self.hull.same_mwh);
        if least - same <= step.energy_mwh && step.energy_mwh <= most + same {
            let step = Move { energy_mwh: step.energy_mwh.max(least).min(most), ..step };
            self.hull
                .offer(Corner { step, value: value + self.market.net(self.store, self.t, step) });
        }
    }

    /// Offers the bends and crossings of the path from each corner of `W(t, ·)`.
    fn offer_paths(&mut self, lines: &Lines) {
        let (store, t, before) = (self.store, self.t, self.before);
        let (charging, discharging) = ((store[t].charge_mw, 0.0), (0.0, store[t].discharge_mw));
        let least_z = [charging, (0.0, 0.0), discharging];
        let most_z: &[_] = match store.simultaneous {
            true => &[charging, (store[t].charge_mw, store[t].discharge_mw), discharging],
            false => &[charging, discharging],
        };
        for corner in &before[self.waste_at.unwrap_or(0)..] {
            self.offer_path(corner, &least_z, lines);
        }
        for corner in &before[..self.waste_at.map_or(0, |at| at + 1)] {
            self.offer_path(corner, most_z, lines);
        }
    }

    fn offer_path(&mut self, start: &Corner, bends: &[(f64, f64)], lines: &Lines) {
        let (store, t, mut previous) = (self.store, self.t, None);
        for &(charge_mw, discharge_mw) in bends {
            let energy_mwh = start.mwh() + store[t].energy_change(charge_mw, discharge_mw);
            let to = Move { charge_mw, discharge_mw, energy_mwh };
            self.offer(to, start.value);
            let Some(from) = previous.replace(to) else { continue };
            let mut cross = |at_from: f64, at_to: f64, level: f64| {
                if (at_from - level) * (at_to - level) < 0.0 {
                    self.offer(
                        from.towards(to, (level - at_from) / (at_to - at_from)),
                        start.value,
                    );
                }
            };
            let ([x0, x1], [e0, e1]) =
                ([from.power_mw(), to.power_mw()], [from.energy_mwh, energy_mwh]);
            lines.powers.iter().for_each(|&x| cross(x0, x1, x));
            lines.energies.iter().for_each(|&e| cross(e0, e1, e));
            for &(weight, level) in &lines.diagonals {
                cross(e0 + weight * x0, e1 + weight * x1, level);
            }
        }
    }

    /// Offers the points at which two lines cross.
    fn offer_crossings(&mut self, lines: &Lines) {
        let Period { charge_mw, discharge_mw, .. } = self.store[self.t];
        let both = (self.store.simultaneous && self.waste_at.is_some())
            .then_some(discharge_mw - charge_mw);
        let bends = [-charge_mw, 0.0, discharge_mw].into_iter().chain(both);
        for x in bends.chain(lines.powers.iter().copied()) {
            lines.energies.iter().for_each(|&e| self.offer_point(x, e));
            lines
                .diagonals
                .iter()
                .for_each(|(weight, level)| self.offer_point(x, level - weight * x));
        }
        for (weight, level) in &lines.diagonals {
            lines.energies.iter().for_each(|&e| self.offer_point((level - e) / weight, e));
        }
        if let [(weight, level), (other_weight, other_level)] = lines.diagonals[..] {
            let x = (level - other_level) / (weight - other_weight);
            self.offer_point(x, level - weight * x);
        }
    }

    /// Offers the best way to give `x` and end with `e`, if there is one.
    fn offer_point(&mut self, x: f64, e: f64) {
        let (store, t, same) = (self.store, self.t, self.hull.same_mwh);
        if !(-store[t].charge_mw..=store[t].discharge_mw).contains(&x) {
            return;
        }
        let (charge_mw, discharge_mw) = ((-x).max(0.0), x.max(0.0));
        let (unwasted, waste) =
            (e - store[t].energy_change(charge_mw, discharge_mw), store[t].loss - store[t].gain);
        let z = self.waste_at.map_or(0.0, |at| {
            let (charge_left, discharge_left) =
                (store[t].charge_mw - charge_mw, store[t].discharge_mw - discharge_mw);
            let most = match store.simultaneous {
                true => charge_left.min(discharge_left),
                false => {
                    (charge_left * store[t].discharge_mw).min(discharge_left * store[t].charge_mw)
                        / (store[t].charge_mw + store[t].discharge_mw)
                }
            };
            ((self.before[at].mwh() - unwasted) / waste).max(0.0).min(most)
        });
        let (y, range) = (unwasted + waste * z, range_of(self.before));
        if range.least - same <= y && y <= range.most + same {
            let step =
                Move { charge_mw: charge_mw + z, discharge_mw: discharge_mw + z, energy_mwh: e };
            self.offer(step, hull::at(self.before, y).value);
        }
    }
}

fn range_of(corners: &[Corner]) -> Interval {
    Interval::new(corners[0].mwh(), corners[corners.len() - 1].mwh())
}

/// Turns `V(t−1, ·)` into `W(t, ·)`, in which only the energies and the values count.
fn lose_and_fill(store: &Store, t: usize, corners: &mut Vec<Corner>) -> Spill {
    let at = hull::cheapest(corners, 0.0);
    let spill = Spill { before: range_of(corners), cheapest: corners[at].mwh() };
    corners.iter_mut().for_each(|corner| corner.step.energy_mwh *= store[t].keep);
    if store[t].inflow > 0.0 {
        corners.insert(at, corners[at]);
        corners[at + 1..].iter_mut().for_each(|corner| corner.step.energy_mwh += store[t].inflow);
    }
    spill
}

/// The corner of `W(t, ·)` at `y*`, if the store can waste energy.
fn waste_level(store: &Store, t: usize, market: &Market, before: &[Corner]) -> Option<usize> {
    let (cost, waste) = (market.charge + market.discharge, store[t].loss - store[t].gain);
    store[t].can_waste().then(|| hull::cheapest(before, cost / waste))
}

pub(super) fn best(store: &Store, markets: &[Market], Ends { start, price }: Ends) -> Path {
    let span_mwh = (0..store.periods).map(|t| span_mwh(store, t)).fold(0.0, f64::max);
    let mut hull = Hull { same_mwh: STEP_ROUNDING * span_mwh, ..Hull::default() };
    for energy_mwh in [start.least, start.most] {
        hull.offer(Corner {
            step: Move { energy_mwh, ..Move::default() },
            value: -price * energy_mwh,
        });
    }
    // Every period's corners, and where each period has its own.
    let (mut all, mut periods) = (Vec::new(), Vec::with_capacity(store.periods));
    let (mut before, mut lines) = (Vec::new(), Lines::default());
    for (t, market) in markets.iter().enumerate() {
        std::mem::swap(&mut before, &mut hull.corners);
        hull.corners.clear();
        let spill = lose_and_fill(store, t, &mut before);
        let reached = range_of(&before) + Interval::new(-store[t].fall(), store[t].rise());
        let limits = limits_meeting(store, t, reached);
        let largest = before.iter().map(|it| it.value.abs()).fold(0.0, f64::max);
        hull.same_value = STEP_ROUNDING * (largest + market.size() * span_mwh / store[t].gain);
        lines.draw(store, t, market, limits);

        let waste_at = waste_level(store, t, market, &before);
        let mut step =
            Step { store, t, market, before: &before, waste_at, limits, hull: &mut hull };
        step.offer_paths(&lines);
        step.offer_crossings(&lines);
        periods.push((spill, all.len()..all.len() + hull.corners.len()));
        all.extend(&hull.corners);
    }

    let mut held = hull.corners[hull::cheapest(&hull.corners, price)].mwh();
    let mut moves = vec![Move::default(); store.periods];
    for (t, (spill, own)) in periods.into_iter().enumerate().rev() {
        moves[t] = hull::at(&all[own], held).step;
        let change = store[t].energy_change(moves[t].charge_mw, moves[t].discharge_mw);
        held = spill.energy_before(store, t, held - change);
    }
    Path { start_mwh: held, moves }
}
