//! What branching on each count has earned so far, and so which counts are worth a trial.
//!
//! A count's *pseudocost* on each side is the mean rise of the bound for each unit of the distance to
//! the whole number there. A pair of rises scores as their product (Achterberg).

use std::collections::HashMap;

use super::count::{Count, Event, Fraction};

/// What each new observation multiplies the weight of the earlier ones by: of a count, and of a group.
const DECAY: (f64, f64) = (0.8, 0.98);
/// A shorter distance counts as this, so that a rise over it gives no huge rate.
const LEAST_DISTANCE: f64 = 0.02;

#[derive(Clone, Copy, Default)]
struct Mean {
    sums: [f64; 2],
    weight: f64,
}

impl Mean {
    fn add(&mut self, rates: [f64; 2], decay: f64) {
        self.sums = [0, 1].map(|side| decay * self.sums[side] + rates[side]);
        self.weight = decay * self.weight + 1.0;
    }

    fn rates(&self) -> [f64; 2] {
        self.sums.map(|sum| sum / self.weight)
    }
}

/// What strong branching saw of one count.
pub(super) struct Observation {
    pub(super) fraction: Fraction,
    /// Of the bound, down and up.
    pub(super) rises: [f64; 2],
}

#[derive(Default)]
pub(super) struct Pseudocosts {
    of_counts: HashMap<Count, Mean>,
    /// By group, and whether the count is of units on.
    of_kinds: HashMap<(usize, bool), Mean>,
}

fn kind(count: &Count) -> (usize, bool) {
    (count.group, matches!(count.event, Event::On(_)))
}

impl Pseudocosts {
    pub(super) fn learn(&mut self, Observation { fraction, rises }: Observation) {
        let distances = fraction.distances();
        let rates = [0, 1].map(|side| rises[side] / distances[side].max(LEAST_DISTANCE));
        self.of_kinds.entry(kind(&fraction.count)).or_default().add(rates, DECAY.1);
        self.of_counts.entry(fraction.count).or_default().add(rates, DECAY.0);
    }

    /// The pseudocosts of this very count, down and up, if it has been tried.
    pub(super) fn of_count(&self, count: &Count) -> Option<[f64; 2]> {
        self.of_counts.get(count).map(Mean::rates)
    }

    /// Those of its group's counts at any time.
    pub(super) fn of_kind(&self, count: &Count) -> Option<[f64; 2]> {
        self.of_kinds.get(&kind(count)).map(Mean::rates)
    }
}

/// A rise below `least` counts as that.
pub(super) fn score([down, up]: [f64; 2], least: f64) -> f64 {
    down.max(least) * up.max(least)
}
