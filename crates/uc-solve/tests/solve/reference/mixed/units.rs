//! The families of features that belong to generators.

use uc_model::{Case, CostPoint, Fuel, FuelPoint, Generator};

use super::super::random::Dice;
use super::{some_bus, sometimes, varying};

/// Units that have no on/off choice, cannot start or stop, or do not ramp when they do.
pub(super) fn flags(dice: &mut Dice, case: &mut Case) {
    let (periods, step) = (case.periods(), case.step_h());
    for unit in &mut case.generators {
        if dice.chance(0.5) {
            unit.ramp_on_start_stop = false;
            unit.ramp_up_mw_per_h = unit.ramp_up_mw_per_h.or(Some(dice.round(5.0, 20.0) / step));
        }
        (unit.can_start, unit.can_stop) = (dice.chance(0.85), dice.chance(0.8));
    }
    if dice.chance(0.7) {
        let least = dice.pick(&[0.0, 5.0, 15.0]);
        let mut unit = Generator::new("N", least, least + dice.round(10.0, 40.0));
        unit.committable = false;
        (unit.bus, unit.kind) =
            (some_bus(dice, case), Some(dice.pick(&["import", "steam"]).into()));
        (unit.linear_cost, unit.no_load_cost) = (dice.round(-5.0, 60.0), dice.pick(&[0.0, 40.0]));
        unit.availability_mw = dice.chance(0.7).then(|| dice.series(periods, 0.0, unit.p_max_mw));
        unit.ramp_up_mw_per_h = dice.maybe(0.4, 5.0, 20.0).map(|mw| mw / step);
        unit.ramp_down_mw_per_h = dice.maybe(0.4, 5.0, 20.0).map(|mw| mw / step);
        unit.initial_mw = dice.maybe(0.4, least, unit.p_max_mw);
        case.generators.push(unit);
    }
}

/// Corners that cover the unit's range in two or three pieces, with these slopes in turn.
fn corners(dice: &mut Dice, unit: &Generator, first: f64, slopes: [f64; 3]) -> Vec<(f64, f64)> {
    let (start, pieces) = (dice.pick(&[0.0, unit.p_min_mw]), dice.pick(&[2, 2, 3]));
    let width = 5.0 * ((unit.p_max_mw - start) / (5.0 * pieces as f64)).ceil().max(1.0);
    let mut points = vec![(start, first)];
    for (k, slope) in slopes[..pieces].iter().enumerate() {
        points.push((points[k].0 + width, points[k].1 + slope * width));
    }
    points
}

/// Cost curves that are seldom convex.
pub(super) fn curves(dice: &mut Dice, case: &mut Case) {
    let sure = dice.0.usize(..case.generators.len());
    for (item, unit) in case.generators.iter_mut().enumerate() {
        if item == sure || dice.chance(0.25) {
            let slopes = [dice.round(15.0, 45.0), dice.round(-10.0, 15.0), dice.round(-10.0, 40.0)];
            let points = corners(dice, unit, 50.0, slopes).into_iter();
            unit.cost_curve = points.map(|(mw, cost_per_h)| CostPoint { mw, cost_per_h }).collect();
            (unit.quadratic_cost, unit.linear_cost) = (0.0, unit.linear_cost - 15.0);
        }
    }
}

/// Fuels, heat rates, fuel curves and a carbon price.
pub(super) fn fuels(dice: &mut Dice, case: &mut Case) {
    for (name, co2_t) in [("coal", 0.4), ("gas", 0.2)] {
        let mut fuel = Fuel::new(name, dice.round(0.0, 15.0));
        fuel.co2_t = co2_t;
        fuel.price_by_period = varying(dice, 0.4, case.periods(), 0.0, 20.0);
        case.fuels.push(fuel);
    }
    case.rules.carbon_price = dice.maybe(0.5, 5.0, 40.0).unwrap_or(0.0);
    for unit in &mut case.generators {
        if dice.chance(0.15) {
            continue;
        }
        unit.fuel.name = dice.chance(0.9).then(|| dice.pick(&["coal", "gas"]).to_owned());
        if unit.fuel.name.is_none() || dice.chance(0.1) {
            unit.fuel.price = Some(dice.round(0.0, 15.0));
        }
        unit.fuel.heat_rate = dice.pick(&[1.5, 2.0, 2.5, 3.0]);
        unit.fuel.no_load = dice.maybe(0.4, 5.0, 20.0).unwrap_or(0.0);
        unit.fuel.startup = dice.maybe(0.5, 5.0, 40.0).filter(|_| unit.committable).unwrap_or(0.0);
        unit.fuel.is_in_linear_cost = dice.chance(0.25);
        if !unit.fuel.is_in_linear_cost {
            unit.linear_cost -= 15.0;
        }
        if dice.chance(0.3) {
            let slopes = dice.pick(&[[1.0, 2.0, 4.0], [1.0, 3.0, 3.0], [3.0, 1.0, 2.0]]);
            let points = corners(dice, unit, 10.0, slopes).into_iter();
            unit.fuel.curve = points.map(|(mw, fuel_per_h)| FuelPoint { mw, fuel_per_h }).collect();
            (unit.quadratic_cost, unit.fuel.heat_rate) = (0.0, dice.pick(&[0.0, 0.5]));
        }
    }
}

/// Costs that vary in time, fixed states, and raised minimums.
pub(super) fn series(dice: &mut Dice, case: &mut Case) {
    let periods = case.periods();
    for unit in &mut case.generators {
        let series = &mut unit.by_period;
        series.linear_cost = varying(dice, 0.4, periods, -5.0, 70.0);
        series.no_load_cost = varying(dice, 0.3, periods, -30.0, 400.0);
        series.p_min_mw = varying(dice, 0.3, periods, 0.0, unit.p_max_mw);
        if unit.committable && !unit.must_run {
            series.startup_cost = varying(dice, 0.5, periods, 0.0, 500.0);
            if dice.chance(0.3) {
                series.on = sometimes(dice, periods, |dice| dice.chance(0.6));
            }
        }
    }
}

/// Makes the first two generators equal, so that only what names them tells them apart.
pub(super) fn twins(dice: &mut Dice, case: &mut Case) {
    let units = &mut case.generators;
    if units.len() > 1 && units[1].name.ends_with('1') {
        let (model, copy) = dice.pick(&[(0, 1), (1, 0)]);
        let mut twin = units[model].clone();
        twin.name.clone_from(&units[copy].name);
        units[copy] = twin;
    }
}
