//! The markets of a unit whose costs vary or are not convex, whose minimum is raised, or whose fuel
//! curve or reserve products have a price.
//!
//! Think of each MW at the height `y` between the output `p` and the `top` as a slot for upward
//! reserve. The holdings that need no ramp fill slots from the top down, the best first, and so earn
//! `T′(top − y)`. A slot below `a` may earn `μ` instead, the best price of the reserve that does need
//! the ramp. With `D` the like revenue of the downward holdings, that separates exactly:
//!
//! ```text
//! K(a) = ∫ from 0 to a of max(0, μ − T′(top − y)) dy
//! φ(p) = cost(p) − λ·(p_min + p) − T(top − p) + K(p) − D(p − floor)
//! ```
//!
//! Two things are relaxed, which keeps the bound valid. The cost, less what its fuel earns, is replaced
//! by its convex envelope over the period's range. And a holding with no response time, a limit of its
//! own and more than `μ` to earn is taken to need no ramp.

use std::ops::Range;

use super::cell::Cell;
use super::market::Market;
use super::shares::Shares;
use crate::resource::holding::{Tranche, fill};
use crate::resource::thermal::curve::{Segment, rise};
use crate::tolerance::{ACCURACY_MW, NARROW_MW};

/// One market, with its pieces as places in the table.
#[derive(Clone)]
struct Row {
    floor: f64,
    room: f64,
    base: f64,
    segments: Range<u32>,
    curvature: f64,
    reserve: f64,
    taper: Range<u32>,
}

#[derive(Default)]
pub(super) struct Table {
    /// By scenario and period: the row for the middle of a run, its last period, its first, and both.
    /// `None` where the unit is surely off, or the plain market is all that there is.
    places: Vec<Option<[u32; 4]>>,
    rows: Vec<Row>,
    pieces: Vec<Segment>,
    pub(super) shares: Shares,
    hull: Vec<Segment>,
    /// From the floor up: the slopes of the upward and the downward holdings' part of `φ`.
    up: Vec<Segment>,
    down: Vec<Segment>,
}

impl Table {
    pub(super) fn clear(&mut self) {
        self.places.clear();
        self.rows.clear();
        self.pieces.clear();
    }

    /// Adds the next cell's markets. They are left out if the unit is surely off.
    pub(super) fn push(&mut self, cell: Cell, is_off: bool) {
        let Cell { unit, t, .. } = cell;
        if is_off || (unit.has_plain_costs() && !Shares::pay(cell)) {
            return self.places.push(None);
        }
        self.shares.set(cell, false);
        let (mut places, mut limits) = ([0; 4], [(0.0, 0.0); 4]);
        for (k, (is_first, is_last)) in
            [(false, false), (false, true), (true, false), (true, true)].into_iter().enumerate()
        {
            limits[k] = (unit.room_at(t, is_first, is_last), unit.top_at(t, is_first, is_last));
            places[k] = match limits[..k].iter().position(|&other| other == limits[k]) {
                Some(same) => places[same],
                None => self.add_row(cell, limits[k]),
            };
        }
        self.places.push(Some(places));
    }

    fn add_row(&mut self, cell: Cell, (room, top): (f64, f64)) -> u32 {
        let (unit, floor, reserve) =
            (cell.unit, cell.unit.floor(cell.t), self.shares.by_ramp_price);
        let (energy, quadratic) = (cell.prices.power[cell.at], cell.weight * unit.cost.quadratic);
        let mut base = cell.envelope(room, &mut self.hull) + quadratic * floor * floor
            - energy * (unit.p_min + floor);

        // `T′(top − y)` from `y = 0` up, and with it the taper, whose slope is `min(μ, T′)`.
        self.up.clear();
        let slots = fill(&self.shares.up, top).filter(|it| it.mw > 0.0);
        self.up
            .extend(slots.map(|Tranche { margin, mw, .. }| Segment { width: mw, slope: margin }));
        base -= rise(&self.up, (top - floor).max(0.0));
        let first = self.pieces.len() as u32;
        let unfilled = top - self.up.iter().map(|it| it.width).sum::<f64>();
        self.up.push(Segment { width: unfilled.max(0.0), slope: 0.0 });
        self.up.reverse();
        if reserve > 0.0 && self.up.len() > 1 {
            self.pieces
                .extend(self.up.iter().map(|it| Segment { slope: it.slope.min(reserve), ..*it }));
        }
        let taper = first..self.pieces.len() as u32;
        base += reserve * floor - rise(&self.pieces[first as usize..], floor);

        let mut below = floor;
        for piece in &mut self.up {
            let skipped = below.min(piece.width);
            below -= skipped;
            *piece = Segment { width: piece.width - skipped, slope: piece.slope.max(reserve) };
        }
        self.down.clear();
        self.down
            .extend(self.shares.down.iter().map(|it| Segment { width: it.mw, slope: -it.margin }));
        self.down.push(Segment { width: f64::INFINITY, slope: 0.0 });
        add_slopes(&self.hull, [&self.up, &self.down], -energy, &mut self.pieces);

        let base = if floor > room + ACCURACY_MW { f64::INFINITY } else { base };
        let (segments, curvature) = (taper.end..self.pieces.len() as u32, 2.0 * quadratic);
        self.rows.push(Row { floor, room, base, segments, curvature, reserve, taper });
        self.rows.len() as u32 - 1
    }

    /// The market of a cell, if it is not the plain one.
    #[inline(always)]
    pub(super) fn market(&self, at: usize, is_first: bool, is_last: bool) -> Option<Market<'_>> {
        let place =
            self.places.get(at)?.as_ref()?[2 * usize::from(is_first) + usize::from(is_last)];
        let Row { floor, room, base, ref segments, curvature, reserve, ref taper } =
            self.rows[place as usize];
        let [segments, taper] =
            [segments, taper].map(|it| &self.pieces[it.start as usize..it.end as usize]);
        Some(Market {
            floor,
            room,
            base,
            segments,
            weight: 1.0,
            shift: 0.0,
            curvature,
            reserve,
            taper,
        })
    }

    /// Whether a run's last period has a market of its own. `None` if the cell's markets are plain.
    #[inline]
    pub(super) fn ends_differently(&self, at: usize, is_first: bool) -> Option<bool> {
        let (places, k) = (self.places.get(at)?.as_ref()?, 2 * usize::from(is_first));
        Some(places[k] != places[k + 1])
    }

    /// The fuel at this output, on the envelope up to `room`: between two of its corners, a mix of theirs.
    pub(super) fn fuel_on_envelope(&mut self, cell: Cell, room: f64, output: f64) -> f64 {
        let (Some(fuel), mut from) = (&cell.unit.cost.fuel, cell.unit.floor(cell.t)) else {
            return 0.0;
        };
        cell.envelope(room, &mut self.hull);
        for Segment { width, .. } in &self.hull {
            if output < from + width {
                return fuel.at(from)
                    + (fuel.at(from + width) - fuel.at(from)) * (output - from) / width;
            }
            from += width;
        }
        fuel.at(from)
    }
}

/// Adds to `sum` the pieces of `main`, with the slopes of the two others and `shift` added. The last
/// piece of each of those goes on without end.
fn add_slopes(main: &[Segment], others: [&[Segment]; 2], shift: f64, sum: &mut Vec<Segment>) {
    let (mut places, mut left) = ([0; 2], others.map(|it| it[0].width));
    for &Segment { mut width, slope } in main {
        while width > NARROW_MW {
            for k in 0..2 {
                while left[k] <= NARROW_MW {
                    let next = others[k].get(places[k] + 1);
                    (places[k], left[k]) =
                        next.map_or((places[k], f64::INFINITY), |it| (places[k] + 1, it.width));
                }
            }
            let step = width.min(left[0]).min(left[1]);
            let slope = slope + shift + others[0][places[0]].slope + others[1][places[1]].slope;
            sum.push(Segment { width: step, slope });
            (width, left) = (width - step, left.map(|mw| mw - step));
        }
    }
}
