//! What one period pays a unit in one scenario, as two functions of one variable.
//!
//! With `p` the output above the minimum and `a` the most that the ramps let output plus reserve be,
//! the net cost of the period is
//!
//! ```text
//! φ(p) − K(a),    floor ≤ p ≤ a ≤ room
//! ```
//!
//! where `φ` is convex and `K` concave. With only a price `λ` for power and `μ` for plain reserve,
//! `φ(p) = cost(p) − λ·(p_min + p) + μ·p` and `K(a) = μ·a`. [`table`](super::table) has the rest.

use super::piece::{Piece, descend};
use crate::resource::thermal::curve::{Segment, rise};

#[derive(Debug, Clone, Copy)]
pub(super) struct Market<'a> {
    pub(super) floor: f64,
    pub(super) room: f64,
    /// `φ(floor)`.
    pub(super) base: f64,
    /// From the floor, `φ` has the slope `weight·slope + shift + curvature·p` on each of these.
    pub(super) segments: &'a [Segment],
    pub(super) weight: f64,
    pub(super) shift: f64,
    pub(super) curvature: f64,
    /// `K` has this slope from 0, less the slopes of `taper`.
    pub(super) reserve: f64,
    pub(super) taper: &'a [Segment],
}

impl Market<'_> {
    /// The pieces of `φ`, from the floor.
    #[inline]
    pub(super) fn pieces(&self) -> impl Iterator<Item = Piece> {
        let Self { weight, shift, curvature, floor: mut at, .. } = *self;
        self.segments.iter().map(move |&Segment { width, slope }| {
            let slope = weight * slope + shift + curvature * at;
            at += width;
            Piece { width, slope, curvature }
        })
    }

    /// `φ(p)`.
    #[inline]
    pub(super) fn cost_at(&self, p: f64) -> f64 {
        if p <= self.floor {
            return self.base;
        }
        let mw = p - self.floor;
        let linear = self.weight * rise(self.segments, mw) + self.shift * mw;
        self.base + linear + 0.5 * self.curvature * mw * (p + self.floor)
    }

    /// `K(a)`.
    #[inline]
    pub(super) fn reach_value(&self, a: f64) -> f64 {
        self.reserve * a - rise(self.taper, a)
    }

    /// The pieces of `K(min(room, ·))` from `a` on. The last has no end.
    #[inline]
    pub(super) fn reach_from(&self, a: f64) -> impl Iterator<Item = Segment> {
        let (Self { room, reserve, .. }, mut end) = (*self, 0.0);
        let rest = Segment { width: f64::INFINITY, slope: 0.0 };
        let within =
            self.taper.iter().copied().chain([rest]).map(move |Segment { width, slope }| {
                let from = a.max(end);
                end += width;
                Segment { width: room.min(end) - from, slope: reserve - slope }
            });
        within.filter(|piece| piece.width > 0.0).chain([rest])
    }

    /// The best output and net cost of a period that no ramp ties to another.
    #[inline(always)]
    pub(super) fn alone(&self) -> (f64, f64) {
        let (distance, change) = descend(self.pieces(), self.room - self.floor);
        (self.floor + distance, self.base - self.reach_value(self.room) + change)
    }
}
