//! The rules of one generator and of one store, straight from their definitions.

use uc_model::{Case, Generator, Storage};

use super::qp::Qp;

fn available(unit: &Generator, t: usize) -> f64 {
    unit.availability_mw.as_ref().map_or(f64::INFINITY, |series| series[t])
}

fn is_out(unit: &Generator, t: usize) -> bool {
    available(unit, t) <= 0.0 || available(unit, t) < unit.p_min_mw
}

/// What starts, stops and no-load cost, or `None` if the states break a rule.
pub(crate) fn commitment_cost(case: &Case, unit: &Generator, on: &[bool]) -> Option<f64> {
    let step = case.step_h();
    let mut hours = unit.initial_h.map_or(f64::INFINITY, f64::abs) + 1e-10;
    let (mut was_on, mut cost) = (unit.initially_on(), 0.0);
    for (t, &on) in on.iter().enumerate() {
        let resting = !was_on && hours < unit.min_down_h;
        let excused = is_out(unit, t) || (resting && unit.availability_mw.is_some());
        let too_soon = was_on && hours < unit.min_up_h && !is_out(unit, t);
        if if on { is_out(unit, t) || resting } else { too_soon || (unit.must_run && !excused) } {
            return None;
        }
        let tier = unit.startup_tiers.iter().rfind(|tier| tier.after_h <= hours);
        cost += match (was_on, on) {
            (false, true) => tier.map_or(unit.startup_cost, |tier| tier.cost),
            (true, false) => unit.shutdown_cost,
            _ => 0.0,
        };
        cost += if on { unit.no_load_cost * step } else { 0.0 };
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

/// Adds a unit's production cost and limits. Returns its output and reserve in each period.
pub(crate) fn add_unit(qp: &mut Qp, case: &Case, unit: &Generator, on: &[bool]) -> Vec<[usize; 2]> {
    let (step, limit) = (case.step_h(), |given: Option<f64>| given.unwrap_or(f64::INFINITY));
    let floor = |on: bool| if on { unit.p_min_mw } else { 0.0 };
    let mut was_on = unit.initially_on();
    let past = if was_on { unit.initial_mw } else { Some(0.0) };
    let mut before =
        past.map(|mw| [mw, unit.initial_reserve_mw].map(|value| qp.between(value, value, 0.0)));
    let mut series = Vec::new();
    for (t, &on) in on.iter().enumerate() {
        let most = if on { unit.p_max_mw.min(available(unit, t)) } else { 0.0 };
        let power = qp.between(floor(on), most, unit.linear_cost * step);
        let reserve = qp.between(0.0, most, 0.0);
        qp.squares[power] = unit.quadratic_cost * step;
        let both = [(power, 1.0), (reserve, 1.0)];
        if on {
            qp.at_most(&both, most);
            add_curve(qp, unit, power, step);
        }
        if on && !was_on {
            qp.at_most(&both, limit(unit.startup_limit_mw));
        }
        if let Some([last, last_reserve]) = before.filter(|_| !is_out(unit, t) && (on || was_on)) {
            let shift = floor(on) - floor(was_on);
            let up = limit(unit.ramp_up_mw_per_h) * step + shift;
            qp.at_most(&[(power, 1.0), (reserve, 1.0), (last, -1.0)], up);
            qp.at_most(
                &[(last, 1.0), (power, -1.0)],
                limit(unit.ramp_down_mw_per_h) * step - shift,
            );
            if !on {
                qp.at_most(&[(last, 1.0), (last_reserve, 1.0)], limit(unit.shutdown_limit_mw));
            }
        }
        (was_on, before) = (on, Some([power, reserve]));
        series.push([power, reserve]);
    }
    series
}

fn add_curve(qp: &mut Qp, unit: &Generator, power: usize, step: f64) {
    if unit.cost_curve.is_empty() {
        return;
    }
    // The cost is held in hundreds, so that it is of the size of the other variables.
    let cost = qp.free(100.0 * step);
    for pair in unit.cost_curve.windows(2) {
        let slope = (pair[1].cost_per_h - pair[0].cost_per_h) / (pair[1].mw - pair[0].mw);
        let at_zero = pair[0].cost_per_h - slope * pair[0].mw;
        qp.at_least(&[(cost, 1.0), (power, -slope / 100.0)], at_zero / 100.0);
    }
}

/// Adds a store that may still do both at once. Returns its charge and discharge in each period.
pub(crate) fn add_store(qp: &mut Qp, case: &Case, store: &Storage) -> Vec<[usize; 2]> {
    let (mut gained, mut series) = (Vec::new(), Vec::new());
    for _ in 0..case.periods() {
        let pair = [store.charge_mw, store.discharge_mw].map(|most| qp.between(0.0, most, 0.0));
        gained.push((pair[0], case.step_h() * store.charge_efficiency));
        gained.push((pair[1], -case.step_h() / store.discharge_efficiency));
        qp.at_least(&gained, -store.initial_mwh);
        qp.at_most(&gained, store.energy_mwh - store.initial_mwh);
        series.push(pair);
    }
    qp.at_least(&gained, store.final_mwh.map_or(0.0, |mwh| mwh - store.initial_mwh));
    series
}
