//! Brings variables, rows and the objective to sizes near 1.
//!
//! Factors are powers of two, so scaling is exact. Binaries keep their scale.

use crate::qp::{Matrix, Qp};

const GEOMETRIC_PASSES: usize = 6;
/// A penalty is at least this many times the largest other cost.
const PENALTY_RATIO: f64 = 1e4;
/// If fewer of the costs than this lie below a jump, they are tie-breakers, and the rest ordinary.
const LEAST_ORDINARY_SHARE: f64 = 0.05;

#[derive(Debug, Clone)]
pub(crate) struct Scaling {
    /// An original variable is this times the scaled one.
    pub(crate) variables: Vec<f64>,
    /// A scaled row is this times the original.
    rows: Vec<f64>,
    /// The scaled objective is this times the original.
    pub(crate) objective: f64,
}

fn power_of_two(value: f64) -> f64 {
    // Keeping only the exponent of √2·value rounds to the nearest power.
    f64::from_bits((value.clamp(1e-12, 1e12) * std::f64::consts::SQRT_2).to_bits() & (0x7ff << 52))
}

fn quantile(mut values: Vec<f64>, share: f64) -> Option<f64> {
    let at = (values.len().checked_sub(1)? as f64 * share) as usize;
    Some(*values.select_nth_unstable_by(at, f64::total_cmp).1)
}

/// The costs, without the penalties: a group of linear costs on slack-like columns that lies far
/// above all the others. Such columns are usually 0 at the optimum, so that the other costs set the
/// size of the duals. Each cost comes with whether its column is slack-like.
fn without_penalties(costs: Vec<(f64, bool)>) -> Vec<f64> {
    let ordinary = costs.iter().filter(|cost| !cost.1).fold(0.0_f64, |most, cost| most.max(cost.0));
    let mut costs: Vec<f64> = costs.into_iter().map(|cost| cost.0).collect();
    let largest = costs.iter().copied().fold(0.0, f64::max);
    if largest >= PENALTY_RATIO * ordinary {
        costs.sort_unstable_by(f64::total_cmp);
        let least_kept = ((LEAST_ORDINARY_SHARE * costs.len() as f64) as usize).max(1);
        let is_jump =
            |&k: &usize| costs[k - 1] >= ordinary && costs[k] >= PENALTY_RATIO * costs[k - 1];
        costs.truncate((least_kept..costs.len()).rfind(is_jump).unwrap_or(costs.len()));
    }
    costs
}

impl Scaling {
    /// Scales the problem in place, by Ruiz's equilibration from the variables' ranges.
    pub(crate) fn apply(qp: &mut Qp) -> Self {
        let (n, m) = (qp.n(), qp.m());
        let range: Vec<f64> = (0..n).map(|j| qp.upper[j] - qp.lower[j]).collect();
        // A range far beyond the usual one says "no real limit", and nothing about the size.
        let ranges = (0..n).filter(|&j| !qp.binary[j]).map(|j| range[j]).collect();
        let usual = quantile(ranges, 0.9).filter(|&usual| usual < 1e5).unwrap_or(1.0);
        let size = |j: usize| if qp.binary[j] { 1.0 } else { range[j].min(usual) };
        let mut variables: Vec<f64> = (0..n).map(size).collect();
        let mut rows = vec![1.0; m];
        let largest = |entries: &mut dyn Iterator<Item = (usize, f64)>, scale: &[f64]| {
            entries.fold(0.0_f64, |largest, (k, value)| largest.max((value * scale[k]).abs()))
        };
        let passes = if range.iter().all(|range| range.is_finite()) { 0 } else { 4 };
        for _ in 0..passes {
            for (i, scale) in rows.iter_mut().enumerate() {
                let largest = largest(&mut qp.a.row(i), &variables) * *scale;
                *scale /= if largest > 0.0 { largest.sqrt() } else { 1.0 };
            }
            for j in (0..n).filter(|&j| !qp.binary[j]) {
                let largest = largest(&mut qp.at.row(j), &rows) * variables[j];
                let factor = if largest > 0.0 { largest.sqrt() } else { 1.0 };
                variables[j] = (variables[j] / factor).min(range[j]);
            }
        }
        variables.iter_mut().for_each(|scale| *scale = power_of_two(*scale));
        for (i, scale) in rows.iter_mut().enumerate() {
            let largest =
                qp.a.row(i).fold(0.0_f64, |most, (j, a)| most.max((a * variables[j]).abs()));
            *scale = if largest > 0.0 { power_of_two(1.0 / largest) } else { 1.0 };
        }
        let cost =
            |j: usize| variables[j] * qp.c[j].abs().max(largest(&mut qp.q.row(j), &variables));
        let may_be_penalty = |j: usize| {
            !qp.binary[j] && qp.c[j] > 0.0 && qp.lower[j] == 0.0 && qp.q.row(j).len() == 0
        };
        let costs =
            (0..n).map(|j| (cost(j), may_be_penalty(j))).filter(|cost| cost.0 > 0.0).collect();
        let objective =
            quantile(without_penalties(costs), 0.75).map_or(1.0, |cost| power_of_two(1.0 / cost));
        Self { variables, rows, objective }.applied_to(qp)
    }

    /// Scales the problem in place so that the geometric mean of the entries is near 1 in each row
    /// and column of `A`, and the median bound and the largest cost are too. Binaries are not spared.
    pub(crate) fn apply_geometric(qp: &mut Qp) -> Self {
        let (n, m) = (qp.n(), qp.m());
        let (mut variables, mut rows) = (vec![1.0; n], vec![1.0; m]);
        let inverse_mean = |matrix: &Matrix, i: usize, scale: &[f64]| {
            let logs: f64 = matrix.row(i).map(|(k, a)| (a * scale[k]).abs().log2()).sum();
            (-logs / matrix.row(i).len().max(1) as f64).clamp(-100.0, 100.0).round().exp2()
        };
        for _ in 0..GEOMETRIC_PASSES {
            (0..m).for_each(|i| rows[i] = inverse_mean(&qp.a, i, &variables));
            (0..n).for_each(|j| variables[j] = inverse_mean(&qp.at, j, &rows));
        }
        let median = |mut sizes: Vec<f64>| {
            sizes.retain(|size| size.is_normal());
            quantile(sizes, 0.5).map_or(1.0, power_of_two)
        };
        let factor = |k: usize| if k < n { 1.0 / variables[k] } else { rows[k - n] };
        // A variable's bound is often far beyond its size, so the rows speak first.
        let speaks = |k: usize| qp.lower[k].is_normal() || qp.upper[k].is_normal();
        let first = if (n..n + m).any(speaks) { n } else { 0 };
        let bounds =
            (first..n + m).flat_map(|k| [qp.lower[k], qp.upper[k]].map(|b| b.abs() * factor(k)));
        let size = median(bounds.collect());
        variables.iter_mut().for_each(|scale| *scale *= size);
        rows.iter_mut().for_each(|scale| *scale /= size);
        let cost = |j: usize| variables[j] * qp.c[j].abs().max(qp.q.diagonal(j) * variables[j]);
        let objective = (0..n)
            .map(cost)
            .filter(|&cost| cost > 0.0)
            .reduce(f64::max)
            .map_or(1.0, |cost| (-cost.log2().round().clamp(-300.0, 300.0)).exp2());
        Self { variables, rows, objective }.applied_to(qp)
    }

    fn applied_to(self, qp: &mut Qp) -> Self {
        let Self { variables, rows, objective } = &self;
        qp.a.scale(|i| rows[i], variables);
        qp.at.scale(|j| variables[j], rows);
        qp.q.scale(|j| variables[j] * objective, variables);
        qp.c.iter_mut().zip(variables).for_each(|(c, scale)| *c *= scale * objective);
        qp.constant *= objective;
        for bounds in [&mut qp.lower, &mut qp.upper] {
            let factors = variables.iter().map(|scale| 1.0 / scale).chain(rows.iter().copied());
            bounds.iter_mut().zip(factors).for_each(|(bound, factor)| *bound *= factor);
        }
        self
    }

    pub(crate) fn restore(&self, x: &[f64]) -> Vec<f64> {
        x.iter().zip(&self.variables).map(|(x, scale)| x * scale).collect()
    }

    pub(crate) fn restore_duals(&self, y: &[f64]) -> Vec<f64> {
        y.iter().zip(&self.rows).map(|(y, scale)| y * scale / self.objective).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;

    fn scaled_costs(costs: &[(f64, usize)]) -> Vec<f64> {
        let mut problem =
            Problem::new(costs.iter().flat_map(|&(c, count)| vec![c; count]).collect());
        problem.upper.fill(1.0);
        let mut qp = Qp::new(&problem);
        Scaling::apply(&mut qp);
        qp.c
    }

    #[test]
    fn neither_penalties_nor_tie_breakers_set_the_scale() {
        assert_eq!(scaled_costs(&[(16.0, 10), (1e10, 90)])[0], 1.0);
        assert_eq!(scaled_costs(&[(1e-7, 2), (16.0, 98)])[99], 1.0);
    }
}
