//! Tests the objective for convexity, and makes it convex where `y² = y` or the bounds allow.
//!
//! Both add `½·shift·(x − lower)(x − upper)` for some variables. That is 0 at either bound, so it
//! changes nothing at a binary point, and negative between them, so it keeps a lower bound true.

use faer::linalg::solvers::DenseSolveCore;
use faer::{Mat, Side};

use crate::domain::Domain;
use crate::kkt::Kkt;
use crate::qp::{Matrix, Qp};
use crate::tolerance::{CHOLESKY_ROUNDING, NEARLY_CONVEX};

/// The least shift of a binary, as a share of its row's size. It keeps `Q` clear of singular.
const LEAST_SHIFT: f64 = 1e-9;
/// `Q` is tested at this scale, at which no true pivot is taken for rounding error.
const TEST_SCALE: f64 = (1_u128 << 100) as f64;
/// The most binaries whose shifts are optimised one by one, which takes a dense matrix.
const MOST_TUNED: usize = 250;

pub(crate) enum Curvature {
    /// The objective is convex, and has its old value at every binary point.
    Convex,
    /// The objective is convex only with this added to the diagonal of `Q`.
    Indefinite(Vec<f64>),
}

/// The share of its diagonal entry by which rounding may have lowered row `j`'s pivot.
fn rounding_share(q: &Matrix, j: usize) -> f64 {
    CHOLESKY_ROUNDING * (q.row(j).len() + 4) as f64
}

/// The sum of each row's absolute entries, among the variables that are not fixed.
fn row_sizes(qp: &Qp) -> Vec<f64> {
    let free = |j: usize| qp.lower[j] < qp.upper[j];
    let size = |j: usize| qp.q.row(j).filter(|e| free(e.0) && free(j)).map(|e| e.1.abs()).sum();
    (0..qp.n()).map(size).collect()
}

/// Tells by factoring it whether `Q`, with a shift of its diagonal, is positive semidefinite.
struct ConvexityTest<'a> {
    q: &'a Matrix,
    sizes: &'a [f64],
    kkt: Kkt,
}

impl<'a> ConvexityTest<'a> {
    fn new(q: &'a Matrix, sizes: &'a [f64]) -> Self {
        let (mut scaled, n) = (q.clone(), sizes.len());
        scaled.scale(|_| TEST_SCALE, &vec![1.0; n]);
        Self { q, sizes, kkt: Kkt::new(&scaled, &Matrix::empty(0, n), &Matrix::empty(n, 0), &[]) }
    }

    fn passes(&mut self, shift: impl Fn(usize) -> f64) -> bool {
        let entry = |j: usize| (self.q.diagonal(j) + shift(j)) * (1.0 + rounding_share(self.q, j));
        let scaled =
            |j: usize| if self.sizes[j] > 0.0 { TEST_SCALE * entry(j) } else { f64::INFINITY };
        self.kkt.factor(&(0..self.sizes.len()).map(scaled).collect::<Vec<_>>()) == 0
    }

    /// The shift of the chosen variables, by the least multiple of their rows' sizes in this
    /// range, that passes when it is added to `base`.
    fn least_shift(
        &mut self,
        base: impl Fn(usize) -> f64,
        chosen: impl Fn(usize) -> bool,
        (mut low, mut high): (f64, f64),
    ) -> Option<Vec<f64>> {
        let sizes = self.sizes;
        let shift = |j: usize, times: f64| if chosen(j) { times * sizes[j] } else { 0.0 };
        if !self.passes(|j| base(j) + shift(j, high)) {
            return None;
        }
        while high > 1.01 * low {
            let middle = (low * high).sqrt();
            if self.passes(|j| base(j) + shift(j, middle)) { high = middle } else { low = middle }
        }
        // The margin makes up for the test's own rounding.
        Some((0..sizes.len()).map(|j| shift(j, 1.01 * high)).collect())
    }
}

/// Makes the objective convex if shifting the binaries' diagonal can.
pub(crate) fn convexify(qp: &mut Qp) -> Curvature {
    let (n, sizes) = (qp.n(), row_sizes(qp));
    if (0..n).all(|j| sizes[j] == 0.0 || sizes[j] <= 2.0 * qp.q.diagonal(j)) {
        return Curvature::Convex;
    }
    let mut test = ConvexityTest::new(&qp.q, &sizes);
    if test.passes(|_| 0.0) {
        return Curvature::Convex;
    }
    let Some(mut shift) = test.least_shift(|_| 0.0, |j| qp.binary[j], (LEAST_SHIFT, 1e4)) else {
        let shift = test.least_shift(|_| 0.0, |_| true, (LEAST_SHIFT, 2.0));
        return Curvature::Indefinite(shift.unwrap_or(sizes));
    };
    let involved: Vec<usize> = (0..n).filter(|&j| sizes[j] > 0.0).collect();
    if involved.len() <= MOST_TUNED && involved.iter().all(|&j| qp.binary[j]) {
        let tuned = tune(qp, &involved, &shift);
        if let Some(tuned) =
            tuned.filter(|tuned| test.passes(|j| tuned[j] - LEAST_SHIFT * sizes[j]))
        {
            shift = tuned;
        }
    }
    shift_binaries(qp, &shift);
    Curvature::Convex
}

/// A convex objective that is nowhere above this one within the rows and bounds, if this one is
/// nearly convex and curves down only in variables with a finite range.
pub(crate) fn underestimate(qp: &Qp) -> Option<Qp> {
    let sizes = row_sizes(qp);
    let mut range = Domain::new(qp, &qp.lower, &qp.upper);
    range.propagate_all().ok()?;
    let (lower, upper) = (&range.lower, &range.upper);
    let is_bounded = |j: usize| !qp.binary[j] && (upper[j] - lower[j]).is_finite();
    // Shifting the binaries costs nothing, and is left to `convexify`.
    let of_binaries = |j: usize| if qp.binary[j] { 1e3 * sizes[j] } else { 0.0 };
    let shares = (CHOLESKY_ROUNDING, NEARLY_CONVEX);
    let shift = ConvexityTest::new(&qp.q, &sizes).least_shift(of_binaries, is_bounded, shares)?;
    let mut below = Qp { q: qp.q.shifted(&shift), ..qp.clone() };
    for j in (0..qp.n()).filter(|&j| shift[j] > 0.0) {
        // What the diagonal has really gained, after rounding.
        let shift = below.q.diagonal(j) - qp.q.diagonal(j);
        below.c[j] -= 0.5 * shift * (lower[j] + upper[j]);
        below.constant += 0.5 * shift * lower[j] * upper[j];
    }
    matches!(convexify(&mut below), Curvature::Convex).then_some(below)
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
