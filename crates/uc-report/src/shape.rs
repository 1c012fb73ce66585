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
        for (what, rows) in [("flow", &dispatch.flow_mw), ("overload", &dispatch.overload_mw)] {
            if !rows.is_empty() {
                table(what, rows, case.lines().len(), periods)?;
            }
        }
        table("link flow", &dispatch.link_mw, case.links().len(), periods)?;
        table("bid power", &dispatch.bid_mw, case.bids.len(), periods)?;
        length("reserve products", dispatch.held_mw.len(), case.reserves.len())?;
        for (product, held_mw) in case.reserves.iter().zip(&dispatch.held_mw) {
            table("reserve held", held_mw, product.providers(case).len(), periods)?;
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
        optional("product", &prices.products, case.reserves.iter().map(|_| case.periods()))?;
        optional("budget", &prices.budgets, case.budgets.iter().map(|it| it.blocks(case).len()))?;
        let blocks = case.constraints.iter().map(|it| it.blocks(case).len());
        optional("constraint", &prices.constraints, blocks)?;
    }
    match pricing.settlements.len() {
        0 => Ok(()),
        found => length("settlements", found, case.generators.len()),
    }
}

/// Prices that may be left out, all or singly.
fn optional(
    noun: &str,
    rows: &[Vec<f64>],
    lengths: impl ExactSizeIterator<Item = usize>,
) -> Result<(), String> {
    if !rows.is_empty() {
        length(&format!("priced {noun}s"), rows.len(), lengths.len())?;
    }
    let mut given = rows.iter().zip(lengths).filter(|(row, _)| !row.is_empty());
    given.try_for_each(|(row, wanted)| series(&format!("{noun} prices"), row, wanted))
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
