//! A sparse dual simplex method, for linear forms that are solved again and again with small changes.
//!
//! ```text
//! minimise  cᵀx   subject to   Ax + r = 0,   lower ≤ (x, r) ≤ upper
//! ```
//!
//! Every column of a form has both bounds, and those give each row's own variable `r` both too. So
//! any basis is dual feasible once each other variable is at the bound that its reduced cost favours.
//! There is no first phase, and a solve can go on from any guess at a basis.
//!
//! No bound rests on the method's accuracy: its duals go into the Lagrangian, which holds at any.

mod factor;
mod markowitz;
mod panels;
mod pivot;
mod refresh;
mod sparse;
mod start;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use mbqp::Problem;

use factor::Factor;
use panels::{Panels, Sums};
pub(crate) use pivot::{Limits, Outcome};
use sparse::{Entry, Lists, Ranking, Vector};

/// A column is scaled to its range, within these limits.
const COLUMN_SCALES: (f64, f64) = (1.0, 256.0);
/// Each cost is moved by about this share of itself and of the usual one, which breaks ties.
pub(crate) const PERTURBATION: f64 = 3e-7;
/// A column with a larger scaled range is wide, as the amount by which a row is missed is.
const WIDE: f64 = 16.0;
const NONE: u32 = u32::MAX;

/// The scaled problem. Columns come first among the variables, and then the rows.
#[derive(Clone, Default)]
struct Matrix {
    /// Of every variable.
    columns: Lists<Entry>,
    rows: Lists<Entry>,
    costs: Vec<f64>,
    /// What a variable's scaled value is multiplied by. A row's gives its activity.
    scales: Vec<f64>,
    /// The columns' first bounds, which no later ones may pass.
    widest: Vec<(f64, f64)>,
    cost_scale: f64,
    constant: f64,
}

#[derive(Clone, Copy)]
struct Variable {
    reduced_cost: f64,
    /// The way that it can leave its bound: 1 or −1, and 0 if it is basic or fixed.
    direction: f32,
    /// The row of its pivot, if it is basic.
    row: u32,
    lower: f64,
    upper: f64,
    /// If it is not basic.
    value: f64,
    /// With its perturbation.
    cost: f64,
}

/// The basic variable of a row.
#[derive(Clone, Copy)]
struct Basic {
    /// `NONE` for the row's [anchor](start).
    variable: u32,
    /// The squared length of its row of the inverse.
    weight: f32,
    value: f64,
    lower: f64,
    upper: f64,
}

/// Where a variable stands in a basis.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Status {
    AtLower,
    AtUpper,
    /// With its weight in the choice of a row.
    Basic(f32),
}

#[derive(Clone, Default)]
pub(crate) struct Lp {
    matrix: Arc<Matrix>,
    /// The long ones of the first rows again.
    panels: Arc<Panels>,
    sums: Sums,
    variables: Vec<Variable>,
    basics: Vec<Basic>,
    factor: Factor,
    is_factored: bool,
    /// How far each basic variable is outside its bounds, squared and over its weight.
    ranking: Ranking,
    /// Unless it is empty, only the variables that are marked here are ranked.
    urgent: Vec<bool>,
    /// The cost of each row's anchor. A row has none if that is 0 or missing.
    anchors: Vec<f64>,
    /// What the variables that have moved since the last solve add to each row.
    moved: Vector,
    /// The leaving row of the inverse, that row of the tableau, and the entering column.
    inverse_row: Vector,
    tableau_row: Vector,
    column: Vector,
    /// By the perturbed costs, and scaled.
    objective: f64,
    other_work: usize,
    /// The recent entries of the solves for the weights, less those of the other solves.
    weight_debt: f64,
}

fn power_of_two(size: f64) -> f64 {
    size.log2().round().exp2()
}

impl Lp {
    /// The relaxation of a problem whose columns have both bounds, with every row's variable basic.
    ///
    /// `seeds` has one for each column's perturbation. A column that keeps its seed from form to form
    /// keeps its place in a tie, and so in the basis.
    pub(crate) fn new(problem: &Problem, seeds: impl Iterator<Item = u64>) -> Self {
        let bounds = || problem.lower.iter().zip(&problem.upper);
        let scale = |(lower, upper): (&f64, &f64)| {
            power_of_two((upper - lower).clamp(COLUMN_SCALES.0, COLUMN_SCALES.1))
        };
        let scales: Vec<f64> = bounds().map(scale).collect();
        let costs = || problem.linear.iter().zip(&scales).map(|(cost, scale)| cost * scale);
        let mut sizes: Vec<f64> = costs().map(f64::abs).filter(|&size| size > 0.0).collect();
        let middle = sizes.len() / 2;
        let cost_scale = match sizes.is_empty() {
            true => 1.0,
            false => power_of_two(*sizes.select_nth_unstable_by(middle, f64::total_cmp).1),
        };
        let widest =
            bounds().zip(&scales).map(|((lower, upper), it)| (lower / it, upper / it)).collect();
        let (costs, constant) = (costs().map(|cost| cost / cost_scale).collect(), problem.constant);
        let mut matrix =
            Matrix { costs, scales, widest, cost_scale, constant, ..Matrix::default() };
        let mut lengths = vec![0; problem.linear.len()];
        problem.rows.indices().iter().for_each(|&j| lengths[j] += 1);
        matrix.columns.reset(lengths.into_iter());

        let variable = |((&(lower, upper), &cost), seed): ((&(f64, f64), &f64), u64)| {
            let nudge =
                PERTURBATION * (1.0 + cost.abs()) * (1.0 + fastrand::Rng::with_seed(seed).f64());
            // A price that passes the true cost of a wide column would ruin the bound.
            let cost = cost + if upper - lower > WIDE { -nudge } else { nudge.copysign(cost) };
            Variable {
                reduced_cost: 0.0,
                direction: 1.0,
                row: NONE,
                lower,
                upper,
                value: lower,
                cost,
            }
        };
        let variables = matrix.widest.iter().zip(&matrix.costs).zip(seeds).map(variable).collect();
        let mut lp = Self { matrix: Arc::new(matrix), variables, ..Self::default() };
        for (i, row) in problem.rows.outer_iterator().enumerate() {
            let entries = row.iter().map(|(j, &value)| (j, value));
            lp.add_row(entries, (problem.row_lower[i], problem.row_upper[i]));
        }
        lp.panels = Arc::new(Panels::new(&lp.matrix.rows, lp.column_count()));
        lp
    }

    /// Adds a row with at most one entry for each column, and returns the number of its variable.
    pub(crate) fn add_row(
        &mut self,
        entries: impl Iterator<Item = (usize, f64)> + Clone,
        bounds: (f64, f64),
    ) -> usize {
        let (matrix, i) = (Arc::make_mut(&mut self.matrix), self.basics.len());
        let scaled = entries.map(|(j, value)| (j, value * matrix.scales[j]));
        let largest = scaled.clone().fold(0.0_f64, |most, it| most.max(it.1.abs()));
        let scale = if largest > 0.0 { power_of_two(largest) } else { 1.0 };
        matrix.rows.add_list(scaled.map(|(j, value)| (j as u32, value / scale)));
        for &(j, value) in matrix.rows.at(i) {
            matrix.columns.push(j as usize, (i as u32, value));
        }
        matrix.columns.add_list([(i as u32, 1.0)]);
        matrix.costs.push(0.0);
        matrix.scales.push(-scale);
        let (j, [lower, upper, value, cost]) = (self.variables.len(), [0.0; 4]);
        let (reduced_cost, direction, row) = (0.0, 0.0, i as u32);
        self.variables.push(Variable { reduced_cost, direction, row, lower, upper, value, cost });
        self.basics.push(Basic::new(j as u32, 1.0, (lower, upper)));
        self.is_factored = false;
        self.set_bounds(j, bounds);
        j
    }

    pub(crate) fn column_count(&self) -> usize {
        self.matrix.widest.len()
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// Changes the bounds of a column, or of a row's activity. A row's may be infinite.
    pub(crate) fn set_bounds(&mut self, j: usize, (lower, upper): (f64, f64)) {
        let [a, b] = [lower, upper].map(|bound| bound / self.matrix.scales[j]);
        let (mut lower, mut upper) = (a.min(b), a.max(b));
        if let Some(i) = j.checked_sub(self.column_count()) {
            // A bound that the columns cannot reach stands for none.
            let size = |&(k, value): &Entry| {
                let (least, most) = self.matrix.widest[k as usize];
                value.abs() * least.abs().max(most.abs())
            };
            let reach = 1.0 + self.matrix.rows.at(i).iter().map(size).sum::<f64>();
            (lower, upper) = (lower.max((-reach).min(upper)), upper.min(reach.max(lower)));
        }
        let variable = &mut self.variables[j];
        (variable.lower, variable.upper) = (lower, upper);
        match variable.row {
            _ if !self.is_factored => {}
            NONE => self.settle(j),
            row => {
                let basic = &mut self.basics[row as usize];
                (basic.lower, basic.upper) = (lower, upper);
                self.rank(row as usize);
            }
        }
    }

    /// The value of a column, or a row's activity.
    pub(crate) fn value(&self, j: usize) -> f64 {
        let Variable { row, value, lower, upper, .. } = self.variables[j];
        let value = if row == NONE { value } else { self.basics[row as usize].value };
        value.clamp(lower, upper) * self.matrix.scales[j]
    }

    pub(crate) fn point(&self) -> Vec<f64> {
        (0..self.column_count()).map(|j| self.value(j)).collect()
    }

    /// How fast the objective rises with a variable.
    pub(crate) fn reduced_cost(&self, j: usize) -> f64 {
        self.variables[j].reduced_cost * self.matrix.cost_scale / self.matrix.scales[j]
    }

    /// By row.
    pub(crate) fn duals(&self) -> Vec<f64> {
        (self.column_count()..self.variables.len()).map(|j| self.reduced_cost(j)).collect()
    }

    /// The objective, which only rises in a solve. It is off by the perturbation.
    pub(crate) fn objective(&self) -> f64 {
        self.objective * self.matrix.cost_scale + self.matrix.constant
    }

    pub(crate) fn status(&self, j: usize) -> Status {
        match self.variables[j] {
            Variable { row: NONE, value, lower, .. } if value == lower => Status::AtLower,
            Variable { row: NONE, .. } => Status::AtUpper,
            Variable { row, .. } => Status::Basic(self.basics[row as usize].weight),
        }
    }

    /// Goes on with the true costs and no anchors, so that the next solve ends at an exact optimum, whose
    /// duals owe nothing to another form.
    pub(crate) fn drop_perturbation(&mut self) {
        self.anchors.clear();
        self.variables.iter_mut().zip(&self.matrix.costs).for_each(|(it, &cost)| it.cost = cost);
        self.is_factored = false;
    }

    /// Returns the work so far, in about nanoseconds, and counts from 0 again.
    pub(crate) fn take_work(&mut self) -> f64 {
        3.0 * (std::mem::take(&mut self.factor.work) + std::mem::take(&mut self.other_work)) as f64
    }
}
