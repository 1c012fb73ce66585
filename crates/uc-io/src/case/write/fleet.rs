//! The tables of units, sources and stores.

use std::rc::Rc;

use uc_model::{Case, Generator, Storage};

use super::Columns;
use crate::case::tables::fuel_columns::MAX_BARE_RATE;
use crate::case::tables::fuel_use::{burns, plain_fuel_cost};

pub(super) fn tables(case: &Case) -> Vec<(&'static str, Columns<'_>)> {
    let units = &case.generators[..];
    let mut tables = vec![("generators", generators(units))];
    let mut lists = vec![("cost_curves", curves(units)), ("startup_tiers", tiers(units))];
    lists.retain(|(_, table)| !table.is_empty());
    tables.extend(lists);
    if case.renewables.iter().any(|source| source.bus.is_some() || source.kind.is_some()) {
        let mut table = Columns::new(case.renewables.len());
        table.text("name", |i| &case.renewables[i].name);
        table.labels("bus", |i| &case.renewables[i].bus);
        table.labels("type", |i| &case.renewables[i].kind);
        tables.push(("renewable_buses", table));
    }
    if !case.storage.is_empty() {
        tables.push(("storage", storage(&case.storage)));
    }
    tables
}

fn generators(units: &[Generator]) -> Columns<'_> {
    let cold =
        |i: usize| Some(&units[i].startup_tiers).filter(|tiers| tiers.len() == 1).map(|t| t[0]);
    let mut table = Columns::new(units.len());
    table.text("name", |i| &units[i].name);
    table.labels("type", |i| &units[i].kind);
    table.labels("bus", |i| &units[i].bus);
    table.flags("committable", true, |i| units[i].committable);
    table.numbers("p_min_mw", |i| Some(units[i].p_min_mw));
    table.numbers("p_max_mw", |i| Some(units[i].p_max_mw));
    add_fuel(&mut table, units);
    table.unless_zero("no_load_cost", |i| units[i].no_load_cost);
    table.optional("linear_cost", |i| CostCells::of(&units[i]).linear_cost);
    table.unless_zero("quadratic_cost", |i| units[i].quadratic_cost);
    table.unless_zero("startup_cost", |i| units[i].startup_cost);
    table.optional("cold_startup_cost", move |i| Some(cold(i)?.cost));
    table.optional("cold_after_h", move |i| Some(cold(i)?.after_h));
    table.unless_zero("shutdown_cost", |i| units[i].shutdown_cost);
    table.unless_zero("min_up_h", |i| units[i].min_up_h);
    table.unless_zero("min_down_h", |i| units[i].min_down_h);
    table.optional("ramp_up_mw_per_h", |i| units[i].ramp_up_mw_per_h);
    table.optional("ramp_down_mw_per_h", |i| units[i].ramp_down_mw_per_h);
    table.optional("startup_limit_mw", |i| units[i].startup_limit_mw);
    table.optional("shutdown_limit_mw", |i| units[i].shutdown_limit_mw);
    table.flags("ramp_on_start_stop", true, |i| units[i].ramp_on_start_stop);
    table.flags("can_start", true, |i| units[i].can_start);
    table.flags("can_stop", true, |i| units[i].can_stop);
    table.optional("initial_h", |i| units[i].initial_h);
    table.optional("initial_mw", |i| units[i].initial_mw);
    table.unless_zero("initial_reserve_mw", |i| units[i].initial_reserve_mw);
    table.unless_zero("must_run", |i| f64::from(units[i].must_run));
    table
}

/// The cells that give a unit's cost per MWh.
#[derive(Default)]
struct CostCells {
    linear_cost: Option<f64>,
    om_cost: Option<f64>,
    fuel_in_cost: Option<bool>,
}

impl CostCells {
    fn of(unit: &Generator) -> Self {
        let (cost, is_included) = (Some(unit.linear_cost), unit.fuel.is_in_linear_cost);
        let is_priced = unit.fuel.name.is_some() || unit.fuel.price.is_some();
        if is_included && plain_fuel_cost(unit) == cost {
            Self::default()
        } else if !is_included && burns(unit) && is_priced && unit.cost_curve.is_empty() {
            Self { om_cost: cost, ..Self::default() }
        } else {
            let fuel_in_cost = Some(is_included).filter(|&it| it != burns(unit));
            Self { linear_cost: cost, om_cost: None, fuel_in_cost }
        }
    }
}

fn add_fuel<'a>(table: &mut Columns<'a>, units: &'a [Generator]) {
    let fuel = move |i: usize| &units[i].fuel;
    let is_large = units.iter().any(|unit| unit.fuel.heat_rate > MAX_BARE_RATE);
    table.labels("fuel", move |i| &fuel(i).name);
    table.optional("fuel_price", move |i| fuel(i).price);
    let heading = if is_large { "heat_rate (fuel/MWh)" } else { "heat_rate" };
    let has_no_rate = units.iter().all(|unit| unit.fuel.heat_rate == 0.0);
    // A price is read only beside a heat rate.
    table.optional(heading, move |i| {
        Some(fuel(i).heat_rate)
            .filter(|&rate| rate != 0.0 || (has_no_rate && fuel(i).price.is_some()))
    });
    table.optional("no_load_fuel", move |i| Some(fuel(i).no_load).filter(|&it| it != 0.0));
    table.optional("startup_fuel", move |i| Some(fuel(i).startup).filter(|&it| it != 0.0));
    table.optional("om_cost", |i| CostCells::of(&units[i]).om_cost);
    table.answers("fuel_in_cost", |i| CostCells::of(&units[i]).fuel_in_cost);
}

/// A unit's two curves share their rows if they have the same outputs.
fn curves(units: &[Generator]) -> Columns<'_> {
    let mut rows = Vec::new();
    for unit in units {
        let (costs, burnt) = (&unit.cost_curve, &unit.fuel.curve);
        let is_shared = costs.iter().map(|it| it.mw).eq(burnt.iter().map(|it| it.mw));
        let beside = |at: usize| is_shared.then(|| burnt[at].fuel_per_h);
        rows.extend(
            costs
                .iter()
                .enumerate()
                .map(|(at, it)| (&unit.name, it.mw, Some(it.cost_per_h), beside(at))),
        );
        let alone = burnt.iter().filter(|_| !is_shared);
        rows.extend(alone.map(|it| (&unit.name, it.mw, None, Some(it.fuel_per_h))));
    }
    let (mut table, rows) = (Columns::new(rows.len()), Rc::new(rows));
    let [names, outputs, costs, burnt] = [(); 4].map(|()| rows.clone());
    table.text("name", move |i| names[i].0);
    table.numbers("mw", move |i| Some(outputs[i].1));
    table.optional("cost_per_h", move |i| costs[i].2);
    table.optional("fuel_per_h", move |i| burnt[i].3);
    table
}

fn tiers(units: &[Generator]) -> Columns<'_> {
    let tiered = units.iter().filter(|unit| unit.startup_tiers.len() > 1);
    let rows: Rc<[_]> =
        tiered.flat_map(|unit| unit.startup_tiers.iter().map(|tier| (&unit.name, *tier))).collect();
    let mut table = Columns::new(rows.len());
    let [names, times, costs] = [(); 3].map(|()| rows.clone());
    table.text("name", move |i| names[i].0);
    table.numbers("after_h", move |i| Some(times[i].1.after_h));
    table.numbers("cost", move |i| Some(costs[i].1.cost));
    table
}

fn storage(stores: &[Storage]) -> Columns<'_> {
    let mut table = Columns::new(stores.len());
    table.text("name", |i| &stores[i].name);
    table.labels("type", |i| &stores[i].kind);
    table.labels("bus", |i| &stores[i].bus);
    table.numbers("energy_mwh", |i| Some(stores[i].energy_mwh));
    table.numbers("charge_mw", |i| Some(stores[i].charge_mw));
    table.numbers("discharge_mw", |i| Some(stores[i].discharge_mw));
    table.numbers("charge_efficiency", |i| Some(stores[i].charge_efficiency));
    table.numbers("discharge_efficiency", |i| Some(stores[i].discharge_efficiency));
    table.numbers("initial_mwh", |i| Some(stores[i].initial_mwh));
    table.optional("final_mwh", |i| stores[i].final_mwh);
    table.optional("final_max_mwh", |i| stores[i].final_max_mwh);
    table.unless_zero("min_mwh", |i| stores[i].min_mwh);
    table.unless_zero("inflow_mw", |i| stores[i].inflow_mw);
    table.unless_zero("loss_per_h", |i| stores[i].loss_per_h);
    table.unless_zero("charge_cost", |i| stores[i].charge_cost);
    table.unless_zero("discharge_cost", |i| stores[i].discharge_cost);
    table.flags("cyclic", false, |i| stores[i].cyclic);
    table.flags("simultaneous", false, |i| stores[i].simultaneous);
    table
}
