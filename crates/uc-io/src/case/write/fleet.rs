//! The tables that have a row for each unit, store, bus or line.

use std::rc::Rc;

use uc_model::{Case, Generator, Line, Network, Storage};

use super::Columns;

pub(super) fn tables(case: &Case) -> Vec<(&'static str, Columns<'_>)> {
    let units = &case.generators[..];
    let mut tables = vec![("generators", generators(units))];
    let curves =
        units.iter().flat_map(|u| u.cost_curve.iter().map(|p| (&u.name, p.mw, p.cost_per_h)));
    tables.extend(pairs(["mw", "cost_per_h"], curves.collect()).map(|t| ("cost_curves", t)));
    let tiered = units.iter().filter(|unit| unit.startup_tiers.len() > 1);
    let tiers = tiered.flat_map(|u| u.startup_tiers.iter().map(|t| (&u.name, t.after_h, t.cost)));
    tables.extend(pairs(["after_h", "cost"], tiers.collect()).map(|t| ("startup_tiers", t)));
    if case.renewables.iter().any(|source| source.bus.is_some()) {
        let mut table = Columns::new(case.renewables.len());
        table.text("name", |i| &case.renewables[i].name);
        table.buses(|i| &case.renewables[i].bus);
        tables.push(("renewable_buses", table));
    }
    if !case.storage.is_empty() {
        tables.push(("storage", storage(&case.storage)));
    }
    if let Some(Network { buses, lines: branches, .. }) = &case.network {
        let mut table = Columns::new(buses.len());
        table.text("bus", |i| &buses[i].name);
        table.numbers("load_share", |i| Some(buses[i].load_share));
        tables.extend([("buses", table), ("lines", lines(branches))]);
    }
    tables
}

fn generators(units: &[Generator]) -> Columns<'_> {
    let cold =
        |i: usize| Some(&units[i].startup_tiers).filter(|tiers| tiers.len() == 1).map(|t| t[0]);
    let mut table = Columns::new(units.len());
    table.text("name", |i| &units[i].name);
    table.buses(|i| &units[i].bus);
    table.numbers("p_min_mw", |i| Some(units[i].p_min_mw));
    table.numbers("p_max_mw", |i| Some(units[i].p_max_mw));
    table.unless_zero("no_load_cost", |i| units[i].no_load_cost);
    table.numbers("linear_cost", |i| Some(units[i].linear_cost));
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
    table.optional("initial_h", |i| units[i].initial_h);
    table.optional("initial_mw", |i| units[i].initial_mw);
    table.unless_zero("initial_reserve_mw", |i| units[i].initial_reserve_mw);
    table.unless_zero("must_run", |i| f64::from(units[i].must_run));
    table
}

fn pairs<'a>(headers: [&str; 2], rows: Rc<[(&'a String, f64, f64)]>) -> Option<Columns<'a>> {
    let mut table = Columns::new(rows.len());
    let [names, firsts, seconds] = [(); 3].map(|()| rows.clone());
    table.text("name", move |i| names[i].0);
    table.numbers(headers[0], move |i| Some(firsts[i].1));
    table.numbers(headers[1], move |i| Some(seconds[i].2));
    (!rows.is_empty()).then_some(table)
}

fn storage(stores: &[Storage]) -> Columns<'_> {
    let mut table = Columns::new(stores.len());
    table.text("name", |i| &stores[i].name);
    table.buses(|i| &stores[i].bus);
    table.numbers("energy_mwh", |i| Some(stores[i].energy_mwh));
    table.numbers("charge_mw", |i| Some(stores[i].charge_mw));
    table.numbers("discharge_mw", |i| Some(stores[i].discharge_mw));
    table.numbers("charge_efficiency", |i| Some(stores[i].charge_efficiency));
    table.numbers("discharge_efficiency", |i| Some(stores[i].discharge_efficiency));
    table.numbers("initial_mwh", |i| Some(stores[i].initial_mwh));
    table.optional("final_mwh", |i| stores[i].final_mwh);
    table
}

fn lines(lines: &[Line]) -> Columns<'_> {
    let mut table = Columns::new(lines.len());
    table.text("name", |i| &lines[i].name);
    table.text("from_bus", |i| &lines[i].from_bus);
    table.text("to_bus", |i| &lines[i].to_bus);
    table.numbers("reactance_pu", |i| Some(lines[i].reactance_pu));
    table.numbers("limit_mw", |i| lines[i].limit_mw);
    table.optional("emergency_limit_mw", |i| lines[i].emergency_limit_mw);
    table
}
