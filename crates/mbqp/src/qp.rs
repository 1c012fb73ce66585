//! The engine's working copy of a problem.

use sprs::{CsMat, CsMatI};

use crate::Problem;
use crate::tolerance::{NO_BOUND, WHOLE_BOUND};

/// A sparse matrix by rows, with short indices to halve the memory that a product reads.
#[derive(Debug, Clone)]
pub(crate) struct Matrix(CsMatI<f64, u32>);

impl Matrix {
    /// Builds a matrix from rows whose columns rise. Zeros are dropped.
    pub(crate) fn from_rows<Row: IntoIterator<Item = (usize, f64)>>(
        columns: usize,
        rows: impl IntoIterator<Item = Row>,
    ) -> Self {
        let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
        for row in rows {
            for (j, value) in row.into_iter().filter(|entry| entry.1 != 0.0) {
                indices.push(j as u32);
                values.push(value);
            }
            starts.push(indices.len() as u32);
        }
        Self(CsMatI::new((starts.len() - 1, columns), starts, indices, values))
    }

    fn from_sprs(matrix: &CsMat<f64>) -> Self {
        if matrix.is_csc() {
            return Self::from_sprs(&matrix.to_csr());
        }
        let row = |i: usize| {
            let at = matrix.indptr().outer_inds_sz(i);
            matrix.indices()[at.clone()].iter().copied().zip(matrix.data()[at].iter().copied())
        };
        Self::from_rows(matrix.cols(), (0..matrix.rows()).map(row))
    }

    pub(crate) fn empty(rows: usize, columns: usize) -> Self {
        Self(CsMatI::zero((rows, columns)))
    }

    pub(crate) fn rows(&self) -> usize {
        self.0.rows()
    }

    pub(crate) fn cols(&self) -> usize {
        self.0.cols()
    }

    pub(crate) fn nnz(&self) -> usize {
        self.0.data().len()
    }

    #[inline]
    pub(crate) fn row(&self, i: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
        let at = self.0.indptr().outer_inds_sz(i);
        let columns = self.0.indices()[at.clone()].iter().map(|&j| j as usize);
        columns.zip(self.0.data()[at].iter().copied())
    }

    #[inline]
    pub(crate) fn row_dot(&self, i: usize, x: &[f64]) -> f64 {
        self.row(i).map(|(j, value)| value * x[j]).sum()
    }

    pub(crate) fn diagonal(&self, i: usize) -> f64 {
        self.0.get(i, i).copied().unwrap_or(0.0)
    }

    pub(crate) fn transposed(&self) -> Self {
        Self(self.0.transpose_view().to_csr())
    }

    /// `out = self · x`.
    pub(crate) fn multiply(&self, x: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        if self.nnz() > 0 {
            sprs::prod::mul_acc_mat_vec_csr(self.0.view(), x, out);
        }
    }

    /// Multiplies each entry by its row's and its column's factor.
    pub(crate) fn scale(&mut self, row_factor: impl Fn(usize) -> f64, columns: &[f64]) {
        for (i, mut row) in self.0.outer_iterator_mut().enumerate() {
            let factor = row_factor(i);
            row.iter_mut().for_each(|(j, value)| *value *= factor * columns[j]);
        }
    }

    /// This matrix with `shift` added to its diagonal.
    pub(crate) fn shifted(&self, shift: &[f64]) -> Self {
        let row = |i: usize| {
            let (below, above) =
                (self.row(i).filter(move |e| e.0 < i), self.row(i).filter(move |e| e.0 > i));
            below.chain([(i, self.diagonal(i) + shift[i])]).chain(above)
        };
        Self::from_rows(self.cols(), (0..self.rows()).map(row))
    }
}

/// Minimise `½xᵀQx + cᵀx + constant`. The bounds are those of the variables, then of the rows.
#[derive(Debug, Clone)]
pub(crate) struct Qp {
    pub(crate) q: Matrix,
    pub(crate) c: Vec<f64>,
    pub(crate) constant: f64,
    pub(crate) a: Matrix,
    /// `A` by columns.
    pub(crate) at: Matrix,
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
    pub(crate) binary: Vec<bool>,
    pub(crate) linking: Vec<bool>,
}

impl Qp {
    pub(crate) fn new(problem: &Problem) -> Self {
        let a = Matrix::from_sprs(&problem.rows);
        let open = |own: &[f64], rows: &[f64], side: f64| -> Vec<f64> {
            let widen = |&v: &f64| if v * side >= NO_BOUND { side * f64::INFINITY } else { v };
            own.iter().chain(rows).map(widen).collect()
        };
        let mut lower = open(&problem.lower, &problem.row_lower, -1.0);
        let mut upper = open(&problem.upper, &problem.row_upper, 1.0);
        for j in (0..a.cols()).filter(|&j| problem.binary[j]) {
            lower[j] = (lower[j] - WHOLE_BOUND).ceil().max(0.0);
            upper[j] = (upper[j] + WHOLE_BOUND).floor().min(1.0);
        }
        let mut linking = vec![false; a.rows()];
        problem.linking_rows.iter().for_each(|&i| linking[i] = true);
        Self {
            q: Matrix::from_sprs(&problem.quadratic),
            c: problem.linear.clone(),
            constant: problem.constant,
            at: a.transposed(),
            a,
            lower,
            upper,
            binary: problem.binary.clone(),
            linking,
        }
    }

    /// The number of variables.
    pub(crate) fn n(&self) -> usize {
        self.c.len()
    }

    /// The number of rows.
    pub(crate) fn m(&self) -> usize {
        self.linking.len()
    }

    /// Whether every variable has both bounds.
    pub(crate) fn is_boxed(&self) -> bool {
        (0..self.n()).all(|j| (self.upper[j] - self.lower[j]).is_finite())
    }

    pub(crate) fn binaries(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.n()).filter(|&j| self.binary[j])
    }

    /// How much of the objective hangs on a binary.
    pub(crate) fn cost_scale(&self, j: usize) -> f64 {
        self.c[j].abs().max(self.q.diagonal(j))
    }

    pub(crate) fn objective(&self, x: &[f64]) -> f64 {
        let term = |j: usize| x[j] * (self.c[j] + 0.5 * self.q.row_dot(j, x));
        self.constant + (0..self.n()).map(term).sum::<f64>()
    }

    /// The sum of the absolute values of the objective's terms.
    pub(crate) fn objective_size(&self, x: &[f64]) -> f64 {
        let curve = |j: usize| self.q.row(j).map(|(k, q)| (0.5 * q * x[k]).abs()).sum::<f64>();
        (0..self.n()).map(|j| x[j].abs() * (self.c[j].abs() + curve(j))).sum()
    }

    /// The least and the greatest value of row `i` within these bounds on the variables.
    pub(crate) fn activity(&self, i: usize, lower: &[f64], upper: &[f64]) -> (f64, f64) {
        self.a.row(i).fold((0.0, 0.0), |(least, most), (j, a)| {
            let (one, other) = (a * lower[j], a * upper[j]);
            (least + one.min(other), most + one.max(other))
        })
    }

    /// The LP over the directions that move towards no finite bound and have `Q·d = 0`.
    pub(crate) fn recession_cone(&self) -> Self {
        let (n, m) = (self.n(), self.m());
        let cone = |bounds: &[f64]| -> Vec<f64> {
            let limit = |&bound: &f64| if bound.is_finite() { 0.0 } else { bound };
            bounds.iter().map(limit).chain(vec![0.0; n]).collect()
        };
        let rows = (0..m).map(|i| self.a.row(i)).chain((0..n).map(|j| self.q.row(j)));
        let a = Matrix::from_rows(n, rows);
        Self {
            q: Matrix::empty(n, n),
            c: self.c.clone(),
            constant: 0.0,
            at: a.transposed(),
            a,
            lower: cone(&self.lower),
            upper: cone(&self.upper),
            binary: vec![false; n],
            linking: [&self.linking[..], &vec![false; n]].concat(),
        }
    }

    /// Appends rows `Σ terms ≤ limit`, each marked as linking or not.
    pub(crate) fn add_rows(&mut self, rows: &[Row]) {
        let old = (0..self.m()).map(|i| self.a.row(i).collect::<Vec<_>>());
        self.a = Matrix::from_rows(self.n(), old.chain(rows.iter().map(|row| row.terms.clone())));
        self.at = self.a.transposed();
        self.lower.extend(rows.iter().map(|_| f64::NEG_INFINITY));
        self.upper.extend(rows.iter().map(|row| row.limit));
        self.linking.extend(rows.iter().map(|row| row.linking));
    }
}

/// `Σ terms ≤ limit`, with rising variables.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Row {
    pub(crate) terms: Vec<(usize, f64)>,
    pub(crate) limit: f64,
    pub(crate) linking: bool,
}
