//! The blocks of periods over which a constraint or a budget is summed.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Case;

/// Periods over which something is summed, and the limits on that sum.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Block {
    /// The periods, by position in the case.
    pub periods: Range<usize>,
    /// The least value, which may be infinite.
    pub min: f64,
    /// The greatest value, which may be infinite.
    pub max: f64,
    /// What the block's periods before the case add to the sum.
    pub(crate) carried: f64,
}

impl Block {
    /// By how much a value is outside the limits; 0 if it is within them.
    pub fn violation(&self, value: f64) -> f64 {
        (self.min - value).max(value - self.max).max(0.0) + 0.0
    }

    /// The block with its sum, given what each period of the case adds.
    pub(crate) fn with_sum_of(self, values: &[f64]) -> (Self, f64) {
        let sum = self.carried + values[self.periods.clone()].iter().sum::<f64>();
        (self, sum)
    }
}

/// What a part of a longer case knows of the blocks that go on beyond it.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
pub(crate) struct Carry {
    /// The periods of the numbering that come before the first block.
    pub(crate) origin: usize,
    pub(crate) past: Past,
    pub(crate) unfinished: Unfinished,
}

/// What the periods before the first added, as far as they are known and can count.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Past {
    /// Each period's value, since a block may have begun at any of them.
    Values(Vec<f64>),
    /// Their number and their sum, where one block covers the whole of the longer case.
    Total { periods: usize, sum: f64 },
}

impl Default for Past {
    fn default() -> Self {
        Self::Values(Vec::new())
    }
}

impl Past {
    pub(crate) const NO_TOTAL: Self = Self::Total { periods: 0, sum: 0.0 };

    /// Adds the next periods, for blocks of this length.
    pub(crate) fn extend(&mut self, next: Vec<f64>, length: usize) {
        match self {
            Self::Values(values) => {
                values.extend(next);
                values.drain(..values.len().saturating_sub(length - 1));
            }
            Self::Total { periods, sum } => {
                *periods += next.len();
                *sum += next.iter().sum::<f64>();
            }
        }
    }

    /// How many of the last `elapsed` periods are known, and their sum.
    fn last(&self, elapsed: usize) -> (usize, f64) {
        match *self {
            Self::Values(ref values) => {
                let known = &values[values.len().saturating_sub(elapsed)..];
                (known.len(), known.iter().sum())
            }
            Self::Total { periods, sum } if periods <= elapsed => (periods, sum),
            Self::Total { .. } => (0, 0.0),
        }
    }
}

/// What is asked of a last block that would go on after the case ends.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
pub(crate) enum Unfinished {
    /// Its share of the limits.
    #[default]
    Share,
    /// These limits, which a window of a rolling run sets.
    Within { min: f64, max: f64 },
    /// Nothing: a later part of the run finishes it.
    Open,
}

impl Carry {
    /// The case's blocks, in order, if a whole one has this length and these limits.
    pub(super) fn blocks(
        &self,
        case: &Case,
        length: usize,
        (min, max): (Option<f64>, Option<f64>),
    ) -> Vec<Block> {
        let (min, max) = (min.unwrap_or(f64::NEG_INFINITY), max.unwrap_or(f64::INFINITY));
        let (mut blocks, mut first) = (Vec::new(), 0);
        while first < case.periods() {
            let elapsed = (case.first_period.saturating_sub(1 + self.origin) + first) % length;
            let end = (first + length - elapsed).min(case.periods());
            let (known, carried) = self.past.last(elapsed);
            let share = (known + end - first) as f64 / length as f64;
            let (min, max) = match self.unfinished {
                Unfinished::Within { min, max } if elapsed + end - first < length => (min, max),
                Unfinished::Open if elapsed + end - first < length => break,
                _ => (min * share, max * share),
            };
            blocks.push(Block { periods: first..end, min, max, carried });
            first = end;
        }
        blocks
    }
}

/// The periods in a block of so many hours.
pub(super) fn length_of(case: &Case, hours: f64) -> usize {
    ((hours / case.step_h()).round().min(1e15) as usize).max(1)
}
