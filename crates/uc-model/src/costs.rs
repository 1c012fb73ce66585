//! What a schedule costs.
//!
//! This is the cost that results report. Like the checker, it is written apart from the formulation.

use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

use crate::case::{Member, Running};
use crate::check::constraints;
use crate::tolerance::ROUNDING;
use crate::{Block, Case, Schedule};

/// Cost by kind.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Costs {
    /// The cost of being on: `no_load_cost` and the no-load fuel for every hour.
    pub no_load: f64,
    /// The cost of output: the linear and quadratic terms, any cost curve, and fuel.
    pub production: f64,
    /// The cost of starts, with their fuel.
    pub startup: f64,
    /// The cost of stops.
    pub shutdown: f64,
    /// The cost of unserved demand.
    pub shed: f64,
    /// The cost of missing the constraints that have a violation cost.
    pub violation: f64,
    /// The carbon price, for every tonne of CO₂.
    pub carbon: f64,
    /// The cost of the reserve offers that are taken.
    pub reserve: f64,
    /// The cost of reserve that is not held.
    pub shortfall: f64,
    /// The cost of missing the budgets that have an overrun cost.
    pub overrun: f64,
    /// The cost of charging and discharging.
    pub storage: f64,
    /// The cost of what links send.
    pub links: f64,
    /// The cost of flows above the limits of lines.
    pub overload: f64,
    /// The value of the bids that are served, as a negative cost.
    pub bids: f64,
}

impl Costs {
    /// The sum of all kinds.
    pub fn total(&self) -> f64 {
        self.clone().kinds_mut().into_iter().fold(0.0, |sum, cost| sum + *cost)
    }

    fn kinds_mut(&mut self) -> [&mut f64; 14] {
        let Self {
            no_load,
            production,
            startup,
            shutdown,
            shed,
            violation,
            carbon,
            reserve,
            shortfall,
            overrun,
            storage,
            links,
            overload,
            bids,
        } = self;
        [
            no_load, production, startup, shutdown, shed, violation, carbon, reserve, shortfall,
            overrun, storage, links, overload, bids,
        ]
    }

    pub(crate) fn weighted(mut self, weight: f64) -> Self {
        self.kinds_mut().into_iter().for_each(|cost| *cost *= weight);
        self
    }
}

impl AddAssign for Costs {
    fn add_assign(&mut self, mut other: Self) {
        self.kinds_mut().into_iter().zip(other.kinds_mut()).for_each(|(sum, cost)| *sum += *cost);
    }
}

/// These readings expect a schedule of the case's shape, as [`Schedule::idle`] gives and the
/// checker confirms.
impl Schedule {
    /// The expected cost by kind.
    pub fn costs(&self, case: &Case) -> Costs {
        let mut costs = self.commitment_costs(case);
        for (s, scenario) in case.scenarios.iter().enumerate() {
            costs += self.dispatch_costs(case, s).weighted(scenario.probability);
        }
        costs
    }

    /// The cost by kind if the scenario at this position happens.
    pub fn scenario_costs(&self, case: &Case, scenario: usize) -> Costs {
        let mut costs = self.commitment_costs(case);
        costs += self.dispatch_costs(case, scenario);
        costs
    }

    /// The expected cost of each generator, then each renewable, then each store.
    pub fn member_costs(&self, case: &Case) -> Vec<(Member, Costs)> {
        let weights = case.scenarios.iter().map(|scenario| scenario.probability);
        self.weighted_member_costs(case, &weights.enumerate().collect::<Vec<_>>())
    }

    /// The same, with the scenarios at these positions and with these weights.
    pub(crate) fn weighted_member_costs(
        &self,
        case: &Case,
        weights: &[(usize, f64)],
    ) -> Vec<(Member, Costs)> {
        let members = Member::all(case).filter(|member| member.gives_power());
        let mut all: Vec<(Member, Costs)> = members.map(|it| (it, Costs::default())).collect();
        for (unit, (_, costs)) in all.iter_mut().enumerate().take(case.generators.len()) {
            *costs = self.costs_of_states(case, unit);
        }
        for &(s, weight) in weights {
            self.visit_members(case, s, |member, costs| {
                let at = all.partition_point(|other| other.0 < member);
                all[at].1 += costs.weighted(weight);
            });
        }
        all
    }

    /// Each constraint's blocks, with its value in each, if the scenario at this position happens.
    pub fn constraint_values(&self, case: &Case, scenario: usize) -> Vec<Vec<(Block, f64)>> {
        constraints::block_values(case, self, scenario)
    }

    fn commitment_costs(&self, case: &Case) -> Costs {
        let mut costs = Costs::default();
        (0..case.generators.len()).for_each(|unit| costs += self.costs_of_states(case, unit));
        costs
    }

    /// The costs that a generator's states decide.
    fn costs_of_states(&self, case: &Case, unit: usize) -> Costs {
        let (generator, step_h, mut costs) =
            (&case.generators[unit], case.step_h(), Costs::default());
        let (running, mut was_on) = (case.running(generator), generator.initially_on());
        let mut held = generator.initial_h.map_or(f64::INFINITY, |hours| hours.abs() / step_h);
        for (t, &on) in self.on[unit].iter().enumerate() {
            if on && !was_on {
                let reached = |after_h: f64| after_h / step_h - ROUNDING <= held;
                let tier = generator.startup_tiers.iter().rfind(|tier| reached(tier.after_h));
                costs.startup += tier.map_or(running.startup_cost(t), |tier| tier.cost);
                costs.startup += running.startup_fuel_cost(t);
                costs.carbon += carbon_cost(case, running) * generator.fuel.startup;
            } else if was_on && !on {
                costs.shutdown += generator.shutdown_cost;
            }
            if on {
                costs.no_load += running.no_load_cost(t) * step_h;
                costs.carbon += carbon_cost(case, running) * generator.fuel.no_load * step_h;
            }
            held = if on == was_on { held + 1.0 } else { 1.0 };
            was_on = on;
        }
        costs
    }

    /// Gives `visit` each cost that a member has in one scenario, beside those of its states.
    fn visit_members(&self, case: &Case, s: usize, mut visit: impl FnMut(Member, Costs)) {
        let (dispatch, step_h, zero) = (&self.dispatch[s], case.step_h(), Costs::default());
        let mwh = |series: &[f64]| series.iter().sum::<f64>() * step_h;
        for (unit, generator) in case.generators.iter().enumerate() {
            let (running, mut costs) = (case.running(generator), zero);
            for (t, &mw) in
                dispatch.power_mw[unit].iter().enumerate().filter(|it| self.on[unit][it.0])
            {
                costs.production += running.production_cost(t, mw) * step_h;
                costs.carbon += carbon_cost(case, running) * generator.fuel.for_output(mw) * step_h;
            }
            visit(Member::Generator(unit), costs);
        }
        for (item, (store, plan)) in case.storage.iter().zip(&dispatch.storage).enumerate() {
            let hourly = |(t, (charge, discharge)): (usize, (&f64, &f64))| {
                let now = store.in_period(t, step_h);
                now.charge_cost * charge + now.discharge_cost * discharge
            };
            let powers = plan.charge_mw.iter().zip(&plan.discharge_mw).enumerate();
            let storage = powers.map(hourly).sum::<f64>() * step_h;
            visit(Member::Store(item), Costs { storage, ..zero });
        }
        for (product, held_mw) in case.reserves.iter().zip(&dispatch.held_mw) {
            for (provider, held) in product.providers(case).into_iter().zip(held_mw) {
                visit(provider.member, Costs { reserve: provider.cost * mwh(held), ..zero });
            }
        }
    }

    fn dispatch_costs(&self, case: &Case, s: usize) -> Costs {
        let (dispatch, step_h, mut costs) = (&self.dispatch[s], case.step_h(), Costs::default());
        self.visit_members(case, s, |_, own| costs += own);
        let priced = |cost: Option<f64>, series: &[f64]| {
            cost.unwrap_or(0.0) * series.iter().sum::<f64>() * step_h
        };
        let missed = |cost: Option<f64>, blocks: Vec<(Block, f64)>| {
            cost.unwrap_or(0.0)
                * blocks.iter().map(|(block, value)| block.violation(*value)).sum::<f64>()
        };
        for series in &dispatch.shed_mw {
            costs.shed += priced(case.rules.shed_cost, series);
        }
        for (constraint, blocks) in case.constraints.iter().zip(self.constraint_values(case, s)) {
            costs.violation += missed(constraint.violation_cost, blocks);
        }
        for (budget, blocks) in case.budgets.iter().zip(self.budget_values(case, s)) {
            costs.overrun += missed(budget.overrun_cost, blocks);
        }
        for (product, series) in case.reserves.iter().zip(self.shortfall_mw(case, s)) {
            costs.shortfall += priced(product.shortfall_cost, &series);
        }
        for (line, series) in case.lines().iter().zip(&dispatch.overload_mw) {
            costs.overload += priced(line.overload_cost, series);
        }
        for (link, series) in case.links().iter().zip(&dispatch.link_mw) {
            let hourly = series.iter().enumerate().map(|(t, mw)| link.cost_in(t) * mw.abs());
            costs.links += hourly.sum::<f64>() * step_h;
        }
        for (bid, series) in case.bids.iter().zip(&dispatch.bid_mw) {
            costs.bids -=
                series.iter().enumerate().map(|(t, mw)| bid.value_in(t) * mw).sum::<f64>() * step_h;
        }
        costs
    }
}

/// The carbon price of a unit of a generator's fuel.
fn carbon_cost(case: &Case, running: Running) -> f64 {
    case.rules.carbon_price * running.co2_t()
}
