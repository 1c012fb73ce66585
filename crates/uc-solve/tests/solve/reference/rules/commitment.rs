//! Which states a generator may take, and what they cost whatever its output.

use uc_model::{Case, Fuel, Generator};

use super::at;

pub(super) fn available(unit: &Generator, t: usize) -> f64 {
    unit.availability_mw.as_ref().map_or(f64::INFINITY, |series| series[t])
}

pub(super) fn is_out(unit: &Generator, t: usize) -> bool {
    unit.committable && (available(unit, t) <= 0.0 || available(unit, t) < unit.p_min_mw)
}

pub(super) fn was_on_before(unit: &Generator) -> bool {
    !unit.committable || unit.initial_h.is_some_and(|hours| hours > 0.0)
}

fn fuel_of<'a>(case: &'a Case, unit: &Generator) -> Option<&'a Fuel> {
    case.fuels.iter().find(|fuel| Some(&fuel.name) == unit.fuel.name.as_ref())
}

pub(super) fn fuel_price(case: &Case, unit: &Generator, t: usize) -> f64 {
    let listed = fuel_of(case, unit).map(|fuel| at(&fuel.price_by_period, t).unwrap_or(fuel.price));
    unit.fuel.price.or(listed).unwrap_or(0.0)
}

/// Tonnes for each unit of fuel.
pub(super) fn co2_rate(case: &Case, unit: &Generator) -> f64 {
    fuel_of(case, unit).map_or(0.0, |fuel| fuel.co2_t)
}

/// What starts, stops and no-load cost, with their fuel and CO₂; `None` if the states break a rule.
pub(crate) fn commitment_cost(case: &Case, unit: &Generator, on: &[bool]) -> Option<f64> {
    let (step, series) = (case.step_h(), &unit.by_period);
    let mut hours = unit.initial_h.map_or(f64::INFINITY, f64::abs) + 1e-10;
    let (mut was_on, mut cost) = (was_on_before(unit), 0.0);
    for (t, &on) in on.iter().enumerate() {
        let resting = !was_on && (hours < unit.min_down_h || !unit.can_start);
        let excused = is_out(unit, t) || (resting && unit.availability_mw.is_some());
        let too_soon = was_on && (hours < unit.min_up_h || !unit.can_stop) && !is_out(unit, t);
        let must_run = !unit.committable || (unit.must_run && !excused);
        let is_barred = if on { is_out(unit, t) || resting } else { too_soon || must_run };
        if is_barred || at(&series.on, t) == Some(!on) {
            return None;
        }
        let price = fuel_price(case, unit, t) + case.rules.carbon_price * co2_rate(case, unit);
        let tier = unit.startup_tiers.iter().rfind(|tier| tier.after_h <= hours);
        let start = tier.map(|tier| tier.cost).or(at(&series.startup_cost, t));
        cost += match (was_on, on) {
            (false, true) => start.unwrap_or(unit.startup_cost) + price * unit.fuel.startup,
            (true, false) => unit.shutdown_cost,
            _ => 0.0,
        };
        let no_load = at(&series.no_load_cost, t).unwrap_or(unit.no_load_cost);
        cost += if on { (no_load + price * unit.fuel.no_load) * step } else { 0.0 };
        hours = if on == was_on { hours + step } else { step + 1e-10 };
        was_on = on;
    }
    Some(cost)
}

/// Every legal series of states, with its commitment cost.
pub(crate) fn patterns(case: &Case, unit: &Generator) -> Vec<(Vec<bool>, f64)> {
    let states = |bits: u32| (0..case.periods()).map(|t| bits >> t & 1 == 1).collect::<Vec<_>>();
    let costed = |on: Vec<bool>| commitment_cost(case, unit, &on).map(|cost| (on, cost));
    (0..1 << case.periods()).map(states).filter_map(costed).collect()
}
