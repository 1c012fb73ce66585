//! The energies that a store can have, and the ranges that follow. They serve as proofs.
//!
//! ```text
//! fullest(t)  = min(energy_mwh, keep·fullest(t−1) + inflow(t) + rise)
//! emptiest(t) = max(min_mwh, keep·emptiest(t−1) − fall)
//! needed(t−1) = max(min_mwh, (needed(t) − inflow(t) − rise) / keep),    needed(T) = final_mwh
//! ```

use super::{Period, Store};
use crate::Direction;
use crate::resource::{Interval, PeriodRange};
use crate::tolerance::{RELATIVE_ROUNDING, SLACK_MW};

/// Limits on the energy after each number of periods, from 0 to all.
#[derive(Default)]
pub(super) struct Reach {
    fullest: Vec<f64>,
    emptiest: Vec<f64>,
    needed: Vec<f64>,
}

/// A least value, or the most that can be reached if that is just below it.
fn within_reach(least: f64, most: f64) -> f64 {
    if least <= most + SLACK_MW { least.min(most) } else { least }
}

impl Store {
    pub(super) fn find_reach(&mut self) {
        let periods = self.periods;
        let start = if self.cyclic { self.fullest_cycle() } else { self.initial_mwh };
        self.reach.fullest = self.series(start, |t, mwh| self.filled(t, mwh));
        self.final_mwh = within_reach(self.final_mwh, self.fullest(periods));

        let least_final = self.least_final_mwh();
        let drained = |t: usize, mwh: f64| (self[t].keep * mwh - self[t].fall()).max(self.floor(t));
        let start = match self.cyclic {
            // A high minimum in some period may leave it with more than it must end with.
            true => self.series(least_final, drained)[periods].max(least_final),
            false => self.initial_mwh,
        };
        self.reach.emptiest = self.series(start, drained);
        self.final_max_mwh = -within_reach(-self.final_max_mwh, -self.reach.emptiest[periods]);

        let mut needed = vec![least_final; periods + 1];
        for t in (0..periods).rev() {
            let now = &self[t];
            // Each division by `keep` magnifies the rounding so far, so it must err on the low side.
            let rounding = if now.keep < 1.0 { RELATIVE_ROUNDING * self.size_mwh } else { 0.0 };
            let before = (needed[t + 1] - now.inflow - now.rise() - rounding) / now.keep;
            let floor = t.checked_sub(1).map_or(0.0, |t| self.floor(t));
            needed[t] = before.min(self.size_mwh).max(floor);
        }
        self.reach.needed = needed;
    }

    /// `start`, and what each period makes of the energy before it.
    fn series(&self, start: f64, step: impl Fn(usize, f64) -> f64) -> Vec<f64> {
        let mut series = vec![start];
        (0..self.periods).for_each(|t| series.push(step(t, series[t])));
        series
    }

    /// The most energy after period `t`, from this much before it.
    fn filled(&self, t: usize, mwh: f64) -> f64 {
        let now = &self[t];
        (now.keep * mwh + now.inflow + now.rise()).min(now.energy_mwh)
    }

    /// The most energy to which it can return. Filling throughout takes `e` to
    /// `min(a limit, keep^T·e + added)`, and this is the greatest fixed point of that.
    fn fullest_cycle(&self) -> f64 {
        let from_full = (0..self.periods).fold(self.size_mwh, |mwh, t| self.filled(t, mwh));
        let added =
            self.by_period.iter().fold(0.0, |mwh, now| now.keep * mwh + now.inflow + now.rise());
        let lost_share = -self.by_period.iter().map(|now| now.keep.ln()).sum::<f64>().exp_m1();
        if lost_share > 0.0 { from_full.min(added / lost_share) } else { from_full }
    }

    /// The most energy after this many periods.
    pub(crate) fn fullest(&self, periods: usize) -> f64 {
        self.reach.fullest[periods]
    }

    /// The least energy after this many periods from which it can keep its minimum, and reach its
    /// final energy.
    pub(crate) fn needed(&self, periods: usize) -> f64 {
        self.reach.needed[periods]
    }

    /// The most energy after this many periods from which it can come down to the most that it may end
    /// with, by discharging at this share of its power and spilling all inflow.
    pub(crate) fn most_allowed(&self, periods: usize, power_share: f64) -> f64 {
        let before = |mwh: f64, now: &Period| {
            ((mwh.min(now.energy_mwh) + power_share * now.fall()) / now.keep).min(self.size_mwh)
        };
        self.by_period[periods..].iter().rev().fold(self.final_max_mwh, before)
    }

    /// The energy after this many periods on the straight line from its initial to its final one.
    pub(crate) fn on_course(&self, periods: usize) -> f64 {
        let share = periods as f64 / self.periods as f64;
        self.initial_mwh + (self.least_final_mwh() - self.initial_mwh) * share
    }

    /// The least energy after the last period, by both of its rules.
    pub(crate) fn least_final_mwh(&self) -> f64 {
        self.final_mwh.max(self.floor(self.periods - 1))
    }

    /// Its minimum at the end of period `t`.
    #[inline]
    pub(super) fn floor(&self, t: usize) -> f64 {
        within_reach(self[t].min_mwh, self.fullest(t + 1))
    }

    /// Its maximum at the end of period `t`.
    #[inline]
    pub(super) fn ceiling(&self, t: usize) -> f64 {
        -within_reach(-self[t].energy_mwh, -self.emptiest(t + 1))
    }

    /// The least energy after this many periods.
    pub(crate) fn emptiest(&self, periods: usize) -> f64 {
        self.reach.emptiest[periods]
    }

    /// What its rules allow at the end of period `t`.
    pub(super) fn energy_limits(&self, t: usize) -> Interval {
        match t + 1 == self.periods {
            true => Interval::new(self.least_final_mwh(), self.final_max_mwh.min(self.ceiling(t))),
            false => Interval::new(self.floor(t), self.ceiling(t)),
        }
    }

    /// The first period at whose end it is below its minimum even if it has filled throughout. It
    /// then has `fullest(t + 1)`.
    pub(crate) fn first_below_minimum(&self) -> Option<usize> {
        (0..self.periods).find(|&t| self.fullest(t + 1) < self.floor(t))
    }

    /// The first period at whose end it is above its maximum even if it has drained throughout. It
    /// then has `emptiest(t + 1)`.
    pub(crate) fn first_above_maximum(&self) -> Option<usize> {
        (0..self.periods).find(|&t| self.emptiest(t + 1) > self.ceiling(t))
    }

    /// The least energy that it can end with, if it must end exactly at less.
    pub(crate) fn overfull_end(&self) -> Option<f64> {
        Some(self.emptiest(self.periods)).filter(|&least| least > self.final_max_mwh)
    }

    /// Whether any plan keeps its rules.
    pub(crate) fn has_plan(&self) -> bool {
        self.first_below_minimum().is_none()
            && self.first_above_maximum().is_none()
            && self.final_mwh <= self.fullest(self.periods)
            && self.overfull_end().is_none()
    }

    /// The most that it can give in period `t`, if it must be left with this energy.
    fn most_given(&self, t: usize, left_mwh: f64) -> f64 {
        let now = &self[t];
        let spare = now.keep * self.fullest(t) + now.inflow - left_mwh;
        now.power_from(spare).clamp(0.0, now.discharge_mw)
    }

    /// The least and the most that it can give the grid in period `t`.
    pub(crate) fn power_range(&self, t: usize) -> Interval {
        let now = &self[t];
        let room = (self.ceiling(t) - now.keep * self.emptiest(t)).max(0.0);
        let made_room = if self.simultaneous { now.fall() } else { 0.0 };
        let charge = ((room + made_room) / now.gain).min(now.charge_mw);
        let discharge = now.power_from((now.gain * charge - room).clamp(0.0, made_room));
        Interval::new(discharge - charge, self.most_given(t, self.needed(t + 1)))
    }

    /// Its range in period `t`. The capacity is its power plus all of its upward holdings.
    pub(super) fn range(&self, t: usize) -> PeriodRange {
        let power = self.power_range(t);
        let least_mwh = self.emptiest(t + 1).max(self.needed(t + 1));
        let up = self.room(t, power.least, self.fullest(t + 1))[0].max(0.0);
        let down = self.room(t, power.most, least_mwh)[1].max(0.0);
        let upward = self.holdings.terms.iter().filter(|it| it.direction == Direction::Up);
        let held = upward.map(|it| it.most_mw).sum::<f64>().min(up);
        let capacity = (power.most + held).min(self.most_given(t, self.floor(t)));
        PeriodRange { capacity, product_room: [up, down], ..PeriodRange::of_power(power) }
    }
}
