//! A proximal bundle method, which raises the Lagrangian bound to that of the convex hull.
//!
//! Each step solves the [`master`] problem for duals near the best so far, the *centre*:
//!
//! ```text
//! λ = argmax  L̂(λ) − ‖λ − centre‖² / (2·step)
//! ```
//!
//! `L̂` is the Lagrangian with each class held to the plans that it has given so far, its *columns*.
//! The answers at `λ` become new columns. The centre moves if the bound rises, and `step` grows
//! when it rises by much of what `L̂` predicted.

mod master;
mod mix;
mod stretch;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;
use uc_model::decomposition::{Plan, Row, Shedding, System};

use super::{CLASSES_IN_A_TASK, Evaluation, Lagrangian};
use crate::accuracy::ZERO_MW;
use crate::progress::Control;
pub(crate) use mix::Mix;
use stretch::{Column, Stretch};
pub(crate) use stretch::{rows_in, stretches};

/// What the step is multiplied by, if the bound's rise over the predicted rise is above a ratio.
const STEP_FACTORS: [(f64, f64); 4] =
    [(0.5, 2.0), (0.1, 1.3), (-1.0, 1.0), (f64::NEG_INFINITY, 0.7)];
/// The range of the step, as multiples of the usual price over the peak demand.
const STEP_RANGE: (f64, f64) = (1e-3, 1e6);
/// A MW that the mix leaves unmatched may still raise the bound by this share of the usual price.
const MISMATCH_GAIN: f64 = 0.02;
/// Prices on their way up to a high shed cost count as usual at this share of themselves.
const HIGH_PRICE_SHARE: f64 = 0.01;
/// With seams, the master may keep promising a gain that is not there.
const MOST_NULL_STEPS: usize = 5;
/// The relative accuracy of a master: at its finest, and at its roughest.
const MASTER_ACCURACY: (f64, f64) = (1e-10, 1e-5);

/// The columns of one class in one stretch: the main one, and then the others.
struct Group {
    stretch: usize,
    columns: Vec<Column>,
}

pub(crate) struct Bundle<'a> {
    lagrangian: &'a Lagrangian<'a>,
    rows: &'a [Row],
    /// Those of the thermal units, and then the whole case, in which the other resources have theirs.
    stretches: Vec<Stretch>,
    /// By class, and then in order of time. An offer has none.
    groups: Vec<Vec<Group>>,
    pub(crate) shedding: Shedding,
    /// Each resource that is an offer, with what the mix takes of it.
    taken: BTreeMap<usize, Plan>,
    /// The best evaluation, which the next duals are kept near.
    pub(crate) centre: Evaluation,
    /// How far a MW of mismatch moves a price.
    step: f64,
    /// The most that the bound could still rise by, as the last master saw it.
    predicted_gain: f64,
    /// The usual price in one scenario.
    level: f64,
    peak_mw: f64,
}

impl<'a> Bundle<'a> {
    /// The thermal units' plans are cut into these stretches.
    pub(crate) fn new(
        lagrangian: &'a Lagrangian,
        rows: &'a [Row],
        shedding: Shedding,
        stretches: &[Range<usize>],
        start: Evaluation,
    ) -> Self {
        let scenarios = &lagrangian.system.case().scenarios;
        let peak_mw = lagrangian.system.peak_mw().max(1e-3);
        let level = lagrangian.system.price_level() / scenarios.len() as f64;
        let (system, count) = (lagrangian.system, stretches.len());
        let whole = Stretch::list(std::slice::from_ref(&(0..system.case().periods())), rows);
        let groups = |class: &Vec<usize>| {
            let own = match class[0] {
                resource if resource < system.units().len() => 0..count,
                resource if system.offer(resource, 0, 0).is_none() => count..count + 1,
                _ => 0..0,
            };
            own.map(|stretch| Group { stretch, columns: Vec::new() }).collect()
        };
        let mut this = Self {
            lagrangian,
            rows,
            stretches: Stretch::list(stretches, rows).into_iter().chain(whole).collect(),
            groups: lagrangian.classes.iter().map(groups).collect(),
            shedding,
            taken: BTreeMap::new(),
            centre: start.clone(),
            step: level / peak_mw,
            predicted_gain: f64::INFINITY,
            level,
            peak_mw,
        };
        this.learn(start);
        this
    }

    fn is_cut(&self) -> bool {
        self.stretches.len() > 2
    }

    fn learn(&mut self, Evaluation { plans, prices, .. }: Evaluation) {
        self.lagrangian.system.add_shedding(&mut self.shedding, &prices);
        let (system, stretches) = (self.lagrangian.system, &self.stretches);
        let classes = self.groups.par_iter_mut().zip(&self.lagrangian.classes).zip(&plans);
        classes
            .with_min_len(CLASSES_IN_A_TASK)
            .for_each(|((groups, class), plan)| add(system, stretches, groups, class[0], plan));
    }

    /// Takes steps until the bound can rise by no more than this share of itself, or `steps` are
    /// taken.
    pub(crate) fn raise(&mut self, accuracy: f64, steps: usize, control: Control) {
        let mut null_steps = 0;
        for _ in 0..steps {
            let bound = self.centre.bound;
            let size = bound.abs() + 1e-9;
            if self.predicted_gain <= accuracy * size + 1e-9
                || (self.is_cut() && null_steps >= MOST_NULL_STEPS)
                || self.lagrangian.rules_out(bound, self.rows)
            {
                return;
            }
            // A master need only be a good deal more exact than the gain that is left.
            let tolerance = (0.01 * self.predicted_gain / size).max(0.05 * accuracy);
            let tolerance = tolerance.clamp(MASTER_ACCURACY.0, MASTER_ACCURACY.1);
            let Some(master) = self.solve_master(self.step, tolerance, control) else { return };
            let trial = self.lagrangian.evaluate(self.rows, master.duals);
            let (gain, expected) = (trial.bound - bound, master.value - bound);
            let prices =
                self.rows.iter().zip(&trial.duals).map(|(row, dual)| dual.abs() / row.scale());
            let level = prices.fold(self.level, |most, price| most.max(HIGH_PRICE_SHARE * price));
            self.predicted_gain =
                (expected - gain.max(0.0)).max(0.0) + MISMATCH_GAIN * level * master.mismatch_mw;
            let ratio = gain / expected.max(1e-12);
            self.step *= STEP_FACTORS.iter().find(|it| ratio > it.0).map_or(1.0, |it| it.1);
            self.step = self.step.clamp(
                STEP_RANGE.0 * self.level / self.peak_mw,
                STEP_RANGE.1 * level / self.peak_mw,
            );
            null_steps = if gain > 0.0 { 0 } else { null_steps + 1 };
            if gain > 0.0 {
                self.centre = trial.clone();
            }
            self.learn(trial);
        }
    }

    /// The cost of a mix of the columns that meets every row, if there is one. No Lagrangian bound
    /// is higher.
    pub(crate) fn upper_bound(&mut self, control: Control) -> Option<f64> {
        self.solve_master(f64::INFINITY, MASTER_ACCURACY.0, control).map(|master| master.value)
    }
}

/// Adds each stretch of a resource's plan to its class's groups, unless they have it.
fn add(system: &System, stretches: &[Stretch], groups: &mut [Group], resource: usize, plan: &Plan) {
    let costs =
        (groups.len() > 1).then(|| system.unit(resource).costs_by_period(&plan.on, &plan.power_mw));
    // What those leave out, such as the cost of holdings, is spread evenly.
    let rest = costs.as_ref().map_or(plan.cost, |costs| plan.cost - costs.iter().sum::<f64>());
    let rest = rest / groups.len() as f64;
    for Group { stretch, columns } in groups {
        let stretch = &stretches[*stretch];
        let own = costs.as_ref().map_or(0.0, |costs| costs[stretch.periods.clone()].iter().sum());
        let new = stretch.column(system, resource, plan, own + rest);
        let same = |column: &&mut Column| {
            let figures = column.activities.iter().zip(&new.activities);
            let mut figures =
                figures.chain(column.before.power_mw.iter().zip(&new.before.power_mw));
            (&column.plan.on, column.before.state) == (&new.plan.on, new.before.state)
                && figures.all(|(a, b)| (a - b).abs() < ZERO_MW)
        };
        let share = if columns.is_empty() { 1.0 } else { 0.0 };
        match columns.iter_mut().find(same) {
            Some(known) => known.idle = 0,
            None => columns.push(Column { share, ..new }),
        }
    }
}
