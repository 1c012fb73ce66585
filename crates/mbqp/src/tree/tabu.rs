//! Tabu search by single flips, for binaries that multiply each other.
//!
//! The relaxation of such a problem is weak, so it says little about where good points lie.

use crate::qp::Qp;

/// The flips made for each binary, unless that would look at more than the budget allows.
const SWEEPS: usize = 100;
const BUDGET: usize = 10_000_000;

/// The best point on a walk from `start` that keeps every row, and the continuous variables.
pub(super) fn walk(qp: &Qp, start: &[f64], random: &mut fastrand::Rng) -> Option<Vec<f64>> {
    let (n, binaries) = (qp.n(), qp.binaries().collect::<Vec<usize>>());
    if !binaries.iter().any(|&j| qp.q.row(j).any(|(k, _)| k != j && qp.binary[k])) {
        return None;
    }
    let mut x = start.to_vec();
    let mut gradient: Vec<f64> = (0..n).map(|j| qp.c[j] + qp.q.row_dot(j, &x)).collect();
    let mut rows: Vec<f64> = (0..qp.m()).map(|i| qp.a.row_dot(i, &x)).collect();
    let half_square: Vec<f64> = (0..n).map(|j| 0.5 * qp.q.diagonal(j)).collect();
    let mut barred_until = vec![0; n];
    let (mut change, mut best) = (0.0, (-1e-9, None));
    for step in 0..(SWEEPS * binaries.len()).min(BUDGET / (n + qp.a.nnz())) {
        let direction = |j: usize| 1.0 - 2.0 * x[j];
        let rise = |j: usize| direction(j) * gradient[j] + half_square[j];
        let keeps_rows = |j: usize| {
            let holds = |(i, a): (usize, f64)| {
                (qp.lower[n + i] - 1e-9..=qp.upper[n + i] + 1e-9)
                    .contains(&(rows[i] + a * direction(j)))
            };
            qp.at.row(j).all(holds)
        };
        let allowed =
            |&j: &usize| (barred_until[j] <= step || change + rise(j) < best.0) && keeps_rows(j);
        let Some(j) =
            binaries.iter().copied().filter(allowed).min_by(|&a, &b| rise(a).total_cmp(&rise(b)))
        else {
            break;
        };
        let direction = direction(j);
        change += rise(j);
        x[j] += direction;
        qp.q.row(j).for_each(|(k, q)| gradient[k] += direction * q);
        qp.at.row(j).for_each(|(i, a)| rows[i] += direction * a);
        barred_until[j] = step + 2 + random.usize(..=(binaries.len() / 4).min(25));
        if change < best.0 {
            best = (change - 1e-9, Some(x.clone()));
        }
    }
    best.1
}
