//! The cost of a run so far, by the unit's output now: a convex piecewise-quadratic function.
//!
//! With `p` the output above the minimum, and `φ` and `K` those of the period's
//! [market](super::market), one period moves it on by
//!
//! ```text
//! F(t, p) = φ(p) + min over p − ramp_up ≤ q ≤ p + ramp_down of [F(t−1, q) − K(min(room, q + ramp_up))]
//! ```
//!
//! for `floor ≤ p ≤ room`. Taking that minimum moves the falling part of the bracket left by
//! `ramp_down` and its rising part right by `ramp_up`, with a level part between.

use super::market::Market;
use super::piece::{Piece, descend};
use crate::resource::thermal::Unit;
use crate::tolerance::{ACCURACY_MW, NARROW_MW, RELATIVE_ROUNDING};

#[derive(Debug, Clone, Default)]
pub(super) struct Convex {
    /// The left end of the domain.
    from: f64,
    /// The value there; infinite if the domain is empty.
    pub(super) value: f64,
    pieces: Vec<Piece>,
}

impl Convex {
    pub(super) fn copy_from(&mut self, other: &Self) {
        (self.from, self.value) = (other.from, other.value);
        self.pieces.clone_from(&other.pieces);
    }

    /// Becomes 0 at one output, and undefined elsewhere.
    pub(super) fn set_point(&mut self, output: f64) {
        (self.from, self.value) = (output, 0.0);
        self.pieces.clear();
    }

    /// Becomes the net cost of a period with no past.
    pub(super) fn set_first(&mut self, market: &Market) {
        self.set_point(market.floor);
        self.value = market.base - market.reach_value(market.room);
        let mut left = market.room - market.floor;
        for piece in market.pieces() {
            self.push(piece.split(left).0);
            left -= piece.width;
        }
    }

    fn push(&mut self, piece: Piece) {
        if piece.width > NARROW_MW {
            self.pieces.push(piece);
        }
    }

    /// The best output up to `most`, and the value there.
    pub(super) fn minimum(&self, most: f64) -> (f64, f64) {
        if self.from > most + ACCURACY_MW {
            return (self.from, f64::INFINITY);
        }
        let (distance, change) = descend(self.pieces.iter().copied(), most - self.from);
        (self.from + distance, self.value + change)
    }

    /// Becomes the cost one period after `before`, and returns the best earlier output if ramps
    /// allow it.
    pub(super) fn set_next(&mut self, before: &Self, unit: &Unit, market: &Market) -> f64 {
        let (room, highest) = (market.room, before.reach());
        let (up, down) = (unit.ramp_up.min(room), unit.ramp_down.min(highest));
        self.set_point((before.from - down).max(market.floor));
        self.value = before.value + market.cost_at(self.from)
            - market.reach_value(room.min(before.from + up));
        if self.from > room.min(highest + up) + ACCURACY_MW {
            self.value = f64::INFINITY;
        }
        let mut out = Appender::new(self, market, before.from - down);
        let (mut at, mut best) = (before.from, None);
        let level = Piece { width: up + down, slope: 0.0, curvature: 0.0 };
        let mut reach = market.reach_from(before.from + up);
        let (mut reach_left, mut reach_slope) = (0.0, 0.0);
        for &piece in &before.pieces {
            let mut rest = piece;
            while rest.width > 0.0 {
                if reach_left <= 0.0
                    && let Some(next) = reach.next()
                {
                    (reach_left, reach_slope) = (next.width, next.slope);
                }
                let mut part;
                (part, rest) = rest.split(reach_left);
                (part.slope, reach_left) = (part.slope - reach_slope, reach_left - part.width);
                let (falling, rising) =
                    part.split(if best.is_some() { 0.0 } else { part.falling() });
                out.append(falling);
                if best.is_none() && rising.width > 0.0 {
                    best = Some(at + falling.width);
                    out.append(level);
                }
                out.append(rising);
                at += part.width;
            }
        }
        if best.is_none() {
            out.append(level);
        }
        best.unwrap_or(at)
    }

    fn reach(&self) -> f64 {
        self.from + self.pieces.iter().map(|piece| piece.width).sum::<f64>()
    }

    /// Whether the two differ only by a constant.
    pub(super) fn is_parallel_to(&self, other: &Self) -> bool {
        let near = |a: f64, b: f64| (a - b).abs() <= RELATIVE_ROUNDING * (a.abs() + b.abs());
        let same = |(a, b): (&Piece, &Piece)| {
            near(a.width, b.width) && near(a.slope, b.slope) && near(a.curvature, b.curvature)
        };
        self.pieces.len() == other.pieces.len()
            && near(self.from, other.from)
            && (self.value + other.value).is_finite()
            && self.pieces.iter().zip(&other.pieces).all(same)
    }
}

/// Builds a function from the left, keeping what lies in `floor..room` and adding a period's `φ`.
struct Appender<'a> {
    function: &'a mut Convex,
    market: &'a Market<'a>,
    at: f64,
    /// The segment of `φ` that `at` lies in, and where it ends.
    segment: (usize, f64),
}

impl<'a> Appender<'a> {
    fn new(function: &'a mut Convex, market: &'a Market, at: f64) -> Self {
        let first = market.segments.first().map_or(0.0, |segment| segment.width);
        Self { function, market, at, segment: (0, market.floor + first) }
    }

    fn append(&mut self, mut piece: Piece) {
        let Market { floor, room, segments, weight, shift, curvature, .. } = *self.market;
        if self.at < floor {
            let (outside, inside) = piece.split(floor - self.at);
            self.function.value += outside.rise();
            self.at = if inside.width > 0.0 { floor } else { self.at + outside.width };
            piece = inside;
        }
        while piece.width > 0.0 && self.at < room - NARROW_MW && !segments.is_empty() {
            while self.at >= self.segment.1 - NARROW_MW && self.segment.0 + 1 < segments.len() {
                self.segment =
                    (self.segment.0 + 1, self.segment.1 + segments[self.segment.0 + 1].width);
            }
            let last = self.segment.0 + 1 >= segments.len();
            let end = if last { room } else { self.segment.1.min(room) };
            let (part, rest) = piece.split(end - self.at);
            let own = weight * segments[self.segment.0].slope + curvature * self.at + shift;
            self.function.push(Piece {
                width: part.width,
                slope: part.slope + own,
                curvature: part.curvature + curvature,
            });
            self.at += part.width;
            piece = rest;
        }
    }
}
