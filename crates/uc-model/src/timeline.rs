//! A schedule read unit by unit: spells, starts, output and fuel.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::{Case, Costs, Schedule};

/// A stretch of periods in which a unit stays on, or stays off.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spell {
    /// Whether the unit is on.
    pub on: bool,
    /// The periods, by position in the case.
    pub periods: Range<usize>,
}

/// One generator's part in a schedule. Power and cost are expected values over the scenarios.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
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
    /// Its reserve in each period, without the reserve products.
    pub reserve_mw: Vec<f64>,
    /// What it costs.
    pub costs: Costs,
    /// The fuel that it burns.
    pub fuel: f64,
    /// The tonnes of CO₂ that it emits.
    pub co2_t: f64,
}

/// These readings expect a schedule of the case's shape, as [`Schedule::idle`] gives and the
/// checker confirms.
impl Schedule {
    /// Every generator's timeline.
    pub fn timelines(&self, case: &Case) -> Vec<Timeline> {
        let units = (0..case.generators.len()).zip(self.member_costs(case));
        units.map(|(unit, (_, costs))| self.timeline(case, unit, costs)).collect()
    }

    fn timeline(&self, case: &Case, unit: usize, costs: Costs) -> Timeline {
        let generator = &case.generators[unit];
        let spells = spells(&self.on[unit]);
        let mut power_mw = vec![0.0; case.periods()];
        let (mut reserve_mw, mut fuel) = (power_mw.clone(), 0.0);
        for (s, (scenario, dispatch)) in case.scenarios.iter().zip(&self.dispatch).enumerate() {
            fuel += scenario.probability * self.fuel(case, s, unit).iter().sum::<f64>();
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
        let (name, co2_t) = (generator.name.clone(), fuel * case.running(generator).co2_t());
        Timeline { name, spells, starts, power_mw, reserve_mw, costs, fuel, co2_t }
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
