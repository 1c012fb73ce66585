//! The working basis: its inverse, and the values and duals that follow from it.
//!
//! A set's column enters it as its difference from the set's key.

use multiversion::multiversion;

use super::dense::{self, Vectors};
use super::{Entries, RowVariables, Simplex, Status};

/// A smaller pivot makes the basis singular.
const SINGULAR: f64 = 1e-9;
/// A basis that leaves a variable further outside its bounds is given up.
const OUTSIDE: f64 = 1e-5;

impl Simplex {
    /// Begins from the statuses proposed, or from the rows' own variables if those make no feasible
    /// basis.
    pub(in crate::prove) fn start(&mut self) {
        self.sets.iter_mut().for_each(|set| set.key = usize::MAX);
        for (j, variable) in self.variables.iter().enumerate() {
            if let Some(set) = variable.set().map(|set| &mut self.sets[set])
                && (set.key == usize::MAX || variable.status == Status::Key)
            {
                set.key = j;
            }
        }
        self.sets.iter().for_each(|set| self.variables[set.key].status = Status::Key);
        if !(invert(self) && self.compute_values()) {
            self.start_from_rows();
        }
    }

    fn start_from_rows(&mut self) {
        for variable in self.variables.iter_mut().filter(|it| it.status == Status::Basic) {
            variable.status =
                if variable.lower.is_finite() { Status::AtLower } else { Status::AtUpper };
        }
        for row in &self.rows {
            self.variables[row.activity].status = Status::Basic;
        }
        let activities = self.outside_the_basis();
        (self.basic, self.updates) = (Vec::new(), 0);
        self.inverse = Vectors::zeros(0, activities.len());
        for (row, activity) in activities.into_iter().enumerate().take(self.rows.len()) {
            self.extend_basis(row, activity);
        }
    }

    /// Takes a new last row into the basis. Its activity is basic if that is within its bounds, and
    /// otherwise what it is missed by.
    pub(super) fn extend_basis(&mut self, row: usize, activity: f64) {
        let RowVariables { activity: own, under, over } = self.rows[row];
        let variable = &mut self.variables[own];
        variable.value = activity.clamp(variable.lower, variable.upper);
        let (basic, sign, value);
        (variable.status, basic, sign, value) = match variable.value - activity {
            0.0 => (Status::Basic, own, -1.0, activity),
            lack if lack > 0.0 => (Status::AtLower, under, 1.0, lack),
            lack => (Status::AtUpper, over, -1.0, -lack),
        };
        (self.variables[basic].status, self.variables[basic].value) = (Status::Basic, value);
        let mut inverse_row = self.inverse.blank();
        inverse_row[row] = sign;
        let entry = |j: usize| match self.variables[j].entries {
            Entries::Dense { at, .. } => self.dense.at(at as usize)[row],
            Entries::Sparse(_) => 0.0,
        };
        for (place, &j) in self.basic.iter().enumerate() {
            let difference = entry(j) - self.key_of(j).map_or(0.0, entry);
            if difference != 0.0 {
                dense::add(&mut inverse_row, -sign * difference, self.inverse.at(place));
            }
        }
        self.inverse.push(inverse_row);
        self.basic.push(basic);
    }

    /// Puts the variables that are not basic at their bounds, and each key at its set's size. Returns
    /// what they add to each row.
    fn outside_the_basis(&mut self) -> Vec<f64> {
        let mut sum = self.dense.blank();
        for j in 0..self.variables.len() {
            let variable = &mut self.variables[j];
            variable.value = match variable.status {
                Status::AtLower => variable.lower,
                Status::AtUpper => variable.upper,
                Status::Basic => 0.0,
                Status::Key => variable.set().map_or(0.0, |set| self.sets[set].size),
            };
            let value = variable.value;
            if value != 0.0 {
                self.add_entries(&mut sum, value, j);
            }
        }
        sum
    }

    /// Returns whether the values are within their bounds.
    fn compute_values(&mut self) -> bool {
        let sum = self.outside_the_basis();
        for (place, &j) in self.basic.iter().enumerate() {
            let value = -dense::dot(self.inverse.at(place), &sum);
            self.variables[j].value = value;
            if let Some(key) = self.key_of(j) {
                self.variables[key].value -= value;
            }
        }
        self.variables
            .iter()
            .all(|it| (it.lower - OUTSIDE..=it.upper + OUTSIDE).contains(&it.value))
    }

    #[inline(always)]
    pub(super) fn compute_duals(&mut self) {
        self.duals = self.dense.blank();
        for (place, &j) in self.basic.iter().enumerate() {
            let cost =
                self.variables[j].cost - self.key_of(j).map_or(0.0, |key| self.variables[key].cost);
            if cost != 0.0 {
                dense::add(&mut self.duals, cost, self.inverse.at(place));
            }
        }
    }

    /// Sets `rates` to how fast each place's variable falls as variable `j` rises.
    #[inline(always)]
    pub(super) fn solve_for(&self, j: usize, scratch: &mut [f64], rates: &mut Vec<f64>) {
        let places = 0..self.rows.len();
        rates.clear();
        match self.key_of(j) {
            None => rates.extend(places.map(|place| self.times(self.inverse.at(place), j))),
            Some(key) => {
                scratch.fill(0.0);
                self.add_entries(scratch, 1.0, j);
                self.add_entries(scratch, -1.0, key);
                for place in places {
                    rates.push(dense::dot(self.inverse.at(place), scratch));
                }
            }
        }
    }

    /// Puts the variable with these rates at this place. `scratch` is left as that row of the inverse.
    #[inline(always)]
    pub(super) fn replace(&mut self, place: usize, j: usize, rates: &[f64], scratch: &mut [f64]) {
        scratch.fill(0.0);
        dense::add(scratch, 1.0 / rates[place], self.inverse.at(place));
        for (other, &rate) in rates.iter().enumerate() {
            if rate.abs() > 1e-13 {
                dense::add(self.inverse.at_mut(other), -rate, scratch);
            }
        }
        self.inverse.at_mut(place).copy_from_slice(scratch);
        self.basic[place] = j;
    }
}

/// Gauss-Jordan elimination, with the sparse columns first. Returns whether the statuses make a basis.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn invert(lp: &mut Simplex) -> bool {
    let (rows, mut scratch, mut rates) = (lp.rows.len(), lp.dense.blank(), Vec::new());
    let mut basic: Vec<usize> =
        (0..lp.variables.len()).filter(|&j| lp.variables[j].status == Status::Basic).collect();
    if basic.len() != rows {
        return false;
    }
    basic.sort_by_key(|&j| lp.variables[j].set().is_some());
    (lp.basic, lp.inverse) = (vec![usize::MAX; rows], Vectors::zeros(rows, scratch.len()));
    (0..rows).for_each(|row| lp.inverse.at_mut(row)[row] = 1.0);
    (lp.updates, lp.work) = (0, lp.work + 0.15 * (rows as f64).powi(3));
    for j in basic {
        lp.solve_for(j, &mut scratch, &mut rates);
        let free = (0..rows).filter(|&place| lp.basic[place] == usize::MAX);
        match free.max_by(|&a, &b| rates[a].abs().total_cmp(&rates[b].abs())) {
            Some(place) if rates[place].abs() > SINGULAR => {
                lp.replace(place, j, &rates, &mut scratch)
            }
            _ => return false,
        }
    }
    true
}
