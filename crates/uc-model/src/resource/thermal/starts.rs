//! A unit's starts and stops: how soon they may follow each other, and what they cost.

use std::ops::Range;

use super::Unit;
use super::tiers::Tier;
use crate::resource::Interval;

impl Unit {
    /// The cost of a start in period `t` after a long time off.
    #[inline]
    pub(crate) fn cold_start(&self, t: usize) -> f64 {
        self.start_shifts.cost(self.restart.cold(), t)
    }

    /// Every tier that a start can have.
    pub(super) fn tiers(&self) -> impl Iterator<Item = Tier> {
        self.restart.0.iter().chain(&self.first_start.0).copied()
    }

    /// The least and the most that a start can cost.
    pub(super) fn start_cost_range(&self) -> Interval {
        let periods = if self.start_shifts.is_empty() { 1 } else { self.room.len() };
        let costs = self
            .tiers()
            .flat_map(|tier| (0..periods).map(move |t| self.start_shifts.cost(tier, t)));
        let none = Interval::new(f64::INFINITY, f64::NEG_INFINITY);
        costs.fold(none, |range, cost| Interval::new(range.least.min(cost), range.most.max(cost)))
    }

    /// Whether it starts in each period, given its states.
    pub(super) fn starts(&self, on: &[bool]) -> Vec<bool> {
        let before = [&self.was_on].into_iter().chain(on);
        on.iter().zip(before).map(|(&on, &was_on)| on && !was_on).collect()
    }

    /// The fewest periods of a spell on, or off.
    #[inline]
    pub fn min_periods(&self, on: bool) -> usize {
        if on { self.up } else { self.down }
    }

    /// The periods of a spell on, or off, beyond which its length makes no difference to what follows.
    pub fn memory(&self, on: bool) -> usize {
        if on { self.up } else { self.down.max(self.restart.cold().after) }
    }

    /// Whether a spell on, or off, keeps the minimum time. An outage or the end of the case may cut
    /// it short, and what the initial state still owes is among the forced states.
    #[inline]
    pub fn allows(&self, on: bool, spell: Range<usize>) -> bool {
        let is_exempt = spell.end == self.room.len()
            || (spell.start == 0 && on == self.was_on)
            || (on && self.outage[spell.end]);
        is_exempt || spell.len() >= self.min_periods(on)
    }

    /// What the starts and stops of a commitment cost, or `None` if it breaks a minimum time.
    /// `spell_at` gives the state and the end of the spell that begins in a period.
    #[inline]
    pub fn switching_cost(&self, spell_at: impl Fn(usize) -> (bool, usize)) -> Option<f64> {
        let mut sum = 0.0;
        self.for_each_switch(spell_at, |_, cost| sum += cost).map(|()| sum)
    }

    /// The same, but tells `pay` the period and the cost of each start and stop.
    #[inline]
    pub(super) fn for_each_switch(
        &self,
        spell_at: impl Fn(usize) -> (bool, usize),
        mut pay: impl FnMut(usize, f64),
    ) -> Option<()> {
        let (mut first, mut next_start) = (0, self.first_start.after(0));
        while first < self.room.len() {
            let (on, end) = spell_at(first);
            if !self.allows(on, first..end) {
                return None;
            }
            let carries_on = first == 0 && on == self.was_on;
            if !carries_on {
                pay(
                    first,
                    if on { self.start_shifts.cost(next_start, first) } else { self.stop_cost },
                );
            }
            if !on {
                next_start =
                    if carries_on { &self.first_start } else { &self.restart }.after(end - first);
            }
            first = end;
        }
        Some(())
    }
}
