//! A primal simplex method for the tree's master problems, which change a little at a time.
//!
//! ```text
//! minimise    Σ_j cost_j·x_j + Σ_r (high_r·under_r − low_r·over_r)
//! subject to  lower_r ≤ Σ_j a_rj·x_j + under_r − over_r ≤ upper_r    for each row r
//!             Σ x_j over a set = its size                            for each set
//! ```
//!
//! A variable is a dense column of a set, or a sparse one with bounds. `under` and `over` keep each
//! row's dual in the *box* from `low` to `high`, and make every problem feasible.
//!
//! The sets are generalised upper bounds (Dantzig and Van Slyke): one basic column of each, its *key*,
//! is substituted out. The *working basis* that is left has only the rows, and its inverse is kept
//! dense. No bound rests on this method's accuracy, since its duals only go into the Lagrangian.

mod basis;
mod dense;
mod pivot;
#[cfg(test)]
mod tests;

use std::ops::Range;

use dense::Vectors;

use crate::engine::Work;

/// Where a variable stands in the basis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    AtLower,
    AtUpper,
    Basic,
    Key,
}

#[derive(Clone)]
enum Entries {
    /// In a set, at this place among the dense columns.
    Dense {
        set: u32,
        at: u32,
    },
    Sparse(Range<u32>),
}

#[derive(Clone)]
struct Variable {
    cost: f64,
    lower: f64,
    upper: f64,
    value: f64,
    reduced_cost: f64,
    /// Its Devex weight, an estimate of the squared length of its edge.
    weight: f64,
    status: Status,
    entries: Entries,
}

impl Variable {
    /// How fast the objective falls as it leaves its bound.
    #[inline(always)]
    fn gain(&self) -> f64 {
        match self.status {
            Status::AtLower => -self.reduced_cost,
            Status::AtUpper => self.reduced_cost,
            Status::Basic | Status::Key => 0.0,
        }
    }

    #[inline(always)]
    fn set(&self) -> Option<usize> {
        match self.entries {
            Entries::Dense { set, .. } => Some(set as usize),
            Entries::Sparse(_) => None,
        }
    }
}

#[derive(Clone)]
struct Set {
    size: f64,
    key: usize,
    columns: usize,
}

/// The variables of one row: its activity, and what it is missed by.
#[derive(Clone, Copy)]
pub(super) struct RowVariables {
    pub(super) activity: usize,
    under: usize,
    over: usize,
}

impl RowVariables {
    pub(super) fn all(self) -> [usize; 3] {
        [self.activity, self.under, self.over]
    }
}

#[derive(Clone, Default)]
pub(super) struct Simplex {
    variables: Vec<Variable>,
    dense: Vectors,
    sparse: Vec<(usize, f64)>,
    sets: Vec<Set>,
    rows: Vec<RowVariables>,
    /// The variable at each place of the working basis. Empty before [`Simplex::start`].
    basic: Vec<usize>,
    /// The rows of the working basis's inverse.
    inverse: Vectors,
    duals: Vec<f64>,
    /// The pivots since the inverse was computed afresh.
    updates: usize,
    pub(super) work: Work,
}

impl Simplex {
    /// A problem with sets of these sizes, and room for so many rows.
    pub(super) fn new(sizes: impl Iterator<Item = f64>, rows: usize) -> Self {
        let sets = sizes.map(|size| Set { size, key: usize::MAX, columns: 0 }).collect();
        let vectors = Vectors::zeros(0, rows);
        Self { sets, dense: vectors.clone(), inverse: vectors, ..Self::default() }
    }

    fn push(&mut self, cost: f64, (lower, upper): (f64, f64), entries: Entries) -> usize {
        let (status, value) =
            if lower.is_finite() { (Status::AtLower, lower) } else { (Status::AtUpper, upper) };
        let (reduced_cost, weight) = (0.0, 1.0);
        self.variables.push(Variable {
            cost,
            lower,
            upper,
            value,
            reduced_cost,
            weight,
            status,
            entries,
        });
        self.variables.len() - 1
    }

    /// Adds a column to a set, with its entry in every row so far. Every set needs one to start.
    pub(super) fn add_column(
        &mut self,
        set: usize,
        cost: f64,
        entries: impl IntoIterator<Item = f64>,
    ) -> usize {
        let entries = Entries::Dense { set: set as u32, at: self.dense.push(entries) as u32 };
        self.sets[set].columns += 1;
        self.push(cost, (0.0, f64::INFINITY), entries)
    }

    /// Adds a variable with bounds, of which one is finite. Once the method has started, that must
    /// be 0.
    pub(super) fn add_bounded(
        &mut self,
        cost: f64,
        bounds: (f64, f64),
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) -> usize {
        let first = self.sparse.len() as u32;
        self.sparse.extend(entries);
        self.push(cost, bounds, Entries::Sparse(first..self.sparse.len() as u32))
    }

    /// Adds a row with these entries in the sets' columns. Its box must be set before a solve.
    pub(super) fn add_row(
        &mut self,
        bounds: (f64, f64),
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        let row = self.rows.len();
        self.dense.lengthen(row + 1);
        self.inverse.lengthen(row + 1);
        let mut activity = 0.0;
        for (j, value) in entries {
            if let Entries::Dense { at, .. } = self.variables[j].entries {
                self.dense.at_mut(at as usize)[row] = value;
                activity += value * self.variables[j].value;
            }
        }
        let miss = (0.0, f64::INFINITY);
        let variables = RowVariables {
            activity: self.add_bounded(0.0, bounds, [(row, -1.0)]),
            under: self.add_bounded(0.0, miss, [(row, 1.0)]),
            over: self.add_bounded(0.0, miss, [(row, -1.0)]),
        };
        self.rows.push(variables);
        if !self.basic.is_empty() {
            self.extend_basis(row, activity);
        }
    }

    pub(super) fn set_cost(&mut self, j: usize, cost: f64) {
        self.variables[j].cost = cost;
    }

    /// Keeps the row's dual from `low` to `high`.
    pub(super) fn set_box(&mut self, row: usize, low: f64, high: f64) {
        let RowVariables { under, over, .. } = self.rows[row];
        (self.variables[under].cost, self.variables[over].cost) = (high, -low);
    }

    pub(super) fn row(&self, row: usize) -> RowVariables {
        self.rows[row]
    }

    /// By how much the solution misses the row.
    pub(super) fn miss(&self, row: usize) -> f64 {
        let RowVariables { under, over, .. } = self.rows[row];
        self.value(under).max(self.value(over))
    }

    pub(super) fn value(&self, j: usize) -> f64 {
        self.variables[j].value
    }

    pub(super) fn status(&self, j: usize) -> Status {
        self.variables[j].status
    }

    /// Proposes a variable's status for [`Simplex::start`].
    pub(super) fn set_status(&mut self, j: usize, status: Status) {
        self.variables[j].status = status;
    }

    pub(super) fn reduced_cost(&self, j: usize) -> f64 {
        self.variables[j].reduced_cost
    }

    pub(super) fn duals(&self) -> &[f64] {
        &self.duals[..self.rows.len()]
    }

    pub(super) fn objective(&self) -> f64 {
        self.variables.iter().map(|variable| variable.cost * variable.value).sum()
    }

    /// The least cost less revenue among a set's columns, at the last solve's duals.
    pub(super) fn set_dual(&self, set: usize) -> f64 {
        let key = self.sets[set].key;
        self.variables[key].cost - self.times(&self.duals, key)
    }

    /// The inner product of a vector and a variable's entries.
    #[inline(always)]
    fn times(&self, vector: &[f64], j: usize) -> f64 {
        match &self.variables[j].entries {
            Entries::Dense { at, .. } => dense::dot(vector, self.dense.at(*at as usize)),
            Entries::Sparse(range) => {
                let entries = &self.sparse[range.start as usize..range.end as usize];
                entries.iter().map(|&(row, value)| vector[row] * value).sum()
            }
        }
    }

    /// Adds a multiple of a variable's entries to a vector.
    #[inline(always)]
    fn add_entries(&self, vector: &mut [f64], factor: f64, j: usize) {
        match &self.variables[j].entries {
            Entries::Dense { at, .. } => dense::add(vector, factor, self.dense.at(*at as usize)),
            Entries::Sparse(range) => {
                let entries = &self.sparse[range.start as usize..range.end as usize];
                entries.iter().for_each(|&(row, value)| vector[row] += factor * value);
            }
        }
    }

    /// The key of the variable's set, if it is in one.
    #[inline(always)]
    fn key_of(&self, j: usize) -> Option<usize> {
        self.variables[j].set().map(|set| self.sets[set].key)
    }
}
