//! The iterations: steepest-edge choice of a row (Forrest and Goldfarb), and a long step.
//!
//! The dual objective rises at the rate of the leaving variable's excess. Each reduced cost that
//! passes 0 on the way sends its variable to its other bound, and lowers that rate by
//! `|entry|·range`. The variable at which the rate turns negative enters.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::refresh::{FEASIBLE, OPTIMAL};
use super::{Basic, Lp, NONE, PERTURBATION};
use crate::progress::Control;

/// A smaller entry of the tableau is no pivot.
const LEAST_PIVOT: f64 = 1e-9;
/// A pivot that is smaller than this gives way to a far larger one on a shorter step.
const SMALL_PIVOT: f64 = 1e-4;
/// The factors are renewed if the row and the column disagree on the pivot by this share.
const DISAGREEMENT: f64 = 1e-7;
const LEAST_WEIGHT: f64 = 1e-4;
/// A solve takes at most so many pivots for each variable. That ends any cycle.
const MOST_PIVOTS: usize = 20;
const PIVOTS_BETWEEN_LOOKS: usize = 64;
/// If the objective has not risen in so many pivots, the costs are perturbed again.
const STALL: usize = 200;

/// When a solve ends early.
#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    pub(crate) cutoff: f64,
    pub(crate) pivots: usize,
    pub(crate) control: Control<'a>,
}

impl<'a> Limits<'a> {
    pub(crate) fn new(control: Control<'a>) -> Self {
        Self { cutoff: f64::INFINITY, pivots: usize::MAX, control }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Optimal,
    /// As far as the method can tell. It is no proof.
    Infeasible,
    Cutoff,
    Unfinished,
}

impl Lp {
    pub(crate) fn solve(&mut self, Limits { cutoff, pivots, control }: Limits) -> Outcome {
        if !self.is_factored {
            self.refresh();
        }
        self.follow();
        let (mut breakpoints, mut passed, mut earlier) =
            (Vec::new(), Vec::new(), f64::NEG_INFINITY);
        for count in 0..pivots.min(MOST_PIVOTS * (self.variables.len() + 10)) {
            if self.objective() >= cutoff {
                return Outcome::Cutoff;
            } else if count % PIVOTS_BETWEEN_LOOKS == 0 && control.is_over() {
                break;
            } else if self.factor.is_stale() {
                self.refresh();
            }
            if count % STALL == 0 {
                if self.objective <= earlier + OPTIMAL {
                    self.break_ties(count as u64);
                }
                earlier = self.objective;
            }
            if !self.urgent.is_empty() && self.ranking.highest().is_none() {
                self.begin_with(Vec::new());
            }
            let Some(row) = self.ranking.highest() else { return Outcome::Optimal };
            self.compute_tableau_row(row);
            let entering =
                self.choose_entering(self.basics[row].excess(), &mut breakpoints, &mut passed);
            let has_pivoted =
                entering.is_some_and(|entering| self.exchange(row, entering, &passed));
            if !has_pivoted && self.factor.updates() == 0 {
                if entering.is_some() {
                    break;
                }
                self.follow_ray(row, cutoff);
                return Outcome::Infeasible;
            } else if !has_pivoted {
                self.refresh();
            }
        }
        Outcome::Unfinished
    }

    /// Moves the rows' duals so far along a ray that their bound passes the cutoff. They are then no
    /// longer those of the basis.
    fn follow_ray(&mut self, row: usize, cutoff: f64) {
        let (excess, n) = (self.basics[row].excess(), self.column_count());
        let (mut slope, mut last) = (excess.abs(), 0.0_f64);
        for (j, entry) in self.tableau_row.entries() {
            let variable = &self.variables[j as usize];
            let rate = entry * excess.signum() * f64::from(variable.direction);
            if rate > LEAST_PIVOT {
                slope -= rate * (variable.upper - variable.lower);
                last = last.max(variable.reduced_cost.abs() / rate);
            }
        }
        let step = (last + 2.0 * (cutoff - self.objective()) / self.matrix.cost_scale / slope)
            * excess.signum();
        for (i, entry) in self.inverse_row.entries().filter(|_| step.is_finite()) {
            self.variables[n + i as usize].reduced_cost -= step * entry;
        }
        self.is_factored = false;
    }

    fn compute_tableau_row(&mut self, row: usize) {
        self.inverse_row.clear();
        self.inverse_row.add(row as u32, 1.0);
        self.factor.solve_transposed(&mut self.inverse_row, true);
        self.tableau_row.clear();
        for (i, value) in self.inverse_row.entries() {
            let entries = self.matrix.rows.at(i as usize);
            if !self.panels.add(i as usize, value, &mut self.sums) {
                self.tableau_row.add_multiple(value, entries);
            }
            self.tableau_row.add(self.matrix.widest.len() as u32 + i, value);
            self.other_work += entries.len() / 2;
        }
        self.panels.finish(&mut self.sums, &mut self.tableau_row);
        self.other_work += 2 * self.tableau_row.support.len() + 100;
    }

    /// Moves each reduced cost that is near 0 away from it.
    fn break_ties(&mut self, seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        for variable in self.variables.iter_mut().filter(|it| it.reduced_cost.abs() < PERTURBATION)
        {
            let shift = f64::from(variable.direction) * PERTURBATION * random.f64();
            (variable.cost, variable.reduced_cost) =
                (variable.cost + shift, variable.reduced_cost + shift);
            self.objective += shift * variable.value;
        }
    }

    /// `passed` gets the variables that go to their other bounds on the way.
    fn choose_entering(
        &self,
        excess: f64,
        store: &mut Vec<Reverse<(u64, u32)>>,
        passed: &mut Vec<u32>,
    ) -> Option<usize> {
        // How fast a reduced cost nears 0, and how far it is from there.
        let approach = |j: u32| {
            let variable = &self.variables[j as usize];
            let direction = f64::from(variable.direction);
            let rate = self.tableau_row.values[j as usize] * excess.signum() * direction;
            (rate, (variable.reduced_cost * direction).max(0.0), variable.upper - variable.lower)
        };
        store.clear();
        // No step goes past a variable that can take up the whole excess.
        let mut longest = f64::INFINITY;
        for &j in &self.tableau_row.support {
            let (rate, distance, range) = approach(j);
            if rate > LEAST_PIVOT && distance <= longest * rate {
                if rate * range >= excess.abs() {
                    longest = longest.min((distance + 0.5 * OPTIMAL) / rate);
                }
                store.push(Reverse(((distance / rate).to_bits(), j)));
            }
        }
        store.retain(|it| f64::from_bits(it.0.0) <= longest);
        let mut breakpoints = BinaryHeap::from(std::mem::take(store));
        let (mut slope, mut limit) = (excess.abs(), f64::INFINITY);
        // The pivot and its variable; and the last good pivot before it, with its place in `passed`.
        let (mut best, mut fallback) = ((0.0_f64, NONE), (0.0_f64, 0));
        passed.clear();
        while let Some(Reverse((step, j))) = breakpoints.pop() {
            let (rate, distance, range) = approach(j);
            if f64::from_bits(step) > limit {
                break;
            }
            slope -= rate * range;
            if slope > FEASIBLE {
                if rate > fallback.0.min(SMALL_PIVOT) {
                    fallback = (rate, passed.len());
                }
                passed.push(j);
            } else {
                // Harris's test: of those that reach 0 at about the same step, the largest pivot.
                limit = limit.min((distance + 0.5 * OPTIMAL) / rate);
                best = if rate > best.0 { (rate, j) } else { best };
            }
        }
        *store = breakpoints.into_vec();
        if best.1 != NONE && best.0 < SMALL_PIVOT && fallback.0 > 10.0 * best.0 {
            best.1 = passed[fallback.1];
            passed.truncate(fallback.1);
        }
        (best.1 != NONE).then_some(best.1 as usize)
    }

    /// Returns `false`, and changes nothing, if the factors are too inexact.
    fn exchange(&mut self, row: usize, entering: usize, passed: &[u32]) -> bool {
        self.column.clear();
        self.column.add_multiple(1.0, self.matrix.columns.at(entering));
        self.factor.solve(&mut self.column, true);
        let (pivot, by_row) = (self.column.values[row], self.tableau_row.values[entering]);
        let allowed = if self.factor.updates() == 0 { 0.1 } else { DISAGREEMENT };
        let agrees = (pivot - by_row).abs() <= allowed * by_row.abs();
        if !agrees {
            return false;
        }
        let (leaving, is_above) = (self.basics[row], self.basics[row].excess() > 0.0);
        passed.iter().for_each(|&j| self.flip(j as usize));
        let step = self.step_duals(entering);
        self.update_weights(row, pivot);
        self.follow();

        let bound = if is_above { leaving.upper } else { leaving.lower };
        let change = (self.basics[row].value - bound) / pivot;
        self.objective += step * (self.basics[row].value - bound);
        for k in 0..self.column.support.len() {
            let i = self.column.support[k] as usize;
            self.basics[i].value -= change * self.column.values[i];
            self.rank(i);
        }
        if let Some(own) = self.variables.get_mut(leaving.variable as usize) {
            (own.row, own.value, own.reduced_cost) = (NONE, bound, -step);
            own.direction = f32::from(own.lower < own.upper) * if is_above { -1.0 } else { 1.0 };
        } else {
            self.drop_anchor(row);
        }
        let own = &mut self.variables[entering];
        (own.row, own.direction, own.reduced_cost) = (row as u32, 0.0, 0.0);
        let (variable, value, weight) =
            (entering as u32, own.value + change, self.basics[row].weight);
        self.basics[row] = Basic { variable, weight, value, lower: own.lower, upper: own.upper };
        self.rank(row);
        self.factor.update(row, pivot);
        self.other_work += 3 * self.column.support.len();
        true
    }

    /// Moves the duals until the entering variable's reduced cost is 0, and returns that step.
    fn step_duals(&mut self, entering: usize) -> f64 {
        let own = &mut self.variables[entering];
        if own.reduced_cost * f64::from(own.direction) < 0.0 {
            own.cost -= std::mem::take(&mut own.reduced_cost);
        }
        let step = own.reduced_cost / self.tableau_row.values[entering];
        for k in 0..if step == 0.0 { 0 } else { self.tableau_row.support.len() } {
            let j = self.tableau_row.support[k] as usize;
            let variable = &mut self.variables[j];
            if variable.row == NONE {
                let change = step * self.tableau_row.values[j];
                variable.reduced_cost -= change;
                if variable.reduced_cost * f64::from(variable.direction) < -OPTIMAL && j != entering
                {
                    // The objective goes by the reduced costs of the basis that it still has.
                    let before = variable.value;
                    self.settle(j);
                    self.objective += change * (self.variables[j].value - before);
                }
            }
        }
        step
    }

    /// `w_i ← w_i − 2·(a_i/pivot)·τ_i + (a_i/pivot)²·w_row`, where `τ = B⁻¹·(the row of B⁻¹)`.
    ///
    /// `τ` can be far denser than all else. While it has taken more than its share of the work, a weight
    /// only rises to that last term, as in Devex.
    fn update_weights(&mut self, row: usize, pivot: f64) {
        let own: f64 = self.inverse_row.entries().map(|it| it.1 * it.1).sum();
        let others = self.inverse_row.support.len() + self.column.support.len() + 50;
        self.weight_debt = (self.weight_debt - others as f64).max(-1e4);
        let is_exact = self.weight_debt <= 0.0;
        if is_exact {
            self.factor.solve(&mut self.inverse_row, false);
            self.weight_debt += self.inverse_row.support.len() as f64;
        }
        for (i, value) in self.column.entries() {
            let (ratio, basic) = (value / pivot, &mut self.basics[i as usize]);
            let (weight, least) = (f64::from(basic.weight), ratio * ratio * own);
            let weight = match is_exact {
                true => (weight + least - 2.0 * ratio * self.inverse_row.values[i as usize])
                    .max(0.1 * least),
                false => weight.max(least),
            };
            basic.weight = weight.clamp(LEAST_WEIGHT, 1e30) as f32;
        }
        self.basics[row].weight = (own / (pivot * pivot)).clamp(LEAST_WEIGHT, 1e30) as f32;
    }
}
