//! The problem that the engine solves.

use sprs::{CsMat, TriMat};

use crate::tolerance::{NO_BOUND, SYMMETRY};

/// Minimise `½xᵀQx + cᵀx + constant` subject to `row_lower ≤ Ax ≤ row_upper` and
/// `lower ≤ x ≤ upper`, with some of `x` binary.
///
/// Any bound may be infinite, and one of size 1e20 or more counts as such; other values must be
/// smaller than that. `Q` may be indefinite.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// `Q`: symmetric, with both triangles stored.
    pub quadratic: CsMat<f64>,
    /// `c`.
    pub linear: Vec<f64>,
    /// Added to the objective.
    pub constant: f64,
    /// `A`. Storage by rows spares the engine a conversion.
    pub rows: CsMat<f64>,
    /// The least value of each row.
    pub row_lower: Vec<f64>,
    /// The greatest value of each row.
    pub row_upper: Vec<f64>,
    /// The least value of each variable.
    pub lower: Vec<f64>,
    /// The greatest value of each variable.
    pub upper: Vec<f64>,
    /// Which variables must be 0 or 1, as well as within their bounds.
    pub binary: Vec<bool>,
    /// Rows without which the problem falls apart into independent blocks. This is a hint that
    /// changes only the speed: the engine finds the blocks, and factors them in parallel.
    pub linking_rows: Vec<usize>,
}

/// Why a [`Problem`] or its settings make no sense.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// A field does not fit the number of variables or rows.
    #[error("`{0}` does not fit the number of variables and rows")]
    Shape(&'static str),
    /// A field of the problem or the settings holds a NaN, or a value that is out of range.
    #[error("`{0}` holds a value that is not a number, or is out of range")]
    Value(&'static str),
    /// `Q` differs from its transpose.
    #[error("`quadratic` is not symmetric: store both triangles")]
    Asymmetric,
}

impl Problem {
    /// The problem with this linear objective, no rows, and continuous variables `x ≥ 0`.
    pub fn new(linear: Vec<f64>) -> Self {
        let n = linear.len();
        Self {
            quadratic: CsMat::zero((n, n)),
            linear,
            constant: 0.0,
            rows: CsMat::zero((0, n)),
            row_lower: Vec::new(),
            row_upper: Vec::new(),
            lower: vec![0.0; n],
            upper: vec![f64::INFINITY; n],
            binary: vec![false; n],
            linking_rows: Vec::new(),
        }
    }

    /// Appends the row `lower ≤ Σ coefficient · x[variable] ≤ upper`. Repeated variables add up.
    pub fn add_row(
        &mut self,
        lower: f64,
        terms: &[(usize, f64)],
        upper: f64,
    ) -> Result<(), ProblemError> {
        let n = self.linear.len();
        if self.rows.cols() != n || terms.iter().any(|term| term.0 >= n) {
            return Err(ProblemError::Shape("rows"));
        }
        let mut row = TriMat::new((1, n));
        terms.iter().for_each(|&(j, value)| row.add_triplet(0, j, value));
        let mut rows = std::mem::replace(&mut self.rows, CsMat::zero((0, 0))).into_csr();
        for entries in row.to_csr::<usize>().outer_iterator() {
            rows = rows.append_outer_csvec(entries);
        }
        self.rows = rows;
        self.row_lower.push(lower);
        self.row_upper.push(upper);
        Ok(())
    }

    /// The objective at `x`, which has one value for each variable.
    pub fn objective(&self, x: &[f64]) -> f64 {
        let linear: f64 = self.linear.iter().zip(x).map(|(c, x)| c * x).sum();
        let quadratic: f64 = self.quadratic.iter().map(|(q, (i, j))| q * x[i] * x[j]).sum();
        self.constant + linear + 0.5 * quadratic
    }

    /// The most by which `x` breaks a bound, a row or integrality. A row's breach is divided by
    /// the size of its largest term, where that is above 1.
    pub fn violation(&self, x: &[f64]) -> f64 {
        let binaries = x.iter().zip(&self.binary).filter(|pair| *pair.1);
        binaries
            .map(|(y, _)| y.abs().min((1.0 - y).abs()))
            .fold(self.relaxed_violation(x), f64::max)
    }

    pub(crate) fn relaxed_violation(&self, x: &[f64]) -> f64 {
        let mut activity = vec![(0.0, 1.0_f64); self.row_lower.len()];
        for (a, (i, j)) in &self.rows {
            activity[i] = (activity[i].0 + a * x[j], activity[i].1.max((a * x[j]).abs()));
        }
        let rows = activity.iter().enumerate().map(|(i, (value, size))| {
            (self.row_lower[i] - value).max(value - self.row_upper[i]) / size
        });
        let columns = x.iter().enumerate().map(|(j, &value)| {
            let outside = (self.lower[j] - value).max(value - self.upper[j]);
            if value.is_finite() { outside } else { f64::INFINITY }
        });
        rows.chain(columns).fold(0.0, f64::max)
    }

    pub(crate) fn validate(&self) -> Result<(), ProblemError> {
        let (m, n) = (self.rows.rows(), self.linear.len());
        let shapes = [
            ("quadratic", self.quadratic.shape() == (n, n)),
            ("rows", self.rows.cols() == n),
            ("row_lower", self.row_lower.len() == m),
            ("row_upper", self.row_upper.len() == m),
            ("lower", self.lower.len() == n),
            ("upper", self.upper.len() == n),
            ("binary", self.binary.len() == n),
            ("linking_rows", self.linking_rows.iter().all(|&i| i < m)),
        ];
        if let Some((field, _)) = shapes.iter().find(|(_, fits)| !fits) {
            return Err(ProblemError::Shape(field));
        }
        let finite = |values: &[f64]| values.iter().all(|v| v.abs() < NO_BOUND);
        let floors = |values: &[f64]| values.iter().all(|&v| v < NO_BOUND);
        let ceilings = |values: &[f64]| values.iter().all(|&v| v > -NO_BOUND);
        let values = [
            ("quadratic", finite(self.quadratic.data())),
            ("linear", finite(&self.linear)),
            ("constant", self.constant.is_finite()),
            ("rows", finite(self.rows.data())),
            ("row_lower", floors(&self.row_lower)),
            ("row_upper", ceilings(&self.row_upper)),
            ("lower", floors(&self.lower)),
            ("upper", ceilings(&self.upper)),
        ];
        if let Some((field, _)) = values.iter().find(|(_, sound)| !sound) {
            return Err(ProblemError::Value(field));
        }
        let mirrored = |(q, (i, j)): (&f64, (usize, usize))| {
            (q - self.quadratic.get(j, i).unwrap_or(&0.0)).abs() <= SYMMETRY * q.abs()
        };
        if self.quadratic.iter().all(mirrored) { Ok(()) } else { Err(ProblemError::Asymmetric) }
    }
}
