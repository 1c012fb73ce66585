//! A proximal bundle method, which raises the Lagrangian bound to that of the convex hull.
//!
//! Its master problem mixes the plans that each class has given so far, and the engine solves it.
//! A plan enters as its difference from the class's main plan, so that a class that has settled
//! adds nothing, and the others add sparse columns.

mod master;
mod mix;

use uc_model::form::internal::Link;

use super::{Evaluation, Lagrangian, Plan, price_level};
use crate::progress::Control;

struct Column {
    plan: Plan,
    /// What it adds to each link.
    loads: Vec<f64>,
    share: f64,
    idle: usize,
}

pub(crate) struct Bundle<'a> {
    lagrangian: &'a Lagrangian<'a>,
    links: &'a [Link],
    /// For each class, its main plan and then the others.
    columns: Vec<Vec<Column>>,
    /// The MW that the mix takes of each offer.
    taken: Vec<f64>,
    /// The best evaluation, which the next duals are kept near.
    pub(crate) centre: Evaluation,
    /// How far a MW of mismatch moves a price.
    stride: f64,
    /// The most that the bound could still rise by, as the last master saw it.
    pub(crate) promise: f64,
    level: f64,
    demand: f64,
}

impl<'a> Bundle<'a> {
    pub(crate) fn new(lagrangian: &'a Lagrangian, links: &'a [Link], start: Evaluation) -> Self {
        let case = lagrangian.model.case;
        let demand = case
            .scenarios
            .iter()
            .flat_map(|s| &s.demand_mw)
            .fold(1e-3_f64, |peak, mw| peak.max(*mw));
        let level = price_level(lagrangian.model) / case.scenarios.len() as f64;
        let mut this = Self {
            lagrangian,
            links,
            columns: lagrangian.classes.iter().map(|_| Vec::new()).collect(),
            taken: Vec::new(),
            centre: start.clone(),
            stride: level / demand,
            promise: f64::INFINITY,
            level,
            demand,
        };
        this.learn(start.plans);
        this
    }

    fn learn(&mut self, plans: Vec<Plan>) {
        plans.into_iter().enumerate().for_each(|(class, plan)| self.add(class, plan));
    }

    fn add(&mut self, class: usize, plan: Plan) {
        let (columns, bus) = (&mut self.columns[class], self.lagrangian.classes[class].bus);
        let loads: Vec<f64> =
            self.links.iter().map(|link| self.lagrangian.load(link, bus, &plan)).collect();
        let same = |column: &&mut Column| {
            column.plan.on == plan.on
                && column.loads.iter().zip(&loads).all(|(a, b)| (a - b).abs() < 1e-7)
        };
        let share = if columns.is_empty() { 1.0 } else { 0.0 };
        match columns.iter_mut().find(same) {
            Some(known) => known.idle = 0,
            None => columns.push(Column { plan, loads, share, idle: 0 }),
        }
    }

    /// Takes steps until the bound can rise by no more than this share of itself or `steps` are
    /// taken.
    pub(crate) fn raise(&mut self, accuracy: f64, steps: usize, control: Control) {
        for _ in 0..steps {
            let bound = self.centre.bound;
            if self.promise <= accuracy * bound.abs() + 1e-9
                || self.lagrangian.rules_out(bound, self.links)
            {
                return;
            }
            let tolerance = (0.01 * self.promise / bound.abs().max(1e-9))
                .clamp(0.05 * accuracy, 1e-5)
                .max(1e-10);
            let Some(master) = self.solve_master(self.stride, tolerance, control) else { return };
            let trial = self.lagrangian.evaluate(self.links, master.duals);
            let (gain, expected) = (trial.bound - bound, master.value - bound);
            // Prices on their way up to a high shed cost set a scale of their own.
            let level =
                trial.duals.iter().fold(self.level, |most, dual| most.max(0.01 * dual.abs()));
            self.promise = (expected - gain.max(0.0)).max(0.0) + 0.02 * level * master.mismatch;
            self.stride *= match gain / expected.max(1e-12) {
                ratio if ratio > 0.5 => 2.0,
                ratio if ratio > 0.1 => 1.3,
                ratio if ratio > -1.0 => 1.0,
                _ => 0.7,
            };
            self.stride =
                self.stride.clamp(1e-3 * self.level / self.demand, 1e6 * level / self.demand);
            if gain > 0.0 {
                self.centre = trial.clone();
            }
            self.learn(trial.plans);
        }
    }

    /// The cost of a mix of the plans that meets every link, if there is one. No Lagrangian bound
    /// is higher.
    pub(crate) fn upper_bound(&mut self, control: Control) -> Option<f64> {
        self.solve_master(f64::INFINITY, 1e-10, control).map(|master| master.value)
    }
}
