//! What must hold before any rule can be tested: the right lengths, and finite figures.

use super::{CheckError, Log, Rule};
use crate::{Case, Dispatch, Schedule};

/// One series of a dispatch: its field, its owner and its figures.
type Series<'a> = (&'static str, Option<&'a str>, &'a [f64]);

pub(super) fn confirm(case: &Case, schedule: &Schedule) -> Result<(), CheckError> {
    let units = case.generators.len();
    length("on", None, schedule.on.len(), units)?;
    for (generator, on) in case.generators.iter().zip(&schedule.on) {
        length("on", Some(&generator.name), on.len(), case.periods())?;
    }
    length("dispatch", None, schedule.dispatch.len(), case.scenarios.len())?;
    for dispatch in &schedule.dispatch {
        length("power_mw", None, dispatch.power_mw.len(), units)?;
        length("reserve_mw", None, dispatch.reserve_mw.len(), units)?;
        length("renewable_mw", None, dispatch.renewable_mw.len(), case.renewables.len())?;
        length("storage", None, dispatch.storage.len(), case.storage.len())?;
        length("shed_mw", None, dispatch.shed_mw.len(), case.bus_count())?;
        for (field, table) in
            [("flow_mw", &dispatch.flow_mw), ("overload_mw", &dispatch.overload_mw)]
        {
            if !table.is_empty() {
                length(field, None, table.len(), case.lines().len())?;
            }
        }
        length("link_mw", None, dispatch.link_mw.len(), case.links().len())?;
        length("bid_mw", None, dispatch.bid_mw.len(), case.bids.len())?;
        length("held_mw", None, dispatch.held_mw.len(), case.reserves.len())?;
        for (product, held) in case.reserves.iter().zip(&dispatch.held_mw) {
            length("held_mw", Some(&product.name), held.len(), product.providers(case).len())?;
        }
        for (field, owner, values) in series(case, dispatch) {
            length(field, owner, values.len(), case.periods())?;
        }
    }
    Ok(())
}

pub(super) fn check_finite(case: &Case, schedule: &Schedule, log: &mut Log<'_>) {
    for (s, dispatch) in schedule.dispatch.iter().enumerate() {
        for (_, owner, values) in series(case, dispatch) {
            for (t, &value) in values.iter().enumerate().filter(|(_, value)| !value.is_finite()) {
                log.at(owner, Some(s), t).broken(Rule::NotFinite, value, 0.0);
            }
        }
    }
}

fn length(
    field: &str,
    owner: Option<&str>,
    found: usize,
    expected: usize,
) -> Result<(), CheckError> {
    if found == expected {
        return Ok(());
    }
    let part = owner.map_or_else(|| format!("`{field}`"), |name| format!("`{field}` of {name}"));
    Err(CheckError::Shape { part, found, expected })
}

fn series<'a>(case: &'a Case, dispatch: &'a Dispatch) -> Vec<Series<'a>> {
    let Dispatch {
        power_mw,
        reserve_mw,
        renewable_mw,
        storage,
        shed_mw,
        flow_mw,
        overload_mw,
        link_mw,
        bid_mw,
        held_mw,
    } = dispatch;
    let mut all: Vec<Series<'a>> = Vec::new();
    for (unit, generator) in case.generators.iter().enumerate() {
        all.push(("power_mw", Some(&generator.name), &power_mw[unit]));
        all.push(("reserve_mw", Some(&generator.name), &reserve_mw[unit]));
    }
    for (source, mw) in case.renewables.iter().zip(renewable_mw) {
        all.push(("renewable_mw", Some(&source.name), mw));
    }
    for (store, plan) in case.storage.iter().zip(storage) {
        all.push(("charge_mw", Some(&store.name), &plan.charge_mw));
        all.push(("discharge_mw", Some(&store.name), &plan.discharge_mw));
        all.push(("energy_mwh", Some(&store.name), &plan.energy_mwh));
    }
    let network = case.network.as_ref();
    for (bus, mw) in shed_mw.iter().enumerate() {
        all.push(("shed_mw", network.map(|network| network.buses[bus].name.as_str()), mw));
    }
    for (field, table) in [("flow_mw", flow_mw), ("overload_mw", overload_mw)] {
        for (line, mw) in case.lines().iter().zip(table) {
            all.push((field, Some(&line.name), mw));
        }
    }
    for (link, mw) in case.links().iter().zip(link_mw) {
        all.push(("link_mw", Some(&link.name), mw));
    }
    for (bid, mw) in case.bids.iter().zip(bid_mw) {
        all.push(("bid_mw", Some(&bid.name), mw));
    }
    for (product, held) in case.reserves.iter().zip(held_mw) {
        for (provider, mw) in product.providers(case).into_iter().zip(held) {
            all.push(("held_mw", Some(provider.name), mw));
        }
    }
    all
}
