//! How a unit's reserve products and its plain reserve share its room.
//!
//! With `p` the output above the minimum, `r` the plain reserve, `u` the upward holdings with no
//! response time, `w` those with one, and `d` the downward ones:
//!
//! ```text
//! p + r + u      ≤ what the ramps leave, as in `limits.rs`
//! p + r + u + w  ≤ top(t), the availability, lowered by the start-up and shut-down limits
//! floor(t) + d   ≤ p
//! Σ holdings of one direction with a response of at most h hours ≤ ramp·h
//! ```

use super::{Limits, Unit};
use crate::Direction;
use crate::coupling::Row;
use crate::resource::holding::Holding;

impl Holding {
    /// Whether it counts against the ramp between periods.
    pub(super) fn needs_ramp(&self) -> bool {
        self.direction == Direction::Up && self.response_h.is_none()
    }
}

impl Unit {
    /// The most upward reserve that it can hold beyond what its ramp between periods leaves.
    pub(super) fn most_beyond_ramp(&self) -> f64 {
        let timed = self.holdings.iter().filter(|it| it.response_h.is_some());
        self.most_held(&timed.map(|it| it.product).collect::<Vec<_>>(), [self.span(), 0.0])
    }

    /// The most that it holds of a row's reserve products in that row's period: while it runs within
    /// these limits, or with none while it is off.
    pub fn most_held_for(&self, row: &Row, running: Option<Limits>) -> f64 {
        let (products, t) = (&row.terms.products, row.periods.start);
        match running {
            Some(Limits { capacity, output, .. }) => {
                self.most_held(products, [capacity, output].map(|mw| (mw - self.floor(t)).max(0.0)))
            }
            None => self.most_held_offline(products, self.offline_room(t)),
        }
    }

    /// The most output plus all upward reserve in period `t`, whatever the states.
    #[inline]
    pub(super) fn top(&self, t: usize) -> f64 {
        if t == 0 { self.first_top } else { self.room[t] }
    }

    /// The same if the period is the first of a run, or the last.
    #[inline]
    pub(super) fn top_at(&self, t: usize, is_first: bool, is_last: bool) -> f64 {
        self.lowered(self.top(t), self.start_top, t, is_first, is_last)
    }

    /// The most that it holds in all while it is off in period `t`.
    pub(super) fn offline_room(&self, t: usize) -> f64 {
        if self.outage[t] { 0.0 } else { self.p_min + self.top(t) }
    }

    /// What its ramp lets it deliver within so many hours.
    pub(super) fn deliverable(&self, direction: Direction, hours: Option<f64>) -> f64 {
        hours.map_or(f64::INFINITY, |hours| hours * self.ramps_per_h[direction as usize])
    }

    /// The most that it can hold of these products together while it runs, with this much room up and
    /// down.
    pub(super) fn most_held(&self, products: &[usize], room_mw: [f64; 2]) -> f64 {
        let of_direction = |direction: Direction| {
            let is_counted =
                |it: &&Holding| it.direction == direction && products.contains(&it.product);
            let own = || self.holdings.iter().filter(is_counted);
            let slowest =
                own().map(|it| self.deliverable(direction, it.response_h)).fold(0.0, f64::max);
            let each = own().map(|it| it.most_mw.min(self.deliverable(direction, it.response_h)));
            each.sum::<f64>().min(slowest).min(room_mw[direction as usize])
        };
        of_direction(Direction::Up) + of_direction(Direction::Down)
    }

    /// The most that it can hold of these products together while it is off, with this much room.
    pub(super) fn most_held_offline(&self, products: &[usize], room_mw: f64) -> f64 {
        let own = self.holdings.iter().filter(|it| products.contains(&it.product));
        own.map(Holding::offline_up).sum::<f64>().min(room_mw)
    }

    /// The most plain reserve in period `t` of a schedule, beside what `held` gives for each holding.
    pub(super) fn plain_reserve(
        &self,
        on: &[bool],
        power_mw: &[f64],
        t: usize,
        held: impl Fn(usize) -> f64,
    ) -> f64 {
        let mut by_ramp = if self.is_committable { self.headroom(on, power_mw, t) } else { 0.0 };
        if self.holdings.is_empty() || by_ramp == 0.0 {
            return by_ramp;
        }
        let top = self.top_at(t, t == 0 || !on[t - 1], on.get(t + 1) != Some(&true));
        let mut by_top = top + self.p_min - power_mw[t];
        for (k, holding) in
            self.holdings.iter().enumerate().filter(|it| it.1.direction == Direction::Up)
        {
            by_top -= held(k);
            by_ramp -= if holding.needs_ramp() { held(k) } else { 0.0 };
        }
        by_ramp.min(by_top).max(0.0)
    }
}

impl Holding {
    /// What may be held of it while off.
    pub(super) fn offline_up(&self) -> f64 {
        if self.direction == Direction::Up { self.offline_mw } else { 0.0 }
    }
}
