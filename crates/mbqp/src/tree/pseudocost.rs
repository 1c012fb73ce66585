//! How much branching on each binary has raised the bound, for each unit that it moved.

use crate::qp::Qp;

pub(super) struct Pseudocosts {
    /// The sum of gains and their count, for going down and up.
    seen: Vec<[(f64, f64); 2]>,
    /// A binary without a history is expected to gain in proportion to its cost_scale.
    stakes: Vec<f64>,
    /// The sum of all gains, and of the stakes behind them.
    overall: [(f64, f64); 2],
}

fn distance(value: f64, one: bool) -> f64 {
    if one { 1.0 - value } else { value }.max(1e-3)
}

/// Ranks a branching by the gains of both its children.
pub(super) fn score([down, up]: [f64; 2]) -> f64 {
    let least = 1e-3 * down.max(up) + 1e-12;
    down.max(least) * up.max(least)
}

impl Pseudocosts {
    pub(super) fn new(qp: &Qp) -> Self {
        let least =
            0.1 * qp.binaries().map(|j| qp.cost_scale(j)).sum::<f64>() / qp.n() as f64 + 1e-6;
        let stakes = (0..qp.n()).map(|j| qp.cost_scale(j) + least).collect();
        Self { seen: vec![[(0.0, 0.0); 2]; qp.n()], stakes, overall: [(1e-9, 1e-9); 2] }
    }

    pub(super) fn record(&mut self, j: usize, value: f64, gains: [f64; 2]) {
        for (side, gain) in gains.into_iter().enumerate() {
            for ((sum, total), weight) in
                [(&mut self.seen[j][side], 1.0), (&mut self.overall[side], self.stakes[j])]
            {
                *sum += gain / distance(value, side == 1);
                *total += weight;
            }
        }
    }

    pub(super) fn is_known(&self, j: usize) -> bool {
        self.seen[j][0].1 > 0.0
    }

    pub(super) fn estimate(&self, j: usize, value: f64) -> f64 {
        let (seen, scale) =
            if self.is_known(j) { (self.seen[j], 1.0) } else { (self.overall, self.stakes[j]) };
        score([0, 1].map(|side| scale * seen[side].0 / seen[side].1 * distance(value, side == 1)))
    }
}
