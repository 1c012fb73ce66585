//! Sums in double-double arithmetic that remember how large their terms were.

use qd::Quad;

use crate::qp::Matrix;
use crate::tolerance::CANCELLATION;

#[derive(Clone, Copy)]
pub(super) struct Sum {
    pub(super) value: Quad,
    /// The sum of the terms' absolute values.
    pub(super) size: f64,
}

impl Sum {
    pub(super) const ZERO: Self = Self { value: Quad::ZERO, size: 0.0 };

    pub(super) fn of(terms: impl IntoIterator<Item = Quad>) -> Self {
        terms.into_iter().fold(Self::ZERO, Self::plus)
    }

    pub(super) fn plus(self, term: Quad) -> Self {
        Self { value: self.value + term, size: self.size + term.0.abs() }
    }

    /// Whether the rounding of the terms' data explains all that is left of the sum.
    pub(super) fn cancels(self) -> bool {
        self.value.0.abs() <= CANCELLATION * self.size
    }
}

/// The terms of row `i` times `x`.
pub(super) fn terms(matrix: &Matrix, i: usize, x: &[Quad]) -> impl Iterator<Item = Quad> {
    matrix.row(i).map(|(j, a)| Quad::from(a) * x[j])
}

pub(super) fn row_dot(matrix: &Matrix, i: usize, x: &[Quad]) -> Quad {
    Sum::of(terms(matrix, i, x)).value
}

pub(super) fn dot(one: &[Quad], other: &[Quad]) -> Quad {
    Sum::of(one.iter().zip(other).map(|(&a, &b)| a * b)).value
}

pub(super) fn largest(values: &[Quad]) -> f64 {
    values.iter().fold(0.0, |largest, value| largest.max(value.0.abs()))
}

pub(super) fn widened(values: &[f64]) -> Vec<Quad> {
    values.iter().copied().map(Quad::from).collect()
}
