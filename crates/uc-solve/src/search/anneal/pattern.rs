//! A unit's commitment as a bit for each period, and the changes that annealing tries.

use uc_model::form::internal::Unit;

/// Bit `t` is set if the unit is on in period `t`.
pub(super) type Pattern = u128;

/// One bit is kept free, so that every spell ends.
pub(super) const MOST_PERIODS: usize = Pattern::BITS as usize - 1;

/// The periods from `first` up to `end`.
pub(super) fn interval(first: usize, end: usize) -> Pattern {
    (1 << end) - (1 << first)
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

/// A unit's rules, for patterns.
pub(super) struct Rules<'a> {
    pub(super) unit: &'a Unit,
    pub(super) periods: usize,
    /// The periods whose state may change.
    pub(super) open: Pattern,
    /// How many periods from a start or a stop the output is still held down by it.
    pub(super) reach: usize,
}

impl<'a> Rules<'a> {
    pub(super) fn new(unit: &'a Unit, open: Pattern) -> Self {
        let steps = |room: f64, ramp: f64| match unit.span() - room {
            left if left > 1e-9 => (left / ramp).ceil().clamp(1.0, 24.0) as usize,
            _ => 0,
        };
        let reach =
            steps(unit.start_room, unit.ramp_up).max(steps(unit.last_output(), unit.ramp_down));
        Self { unit, periods: unit.room.len(), open, reach }
    }

    /// The first period of the spell that holds `t`, and the first one after it.
    pub(super) fn spell(&self, bits: Pattern, t: usize) -> (usize, usize) {
        let same = if is_on(bits, t) { bits } else { !bits };
        let back = (same << (MOST_PERIODS - t)).leading_ones() as usize;
        (t + 1 - back, (t + (same >> t).trailing_ones() as usize).min(self.periods))
    }

    /// Whether a spell breaks a minimum time. What the initial state owes is never open.
    fn is_short(&self, on: bool, (first, end): (usize, usize)) -> bool {
        let unit = self.unit;
        let exempt =
            end == self.periods || (first == 0 && on == unit.was_on) || (on && unit.outage[end]);
        !exempt && end - first < if on { unit.up } else { unit.down }
    }

    /// The cost of its starts, stops and periods at the minimum, or `None` if it breaks a rule.
    pub(super) fn cost(&self, bits: Pattern) -> Option<f64> {
        let unit = self.unit;
        let mut cost = unit.base_cost * f64::from(bits.count_ones());
        let (mut first, mut start_cost) = (0, unit.first_start.after(0));
        while first < self.periods {
            let (on, end) = (is_on(bits, first), self.spell(bits, first).1);
            if self.is_short(on, (first, end)) {
                return None;
            }
            let carried_on = first == 0 && on == unit.was_on;
            if !carried_on {
                cost += if on { start_cost } else { unit.stop_cost };
            }
            start_cost =
                if carried_on { &unit.first_start } else { &unit.restart }.after(end - first);
            first = end;
        }
        Some(cost)
    }

    /// Sets these periods to one state, and widens that as the minimum times demand.
    pub(super) fn set(
        &self,
        bits: Pattern,
        (first, end): (usize, usize),
        on: bool,
        leftwards: bool,
    ) -> Pattern {
        let put = |bits: Pattern, (first, end)| {
            if on { bits | interval(first, end) } else { bits & !interval(first, end) }
        };
        let mut bits = put(bits, (first, end));
        let own = self.spell(bits, first);
        if self.is_short(on, own) {
            let least = if on { self.unit.up } else { self.unit.down };
            let from = if leftwards { own.1.saturating_sub(least) } else { own.0 };
            bits = put(bits, (from, (from + least).min(self.periods)));
        }
        let own = self.spell(bits, first);
        for t in
            [own.0.checked_sub(1), Some(own.1).filter(|&t| t < self.periods)].into_iter().flatten()
        {
            let beside = self.spell(bits, t);
            if self.is_short(!on, beside) {
                bits = put(bits, beside);
            }
        }
        bits
    }

    /// In period `t` of a run: the most output above the minimum, and the most with reserve.
    pub(super) fn limits(&self, bits: Pattern, t: usize) -> (f64, f64) {
        let unit = self.unit;
        let mut room = unit.room[t];
        if self.reach == 0 {
            return (room, room);
        }
        let (first, end) = self.spell(bits, t);
        let climb = |from: f64, ramp: f64, steps: usize| {
            if steps == 0 { from } else { from + ramp * steps as f64 }
        };
        if first > 0 || !unit.was_on {
            room = room.min(climb(unit.start_room, unit.ramp_up, t - first));
        } else if let Some(initial) = unit.initial {
            room = room.min(climb(initial, unit.ramp_up, t + 1));
        }
        if !unit.stop_binds(end) {
            return (room, room);
        }
        let output = room.min(climb(unit.last_output(), unit.ramp_down, end - 1 - t));
        (output, if t + 1 == end { room.min(unit.stop_room) } else { room })
    }
}
