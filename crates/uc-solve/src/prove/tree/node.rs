//! A node of the tree, and its Lagrangian.
//!
//! A node holds the schedules that keep its rows and its decided states. Its rows are priced as the
//! case's own are, so at any admissible duals its bound is
//!
//! ```text
//! L(λ, ν) = Σ_i min over x_i with those states of [cost(x_i) − Σ_r λ_r·a_r(x_i) − Σ_k ν_k·b_k(x_i)]
//!         + the rows' terms
//! ```

use std::sync::Arc;

use uc_model::decomposition::{Plan, PriceTable, Subproblem};

use super::row::{Column, CommitmentRow};
use super::setting::Setting;
use crate::engine::Work;
use crate::lagrangian::lowered_sum;
use crate::search::{Cell, States, states_to_open};

/// The work of a best response, for each period and scenario: at the least, and if it has to choose
/// among runs, without ramps and with them.
const RESPONSE_WORK: [Work; 3] = [10.0, 80.0, 500.0];

/// The work of the regrets, as a multiple of that of the best responses.
const REGRET_WORK: Work = 2.5;

/// A node opens at most about so many states of a core for each period.
const MOST_OPENED: usize = 5;

/// The duals of the case's rows, and those of a node's own. Rows that are newer have 0.
#[derive(Clone, Default)]
pub(super) struct Duals {
    pub(super) of_case: Vec<f64>,
    pub(super) of_node: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) rows: Vec<Arc<CommitmentRow>>,
    /// For each class of units, the states that all of its members have.
    pub(super) states: Vec<Arc<[Option<bool>]>>,
    /// No schedule of the node costs less.
    pub(super) bound: f64,
    /// The best duals so far.
    pub(super) duals: Duals,
}

/// The Lagrangian of a node at some duals.
pub(super) struct Responses {
    pub(super) bound: f64,
    /// For each class that has plans.
    pub(super) plans: Vec<Plan>,
    pub(super) work: Work,
}

impl Node {
    pub(super) fn root(setting: &Setting, duals: Vec<f64>) -> Self {
        let states = (0..setting.unit_classes).map(|class| setting.unit(class).forced().into());
        let duals = Duals { of_case: duals, of_node: Vec::new() };
        Self { rows: Vec::new(), states: states.collect(), bound: f64::NEG_INFINITY, duals }
    }

    /// The branches that lead to it.
    pub(super) fn depth(&self) -> usize {
        self.rows.iter().filter(|row| !row.is_cut).count()
    }

    pub(super) fn allows(&self, column: &Column) -> bool {
        self.states.get(column.class).is_none_or(|states| column.follows(states))
    }

    /// Asks something of a class of units, under these prices and the node's own rows and states.
    fn ask<T>(
        &self,
        setting: &Setting,
        (prices, duals): (&PriceTable, &Duals),
        class: usize,
        question: impl FnOnce(Subproblem) -> T,
    ) -> T {
        let (mut on, mut start) = (Vec::new(), Vec::new());
        for (row, dual) in self.rows.iter().zip(&duals.of_node).filter(|it| *it.1 != 0.0) {
            for term in row.terms_of(class) {
                on.resize(setting.periods(), 0.0);
                start.resize(setting.periods(), 0.0);
                on[term.period] -= dual * term.on;
                start[term.period] -= dual * term.start;
            }
        }
        let unit = setting.system.subproblem(prices, setting.classes[class][0]);
        question(
            unit.with_states(&self.states[class])
                .with_cost_of_being_on(&on)
                .with_cost_of_starting(&start),
        )
    }

    pub(super) fn respond(&self, setting: &Setting, duals: &Duals) -> Responses {
        let (system, lagrangian) = (setting.system, setting.lagrangian);
        let prices = system.price_table(&setting.rows, &duals.of_case);
        let answer = |class: usize| match class < setting.unit_classes {
            true => self.ask(setting, (&prices, duals), class, |unit| unit.best()),
            false => system.respond(&prices, setting.classes[class][0]),
        };
        let plans: Vec<Plan> = (0..setting.classes.len()).map(answer).collect();
        let of_plans =
            plans.iter().enumerate().map(|(class, plan)| setting.members(class) * plan.net);
        let of_offers = lagrangian.offers().map(|offer| system.respond(&prices, offer).net);
        let of_case = setting
            .rows
            .iter()
            .zip(&duals.of_case)
            .map(|(row, &dual)| lagrangian.row_term(row, dual));
        let own = self.rows.iter().zip(&duals.of_node).filter(|it| *it.1 != 0.0);
        let of_node = own.map(|(row, &dual)| dual * if dual > 0.0 { row.lower } else { row.upper });
        let bound = lowered_sum(of_plans.chain(of_offers).chain(of_case).chain(of_node));
        Responses { bound, plans, work: self.response_work(setting) }
    }

    /// The states that a core should open, at the node's duals. Each unit must be a class.
    pub(super) fn states_to_open(&self, setting: &Setting, core: &States) -> Vec<Cell> {
        let prices = setting.system.price_table(&setting.rows, &self.duals.of_case);
        let best = |item: usize, states: Option<&[Option<bool>]>| {
            let own = &self.states[item];
            let state = |t: usize| own[t].or(states.and_then(|states| states[t]));
            let states: Vec<Option<bool>> = (0..own.len()).map(state).collect();
            self.ask(setting, (&prices, &self.duals), item, |unit| unit.with_states(&states).best())
        };
        states_to_open(setting.system, core, MOST_OPENED * setting.periods(), best)
    }

    fn response_work(&self, setting: &Setting) -> Work {
        let of_class = |(class, states): (usize, &Arc<[Option<bool>]>)| {
            let open = states.iter().filter(|state| state.is_none()).count() as f64;
            let choosing = RESPONSE_WORK[1 + usize::from(setting.unit(class).has_ramps())];
            RESPONSE_WORK[0] * states.len() as f64 + choosing * open
        };
        let work: Work = self.states.iter().enumerate().map(of_class).sum();
        work * setting.system.case().scenarios.len() as f64
    }

    /// Decides each state whose opposite has so much regret that it cannot cost less than `target`.
    /// Returns a bound on the schedules that this leaves out, and the work.
    pub(super) fn decide_states(&mut self, setting: &Setting, target: f64) -> (f64, Work) {
        let Responses { bound, work, .. } = self.respond(setting, &self.duals);
        let prices = setting.system.price_table(&setting.rows, &self.duals.of_case);
        let mut outside = f64::INFINITY;
        for class in 0..setting.unit_classes {
            if !self.states[class].contains(&None) {
                continue;
            }
            let regrets = self.ask(setting, (&prices, &self.duals), class, |unit| unit.regrets());
            let mut states = self.states[class].to_vec();
            for (state, [off, on]) in states.iter_mut().zip(regrets) {
                if state.is_none() && off != on && bound + off.max(on) >= target {
                    *state = Some(on < off);
                    outside = outside.min(bound + off.max(on));
                }
            }
            if *states != *self.states[class] {
                self.states[class] = states.into();
            }
        }
        (outside, REGRET_WORK * work)
    }
}
