//! One scenario and period of a unit that faces prices.

use crate::resource::OwnPrices;
use crate::resource::holding::Holding;
use crate::resource::thermal::Unit;
use crate::resource::thermal::curve::{Segment, push_convex};
use crate::tolerance::NARROW_MW;

/// One scenario and period of a unit.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub(super) unit: &'a Unit,
    pub(super) prices: OwnPrices<'a>,
    pub(super) t: usize,
    /// Its place in a series of prices.
    pub(super) at: usize,
    /// The scenario's probability.
    pub(super) weight: f64,
}

impl Cell<'_> {
    /// What a MW of the holding earns beyond its cost.
    pub(super) fn margin(self, holding: &Holding) -> f64 {
        holding.margin(self.prices, self.at, self.weight)
    }

    /// Sets `hull` to the envelope, from the floor to `room`, of the cost less what its fuel earns.
    /// Returns its value at the floor.
    pub(super) fn envelope(self, room: f64, hull: &mut Vec<Segment>) -> f64 {
        let (floor, curve) = (self.unit.floor(self.t), self.unit.cost.curve(self.t));
        let price = self.prices.fuel.get(self.at).copied().unwrap_or(0.0);
        let (fuel, mut end) = (self.unit.cost.fuel.as_ref().filter(|_| price != 0.0), 0.0_f64);
        hull.clear();
        for (k, segment) in curve.segments.iter().enumerate() {
            let from = end.max(floor);
            end += segment.width;
            let earned = fuel.map_or(0.0, |fuel| price * fuel.segments[k].slope);
            let (width, slope) = (end.min(room) - from, self.weight * segment.slope - earned);
            if width > NARROW_MW {
                push_convex(hull, Segment { width, slope });
            }
        }
        self.weight * curve.at(floor) - fuel.map_or(0.0, |fuel| price * fuel.at(floor))
    }
}
