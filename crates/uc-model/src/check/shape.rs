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
        if !dispatch.flow_mw.is_empty() {
            let lines = case.network.as_ref().map_or(0, |network| network.lines.len());
            length("flow_mw", None, dispatch.flow_mw.len(), lines)?;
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
    let mut all: Vec<Series<'a>> = Vec::new();
    for (unit, generator) in case.generators.iter().enumerate() {
        all.push(("power_mw", Some(&generator.name), &dispatch.power_mw[unit]));
        all.push(("reserve_mw", Some(&generator.name), &dispatch.reserve_mw[unit]));
    }
    for (source, mw) in case.renewables.iter().zip(&dispatch.renewable_mw) {
        all.push(("renewable_mw", Some(&source.name), mw));
    }
    for (store, plan) in case.storage.iter().zip(&dispatch.storage) {
        all.push(("charge_mw", Some(&store.name), &plan.charge_mw));
        all.push(("discharge_mw", Some(&store.name), &plan.discharge_mw));
        all.push(("energy_mwh", Some(&store.name), &plan.energy_mwh));
    }
    let network = case.network.as_ref();
    for (bus, mw) in dispatch.shed_mw.iter().enumerate() {
        all.push(("shed_mw", network.map(|network| network.buses[bus].name.as_str()), mw));
    }
    for (line, mw) in network.iter().flat_map(|network| &network.lines).zip(&dispatch.flow_mw) {
        all.push(("flow_mw", Some(&line.name), mw));
    }
    all
}
