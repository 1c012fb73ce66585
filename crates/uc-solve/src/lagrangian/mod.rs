//! The Lagrangian bound: price the coupling rows, and let every resource answer on its own.
//!
//! With a dual `λ_r` for each row `lower_r ≤ Σ_i a_r(x_i) ≤ upper_r`,
//!
//! ```text
//! L(λ) = Σ_i min over x_i of [cost(x_i) − Σ_r λ_r·a_r(x_i)]
//!      + Σ_r λ_r·(lower_r if λ_r > 0, else upper_r)
//!      + Σ_r slack·min(0, breach price_r − |λ_r|)
//! ```
//!
//! is a lower bound at any [admissible](Row::admissible) duals. The last sum is for the rows that
//! must hold, and is 0 at all but extreme duals. Resources that are alike answer once.

mod bundle;
mod subgradient;

use rayon::prelude::*;
use uc_model::decomposition::{Plan, PriceTable, Row, Shedding, Subproblem, System};
use uc_model::tolerance::{RELATIVE_ROUNDING, SLACK_MW};

pub(crate) use bundle::{Bundle, Mix, rows_in, stretches};
pub(crate) use subgradient::{Ascent, ascend};

/// With more rows than this in a stretch of time, a bundle needs too many columns, and the core is slow to solve whole.
pub(crate) const MOST_BUNDLE_ROWS: usize = 200;
/// Fewer classes than this are not worth a task of their own.
const CLASSES_IN_A_TASK: usize = 16;

/// The Lagrangian of a case.
pub(crate) struct Lagrangian<'a> {
    pub(crate) system: &'a System<'a>,
    /// The resources that answer alike. Classes of thermal units come first.
    classes: Vec<Vec<usize>>,
}

/// The Lagrangian at some duals.
#[derive(Clone)]
pub(crate) struct Evaluation {
    pub(crate) duals: Vec<f64>,
    pub(crate) prices: PriceTable,
    pub(crate) bound: f64,
    /// The answer of each class.
    plans: Vec<Plan>,
}

/// What an offer gives in one period and scenario, as a variable of a master problem.
#[derive(Clone)]
pub(crate) struct OfferColumn {
    pub(crate) cost: f64,
    pub(crate) range: (f64, f64),
    /// Its coefficient in each row of that period.
    pub(crate) entries: Vec<(usize, f64)>,
}

/// The sum of a Lagrangian's terms, less a margin for rounding. That matters when high prices make
/// large terms cancel.
pub(crate) fn lowered_sum(terms: impl Iterator<Item = f64>) -> f64 {
    let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
    if sum == f64::INFINITY { sum } else { sum - RELATIVE_ROUNDING * size }
}

impl<'a> Lagrangian<'a> {
    pub(crate) fn new(system: &'a System) -> Self {
        Self { system, classes: system.classes() }
    }

    /// A bound so far above the cost of any schedule that it proves that there is none.
    pub(crate) fn beyond_any_cost(&self, rows: &[Row]) -> f64 {
        2.0 * self.system.ceiling(rows) + 1.0
    }

    pub(crate) fn rules_out(&self, bound: f64, rows: &[Row]) -> bool {
        bound >= self.beyond_any_cost(rows)
    }

    pub(crate) fn evaluate(&self, rows: &[Row], duals: Vec<f64>) -> Evaluation {
        let prices = self.system.price_table(rows, &duals);
        let answer = |class: &Vec<usize>| self.system.respond(&prices, class[0]);
        let plans: Vec<Plan> =
            self.classes.par_iter().with_min_len(CLASSES_IN_A_TASK).map(answer).collect();
        let answers =
            self.classes.iter().zip(&plans).map(|(class, plan)| class.len() as f64 * plan.net);
        let limits = rows.iter().zip(&duals).map(|(row, &dual)| self.row_term(row, dual));
        let bound = lowered_sum(limits.chain(answers));
        Evaluation { duals, prices, bound, plans }
    }

    /// A row's part of the last two sums.
    pub(crate) fn row_term(&self, row: &Row, dual: f64) -> f64 {
        let (lower, upper) = row.bounds();
        if dual == 0.0 {
            return 0.0;
        }
        let slack = match row.penalty() {
            Some(_) => 0.0,
            None => SLACK_MW * (self.system.breach_price(row) - dual.abs()).min(0.0),
        };
        slack + dual * if dual > 0.0 { lower } else { upper }
    }

    /// The activity of each row when every resource follows its answer.
    fn activities(&self, rows: &[Row], at: &Evaluation) -> Vec<f64> {
        let mut totals = vec![0.0; rows.len()];
        for (class, plan) in self.classes.iter().zip(&at.plans).filter(|it| !it.1.is_idle()) {
            let own = self.system.activities(rows, class[0], plan);
            totals.iter_mut().zip(own).for_each(|(total, own)| *total += class.len() as f64 * own);
        }
        totals
    }

    pub(crate) fn classes(&self) -> &[Vec<usize>] {
        &self.classes
    }

    pub(crate) fn unit_classes(&self) -> &[Vec<usize>] {
        let units = self.system.units().len();
        &self.classes[..self.classes.partition_point(|class| class[0] < units)]
    }

    /// One result for each thermal unit, computed once for each class.
    pub(crate) fn for_each_unit<T: Clone + Default + Send>(
        &self,
        prices: &PriceTable,
        answer: impl Fn(Subproblem) -> T + Sync,
    ) -> Vec<T> {
        let of_class = |class: &Vec<usize>| answer(self.system.subproblem(prices, class[0]));
        let classes = self.unit_classes().par_iter().with_min_len(CLASSES_IN_A_TASK);
        self.spread(classes.map(of_class).collect())
    }

    /// Gives each thermal unit its class's value.
    fn spread<T: Clone + Default>(&self, values: Vec<T>) -> Vec<T> {
        let mut spread = vec![T::default(); self.system.units().len()];
        for (class, value) in self.unit_classes().iter().zip(values) {
            class.iter().for_each(|&item| spread[item] = value.clone());
        }
        spread
    }

    /// The resources that are an offer in each period, and so need no plans.
    pub(crate) fn offers(&self) -> impl Iterator<Item = usize> {
        (0..self.system.resource_count()).filter(|&it| self.system.offer(it, 0, 0).is_some())
    }

    /// [`System::offers_under`] these rows, as variables.
    pub(crate) fn offer_columns<'b>(
        &'b self,
        rows: &'b [Row],
        shedding: &'b Shedding,
    ) -> impl Iterator<Item = OfferColumn> {
        let (system, case) = (self.system, self.system.case());
        let periods = case.periods();
        let mut rows_at = vec![Vec::new(); periods * case.scenarios.len()];
        for (r, row) in rows.iter().enumerate() {
            row.periods().for_each(|t| rows_at[row.scenario() * periods + t].push(r));
        }
        let column = move |(resource, s, t): (usize, usize, usize)| {
            let offer = system.offer(resource, s, t).expect("an offer is one in every period");
            let entry = |&r: &usize| (r, system.coefficients(&rows[r], resource).power);
            OfferColumn {
                cost: case.scenarios[s].probability * offer.cost,
                range: (offer.least_mw, offer.most_mw),
                entries: rows_at[s * periods + t].iter().map(entry).collect(),
            }
        };
        system.offers_under(rows, shedding).map(column)
    }
}
