//! A unit's starts and stops: how soon they may follow each other, and what they cost.

use std::ops::Range;

use super::Unit;
use crate::Generator;
use crate::tolerance::ROUNDING;

/// More periods than any case has, and few enough to add to.
const FOREVER: usize = usize::MAX / 4;

/// The whole periods that it takes for so many hours to pass.
pub(super) fn periods_in(hours: f64, step_h: f64) -> usize {
    ((hours / step_h - ROUNDING).ceil() as usize).min(FOREVER)
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Tier {
    /// The periods after which it applies.
    pub(super) after: usize,
    pub(super) cost: f64,
}

/// The cost of a start, by the periods since some moment. The first tier holds from 0, and
/// neighbours differ in cost.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct StartCosts(Vec<Tier>);

impl StartCosts {
    /// `periods` gives the time until the unit has been off for so many hours. No start comes before
    /// `soonest`, so earlier tiers never apply.
    pub(super) fn new(
        generator: &Generator,
        periods: impl Fn(f64) -> usize,
        soonest: usize,
    ) -> Self {
        let mut tiers = vec![Tier { after: 0, cost: generator.startup_cost }];
        for tier in &generator.startup_tiers {
            let after = Some(periods(tier.after_h)).filter(|&after| after > soonest).unwrap_or(0);
            tiers.retain(|earlier| earlier.after < after);
            tiers.push(Tier { after, cost: tier.cost });
        }
        tiers.dedup_by(|later, earlier| later.cost == earlier.cost);
        Self(tiers)
    }

    /// Whether the cost of a start never falls, from the minimum down time on.
    pub(super) fn rise(generator: &Generator) -> bool {
        let tiers = generator.startup_tiers.iter();
        let passed = tiers.clone().filter(|tier| tier.after_h <= generator.min_down_h).count();
        let costs = [generator.startup_cost].into_iter().chain(tiers.map(|tier| tier.cost));
        costs.skip(passed).is_sorted()
    }

    #[inline]
    pub(super) fn after(&self, periods: usize) -> f64 {
        self.0.iter().rfind(|tier| tier.after <= periods).unwrap_or(&self.0[0]).cost
    }

    /// The tier from which every start costs the same.
    pub(super) fn cold(&self) -> Tier {
        self.0[self.0.len() - 1]
    }
}

impl Unit {
    /// The cost of a start after a long time off.
    pub(crate) fn cold_start(&self) -> f64 {
        self.restart.cold().cost
    }

    /// Every cost that a start can have.
    pub(super) fn start_costs(&self) -> impl Iterator<Item = f64> {
        self.restart.0.iter().chain(&self.first_start.0).map(|tier| tier.cost)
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
        let (mut cost, mut first, mut next_start) = (0.0, 0, self.first_start.after(0));
        while first < self.room.len() {
            let (on, end) = spell_at(first);
            if !self.allows(on, first..end) {
                return None;
            }
            let carries_on = first == 0 && on == self.was_on;
            if !carries_on {
                cost += if on { next_start } else { self.stop_cost };
            }
            if !on {
                next_start =
                    if carries_on { &self.first_start } else { &self.restart }.after(end - first);
            }
            first = end;
        }
        Some(cost)
    }
}
