//! Which output stays free while a few states are searched.
//!
//! In a large fleet most units sit at a limit, far from the price, and would only slow the engine.

use std::ops::Range;

use uc_model::Schedule;
use uc_model::decomposition::{PriceTable, System};

use super::Relaxation;

/// How many units stay free to rise, and to fall, in one period.
const MARGINAL_UNITS: usize = 16;
/// Rows that are added later each need a marginal unit of their own, so then it is this many times more.
const WITH_LAZY_ROWS: usize = 3;
/// A unit is ranked by a move of this share of its range, unless it can move less than that many MW.
const TRIAL_MOVE: (f64, f64) = (0.3, 1e-3);
/// Every MW moved counts this share of the price as a loss, so that larger units win ties.
const LEAST_LOSS: f64 = 0.01;

/// As [`free_output`], around the relaxation's mix and for the whole case. States that differ from the
/// mix's count as open, and so do its breaks.
pub(crate) fn free_output_around(
    relaxation: &Relaxation,
    system: &System,
    states: &[Vec<Option<bool>>],
) -> Vec<Vec<bool>> {
    let mut states = states.to_vec();
    for (state, on) in
        states.iter_mut().flatten().zip(relaxation.mix.iter().flat_map(|mix| &mix.on).flatten())
    {
        state.take_if(|decided| decided != on);
    }
    relaxation.breaks.iter().for_each(|&(item, t)| states[item][t] = None);
    let free = |mix| {
        free_output(system, &relaxation.evaluation.prices, mix, &states, 0..system.case().periods())
    };
    relaxation.mix.as_ref().map(free).unwrap_or_default()
}

/// Marks, as `[unit][period]`, the output near open states, and that of the units that are next in
/// the merit order to rise or to fall.
pub(crate) fn free_output(
    system: &System,
    prices: &PriceTable,
    schedule: &Schedule,
    states: &[Vec<Option<bool>>],
    periods: Range<usize>,
) -> Vec<Vec<bool>> {
    let mut free: Vec<Vec<bool>> =
        states.iter().map(|unit| unit.iter().map(Option::is_none).collect()).collect();
    let count = MARGINAL_UNITS * if system.has_lazy_rows() { WITH_LAZY_ROWS } else { 1 };
    for (s, (scenario, dispatch)) in
        system.case().scenarios.iter().zip(&schedule.dispatch).enumerate()
    {
        for t in periods.clone() {
            let (mut rising, mut falling) = (Vec::new(), Vec::new());
            for (item, unit) in
                system.units().enumerate().filter(|unit| states[unit.0][t] == Some(true))
            {
                let (output, price) = (
                    dispatch.power_mw[item][t] - unit.p_min(),
                    system.power_prices(prices, item)[s * states[item].len() + t],
                );
                // The loss on each MW moved. A small unit has little to give, and counts for less.
                let loss = |mw: f64| {
                    let slope = (unit.running_cost_in(t, output + mw)
                        - unit.running_cost_in(t, output))
                        / mw;
                    ((scenario.probability * slope - price).abs() + LEAST_LOSS * price.abs())
                        / mw.abs().sqrt()
                };
                let step = TRIAL_MOVE.0 * unit.span();
                let (up, down) =
                    ((unit.room(t) - output).min(step), (output - unit.floor(t)).min(step));
                rising.extend((up > TRIAL_MOVE.1).then(|| (loss(up), item)));
                falling.extend((down > TRIAL_MOVE.1).then(|| (loss(-down), item)));
            }
            for mut side in [rising, falling] {
                side.sort_by(|a, b| a.0.total_cmp(&b.0));
                side.iter().take(count).for_each(|&(_, item)| free[item][t] = true);
            }
        }
    }
    for ((unit, free), states) in system.units().zip(&mut free).zip(states) {
        // A start or a stop changes what the unit can do for as long as it takes to ramp.
        let reach = 1 + if unit.has_ramps() { unit.ramping_periods() } else { 0 };
        let seeds: Vec<usize> = periods.clone().filter(|&t| free[t]).collect();
        for t in seeds {
            let reach = if states[t].is_none() { reach } else { usize::from(unit.has_ramps()) };
            free[t.saturating_sub(reach)..(t + reach + 1).min(states.len())].fill(true);
        }
    }
    free
}
