//! Confirms that a result fits its case, so that the renderers can index freely.

use uc_model::{Case, Pricing, Schedule};

/// The first way in which the schedule does not fit.
pub(crate) fn check_schedule(case: &Case, schedule: &Schedule) -> Result<(), String> {
    let (periods, units, sources) = (case.periods(), case.generators.len(), case.renewables.len());
    if periods == 0 {
        return Err("the case has no periods".to_owned());
    }
    length("generators", schedule.on.len(), units)?;
    schedule.on.iter().try_for_each(|on| length("periods", on.len(), periods))?;
    length("scenarios", schedule.dispatch.len(), case.scenarios.len())?;
    for (scenario, dispatch) in case.scenarios.iter().zip(&schedule.dispatch) {
        series("demand", &scenario.demand_mw, periods)?;
        series("required reserve", &scenario.reserve_mw, periods)?;
        table("available power", &scenario.renewable_mw, sources, periods)?;
        table("output", &dispatch.power_mw, units, periods)?;
        table("reserve", &dispatch.reserve_mw, units, periods)?;
        table("renewable power", &dispatch.renewable_mw, sources, periods)?;
        table("shed power", &dispatch.shed_mw, dispatch.shed_mw.len(), periods)?;
        length("stores", dispatch.storage.len(), case.storage.len())?;
        for store in &dispatch.storage {
            series("charge", &store.charge_mw, periods)?;
            series("discharge", &store.discharge_mw, periods)?;
            series("stored energy", &store.energy_mwh, periods)?;
        }
        if !dispatch.flow_mw.is_empty() {
            let lines = case.network.as_ref().map_or(0, |network| network.lines.len());
            table("flow", &dispatch.flow_mw, lines, periods)?;
        }
    }
    Ok(())
}

/// The first way in which the prices do not fit. Only energy prices are required.
pub(crate) fn check_pricing(case: &Case, pricing: &Pricing) -> Result<(), String> {
    length("scenarios", pricing.scenarios.len(), case.scenarios.len())?;
    for prices in &pricing.scenarios {
        series("energy prices", &prices.energy, case.periods())?;
        if !prices.reserve.is_empty() {
            series("reserve prices", &prices.reserve, case.periods())?;
        }
        if !prices.buses.is_empty() {
            table("bus prices", &prices.buses, case.bus_count(), case.periods())?;
        }
        if !prices.constraints.is_empty() {
            length("priced constraints", prices.constraints.len(), case.constraints.len())?;
        }
        for (constraint, prices) in case.constraints.iter().zip(&prices.constraints) {
            if !prices.is_empty() {
                series("constraint prices", prices, constraint.blocks(case).len())?;
            }
        }
    }
    match pricing.settlements.len() {
        0 => Ok(()),
        found => length("settlements", found, case.generators.len()),
    }
}

fn length(what: &str, found: usize, wanted: usize) -> Result<(), String> {
    if found == wanted {
        return Ok(());
    }
    Err(format!("the number of {what} is {found}, where the case has {wanted}"))
}

fn series(what: &str, values: &[f64], periods: usize) -> Result<(), String> {
    length(&format!("periods of {what}"), values.len(), periods)?;
    match values.iter().find(|value| !value.is_finite()) {
        Some(value) => Err(format!("a value of {what} is {value}")),
        None => Ok(()),
    }
}

fn table(what: &str, rows: &[Vec<f64>], wanted: usize, periods: usize) -> Result<(), String> {
    length(&format!("series of {what}"), rows.len(), wanted)?;
    rows.iter().try_for_each(|row| series(what, row, periods))
}
