//! The cost of a run so far, by the unit's output now: a convex piecewise-quadratic function.
//!
//! With `p` the output above the minimum, `f` the running cost, `λ` and `μ` the prices of power and
//! reserve, and all unused room held as reserve, one period moves it on by
//!
//! ```text
//! F(t, p) = f(p) − λ·(p_min + p) + μ·p
//!           + min over p − ramp_up ≤ q ≤ p + ramp_down of [F(t−1, q) − μ·min(room, q + ramp_up)]
//! ```
//!
//! for `0 ≤ p ≤ room`. Taking that minimum moves the falling part of the bracket left by
//! `ramp_down` and its rising part right by `ramp_up`, with a level part between.

use crate::resource::thermal::Unit;
use crate::tolerance::{ACCURACY_MW, NARROW_MW, RELATIVE_ROUNDING};

#[derive(Debug, Clone, Copy)]
struct Piece {
    width: f64,
    /// The slope at its left end.
    slope: f64,
    /// The rise of the slope for each MW.
    curvature: f64,
}

impl Piece {
    fn rise(self) -> f64 {
        (self.slope + 0.5 * self.curvature * self.width) * self.width
    }

    /// The parts before and after `at`, either of which may be empty.
    fn split(self, at: f64) -> (Self, Self) {
        let at = at.max(0.0).min(self.width);
        (
            Self { width: at, ..self },
            Self { width: self.width - at, slope: self.slope + self.curvature * at, ..self },
        )
    }

    /// The length of the part on which the function falls.
    fn falling(self) -> f64 {
        match self.slope {
            slope if slope >= 0.0 => 0.0,
            slope if slope + self.curvature * self.width <= 0.0 => self.width,
            slope => -slope / self.curvature,
        }
    }
}

/// What one period pays a unit, in one scenario.
#[derive(Debug, Clone, Copy)]
pub(super) struct Market {
    /// The scenario's probability.
    pub(super) weight: f64,
    pub(super) energy: f64,
    pub(super) reserve: f64,
}

impl Market {
    /// The net cost of being on at the minimum, before any reserve.
    fn base(self, unit: &Unit) -> f64 {
        self.weight * unit.base_cost - self.energy * unit.p_min
    }

    /// The pieces of the net cost above the minimum. A MW made is a MW less of reserve.
    fn pieces(self, unit: &Unit) -> impl Iterator<Item = Piece> {
        let curvature = 2.0 * self.weight * unit.quadratic;
        unit.segments.iter().map(move |segment| Piece {
            width: segment.width,
            slope: self.weight * segment.slope - self.energy + self.reserve,
            curvature,
        })
    }

    /// The best output and net cost of a period that no ramp ties to another, with this much room.
    pub(super) fn alone(self, unit: &Unit, room: f64) -> (f64, f64) {
        let (output, rise) = descend(self.pieces(unit), room);
        (output, self.base(unit) - self.reserve * room + rise)
    }
}

/// Follows the pieces while they fall, for at most `reach`. Returns the distance and the change.
fn descend(pieces: impl Iterator<Item = Piece>, reach: f64) -> (f64, f64) {
    let (mut distance, mut change) = (0.0, 0.0);
    for piece in pieces {
        let width = piece.falling().min(reach - distance).max(0.0);
        distance += width;
        change += Piece { width, ..piece }.rise();
        if width < piece.width {
            break;
        }
    }
    (distance, change)
}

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

    /// Becomes the net cost of a period with this much room and no past.
    pub(super) fn set_first(&mut self, unit: &Unit, market: Market, room: f64) {
        self.set_point(0.0);
        self.value = market.base(unit) - market.reserve * room;
        let mut left = room;
        for piece in market.pieces(unit) {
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
    ///
    /// The new period's reserve is `min(room, earlier output + ramp) − output`, so its revenue is
    /// split between the earlier output and the new one.
    pub(super) fn set_next(
        &mut self,
        before: &Self,
        unit: &Unit,
        market: Market,
        room: f64,
    ) -> f64 {
        let (up, down) = (unit.ramp_up.min(room), unit.ramp_down.min(before.reach()));
        self.set_point((before.from - down).max(0.0));
        self.value = before.value + market.base(unit) - market.reserve * room.min(before.from + up);
        if self.from > 0.0 {
            let cost = market.weight * (unit.running_cost(self.from) - unit.base_cost);
            self.value += cost + (market.reserve - market.energy) * self.from;
        }
        if self.from > room + ACCURACY_MW {
            self.value = f64::INFINITY;
        }
        let mut out = Appender::new(self, unit, market, before.from - down, room);
        let (mut at, mut best) = (before.from, None);
        let level = Piece { width: up + down, slope: 0.0, curvature: 0.0 };
        for piece in &before.pieces {
            let (low, high) = piece.split(room - up - at);
            for part in [Piece { slope: low.slope - market.reserve, ..low }, high] {
                if part.width <= 0.0 {
                    continue;
                }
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

/// Builds a function from the left, keeping what lies in `0..room` and adding a period's net cost.
struct Appender<'a> {
    function: &'a mut Convex,
    unit: &'a Unit,
    market: Market,
    at: f64,
    room: f64,
    /// The cost segment that `at` lies in, and where it ends.
    segment: (usize, f64),
}

impl<'a> Appender<'a> {
    fn new(function: &'a mut Convex, unit: &'a Unit, market: Market, at: f64, room: f64) -> Self {
        let segment = (0, unit.segments.first().map_or(0.0, |segment| segment.width));
        Self { function, unit, market, at, room, segment }
    }

    fn append(&mut self, mut piece: Piece) {
        if self.at < 0.0 {
            let (outside, inside) = piece.split(-self.at);
            self.function.value += outside.rise();
            self.at = if inside.width > 0.0 { 0.0 } else { self.at + outside.width };
            piece = inside;
        }
        let (Market { weight, energy, reserve }, segments) = (self.market, &self.unit.segments);
        while piece.width > 0.0 && self.at < self.room - NARROW_MW {
            while self.at >= self.segment.1 - NARROW_MW && self.segment.0 + 1 < segments.len() {
                self.segment =
                    (self.segment.0 + 1, self.segment.1 + segments[self.segment.0 + 1].width);
            }
            let last = self.segment.0 + 1 >= segments.len();
            let end = if last { self.room } else { self.segment.1.min(self.room) };
            let (part, rest) = piece.split(end - self.at);
            let curvature = 2.0 * weight * self.unit.quadratic;
            let own =
                weight * segments[self.segment.0].slope + curvature * self.at - energy + reserve;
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
