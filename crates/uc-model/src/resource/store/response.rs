//! A store's best response to prices, by dynamic programming on its energy.
//!
//! The store may share a period between charging and discharging, which is the convex hull of doing
//! one or the other. With `g(t, Δ)` the net cost of changing the energy by `Δ` in period `t`,
//!
//! ```text
//! V(t, e) = min over Δ of V(t−1, e − Δ) + g(t, Δ),    0 ≤ e ≤ energy_mwh
//! ```
//!
//! Both are convex and piecewise linear, so this merges their pieces in order of slope. `g` has
//! the slope `price/loss` from `−fall` to 0, and `price/gain` from there to `rise`. At a negative
//! price those are out of order, and the hull is the one chord across both.

use super::Store;
use crate::resource::{OwnPrices, Plan};
use crate::tolerance::ACCURACY_MW;

#[derive(Clone, Copy)]
struct Piece {
    slope: f64,
    width: f64,
}

/// `V(t, ·)`, up to a constant.
struct Value {
    /// The least energy that can be held.
    least: f64,
    pieces: Vec<Piece>,
}

/// What the way back needs of one period.
struct Step {
    /// The earlier energy is best within this range, if the powers allow it.
    best_before: (f64, f64),
    /// Whether the period is shared between both directions.
    is_shared: bool,
}

impl Value {
    /// The energy up to which each MWh costs less than `slope`.
    fn level(&self, slope: f64) -> f64 {
        let cheaper = self.pieces.iter().take_while(|piece| piece.slope < slope);
        self.least + cheaper.map(|piece| piece.width).sum::<f64>()
    }

    /// Moves on by one period.
    fn advance(&mut self, store: &Store, price: f64) -> Step {
        let (fall, rise) = (store.fall(), store.rise());
        let mut slopes = [price / store.loss, price / store.gain];
        let is_shared = slopes[0] > slopes[1] && fall + rise > 0.0;
        if is_shared {
            slopes = [price * (store.discharge_mw + store.charge_mw) / (fall + rise); 2];
        }
        let best_before = (self.level(slopes[0]), self.level(slopes[1]));
        for (slope, width) in slopes.into_iter().zip([fall, rise]) {
            let at = self.pieces.partition_point(|other| other.slope < slope);
            self.pieces.insert(at, Piece { slope, width });
        }
        let mut at = self.least - fall;
        self.pieces.retain_mut(|piece| {
            let from = at;
            at += piece.width;
            piece.width = at.min(store.energy_mwh) - from.max(0.0);
            piece.width > 0.0
        });
        self.least = (self.least - fall).max(0.0);
        Step { best_before, is_shared }
    }
}

pub(super) fn best(store: &Store, prices: OwnPrices) -> Plan {
    let (fall, rise, mut plan) = (store.fall(), store.rise(), Plan::default());
    for prices in prices.power.chunks(store.periods) {
        let mut value = Value { least: store.initial_mwh, pieces: Vec::new() };
        let steps: Vec<Step> = prices.iter().map(|&price| value.advance(store, price)).collect();
        if value.level(f64::INFINITY) < store.final_mwh - ACCURACY_MW {
            plan.net = f64::INFINITY;
        }
        let mut held = value.level(0.0).max(store.final_mwh);
        let mut power = vec![0.0; store.periods];
        for (t, &Step { best_before: (low, high), is_shared }) in steps.iter().enumerate().rev() {
            let before = held.max(low).min(high.max(low)).clamp(held - rise, held + fall);
            power[t] = match held - before {
                change if is_shared => {
                    let charging = (change + fall) / (fall + rise);
                    (1.0 - charging) * store.discharge_mw - charging * store.charge_mw
                }
                change if change > 0.0 => -change / store.gain,
                change => store.power_from(-change),
            };
            held = before;
        }
        plan.power_mw.extend(power);
    }
    plan.net -= prices.revenue(&plan);
    plan
}
