//! The problem as the homogeneous method takes it: scaled, and with one constraint for each bound.

use qd::Quad;

use crate::qp::{Matrix, Qp};
use crate::scaling::Scaling;

/// `sign · value ≥ sign · bound`, or an equation, on a variable or a row.
#[derive(Clone, Copy)]
pub(super) struct Constraint {
    /// The variable, or the row counted on from the variables.
    element: usize,
    sign: f64,
    pub(super) is_equation: bool,
}

/// Minimise the objective of `qp` subject to `Gx − s = b`, with `s ≥ 0`, or 0 for an equation.
pub(super) struct Form {
    pub(super) qp: Qp,
    pub(super) constraints: Vec<Constraint>,
    pub(super) g: Matrix,
    /// `G` by columns.
    pub(super) gt: Matrix,
    pub(super) b: Vec<Quad>,
}

/// A scaled copy of the problem within these bounds, with no fixed variable left in `Q`, where it
/// might curve down.
pub(super) fn prepare(qp: &Qp, (lower, upper): (&[f64], &[f64])) -> (Qp, Scaling) {
    let n = qp.n();
    let is_free = |j: usize| lower[j] < upper[j];
    let fixed: Vec<f64> = (0..n).map(|j| if is_free(j) { 0.0 } else { lower[j] }).collect();
    let cost = |j: usize| if is_free(j) { qp.c[j] + qp.q.row_dot(j, &fixed) } else { 0.0 };
    let row = |j: usize| qp.q.row(j).filter(move |entry| is_free(j) && is_free(entry.0));
    let mut prepared = Qp {
        q: Matrix::from_rows(n, (0..n).map(row)),
        c: (0..n).map(cost).collect(),
        constant: qp.objective(&fixed),
        lower: lower.to_vec(),
        upper: upper.iter().zip(lower).map(|(high, low)| high.max(*low)).collect(),
        ..qp.clone()
    };
    let scaling = Scaling::apply_geometric(&mut prepared);
    (prepared, scaling)
}

impl Form {
    /// The form of `qp` with each bound moved outwards by the share `widening` of itself.
    pub(super) fn new(qp: &Qp, widening: f64) -> Self {
        let (mut qp, n) = (qp.clone(), qp.n());
        let (mut constraints, mut b) = (Vec::new(), Vec::new());
        for element in 0..n + qp.m() {
            let (low, high) = (&mut qp.lower[element], &mut qp.upper[element]);
            for (sign, bound) in [(1.0, &mut *low), (-1.0, &mut *high)] {
                if bound.is_finite() {
                    *bound -= sign * widening * bound.abs();
                }
            }
            let is_equation = low == high;
            for (sign, bound) in [(1.0, *low), (-1.0, *high)] {
                if bound.is_finite() && (sign > 0.0 || !is_equation) {
                    constraints.push(Constraint { element, sign, is_equation });
                    b.push(Quad::from(sign * bound));
                }
            }
        }
        let row = |&Constraint { element, sign, .. }: &Constraint| match element.checked_sub(n) {
            Some(i) => qp.a.row(i).map(|(j, a)| (j, sign * a)).collect(),
            None => vec![(element, sign)],
        };
        let g = Matrix::from_rows(n, constraints.iter().map(row));
        Self { gt: g.transposed(), g, b, constraints, qp }
    }

    /// The rows' duals, from the constraints' multipliers.
    pub(super) fn row_duals(&self, z: &[Quad]) -> Vec<Quad> {
        let mut y = vec![Quad::ZERO; self.qp.m()];
        for (constraint, &z) in self.constraints.iter().zip(z) {
            if let Some(i) = constraint.element.checked_sub(self.qp.n()) {
                y[i] += Quad::from(constraint.sign) * z;
            }
        }
        y
    }
}
