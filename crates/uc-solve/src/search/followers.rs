//! Which output stays free while a few states are searched.
//!
//! In a large fleet most units sit at a limit, far from the price, and would only slow the engine.

use std::ops::Range;

use uc_model::Schedule;
use uc_model::form::internal::Model;

use super::core::Guide;
use crate::lagrange::PriceTable;

/// How many units may follow in each direction in one period.
const FOLLOWERS: usize = 16;

/// As [`free_output`], around the guide's mix and for the whole case. States that differ from the
/// mix's count as open.
pub(super) fn free_output_around(
    guide: &Guide,
    model: &Model,
    states: &[Vec<Option<bool>>],
) -> Vec<Vec<bool>> {
    let mut states = states.to_vec();
    for (state, on) in
        states.iter_mut().flatten().zip(guide.mix.iter().flat_map(|mix| &mix.on).flatten())
    {
        state.take_if(|decided| decided != on);
    }
    let free =
        |mix| free_output(model, &guide.evaluation.prices, mix, &states, 0..model.case.periods());
    guide.mix.as_ref().map(free).unwrap_or_default()
}

/// Marks, as `[unit][period]`, the output near open states, and that of the units that are next in
/// the merit order to rise or to fall.
pub(super) fn free_output(
    model: &Model,
    prices: &PriceTable,
    schedule: &Schedule,
    states: &[Vec<Option<bool>>],
    periods: Range<usize>,
) -> Vec<Vec<bool>> {
    let mut free: Vec<Vec<bool>> =
        states.iter().map(|unit| unit.iter().map(Option::is_none).collect()).collect();
    // Line limits each need a marginal unit of their own.
    let followers = FOLLOWERS * if model.grid.is_some() { 3 } else { 1 };
    for (s, (scenario, dispatch)) in model.case.scenarios.iter().zip(&schedule.dispatch).enumerate()
    {
        for t in periods.clone() {
            let (mut rising, mut falling) = (Vec::new(), Vec::new());
            for (item, unit) in
                model.units.iter().enumerate().filter(|unit| states[unit.0][t] == Some(true))
            {
                let (output, price) =
                    (dispatch.power_mw[item][t] - unit.p_min, prices.energy(unit.bus, s)[t]);
                // The loss on each MW moved. A small unit has little to give, and counts for less.
                let loss = |mw: f64| {
                    let slope = (unit.running_cost(output + mw) - unit.running_cost(output)) / mw;
                    ((scenario.probability * slope - price).abs() + 0.01 * price.abs())
                        / mw.abs().sqrt()
                };
                let step = 0.3 * unit.span();
                let (up, down) = ((unit.room[t] - output).min(step), output.min(step));
                rising.extend((up > 1e-3).then(|| (loss(up), item)));
                falling.extend((down > 1e-3).then(|| (loss(-down), item)));
            }
            for mut side in [rising, falling] {
                side.sort_by(|a, b| a.0.total_cmp(&b.0));
                side.iter().take(followers).for_each(|follower| free[follower.1][t] = true);
            }
        }
    }
    for ((unit, free), states) in model.units.iter().zip(&mut free).zip(states) {
        // A start or a stop changes what the unit can do for as long as it takes to ramp.
        let ramp = unit.ramp_up.min(unit.ramp_down);
        let reach = 1 + (unit.span() / ramp).min(states.len() as f64).max(0.0) as usize;
        let seeds: Vec<usize> = periods.clone().filter(|&t| free[t]).collect();
        for t in seeds {
            let reach = if states[t].is_none() { reach } else { usize::from(ramp.is_finite()) };
            free[t.saturating_sub(reach)..(t + reach + 1).min(states.len())].fill(true);
        }
    }
    free
}
