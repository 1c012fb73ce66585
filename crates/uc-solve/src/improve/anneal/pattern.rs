//! A unit's commitment as a bit for each period.

use std::ops::Range;

use uc_model::decomposition::{Limits, Unit};

/// Bit `t` is set if the unit is on in period `t`.
pub(super) type Pattern = u128;

/// One bit is kept free, so that every spell ends.
pub(super) const MOST_PERIODS: usize = Pattern::BITS as usize - 1;

/// A start or a stop is taken to hold a unit's output down for at most this many periods.
const MOST_RAMPING: usize = 24;

/// The pattern of these periods.
pub(super) fn interval(periods: Range<usize>) -> Pattern {
    (1 << periods.end) - (1 << periods.start)
}

/// The periods from a pattern's first to its last.
pub(super) fn extent(bits: Pattern) -> Range<usize> {
    bits.trailing_zeros() as usize..(Pattern::BITS - bits.leading_zeros()) as usize
}

pub(super) fn pattern(states: impl DoubleEndedIterator<Item = bool>) -> Pattern {
    states.rfold(0, |bits, on| bits << 1 | Pattern::from(on))
}

pub(super) fn is_on(bits: Pattern, t: usize) -> bool {
    bits >> t & 1 == 1
}

/// The periods of a pattern, in order.
pub(super) fn periods_of(mut bits: Pattern) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let t = (bits != 0).then_some(bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(t)
    })
}

/// Asks a unit about patterns. The rules themselves are the unit's.
pub(super) struct Rules<'a> {
    pub(super) unit: &'a Unit,
    pub(super) periods: usize,
    /// The periods whose state may change.
    pub(super) open: Pattern,
    ramping_periods: usize,
    base_cost: f64,
}

impl<'a> Rules<'a> {
    pub(super) fn new(unit: &'a Unit, open: Pattern) -> Self {
        let (periods, ramping_periods) =
            (unit.forced().len(), unit.ramping_periods().min(MOST_RAMPING));
        Self { unit, periods, open, ramping_periods, base_cost: unit.running_cost(0.0) }
    }

    /// The spell that holds period `t`.
    pub(super) fn spell(&self, bits: Pattern, t: usize) -> Range<usize> {
        let same = if is_on(bits, t) { bits } else { !bits };
        let back = (same << (MOST_PERIODS - t)).leading_ones() as usize;
        t + 1 - back..(t + (same >> t).trailing_ones() as usize).min(self.periods)
    }

    /// The cost of its starts, stops and periods at the minimum, or `None` if it breaks a rule.
    pub(super) fn cost(&self, bits: Pattern) -> Option<f64> {
        let spell_at = |first: usize| (is_on(bits, first), self.spell(bits, first).end);
        Some(self.unit.switching_cost(spell_at)? + self.base_cost * f64::from(bits.count_ones()))
    }

    /// Sets these periods to one state, and widens that as the minimum times demand.
    pub(super) fn set(
        &self,
        bits: Pattern,
        periods: Range<usize>,
        on: bool,
        leftwards: bool,
    ) -> Pattern {
        let put = |bits: Pattern, periods| {
            if on { bits | interval(periods) } else { bits & !interval(periods) }
        };
        let first = periods.start;
        let mut bits = put(bits, periods);
        let own = self.spell(bits, first);
        if !self.unit.allows(on, own.clone()) {
            let least = self.unit.min_periods(on);
            let from = if leftwards { own.end.saturating_sub(least) } else { own.start };
            bits = put(bits, from..(from + least).min(self.periods));
        }
        let own = self.spell(bits, first);
        let beside = [own.start.checked_sub(1), Some(own.end).filter(|&t| t < self.periods)];
        for t in beside.into_iter().flatten() {
            let spell = self.spell(bits, t);
            if !self.unit.allows(!on, spell.clone()) {
                bits = put(bits, spell);
            }
        }
        bits
    }

    /// What the unit can do in period `t`, in which it is on.
    pub(super) fn limits(&self, bits: Pattern, t: usize) -> Limits {
        let run = if self.ramping_periods == 0 { t..t + 1 } else { self.spell(bits, t) };
        self.unit.limits(run, t)
    }

    /// The periods in which those limits may differ between two patterns.
    pub(super) fn affected(&self, old: Pattern, new: Pattern) -> Pattern {
        (0..self.ramping_periods).fold(old ^ new, |near, _| near | near << 1 | near >> 1)
            & (old | new)
    }
}
