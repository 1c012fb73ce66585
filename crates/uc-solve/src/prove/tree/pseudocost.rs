//! What branching on each count has earned so far, and so which counts are worth a trial.
//!
//! A count's *pseudocost* on each side is the mean rise of the bound for each unit of the distance to
//! the whole number there. A pair of rises scores as their product (Achterberg).

use std::collections::HashMap;

use super::count::{Count, Event, Fraction, Groups};
use super::row::Mix;
use super::setting::Setting;

/// What each new observation multiplies the weight of the earlier ones by: of a count, and of a group.
const DECAY: (f64, f64) = (0.8, 0.98);
/// A shorter distance counts as this, so that a rise over it gives no huge rate.
const LEAST_DISTANCE: f64 = 0.02;

/// This share of the candidates is kept for counts that have not been tried yet.
const UNTRIED_SHARE: f64 = 0.4;
/// Counts that are nearer than this to a whole number are tried only if there are no others.
pub(super) const CLEAR: f64 = 0.05;
/// Before any trial, a count of one class is taken to earn this share of what a group's does.
const SINGLE_SHARE: f64 = 0.3;
/// Counts with the same fraction mostly come from the same plans, so only this many are tried.
const MOST_ALIKE: usize = 2;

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
    fn of_count(&self, count: &Count) -> Option<[f64; 2]> {
        self.of_counts.get(count).map(Mean::rates)
    }

    /// So many of the counts that the mix does not make whole, the most promising first.
    pub(super) fn candidates(
        &self,
        setting: &Setting,
        groups: &Groups,
        mix: &Mix,
        least_rise: f64,
        wanted: usize,
    ) -> Vec<Fraction> {
        let mut fractions = groups.fractions(mix);
        let is_clear = |fraction: &Fraction| fraction.distances().iter().all(|&it| it > CLEAR);
        if fractions.iter().any(is_clear) {
            fractions.retain(is_clear);
        }
        let (mut tried, mut untried) = (Vec::new(), Vec::new());
        for fraction in fractions {
            let (count, distances) = (&fraction.count, fraction.distances());
            let share = if groups.is_single(count.group) { SINGLE_SHARE } else { 1.0 };
            let guess = share * groups.size_mw(count.group) * setting.system.price_level();
            let own = self.of_count(count);
            let rates = own.or_else(|| self.of_kind(count)).unwrap_or([guess; 2]);
            let score = score([0, 1].map(|side| distances[side] * rates[side]), least_rise);
            if own.is_some() { &mut tried } else { &mut untried }.push((score, fraction));
        }
        let most_tried = wanted - untried.len().min((UNTRIED_SHARE * wanted as f64) as usize);
        let mut chosen: Vec<Fraction> = Vec::new();
        for (mut ranked, limit) in [(tried, most_tried), (untried, wanted)] {
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (_, fraction) in ranked {
                let alike = chosen.iter().filter(|other| other.is_like(&fraction));
                if chosen.len() < limit && alike.count() < MOST_ALIKE {
                    chosen.push(fraction);
                }
            }
        }
        chosen
    }

    /// Those of its group's counts at any time.
    fn of_kind(&self, count: &Count) -> Option<[f64; 2]> {
        self.of_kinds.get(&kind(count)).map(Mean::rates)
    }
}

/// A rise below `least` counts as that.
pub(super) fn score([down, up]: [f64; 2], least: f64) -> f64 {
    down.max(least) * up.max(least)
}
