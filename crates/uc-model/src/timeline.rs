//! A schedule read unit by unit: spells, starts and costs.
//!
//! This is the cost that results report. Like the checker, it is written apart from the formulation.

use std::ops::{AddAssign, Range};

use crate::check::constraints;
use crate::tolerance::ROUNDING;
use crate::{Block, Case, Generator, Schedule};

/// Cost by kind.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Costs {
    /// The cost of being on: `no_load_cost` for every hour.
    pub no_load: f64,
    /// The cost of output: the linear and quadratic terms, and any cost curve.
    pub production: f64,
    /// The cost of starts.
    pub startup: f64,
    /// The cost of stops.
    pub shutdown: f64,
    /// The cost of unserved demand.
    pub shed: f64,
    /// The cost of missing the constraints that have a violation cost.
    pub violation: f64,
}

impl Costs {
    /// The sum of all kinds.
    pub fn total(&self) -> f64 {
        let Self { no_load, production, startup, shutdown, shed, violation } = self;
        no_load + production + startup + shutdown + shed + violation
    }

    fn weighted(self, weight: f64) -> Self {
        let Self { no_load, production, startup, shutdown, shed, violation } = self;
        let [no_load, production, startup, shutdown, shed, violation] =
            [no_load, production, startup, shutdown, shed, violation].map(|cost| cost * weight);
        Self { no_load, production, startup, shutdown, shed, violation }
    }
}

impl AddAssign for Costs {
    fn add_assign(&mut self, other: Self) {
        let Self { no_load, production, startup, shutdown, shed, violation } = other;
        self.no_load += no_load;
        self.production += production;
        self.startup += startup;
        self.shutdown += shutdown;
        self.shed += shed;
        self.violation += violation;
    }
}

/// A stretch of periods in which a unit stays on, or stays off.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spell {
    /// Whether the unit is on.
    pub on: bool,
    /// The periods, by position in the case.
    pub periods: Range<usize>,
}

/// One generator's part in a schedule. Power and cost are expected values over the scenarios.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Timeline {
    /// The generator's name.
    pub name: String,
    /// Its on and off spells, in order, covering every period.
    pub spells: Vec<Spell>,
    /// The periods in which it starts, by position in the case.
    pub starts: Vec<usize>,
    /// Its output in each period.
    pub power_mw: Vec<f64>,
    /// Its reserve in each period.
    pub reserve_mw: Vec<f64>,
    /// What it costs.
    pub costs: Costs,
}

/// These readings expect a schedule of the case's shape, as [`Schedule::idle`] gives and the
/// checker confirms.
impl Schedule {
    /// Every generator's timeline.
    pub fn timelines(&self, case: &Case) -> Vec<Timeline> {
        (0..case.generators.len()).map(|unit| self.timeline(case, unit)).collect()
    }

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

    /// Each constraint's blocks, with its value in each, if the scenario at this position happens.
    pub fn constraint_values(&self, case: &Case, scenario: usize) -> Vec<Vec<(Block, f64)>> {
        constraints::block_values(case, self, scenario)
    }

    fn commitment_costs(&self, case: &Case) -> Costs {
        let mut costs = Costs::default();
        for (generator, on) in case.generators.iter().zip(&self.on) {
            costs += commitment_costs(generator, &spells(on), case.step_h());
        }
        costs
    }

    fn dispatch_costs(&self, case: &Case, scenario: usize) -> Costs {
        let units = 0..case.generators.len();
        let shed_mw: f64 = self.dispatch[scenario].shed_mw.iter().flatten().sum();
        Costs {
            production: units.map(|unit| self.production_cost(case, scenario, unit)).sum(),
            shed: shed_mw * case.step_h() * case.rules.shed_cost.unwrap_or(0.0),
            violation: self.violation_cost(case, scenario),
            ..Costs::default()
        }
    }

    fn violation_cost(&self, case: &Case, scenario: usize) -> f64 {
        let mut cost = 0.0;
        for (constraint, blocks) in
            case.constraints.iter().zip(self.constraint_values(case, scenario))
        {
            let missed = |(block, value): &(Block, f64)| block.violation(*value);
            cost +=
                constraint.violation_cost.unwrap_or(0.0) * blocks.iter().map(missed).sum::<f64>();
        }
        cost
    }

    fn production_cost(&self, case: &Case, scenario: usize, unit: usize) -> f64 {
        let generator = &case.generators[unit];
        let running = self.on[unit].iter().zip(&self.dispatch[scenario].power_mw[unit]);
        running
            .filter(|(on, _)| **on)
            .map(|(_, mw)| (generator.hourly_cost(*mw) - generator.no_load_cost) * case.step_h())
            .fold(0.0, |sum, cost| sum + cost)
    }

    fn timeline(&self, case: &Case, unit: usize) -> Timeline {
        let generator = &case.generators[unit];
        let spells = spells(&self.on[unit]);
        let mut costs = commitment_costs(generator, &spells, case.step_h());
        let mut power_mw = vec![0.0; case.periods()];
        let mut reserve_mw = power_mw.clone();
        for (s, (scenario, dispatch)) in case.scenarios.iter().zip(&self.dispatch).enumerate() {
            costs.production += scenario.probability * self.production_cost(case, s, unit);
            for t in 0..case.periods() {
                power_mw[t] += scenario.probability * dispatch.power_mw[unit][t];
                reserve_mw[t] += scenario.probability * dispatch.reserve_mw[unit][t];
            }
        }
        let starts = spells
            .iter()
            .filter(|spell| spell.on && (spell.periods.start > 0 || !generator.initially_on()))
            .map(|spell| spell.periods.start)
            .collect();
        Timeline { name: generator.name.clone(), spells, starts, power_mw, reserve_mw, costs }
    }
}

fn spells(on: &[bool]) -> Vec<Spell> {
    let mut first = 0;
    let spell = |run: &[bool]| {
        first += run.len();
        Spell { on: run[0], periods: first - run.len()..first }
    };
    on.chunk_by(|a, b| a == b).map(spell).collect()
}

fn commitment_costs(generator: &Generator, spells: &[Spell], step_h: f64) -> Costs {
    let mut costs = Costs::default();
    let mut was_on = generator.initially_on();
    let mut held = generator.initial_h.map_or(f64::INFINITY, |hours| hours.abs() / step_h);
    for spell in spells {
        if spell.on && !was_on {
            let reached = |after_h: f64| after_h / step_h - ROUNDING <= held;
            let tier = generator.startup_tiers.iter().rfind(|tier| reached(tier.after_h));
            costs.startup += tier.map_or(generator.startup_cost, |tier| tier.cost);
        } else if was_on && !spell.on {
            costs.shutdown += generator.shutdown_cost;
        }
        let length = spell.periods.len() as f64;
        if spell.on {
            costs.no_load += generator.no_load_cost * length * step_h;
        }
        held = if spell.on == was_on { held + length } else { length };
        was_on = spell.on;
    }
    costs
}
