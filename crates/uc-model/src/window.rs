//! Part of a case in time, and the state that one part hands to the next.

use std::ops::Range;

use crate::case::Unfinished;
use crate::check::constraints;
use crate::tolerance::ROUNDING;
use crate::{ByPeriod, Case, Generator, GeneratorSeries, Renewable, Scenario, Schedule};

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
}

impl Case {
    /// The case for these periods alone, given by position. They keep their numbers and times.
    ///
    /// The initial state is copied as it is, and each store's final energy applies at the end of
    /// the window. See [`Case::advance`] for the state that a schedule leads to.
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
            for budget in window.budgets.iter_mut().filter(|budget| budget.every_h.is_none()) {
                budget.every_h = Some(self.periods() as f64 * self.step_h());
                budget.carry.origin = self.first_period.saturating_sub(1);
            }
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
            let lines = network.lines.iter_mut().map(|line| &mut line.limit_by_period);
            lines.chain(network.links.iter_mut().map(|link| &mut link.max_by_period))
        });
        units
            .chain(self.fuels.iter_mut().map(|fuel| &mut fuel.price_by_period))
            .chain(self.storage.iter_mut().map(|store| &mut store.inflow_by_period))
            .chain(self.reserves.iter_mut().map(|product| &mut product.amount_by_period))
            .chain(
                self.bids
                    .iter_mut()
                    .flat_map(|bid| [&mut bid.max_by_period, &mut bid.value_by_period]),
            )
            .chain(grid)
    }

    /// Replaces the initial state by the one that the first `periods` of `schedule` lead to from it.
    ///
    /// That is each unit's state, time in that state, output and reserve, each store's energy, and
    /// what the periods add to the unfinished block of each constraint.
    /// A store's final energy stays what it was. After an error the case is unchanged.
    ///
    /// ```
    /// use uc_model::{Case, Generator, Schedule};
    ///
    /// let mut unit = Generator::new("A", 0.0, 100.0);
    /// unit.initial_h = Some(5.0);
    /// let case = Case::new(vec![unit], vec![0.0, 0.0, 70.0]);
    /// let mut schedule = Schedule::idle(&case.window(0..2)?);
    /// schedule.on[0].fill(true);
    ///
    /// let mut rest = case.window(2..3)?;
    /// rest.advance(&schedule, 2)?;
    /// assert_eq!((rest.first_period, rest.generators[0].initial_h), (3, Some(7.0)));
    /// # Ok::<(), uc_model::WindowError>(())
    /// ```
    pub fn advance(&mut self, schedule: &Schedule, periods: usize) -> Result<(), WindowError> {
        let dispatch = match &schedule.dispatch[..] {
            [only] => only,
            [] => return Err(WindowError::Shape),
            _ => return Err(WindowError::Scenarios),
        };
        let units = self.generators.len();
        let fits = covers(&schedule.on, units, periods)
            && covers(&dispatch.power_mw, units, periods)
            && covers(&dispatch.reserve_mw, units, periods)
            && dispatch.storage.len() == self.storage.len()
            && dispatch.storage.iter().all(|plan| plan.energy_mwh.len() >= periods);
        let sources = self.renewables.len();
        let lines = self.network.as_ref().map_or(0, |network| network.lines.len());
        let lasts = |series: &Vec<f64>| series.len() >= periods;
        let fits_terms = covers(&dispatch.renewable_mw, sources, periods)
            && covers(&dispatch.flow_mw, lines, periods)
            && dispatch
                .storage
                .iter()
                .all(|plan| lasts(&plan.charge_mw) && lasts(&plan.discharge_mw));
        if !fits || !(fits_terms || self.constraints.is_empty()) {
            return Err(WindowError::Shape);
        }
        let Some(last) = periods.checked_sub(1) else { return Ok(()) };
        for (item, values) in
            constraints::period_values(self, schedule, 0, periods).into_iter().enumerate()
        {
            let remembered = self.constraints[item].block_length(self) - 1;
            let past = &mut self.constraints[item].carry.past;
            past.extend(values);
            past.drain(..past.len().saturating_sub(remembered));
        }
        for (i, unit) in self.generators.iter_mut().enumerate() {
            let is_on = schedule.on[i][last];
            unit.initial_h = hours_in_state(unit, &schedule.on[i][..periods], self.step_minutes);
            unit.initial_mw = is_on.then(|| dispatch.power_mw[i][last]);
            unit.initial_reserve_mw = if is_on { dispatch.reserve_mw[i][last] } else { 0.0 };
        }
        for (store, plan) in self.storage.iter_mut().zip(&dispatch.storage) {
            store.final_mwh.get_or_insert(store.initial_mwh);
            store.initial_mwh = plan.energy_mwh[last];
        }
        Ok(())
    }

    /// Makes this the first part of a longer case, by dropping what only an end asks: each store's
    /// final energy, and the limits of a constraint's unfinished block.
    pub fn leave_open(&mut self) {
        self.storage.iter_mut().for_each(|store| store.final_mwh = Some(0.0));
        self.constraints
            .iter_mut()
            .for_each(|constraint| constraint.carry.unfinished = Unfinished::Open);
    }
}

fn cut<T: Clone>(series: &[T], periods: &Range<usize>) -> Result<Vec<T>, WindowError> {
    series.get(periods.clone()).map(<[T]>::to_vec).ok_or(WindowError::Periods)
}

fn covers<T>(table: &[Vec<T>], rows: usize, periods: usize) -> bool {
    table.len() == rows && table.iter().all(|series| series.len() >= periods)
}

/// The unit's `initial_h` once it has followed `on`.
fn hours_in_state(unit: &Generator, on: &[bool], step_minutes: f64) -> Option<f64> {
    let is_on = *on.last()?;
    let spell = on.iter().rev().take_while(|&&state| state == is_on).count();
    let mut periods = spell as f64;
    if spell == on.len() && is_on == unit.initially_on() {
        // Whole periods are kept whole, or the error of each division would add up over windows.
        let before = unit.initial_h?.abs() / (step_minutes / 60.0);
        periods += if (before - before.round()).abs() < ROUNDING { before.round() } else { before };
    }
    let hours = (periods * step_minutes / 60.0).min(f64::MAX);
    Some(if is_on { hours } else { -hours })
}
