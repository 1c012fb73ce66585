//! The recurrence while `g` depends on the powers alone. Each step then merges the pieces of two
//! convex functions in order of slope.
//!
//! The inflow is a piece with the slope 0. As a function of the change of energy, from `−fall` to
//! `rise`, `g` has one piece for discharging less and one for charging more. At a negative price those
//! are out of order: a simultaneous store then takes them the other way round, and any other has the
//! one chord across both.

use super::{Ends, Market, Move, Path, Spill, limits_meeting};
use crate::resource::Interval;
use crate::resource::store::Store;

#[derive(Clone, Copy)]
struct Piece {
    slope: f64,
    width: f64,
}

/// `V(t, ·)`, up to a constant.
struct Value {
    /// The energies that can be held.
    range: Interval,
    pieces: Vec<Piece>,
}

/// How the powers go from full discharge to full charge.
#[derive(Clone, Copy)]
enum Way {
    ThroughIdle,
    ThroughBoth,
    Shared,
}

/// What the way back needs of one period.
struct Step {
    spill: Spill,
    /// The energy that the powers start from is best within this range, if they allow it.
    best_before: (f64, f64),
    way: Way,
}

impl Value {
    /// The energy up to which each MWh costs less than `slope`.
    fn level(&self, slope: f64) -> f64 {
        let cheaper = self.pieces.iter().take_while(|piece| piece.slope < slope);
        self.range.least + cheaper.map(|piece| piece.width).sum::<f64>()
    }

    fn insert(&mut self, piece: Piece) {
        if piece.width > 0.0 {
            let at = self.pieces.partition_point(|other| other.slope < piece.slope);
            self.pieces.insert(at, piece);
        }
    }

    /// Turns `V(t−1, ·)` into `W(t, ·)`.
    fn lose_and_fill(&mut self, store: &Store, t: usize) -> Spill {
        let spill = Spill { before: self.range, cheapest: self.level(0.0) };
        if store[t].keep < 1.0 {
            for piece in &mut self.pieces {
                *piece = Piece {
                    slope: piece.slope / store[t].keep,
                    width: piece.width * store[t].keep,
                };
            }
        }
        self.insert(Piece { slope: 0.0, width: store[t].inflow });
        self.range = self.range.times(store[t].keep) + Interval::new(0.0, store[t].inflow);
        spill
    }

    /// Moves on by one period.
    fn advance(&mut self, store: &Store, t: usize, market: &Market) -> Step {
        let (spill, fall, rise) = (self.lose_and_fill(store, t), store[t].fall(), store[t].rise());
        let less = Piece { slope: -market.discharge / store[t].loss, width: fall };
        let more = Piece { slope: market.charge / store[t].gain, width: rise };
        let (way, pieces) = if less.slope <= more.slope || fall + rise == 0.0 {
            (Way::ThroughIdle, [less, more])
        } else if store.simultaneous {
            (Way::ThroughBoth, [more, less])
        } else {
            let across =
                market.charge * store[t].charge_mw - market.discharge * store[t].discharge_mw;
            (Way::Shared, [less, more].map(|it| Piece { slope: across / (fall + rise), ..it }))
        };
        let best_before = (self.level(pieces[0].slope), self.level(pieces[1].slope));
        pieces.into_iter().for_each(|piece| self.insert(piece));

        let reached = self.range + Interval::new(-fall, rise);
        let (limits, mut at) = (limits_meeting(store, t, reached), reached.least);
        self.pieces.retain_mut(|piece| {
            let from = at;
            at += piece.width;
            piece.width = at.min(limits.most) - from.max(limits.least);
            piece.width > 0.0
        });
        self.range = Interval::new(reached.least.max(limits.least), reached.most.min(limits.most));
        Step { spill, best_before, way }
    }
}

impl Way {
    /// The charge and the discharge that change the energy by this much.
    fn powers(self, store: &Store, t: usize, change: f64) -> (f64, f64) {
        let (fall, rise) = (store[t].fall(), store[t].rise());
        match self {
            Self::ThroughIdle => {
                (change.max(0.0) / store[t].gain, store[t].power_from(-change.min(0.0)))
            }
            Self::ThroughBoth => (
                ((change + fall) / store[t].gain).min(store[t].charge_mw),
                store[t].power_from(rise - change).min(store[t].discharge_mw),
            ),
            Self::Shared => {
                let charging = (change + fall) / (fall + rise);
                (charging * store[t].charge_mw, (1.0 - charging) * store[t].discharge_mw)
            }
        }
    }
}

pub(super) fn best(store: &Store, markets: &[Market], Ends { start, price }: Ends) -> Path {
    let mut value = Value { range: start, pieces: Vec::new() };
    value.insert(Piece { slope: -price, width: start.most - start.least });
    let steps: Vec<Step> =
        markets.iter().enumerate().map(|(t, market)| value.advance(store, t, market)).collect();

    let (mut held, mut moves) = (value.level(-price), vec![Move::default(); store.periods]);
    for (t, &Step { spill, best_before: (low, high), way }) in steps.iter().enumerate().rev() {
        let (fall, rise) = (store[t].fall(), store[t].rise());
        let at_corner = if matches!(way, Way::ThroughBoth) { held + fall - rise } else { held };
        let before = at_corner.max(low).min(high.max(low)).clamp(held - rise, held + fall);
        let (charge_mw, discharge_mw) = way.powers(store, t, held - before);
        moves[t] = Move { charge_mw, discharge_mw, energy_mwh: held };
        held = spill.energy_before(store, t, before);
    }
    Path { start_mwh: held, moves }
}
