//! The values and reduced costs that follow from a basis.

use super::{Basic, Lp, NONE, Variable};

/// A scaled variable may be this far outside its bounds.
pub(super) const FEASIBLE: f64 = 2e-9;
/// A scaled reduced cost may be this far on the wrong side of 0.
pub(super) const OPTIMAL: f64 = 2e-8;

impl Basic {
    pub(super) fn new(variable: u32, weight: f32, (lower, upper): (f64, f64)) -> Self {
        Self { variable, weight, value: 0.0, lower, upper }
    }

    /// How far it is above its upper bound, or else less how far it is below its lower.
    #[inline(always)]
    pub(super) fn excess(&self) -> f64 {
        (self.value - self.upper).max(0.0) - (self.lower - self.value).max(0.0)
    }
}

impl Variable {
    /// Puts a variable that is not basic at the bound that its reduced cost favours, or else at the
    /// nearer one. Returns how far it moved.
    #[inline(always)]
    fn go_to_bound(&mut self) -> f64 {
        let is_at_lower = match self.reduced_cost.abs() > OPTIMAL {
            true => self.reduced_cost > 0.0,
            false => self.value - self.lower <= self.upper - self.value,
        };
        let (value, direction) = if is_at_lower { (self.lower, 1.0) } else { (self.upper, -1.0) };
        self.direction = if self.lower < self.upper { direction } else { 0.0 };
        value - std::mem::replace(&mut self.value, value)
    }
}

impl Lp {
    /// Factors the basis afresh. Columns that depend on others leave it, and rows fill their places.
    pub(super) fn refresh(&mut self) {
        let (n, m) = (self.column_count(), self.matrix.rows.count());
        let (mut weights, mut has_unit, mut columns) = (vec![1.0; m], vec![false; m], Vec::new());
        for place in 0..self.basics.len() {
            let basic = self.basics[place];
            match (basic.variable as usize).checked_sub(n) {
                Some(_) if basic.variable == NONE => {
                    (has_unit[place], weights[place]) = (true, basic.weight)
                }
                Some(i) => {
                    (has_unit[i], weights[i]) = (true, basic.weight);
                    self.drop_anchor(i);
                }
                None => columns.push((basic.variable, basic.weight)),
            }
        }
        columns.sort_unstable_by_key(|column| column.0);
        let entries = columns.iter().map(|column| self.matrix.columns.at(column.0 as usize));
        let chosen = self.factor.refresh(&has_unit, entries);
        self.variables.iter_mut().for_each(|variable| variable.row = NONE);
        self.basics.clear();
        for (i, chosen) in chosen.into_iter().enumerate() {
            let (variable, weight) =
                chosen.map_or((self.filling_of(i), weights[i]), |k| columns[k]);
            let mut bounds = (0.0, 0.0);
            if let Some(own) = self.variables.get_mut(variable as usize) {
                (own.row, own.direction, bounds) = (i as u32, 0.0, (own.lower, own.upper));
                self.drop_anchor(i);
            }
            self.basics.push(Basic::new(variable, weight, bounds));
        }
        for vector in [&mut self.moved, &mut self.inverse_row, &mut self.column] {
            vector.clear();
            vector.values.resize(m, 0.0);
        }
        self.tableau_row.values.resize(n + m, 0.0);
        self.is_factored = true;
        self.compute_reduced_costs();
        self.compute_values();
    }

    pub(super) fn compute_reduced_costs(&mut self) {
        self.inverse_row.clear();
        for i in 0..self.basics.len() {
            let cost = self.basic_cost(i);
            if cost != 0.0 {
                self.inverse_row.add(i as u32, cost);
            }
        }
        let duals = &mut self.inverse_row;
        self.factor.solve_transposed(duals, false);
        for (j, variable) in self.variables.iter_mut().enumerate() {
            let terms =
                self.matrix.columns.at(j).iter().map(|it| it.1 * duals.values[it.0 as usize]);
            let is_basic = variable.row != NONE;
            variable.reduced_cost = if is_basic { 0.0 } else { variable.cost - terms.sum::<f64>() };
        }
        self.other_work += self.matrix.columns.size();
    }

    pub(super) fn compute_values(&mut self) {
        self.objective = 0.0;
        self.moved.clear();
        for (j, variable) in self.variables.iter_mut().enumerate().filter(|it| it.1.row == NONE) {
            variable.go_to_bound();
            if variable.value != 0.0 {
                self.moved.add_multiple(variable.value, self.matrix.columns.at(j));
                self.objective += variable.cost * variable.value;
            }
        }
        self.factor.solve(&mut self.moved, false);
        self.ranking.reset(self.basics.len());
        for i in 0..self.basics.len() {
            self.basics[i].value = -self.moved.values[i];
            self.objective += self.basic_cost(i) * self.basics[i].value;
            self.rank(i);
        }
        self.moved.clear();
    }

    /// Moves a variable that is not basic to its bound. The basic ones follow in [`Lp::follow`].
    #[inline(always)]
    pub(super) fn settle(&mut self, j: usize) {
        let change = self.variables[j].go_to_bound();
        self.note_move(j, change);
    }

    /// Moves one to its other bound.
    pub(super) fn flip(&mut self, j: usize) {
        let variable = &mut self.variables[j];
        let other = if variable.direction > 0.0 { variable.upper } else { variable.lower };
        variable.direction = -variable.direction;
        let change = other - std::mem::replace(&mut variable.value, other);
        self.note_move(j, change);
    }

    #[inline(always)]
    fn note_move(&mut self, j: usize, change: f64) {
        if change != 0.0 {
            self.objective += self.variables[j].reduced_cost * change;
            self.moved.add_multiple(change, self.matrix.columns.at(j));
        }
    }

    /// Lets the basic variables make up for those that have moved.
    pub(super) fn follow(&mut self) {
        if self.moved.support.is_empty() {
            return;
        }
        self.factor.solve(&mut self.moved, false);
        while let Some(i) = self.moved.support.pop() {
            self.basics[i as usize].value -= std::mem::take(&mut self.moved.values[i as usize]);
            self.rank(i as usize);
        }
    }

    #[inline(always)]
    pub(super) fn rank(&mut self, i: usize) {
        let excess = self.basics[i].excess();
        let score = (excess * excess) as f32 / self.basics[i].weight;
        let waits = !self.urgent.is_empty()
            && self.urgent.get(self.basics[i].variable as usize) != Some(&true);
        let is_ranked = excess.abs() > FEASIBLE && !waits;
        self.ranking.set(i, if is_ranked { score.max(f32::MIN_POSITIVE) } else { 0.0 });
    }
}
