//! The state that one part of a case hands to the next.

use super::WindowError;
use crate::check::constraints;
use crate::tolerance::ROUNDING;
use crate::{Case, Direction, Dispatch, Generator, Member, Schedule};

impl Case {
    /// Replaces the initial state by the one that the first `periods` of `schedule` lead to from it.
    ///
    /// That is each unit's state, time in that state, output and reserve, each store's energy, and
    /// what the periods add to the unfinished block of each constraint and budget. The reserve is
    /// all that a running unit holds upwards. A store's final energy stays what it was, and so does
    /// a cycle, which takes no notice of the initial energy: see [`Case::for_rolling`]. After an error the case is unchanged.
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
        if !covers(&schedule.on, self.generators.len(), periods) || !fits(self, dispatch, periods) {
            return Err(WindowError::Shape);
        }
        let Some(last) = periods.checked_sub(1) else { return Ok(()) };
        // The sums count starts, and so need the units' old states.
        self.add_to_sums(schedule, periods);
        let upward = upward_mw(self, dispatch, last);
        for (i, unit) in self.generators.iter_mut().enumerate() {
            let is_on = schedule.on[i][last] || !unit.committable;
            if unit.committable {
                unit.initial_h =
                    hours_in_state(unit, &schedule.on[i][..periods], self.step_minutes);
            }
            unit.initial_mw = is_on.then(|| dispatch.power_mw[i][last]);
            unit.initial_reserve_mw = if is_on { upward[i] } else { 0.0 };
        }
        for (store, plan) in self.storage.iter_mut().zip(&dispatch.storage) {
            store.begin_with(plan.energy_mwh[last]);
        }
        Ok(())
    }

    fn add_to_sums(&mut self, schedule: &Schedule, periods: usize) {
        let values = constraints::period_values(self, schedule, 0, periods);
        for (item, values) in values.into_iter().enumerate() {
            let length = self.constraints[item].block_length(self);
            self.constraints[item].carry.past.extend(values, length);
        }
        for item in 0..self.budgets.len() {
            let used = schedule.budget_use(self, &self.budgets[item], 0, periods);
            let length = self.budgets[item].block_length(self);
            self.budgets[item].past_mut().extend(used, length);
        }
    }
}

/// Whether the dispatch has this many periods of every series that the state depends on.
fn fits(case: &Case, dispatch: &Dispatch, periods: usize) -> bool {
    let Dispatch {
        power_mw,
        reserve_mw,
        renewable_mw,
        storage,
        flow_mw,
        link_mw,
        held_mw,
        shed_mw: _,
        overload_mw: _,
        bid_mw: _,
    } = dispatch;
    let has = |table: &[Vec<f64>], rows: usize| covers(table, rows, periods);
    let lasts = |series: &[f64]| series.len() >= periods;
    let fits_states = has(power_mw, case.generators.len())
        && has(reserve_mw, case.generators.len())
        && storage.len() == case.storage.len()
        && storage.iter().all(|plan| lasts(&plan.energy_mwh))
        && held_mw.len() == case.reserves.len()
        && held_mw.iter().zip(&case.reserves).all(|(held, it)| has(held, it.providers(case).len()));
    let fits_outputs = has(renewable_mw, case.renewables.len())
        && storage.iter().all(|plan| lasts(&plan.charge_mw) && lasts(&plan.discharge_mw));
    let fits_flows = has(flow_mw, case.lines().len()) && has(link_mw, case.links().len());
    fits_states
        && (case.budgets.is_empty() || fits_outputs)
        && (case.constraints.is_empty() || (fits_outputs && fits_flows))
}

fn covers<T>(table: &[Vec<T>], rows: usize, periods: usize) -> bool {
    table.len() == rows && table.iter().all(|series| series.len() >= periods)
}

/// Each unit's spinning reserve plus its upward products, in period `t`.
fn upward_mw(case: &Case, dispatch: &Dispatch, t: usize) -> Vec<f64> {
    let mut upward: Vec<f64> = dispatch.reserve_mw.iter().map(|series| series[t]).collect();
    let products = case.reserves.iter().zip(&dispatch.held_mw);
    for (product, held) in products.filter(|it| it.0.direction == Direction::Up) {
        for (provider, series) in product.providers(case).into_iter().zip(held) {
            if let Member::Generator(unit) = provider.member {
                upward[unit] += series[t];
            }
        }
    }
    upward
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
