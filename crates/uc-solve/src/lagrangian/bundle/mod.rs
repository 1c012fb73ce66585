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

use std::collections::BTreeMap;

use uc_model::decomposition::{Plan, Row, Shedding};

use super::{Evaluation, Lagrangian};
use crate::accuracy::ZERO_MW;
use crate::progress::Control;

/// What the step is multiplied by, if the bound's rise over the predicted rise is above a ratio.
const STEP_FACTORS: [(f64, f64); 4] =
    [(0.5, 2.0), (0.1, 1.3), (-1.0, 1.0), (f64::NEG_INFINITY, 0.7)];
/// The range of the step, as multiples of the usual price over the peak demand.
const STEP_RANGE: (f64, f64) = (1e-3, 1e6);
/// A MW that the mix leaves unmatched may still raise the bound by this share of the usual price.
const MISMATCH_GAIN: f64 = 0.02;
/// Prices on their way up to a high shed cost count as usual at this share of themselves.
const HIGH_PRICE_SHARE: f64 = 0.01;
/// The relative accuracy of a master: at its finest, and at its roughest.
const MASTER_ACCURACY: (f64, f64) = (1e-10, 1e-5);

struct Column {
    plan: Plan,
    /// What it adds to each row.
    activities: Vec<f64>,
    /// Its weight in the last master's mix.
    share: f64,
    /// The masters in a row that have had no use for it.
    idle: usize,
}

pub(crate) struct Bundle<'a> {
    lagrangian: &'a Lagrangian<'a>,
    rows: &'a [Row],
    /// For each class, its main column and then the others. An offer has none.
    columns: Vec<Vec<Column>>,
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
    pub(crate) fn new(
        lagrangian: &'a Lagrangian,
        rows: &'a [Row],
        shedding: Shedding,
        start: Evaluation,
    ) -> Self {
        let scenarios = &lagrangian.system.case().scenarios;
        let peak_mw = lagrangian.system.peak_mw().max(1e-3);
        let level = lagrangian.system.price_level() / scenarios.len() as f64;
        let mut this = Self {
            lagrangian,
            rows,
            columns: lagrangian.classes.iter().map(|_| Vec::new()).collect(),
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

    fn learn(&mut self, Evaluation { plans, prices, .. }: Evaluation) {
        self.lagrangian.system.add_shedding(&mut self.shedding, &prices);
        plans.into_iter().enumerate().for_each(|(class, plan)| self.add(class, plan));
    }

    fn add(&mut self, class: usize, plan: Plan) {
        let (system, resource) = (self.lagrangian.system, self.lagrangian.classes[class][0]);
        if system.offer(resource, 0, 0).is_some() {
            return;
        }
        let (columns, activities) =
            (&mut self.columns[class], system.activities(self.rows, resource, &plan));
        let same = |column: &&mut Column| {
            column.plan.on == plan.on
                && column.activities.iter().zip(&activities).all(|(a, b)| (a - b).abs() < ZERO_MW)
        };
        let share = if columns.is_empty() { 1.0 } else { 0.0 };
        match columns.iter_mut().find(same) {
            Some(known) => known.idle = 0,
            None => columns.push(Column { plan, activities, share, idle: 0 }),
        }
    }

    /// Takes steps until the bound can rise by no more than this share of itself, or `steps` are
    /// taken.
    pub(crate) fn raise(&mut self, accuracy: f64, steps: usize, control: Control) {
        for _ in 0..steps {
            let bound = self.centre.bound;
            let size = bound.abs() + 1e-9;
            if self.predicted_gain <= accuracy * size + 1e-9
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
