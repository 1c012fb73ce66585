//! A result folder's tables of the system, the units and the windows. They are never read back.

use std::io;

use uc_model::{Case, Schedule, Solution};

use super::sheet::{Rows, Sheet};
use crate::result::cost_kinds::{self, OF_RUNNING};
use crate::result::figures::{self, total};

pub(in crate::result) fn system(
    out: &mut dyn Rows,
    case: &Case,
    solution: &Solution,
    schedule: &Schedule,
) -> io::Result<()> {
    let mut headings = vec![
        "units_on",
        "demand_mw",
        "thermal_mw",
        "renewable_mw",
        "curtailed_mw",
        "charge_mw",
        "discharge_mw",
        "shed_mw",
        "reserve_required_mw",
        "reserve_mw",
        "energy_price",
        "reserve_price",
    ];
    let further = further_columns(case, schedule);
    headings.extend(further.iter().map(|column| column.0));
    let mut sheet = Sheet::by_period(out, case, &headings)?;
    let thermal = || (0..case.generators.len()).filter(|&unit| case.generators[unit].committable);
    for (s, (scenario, dispatch)) in case.scenarios.iter().zip(&schedule.dispatch).enumerate() {
        let prices = figures::prices(solution, s);
        for t in 0..case.periods() {
            let renewable = total(&dispatch.renewable_mw, t);
            sheet.moment(s, t).count(thermal().filter(|&unit| schedule.on[unit][t]).count());
            sheet.numbers([
                scenario.demand_mw[t],
                thermal().map(|unit| dispatch.power_mw[unit][t]).sum(),
                renewable,
                total(&scenario.renewable_mw, t) - renewable,
                dispatch.storage.iter().map(|plan| plan.charge_mw[t]).sum(),
                dispatch.storage.iter().map(|plan| plan.discharge_mw[t]).sum(),
                total(&dispatch.shed_mw, t),
                scenario.reserve_mw[t],
                total(&dispatch.reserve_mw, t),
            ]);
            let energy = prices.and_then(|prices| prices.energy.get(t).copied());
            let reserve = prices.and_then(|prices| prices.reserve.get(t).copied());
            sheet.numbers([energy, reserve]);
            sheet.numbers(further.iter().map(|column| column.1[s][t])).end_row()?;
        }
    }
    Ok(())
}

/// The system's columns that only some cases have, each as `[scenario][period]`.
fn further_columns(case: &Case, schedule: &Schedule) -> Vec<(&'static str, Vec<Vec<f64>>)> {
    let mut columns = Vec::new();
    let mut add = |applies: bool, heading, series: &dyn Fn(usize) -> Vec<f64>| {
        if applies {
            columns.push((heading, (0..case.scenarios.len()).map(series).collect()));
        }
    };
    let sums = |table: &[Vec<f64>]| (0..case.periods()).map(|t| total(table, t)).collect();
    add(case.generators.iter().any(|unit| !unit.committable), "non_committable_mw", &|s| {
        let units = case.generators.iter().zip(&schedule.dispatch[s].power_mw);
        let rows = units.filter(|unit| !unit.0.committable).map(|unit| unit.1.clone());
        sums(&rows.collect::<Vec<_>>())
    });
    add(!case.bids.is_empty(), "bid_mw", &|s| sums(&schedule.dispatch[s].bid_mw));
    add(!case.links().is_empty(), "link_loss_mw", &|s| {
        let links = || case.links().iter().zip(&schedule.dispatch[s].link_mw);
        let lost = |t: usize| links().map(|(link, mw)| figures::loss_mw(link, mw[t])).sum();
        (0..case.periods()).map(lost).collect()
    });
    let has_inflow = case.storage.iter().any(figures::has_inflow);
    add(has_inflow, "spill_mw", &|s| sums(&schedule.spill_mw(case, s)));
    add(figures::counts_fuel(case), "co2_t", &|s| schedule.co2_t(case, s));
    columns
}

pub(in crate::result) fn units(
    out: &mut dyn Rows,
    case: &Case,
    solution: &Solution,
    schedule: &Schedule,
) -> io::Result<()> {
    let kinds = [&OF_RUNNING[..], &cost_kinds::of_units(case)].concat();
    let cost_headings: Vec<String> = kinds.iter().map(|kind| format!("{}_cost", kind.0)).collect();
    let (has_types, counts_fuel) = (case.has_types(), figures::counts_fuel(case));
    let mut headings = vec!["name"];
    headings.extend(has_types.then_some("type"));
    headings.extend(["starts", "on_h", "energy_mwh"]);
    headings.extend(cost_headings.iter().map(String::as_str));
    headings.extend(["cost", "revenue", "profit", "uplift", "lost_opportunity"]);
    headings.extend(["fuel", "co2_t"].iter().filter(|_| counts_fuel));
    let mut sheet = Sheet::new(out, case, &headings)?;
    for (unit, timeline) in schedule.timelines(case).iter().enumerate() {
        let generator = &case.generators[unit];
        let on_h = schedule.on[unit].iter().filter(|on| **on).count() as f64 * case.step_h();
        let account = solution.pricing.as_ref().and_then(|pricing| pricing.settlements.get(unit));
        let account = account.map_or([None; 4], |it| {
            [it.revenue, it.profit(), it.uplift(), it.lost_opportunity].map(Some)
        });
        sheet.name(&timeline.name);
        if has_types {
            sheet.name(generator.kind.as_deref().unwrap_or_default());
        }
        let states = [timeline.starts.len() as f64, on_h];
        sheet.numbers(states.map(|value| generator.committable.then_some(value)));
        sheet.numbers([figures::energy(case, &timeline.power_mw)]);
        sheet.numbers(kinds.iter().map(|(_, of)| of(&timeline.costs)));
        sheet.numbers([timeline.costs.total()]).numbers(account);
        sheet.numbers([timeline.fuel, timeline.co2_t].into_iter().filter(|_| counts_fuel));
        sheet.end_row()?;
    }
    Ok(())
}

pub(in crate::result) fn windows(
    out: &mut dyn Rows,
    case: &Case,
    solution: &Solution,
) -> io::Result<()> {
    let headings = [
        "window",
        "first_period",
        "time",
        "periods",
        "lookahead_periods",
        "status",
        "kept_cost",
        "cost",
        "bound",
        "gap",
        "seconds",
        "stop_reason",
    ];
    let mut sheet = Sheet::new(out, case, &headings)?;
    for (number, window) in (1..).zip(&solution.horizons) {
        sheet.count(number).count(case.first_period + window.kept.start).time(window.kept.start);
        sheet.count(window.kept.len()).count(window.lookahead_periods).text(window.status);
        sheet.numbers([window.kept_cost, window.cost, window.bound, window.gap()]);
        let reason = window.stop_reason.map(|reason| reason.to_string());
        sheet.numbers([window.seconds]).text(reason.unwrap_or_default()).end_row()?;
    }
    Ok(())
}
