//! How much branching on each binary has raised the bound, for each unit that it moved.

pub(super) struct Pseudocosts {
    /// The sum of gains and their count, for going down and up.
    seen: Vec<[(f64, f64); 2]>,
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
    pub(super) fn new(variables: usize) -> Self {
        Self { seen: vec![[(0.0, 0.0); 2]; variables], overall: [(1e-6, 1.0); 2] }
    }

    pub(super) fn record(&mut self, j: usize, value: f64, gains: [f64; 2]) {
        for (side, gain) in gains.into_iter().enumerate() {
            for (sum, count) in [&mut self.seen[j][side], &mut self.overall[side]] {
                *sum += gain / distance(value, side == 1);
                *count += 1.0;
            }
        }
    }

    pub(super) fn is_known(&self, j: usize) -> bool {
        self.seen[j][0].1 > 0.0
    }

    pub(super) fn estimate(&self, j: usize, value: f64) -> f64 {
        let seen = if self.is_known(j) { self.seen[j] } else { self.overall };
        score([0, 1].map(|side| seen[side].0 / seen[side].1 * distance(value, side == 1)))
    }
}
