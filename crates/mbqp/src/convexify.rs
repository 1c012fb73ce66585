//! Tests the objective for convexity, and makes it convex where `y² = y` allows.

use faer::linalg::solvers::DenseSolveCore;
use faer::{Mat, Side};

use crate::kkt::Kkt;
use crate::qp::{Matrix, Qp};

/// An eigenvalue this small beside its row's entries is rounding error.
const FLAT: f64 = 1e-9;
/// The most binaries whose shifts are optimised one by one, which takes a dense matrix.
const MOST_TUNED: usize = 250;

pub(crate) enum Curvature {
    /// The objective is convex, and has its old value at every binary point.
    Convex,
    /// The objective is convex only with this added to the diagonal of `Q`.
    Indefinite(Vec<f64>),
}

/// Makes the objective convex if shifting the binaries' diagonal can.
pub(crate) fn convexify(qp: &mut Qp) -> Curvature {
    let n = qp.n();
    let free = |j: usize| qp.lower[j] < qp.upper[j];
    let size = |j: usize| qp.q.row(j).filter(|e| free(e.0) && free(j)).map(|e| e.1.abs()).sum();
    let sizes: Vec<f64> = (0..n).map(size).collect();
    let diagonal: Vec<f64> = (0..n).map(|j| qp.q.diagonal(j)).collect();
    if (0..n).all(|j| sizes[j] == 0.0 || sizes[j] <= 2.0 * diagonal[j]) {
        return Curvature::Convex;
    }
    let mut kkt = Kkt::new(&qp.q, &Matrix::empty(0, n), &Matrix::empty(n, 0), &[]);
    let mut is_convex = |shift: &dyn Fn(usize) -> f64| {
        let entry = |j: usize| diagonal[j] + shift(j) + FLAT * sizes[j] + 1e-13;
        let diagonal: Vec<f64> =
            (0..n).map(|j| if sizes[j] > 0.0 { entry(j) } else { f64::INFINITY }).collect();
        kkt.factor(&diagonal) == 0
    };
    if is_convex(&|_| 0.0) {
        return Curvature::Convex;
    }
    // The least multiple of the rows' sizes, on the chosen variables, that makes it convex.
    let mut least_shift = |chosen: &dyn Fn(usize) -> bool, most: f64| {
        let shift = |j: usize, times: f64| if chosen(j) { times * sizes[j] } else { 0.0 };
        let (mut low, mut high) = (1e-9, most);
        if !is_convex(&|j| shift(j, high)) {
            return None;
        }
        while high > 1.01 * low {
            let middle = (low * high).sqrt();
            if is_convex(&|j| shift(j, middle)) { high = middle } else { low = middle }
        }
        // The margin makes up for the test's own tolerance.
        Some((0..n).map(|j| shift(j, 1.01 * high)).collect::<Vec<f64>>())
    };
    let Some(mut shift) = least_shift(&|j| qp.binary[j], 1e4) else {
        return Curvature::Indefinite(least_shift(&|_| true, 2.0).unwrap_or(sizes));
    };
    let involved: Vec<usize> = (0..n).filter(|&j| sizes[j] > 0.0).collect();
    if involved.len() <= MOST_TUNED && involved.iter().all(|&j| qp.binary[j]) {
        let tuned = tune(qp, &involved, &shift);
        if let Some(tuned) = tuned.filter(|tuned| is_convex(&|j| tuned[j] - 2.0 * FLAT * sizes[j]))
        {
            shift = tuned;
        }
    }
    shift_binaries(qp, &shift);
    Curvature::Convex
}

/// Adds `½·shift·(y² − y)`, which is 0 at both 0 and 1.
fn shift_binaries(qp: &mut Qp, shift: &[f64]) {
    qp.q = qp.q.shifted(shift);
    qp.c.iter_mut().zip(shift).for_each(|(c, shift)| *c -= 0.5 * shift);
}

/// The shifts that give the highest unconstrained minimum (Billionnet and Elloumi).
///
/// About the centre of the cube, with one more variable for the linear term, they minimise their
/// sum while the matrix stays positive definite. Coordinate steps on a log-determinant barrier
/// have a closed form.
fn tune(qp: &Qp, involved: &[usize], start: &[f64]) -> Option<Vec<f64>> {
    let k = involved.len();
    let centre: Vec<f64> = (0..qp.n()).map(|j| qp.lower[j].max(0.5).min(qp.upper[j])).collect();
    let mut matrix = Mat::<f64>::zeros(k + 1, k + 1);
    for (row, &j) in involved.iter().enumerate() {
        for (other, value) in qp.q.row(j) {
            involved
                .binary_search(&other)
                .into_iter()
                .for_each(|column| matrix[(row, column)] = value);
        }
        matrix[(row, k)] = 2.0 * (qp.c[j] + qp.q.row_dot(j, &centre));
        matrix[(k, row)] = matrix[(row, k)];
    }
    let own: Vec<f64> = (0..k).map(|row| matrix[(row, row)]).collect();
    for row in 0..=k {
        matrix[(row, row)] =
            1.0 + 1.1 * matrix.row(row).iter().map(|value| value.abs()).sum::<f64>();
    }
    let mut weight = matrix.diagonal().column_vector().sum() / (k + 1) as f64;
    let enough = 1e-3 * start.iter().sum::<f64>() / k as f64;
    while weight > enough {
        weight *= 0.7;
        let mut inverse = matrix.llt(Side::Lower).ok()?.inverse();
        for row in (0..=k).cycle().take(6 * (k + 1)) {
            let change = weight - 1.0 / inverse[(row, row)];
            matrix[(row, row)] += change;
            let column = inverse.col_as_slice(row).to_vec();
            let factor = change / (1.0 + change * column[row]);
            for (other, &scale) in column.iter().enumerate() {
                let entries = inverse.col_as_slice_mut(other).iter_mut().zip(&column);
                entries.for_each(|(entry, value)| *entry -= factor * scale * value);
            }
        }
    }
    let mut shift = vec![0.0; qp.n()];
    involved.iter().enumerate().for_each(|(row, &j)| shift[j] = matrix[(row, row)] - own[row]);
    Some(shift)
}
