//! Collects columns and rows, folding in the variables whose values are known.

use nalgebra_sparse::{CooMatrix, CsrMatrix};

use super::{ColumnKind, Index, Label, MatrixForm, RowKind};
use crate::tolerance::{CANCELLATION, KNOWN_ROW_MW};

/// `constant + weight · x[column]`: a variable, a known value, or a variable's complement.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Var {
    constant: f64,
    weight: f64,
    column: usize,
}

impl Var {
    pub(crate) const fn known(constant: f64) -> Self {
        Self { constant, weight: 0.0, column: 0 }
    }

    pub(crate) fn state(on: bool) -> Self {
        Self::known(f64::from(u8::from(on)))
    }

    pub(crate) fn complement(self) -> Self {
        Self { constant: 1.0 - self.constant, weight: -self.weight, ..self }
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        Self { constant: factor * self.constant, weight: factor * self.weight, ..self }
    }

    pub(crate) fn value(self) -> Option<f64> {
        (self.weight == 0.0).then_some(self.constant)
    }

    pub(crate) fn constant(self) -> f64 {
        self.constant
    }

    pub(crate) fn term(self) -> Option<(usize, f64)> {
        (self.weight != 0.0).then_some((self.column, self.weight))
    }

    pub(crate) fn is(self, value: f64) -> bool {
        self.value() == Some(value)
    }
}

/// A linear expression.
#[derive(Debug, Clone, Default)]
pub(crate) struct Sum {
    constant: f64,
    terms: Vec<(usize, f64)>,
}

impl Sum {
    pub(crate) fn add(&mut self, factor: f64, var: Var) -> &mut Self {
        self.constant += factor * var.constant;
        if factor * var.weight != 0.0 {
            self.terms.push((var.column, factor * var.weight));
        }
        self
    }

    pub(crate) fn add_sum(&mut self, factor: f64, other: &Self) -> &mut Self {
        self.constant += factor * other.constant;
        self.terms.extend(other.terms.iter().map(|&(column, weight)| (column, factor * weight)));
        self
    }

    pub(crate) fn clear(&mut self) -> &mut Self {
        self.constant = 0.0;
        self.terms.clear();
        self
    }

    pub(crate) fn constant(&self) -> f64 {
        self.constant
    }

    /// Its value at a point of the form.
    pub(crate) fn at(&self, x: &[f64]) -> f64 {
        self.constant + self.terms.iter().map(|&(column, weight)| weight * x[column]).sum::<f64>()
    }

    /// Sorts the terms, adds up repeats, and drops those that cancel.
    fn merge(&mut self) {
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|later, earlier| {
            if later.0 == earlier.0 {
                let sum = earlier.1 + later.1;
                earlier.1 = if sum.abs() <= CANCELLATION * later.1.abs() { 0.0 } else { sum };
            }
            later.0 == earlier.0
        });
        self.terms.retain(|term| term.1 != 0.0);
    }
}

/// A matrix form under construction.
#[derive(Default)]
pub(crate) struct Builder {
    /// The row being written; [`Builder::finish_row`] takes it.
    pub(crate) row: Sum,
    /// Whether known values are folded in and needless rows left out. The solver wants that; a
    /// reader of the whole form wants every variable and rule in its place.
    pub(crate) compact: bool,
    ends: Vec<usize>,
    columns: Vec<usize>,
    values: Vec<f64>,
    q: Vec<f64>,
    slack_max: Vec<f64>,
    squares: Vec<(usize, usize, f64)>,
    c: Vec<f64>,
    constant: f64,
    lower: Vec<f64>,
    upper: Vec<f64>,
    binary: Vec<bool>,
    index: Index,
}

impl Builder {
    pub(crate) fn new(compact: bool) -> Self {
        Self { compact, ends: vec![0], ..Self::default() }
    }

    pub(crate) fn column_count(&self) -> usize {
        self.c.len()
    }

    pub(crate) fn row_count(&self) -> usize {
        self.q.len()
    }

    pub(crate) fn continuous(&mut self, label: Label<ColumnKind>, lower: f64, upper: f64) -> Var {
        if self.compact && lower == upper {
            return Var::known(lower);
        }
        self.c.push(0.0);
        self.lower.push(lower);
        self.upper.push(upper);
        self.binary.push(false);
        self.index.columns.push(label);
        Var { constant: 0.0, weight: 1.0, column: self.c.len() - 1 }
    }

    /// Replaces a sum of several columns by one new column, which a row ties to it.
    pub(crate) fn gather(&mut self, sum: &mut Sum, column: Label<ColumnKind>, row: Label<RowKind>) {
        sum.merge();
        if sum.terms.len() > 1 {
            let ends =
                |&(j, weight): &(usize, f64)| [weight * self.lower[j], weight * self.upper[j]];
            let (least, most) = sum
                .terms
                .iter()
                .map(ends)
                .fold((0.0, 0.0), |all, [a, b]| (all.0 + a.min(b), all.1 + a.max(b)));
            // Bounds that never bind leave the duals of the row and its columns unique.
            let total = self.continuous(column, least - 1.0, most + 1.0);
            self.row.terms.append(&mut sum.terms);
            self.row.add(-1.0, total);
            self.finish_row(row, 0.0, 0.0);
            sum.add(1.0, total);
        }
    }

    pub(crate) fn binary(&mut self, label: Label<ColumnKind>, fixed: Option<bool>) -> Var {
        let (lower, upper) = (fixed == Some(true), fixed != Some(false));
        let var = self.continuous(label, u8::from(lower).into(), u8::from(upper).into());
        if var.value().is_none() {
            self.binary[var.column] = true;
        }
        var
    }

    pub(crate) fn cost(&mut self, factor: f64, var: Var) {
        self.constant += factor * var.constant;
        if var.value().is_none() {
            self.c[var.column] += factor * var.weight;
        }
    }

    /// Drops every cost so far.
    pub(crate) fn clear_costs(&mut self) {
        self.c.fill(0.0);
        self.squares.clear();
        self.constant = 0.0;
    }

    /// Adds `factor · a · b` to the cost.
    pub(crate) fn product_cost(&mut self, factor: f64, a: Var, b: Var) {
        self.cost(factor * a.constant, b);
        self.cost(factor * b.constant, Var { constant: 0.0, ..a });
        let entry = factor * a.weight * b.weight;
        if entry != 0.0 {
            self.squares.extend([(a.column, b.column, entry), (b.column, a.column, entry)]);
        }
    }

    /// Ends the row as `row ≤ limit`.
    pub(crate) fn at_most(&mut self, label: Label<RowKind>, limit: f64) {
        self.finish_row(label, f64::NEG_INFINITY, limit);
    }

    /// Ends the row as `lower ≤ row ≤ upper`.
    pub(crate) fn finish_row(&mut self, label: Label<RowKind>, lower: f64, upper: f64) {
        self.row.merge();
        let (floor, q) = (lower - self.row.constant, upper - self.row.constant);
        let met = q >= -KNOWN_ROW_MW && floor <= KNOWN_ROW_MW;
        let needless = match self.row.terms[..] {
            _ if label.kind.is_linking() => false,
            [] => met,
            [(column, weight)] if self.compact && lower == f64::NEG_INFINITY => {
                self.tighten(column, weight, q)
            }
            _ => false,
        };
        if !needless {
            self.columns.extend(self.row.terms.iter().map(|term| term.0));
            self.values.extend(self.row.terms.iter().map(|term| term.1));
            self.ends.push(self.columns.len());
            self.q.push(q + 0.0);
            self.slack_max.push(upper - lower);
            self.index.rows.push(label);
        }
        self.row.clear();
    }

    /// Takes `weight · x[column] ≤ q` as a bound, unless that contradicts the other bound.
    fn tighten(&mut self, column: usize, weight: f64, q: f64) -> bool {
        let (lower, upper, bound) = (self.lower[column], self.upper[column], q / weight);
        let least = (weight * lower).min(weight * upper);
        if least > q + KNOWN_ROW_MW {
            return false;
        }
        if self.binary[column] {
            return (weight * lower).max(weight * upper) <= q + KNOWN_ROW_MW;
        }
        let side = if weight > 0.0 { &mut self.upper } else { &mut self.lower };
        side[column] = bound.clamp(lower, upper);
        true
    }

    pub(crate) fn finish(self) -> MatrixForm {
        let (rows, n) = (self.q.len(), self.c.len());
        let mut quadratic = CooMatrix::new(n, n);
        self.squares.iter().for_each(|&(i, j, value)| quadratic.push(i, j, value));
        MatrixForm {
            m: CsrMatrix::try_from_csr_data(rows, n, self.ends, self.columns, self.values)
                .expect("rows are merged, so their columns are sorted and distinct"),
            q: self.q,
            slack_max: self.slack_max,
            quadratic: CsrMatrix::from(&quadratic),
            c: self.c,
            constant: self.constant,
            lower: self.lower,
            upper: self.upper,
            binary: self.binary,
            index: self.index,
        }
    }
}
