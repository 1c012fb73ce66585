//! The families of reservoirs, bids and budgets.

use uc_model::{Bid, Budget, Case, Commodity, Storage};

use super::super::random::Dice;
use super::{burns, glut, some_bus, varying};

pub(super) fn stores(dice: &mut Dice, case: &mut Case) {
    if case.storage.is_empty() {
        let mut store = dice.store(0);
        (store.energy_mwh, store.discharge_mw) =
            (store.energy_mwh + 10.0, store.discharge_mw + 5.0);
        (store.bus, store.kind) = (some_bus(dice, case), Some("hydro".to_owned()));
        case.storage.push(store);
    }
    glut(dice, case);
    let periods = case.periods();
    for store in &mut case.storage {
        let ends = store.final_mwh.unwrap_or(store.initial_mwh).min(store.initial_mwh);
        store.min_mwh = dice.maybe(0.5, 0.0, ends).unwrap_or(0.0);
        store.inflow_mw = dice.maybe(0.5, 5.0, 25.0).unwrap_or(0.0);
        store.inflow_by_period = varying(dice, 0.3, periods, 0.0, 40.0);
        store.loss_per_h = dice.pick(&[0.0, 0.0, 0.02, 0.2]);
        store.charge_cost = dice.pick(&[0.0, 0.0, 2.0, 10.0]);
        store.discharge_cost = dice.pick(&[0.0, 0.0, 3.0, 15.0]);
        (store.cyclic, store.simultaneous) = (dice.chance(0.35), dice.chance(0.5));
        store.final_mwh = store.final_mwh.filter(|_| !store.cyclic || dice.chance(0.3));
        if dice.chance(0.5) {
            vary_store(dice, store, periods);
        }
    }
}

fn vary_store(dice: &mut Dice, store: &mut Storage, periods: usize) {
    let mut up_to = |least: f64, most: f64| {
        let series = varying(dice, 0.5, periods, least, most).into_iter();
        series.map(|value| value.map(|it| it.clamp(least, most))).collect()
    };
    let (series, middle) = (&mut store.by_period, store.min_mwh.max(store.energy_mwh / 2.0));
    (series.min_mwh, series.energy_mwh) = (up_to(0.0, middle), up_to(middle, store.energy_mwh));
    series.charge_mw = up_to(0.0, store.charge_mw);
    series.discharge_mw = up_to(0.0, store.discharge_mw);
    (series.charge_cost, series.discharge_cost) = (up_to(0.0, 20.0), up_to(0.0, 20.0));
    series.hours = up_to(0.5, 3.0);
}

pub(super) fn bids(dice: &mut Dice, case: &mut Case) {
    for number in 0..dice.pick(&[1, 1, 2]) {
        let mut bid =
            Bid::new(format!("B{number}"), dice.round(5.0, 40.0), dice.round(-10.0, 90.0));
        bid.bus = some_bus(dice, case);
        bid.max_by_period = varying(dice, 0.4, case.periods(), 0.0, 40.0);
        bid.value_by_period = varying(dice, 0.4, case.periods(), 0.0, 120.0);
        case.bids.push(bid);
    }
}

pub(super) fn budgets(dice: &mut Dice, case: &mut Case) {
    let has_fuel = case.generators.iter().any(|unit| burns(unit) && unit.fuel.name.is_some());
    for number in 0..dice.pick(&[1, 1, 2]) {
        let of = dice.pick(&[Commodity::Energy, Commodity::Fuel, Commodity::Fuel, Commodity::Co2]);
        let mut budget =
            Budget::new(format!("U{number}"), if has_fuel { of } else { Commodity::Energy });
        let (words, mut usual) = (words(case, budget.of), 0.0);
        for _ in 0..dice.pick(&[0, 1, 1, 1, 2]) {
            let (word, mw) = dice.pick(&words);
            if !budget.members.iter().any(|member| member == word) {
                budget.members.push(word.to_owned());
                usual += mw * dice.pick(&[0.2, 0.4, 0.7]);
            }
        }
        if budget.members.is_empty() {
            let mean = case.scenarios[0].demand_mw.iter().sum::<f64>() / case.periods() as f64;
            usual = mean * dice.pick(&[0.8, 0.95, 1.1]);
        }
        let length = dice.pick(&[None, None, Some(1.0), Some(2.0), Some(3.0), Some(8.0)]);
        budget.every_h = length.map(|periods| periods * case.step_h());
        let rate = match budget.of {
            Commodity::Fuel => 2.25,
            Commodity::Co2 => 0.6,
            _ => 1.0,
        };
        let level =
            (usual * rate).round() * length.unwrap_or(case.periods() as f64) * case.step_h();
        (budget.min, budget.max) = match dice.0.u8(..8) {
            0 => (Some(level), Some(level)),
            1 => (Some(0.75 * level), Some(level)),
            2..=4 => (Some(level), None),
            _ => (None, Some(level)),
        };
        budget.overrun_cost = dice.chance(0.4).then(|| dice.pick(&[5.0, 40.0, 300.0]));
        case.budgets.push(budget);
    }
    case.first_period = dice.pick(&[1, 1, 2, 6]);
}

/// What a budget may name, each with the capacity of one thing that goes by that word.
fn words(case: &Case, of: Commodity) -> Vec<(&str, f64)> {
    let mut words = Vec::new();
    for unit in &case.generators {
        if of == Commodity::Energy || (burns(unit) && unit.fuel.name.is_some()) {
            let own = unit.kind.iter().chain(&unit.fuel.name).chain([&unit.name]);
            words.extend(own.map(|word| (&word[..], unit.p_max_mw)));
        }
    }
    if of == Commodity::Energy {
        let sources = case.renewables.iter().map(|it| (&it.name, &it.kind));
        for (name, kind) in sources.chain(case.storage.iter().map(|it| (&it.name, &it.kind))) {
            words.extend(kind.iter().chain([name]).map(|word| (&word[..], 10.0)));
        }
    }
    words
}
