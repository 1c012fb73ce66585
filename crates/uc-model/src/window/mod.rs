//! Part of a case in time, and the state that one part hands to the next.

mod advance;
mod ends;
mod state;

use std::ops::Range;

pub use self::state::State;
use crate::case::Carry;
use crate::{ByPeriod, Case, Generator, GeneratorSeries, Renewable, Scenario};

/// Why a case could not be cut, or given a state.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WindowError {
    /// No period is asked for, or one that some series lacks.
    #[error("the periods asked for are none, or are not all in the case")]
    Periods,
    /// Each scenario ends in a state of its own.
    #[error("each scenario ends with its own outputs, so there is no one state to hand on")]
    Scenarios,
    /// The schedule has other units, or fewer periods.
    #[error("the schedule does not fit the case")]
    Shape,
    /// A cyclic store has a cycle, but not from the energy that a rolling run would begin with.
    #[error(
        "store {name:?} is cyclic, so a rolling run begins and ends with its initial_mwh, but it has \
         no cycle from that energy; give it an initial_mwh {remedy}"
    )]
    #[non_exhaustive]
    Cycle {
        /// The store.
        name: String,
        /// The energies from which it has one, in words.
        remedy: String,
    },
}

impl Case {
    /// The case for these periods alone, given by position. They keep their numbers and times.
    ///
    /// The initial state is copied as it is, and each store's final energy applies at the end of
    /// the window. A cyclic store is cyclic over the window, and a budget for the whole case gets
    /// its share. See [`Case::advance`] for the state that a schedule leads to.
    pub fn window(&self, periods: Range<usize>) -> Result<Self, WindowError> {
        if periods.is_empty() || periods.end > self.periods() {
            return Err(WindowError::Periods);
        }
        let series = |values: &Vec<f64>| cut(values, &periods);
        let table = |rows: &Vec<Vec<f64>>| rows.iter().map(series).collect::<Result<_, _>>();
        let generator = |unit: &Generator| {
            let availability_mw = unit.availability_mw.as_ref().map(series).transpose()?;
            Ok(Generator { availability_mw, ..unit.clone() })
        };
        let renewable = |source: &Renewable| {
            let must_take_mw = source.must_take_mw.as_ref().map(series).transpose()?;
            Ok(Renewable { must_take_mw, ..source.clone() })
        };
        let scenario = |scenario: &Scenario| {
            Ok(Scenario {
                name: scenario.name.clone(),
                probability: scenario.probability,
                demand_mw: series(&scenario.demand_mw)?,
                reserve_mw: series(&scenario.reserve_mw)?,
                renewable_mw: table(&scenario.renewable_mw)?,
                bus_demand_mw: scenario.bus_demand_mw.as_ref().map(table).transpose()?,
            })
        };
        let mut window = Self {
            generators: self.generators.iter().map(generator).collect::<Result<_, _>>()?,
            renewables: self.renewables.iter().map(renewable).collect::<Result<_, _>>()?,
            fuels: self.fuels.clone(),
            storage: self.storage.clone(),
            bids: self.bids.clone(),
            reserves: self.reserves.clone(),
            budgets: self.budgets.clone(),
            network: self.network.clone(),
            constraints: self.constraints.clone(),
            scenarios: self.scenarios.iter().map(scenario).collect::<Result<_, _>>()?,
            step_minutes: self.step_minutes,
            times: self.times.as_ref().map(|times| cut(times, &periods)).transpose()?,
            first_period: self.first_period.saturating_add(periods.start),
            rules: self.rules,
        };
        for series in window.columns_by_period().filter(|series| !series.is_empty()) {
            *series = cut(series, &periods)?;
        }
        let states = window.generators.iter_mut().map(|unit| &mut unit.by_period.on);
        for series in states.filter(|series| !series.is_empty()) {
            *series = cut(series, &periods)?;
        }
        if periods.len() < self.periods() {
            window.budgets.iter_mut().for_each(|budget| budget.span(self));
        }
        Ok(window)
    }

    /// Every series of numbers that replaces a column.
    fn columns_by_period(&mut self) -> impl Iterator<Item = &mut ByPeriod> {
        let units = self.generators.iter_mut().flat_map(|unit| {
            let GeneratorSeries { linear_cost, no_load_cost, startup_cost, p_min_mw, on: _ } =
                &mut unit.by_period;
            [linear_cost, no_load_cost, startup_cost, p_min_mw]
        });
        let grid = self.network.iter_mut().flat_map(|network| {
            let lines = network
                .lines
                .iter_mut()
                .flat_map(|line| [&mut line.limit_by_period, &mut line.emergency_by_period]);
            let links = network.links.iter_mut();
            lines.chain(links.flat_map(|link| [&mut link.max_by_period, &mut link.cost_by_period]))
        });
        units
            .chain(self.fuels.iter_mut().map(|fuel| &mut fuel.price_by_period))
            .chain(self.storage.iter_mut().flat_map(|store| {
                store.by_period.all_mut().into_iter().chain([&mut store.inflow_by_period])
            }))
            .chain(self.reserves.iter_mut().map(|product| &mut product.amount_by_period))
            .chain(
                self.bids
                    .iter_mut()
                    .flat_map(|bid| [&mut bid.max_by_period, &mut bid.value_by_period]),
            )
            .chain(grid)
    }

    /// What each constraint, and then each budget, knows of the periods beyond the case.
    pub(crate) fn carries_mut(&mut self) -> impl Iterator<Item = &mut Carry> {
        let constraints = self.constraints.iter_mut().map(|constraint| &mut constraint.carry);
        constraints.chain(self.budgets.iter_mut().map(|budget| &mut budget.carry))
    }
}

fn cut<T: Clone>(series: &[T], periods: &Range<usize>) -> Result<Vec<T>, WindowError> {
    series.get(periods.clone()).map(<[T]>::to_vec).ok_or(WindowError::Periods)
}
