//! Brings variables, rows and the objective to sizes near 1.
//!
//! Factors are powers of two, so scaling is exact. Binaries keep their scale.

use crate::qp::Qp;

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
        let costs = (0..n).map(cost).filter(|&cost| cost > 0.0).collect();
        let objective = quantile(costs, 0.75).map_or(1.0, |cost| power_of_two(1.0 / cost));

        qp.a.scale(|i| rows[i], &variables);
        qp.at.scale(|j| variables[j], &rows);
        qp.q.scale(|j| variables[j] * objective, &variables);
        qp.c.iter_mut().zip(&variables).for_each(|(c, scale)| *c *= scale * objective);
        qp.constant *= objective;
        for bounds in [&mut qp.lower, &mut qp.upper] {
            let factors = variables.iter().map(|scale| 1.0 / scale).chain(rows.iter().copied());
            bounds.iter_mut().zip(factors).for_each(|(bound, factor)| *bound *= factor);
        }
        Self { variables, rows, objective }
    }

    pub(crate) fn restore(&self, x: &[f64]) -> Vec<f64> {
        x.iter().zip(&self.variables).map(|(x, scale)| x * scale).collect()
    }

    pub(crate) fn restore_duals(&self, y: &[f64]) -> Vec<f64> {
        y.iter().zip(&self.rows).map(|(y, scale)| y * scale / self.objective).collect()
    }
}
