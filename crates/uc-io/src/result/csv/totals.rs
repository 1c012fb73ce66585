//! The tables of a result folder, other than the schedule. They are never read back.

use std::io::{self, Write};

use uc_model::{Case, Schedule, Solution};

use super::sheet::Sheet;
use crate::result::figures::{self, total};

pub(in crate::result) fn system(
    out: &mut dyn Write,
    case: &Case,
    solution: &Solution,
    schedule: &Schedule,
) -> io::Result<()> {
    let headings = [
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
    let mut sheet = Sheet::by_period(out, case, &headings)?;
    for (s, (scenario, dispatch)) in case.scenarios.iter().zip(&schedule.dispatch).enumerate() {
        let prices = figures::prices(solution, s);
        for t in 0..case.periods() {
            let renewable = total(&dispatch.renewable_mw, t);
            sheet.moment(s, t).text(schedule.on.iter().filter(|on| on[t]).count());
            sheet.numbers([
                scenario.demand_mw[t],
                total(&dispatch.power_mw, t),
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
            sheet.numbers([energy, reserve]).end_row()?;
        }
    }
    sheet.finish()
}

pub(in crate::result) fn units(
    out: &mut dyn Write,
    case: &Case,
    solution: &Solution,
    schedule: &Schedule,
) -> io::Result<()> {
    let headings = [
        "name",
        "starts",
        "on_h",
        "energy_mwh",
        "no_load_cost",
        "production_cost",
        "startup_cost",
        "shutdown_cost",
        "cost",
        "revenue",
        "profit",
        "uplift",
        "lost_opportunity",
    ];
    let mut sheet = Sheet::new(out, case, &headings)?;
    for (unit, timeline) in schedule.timelines(case).iter().enumerate() {
        let on_h = schedule.on[unit].iter().filter(|on| **on).count() as f64 * case.step_h();
        let energy_mwh = timeline.power_mw.iter().sum::<f64>() * case.step_h();
        let costs = timeline.costs;
        let account = solution.pricing.as_ref().and_then(|pricing| pricing.settlements.get(unit));
        let account = account.map_or([None; 4], |it| {
            [it.revenue, it.profit(), it.uplift(), it.lost_opportunity].map(Some)
        });
        sheet.name(&timeline.name).text(timeline.starts.len()).numbers([on_h, energy_mwh]);
        sheet.numbers([costs.no_load, costs.production, costs.startup, costs.shutdown]);
        sheet.numbers([costs.total()]).numbers(account).end_row()?;
    }
    sheet.finish()
}

pub(in crate::result) fn flows(
    out: &mut dyn Write,
    case: &Case,
    schedule: &Schedule,
) -> io::Result<()> {
    let headings = ["line", "from_bus", "to_bus", "flow_mw", "limit_mw", "congested"];
    let mut sheet = Sheet::by_period(out, case, &headings)?;
    for (s, dispatch) in schedule.dispatch.iter().enumerate() {
        for t in 0..case.periods() {
            for (line, mw) in figures::lines(case).iter().zip(&dispatch.flow_mw) {
                sheet.moment(s, t).name(&line.name).name(&line.from_bus).name(&line.to_bus);
                sheet.numbers([Some(mw[t]), line.limit_mw]);
                sheet.text(u8::from(figures::is_congested(line, mw[t]))).end_row()?;
            }
        }
    }
    sheet.finish()
}

pub(in crate::result) fn bus_prices(
    out: &mut dyn Write,
    case: &Case,
    solution: &Solution,
) -> io::Result<()> {
    let mut sheet = Sheet::by_period(out, case, &["bus", "energy_price"])?;
    for s in 0..case.scenarios.len() {
        let prices = figures::prices(solution, s).map_or(&[][..], |prices| &prices.buses);
        for t in 0..case.periods() {
            for (bus, price) in figures::buses(case).iter().zip(prices) {
                sheet.moment(s, t).name(&bus.name).numbers([price.get(t).copied()]).end_row()?;
            }
        }
    }
    sheet.finish()
}

/// A row for each block, under its first period.
pub(in crate::result) fn constraints(
    out: &mut dyn Write,
    case: &Case,
    solution: &Solution,
    schedule: &Schedule,
) -> io::Result<()> {
    let headings = ["constraint", "periods", "min", "max", "value", "violation", "price"];
    let mut sheet = Sheet::by_period(out, case, &headings)?;
    for s in 0..case.scenarios.len() {
        for (index, blocks) in schedule.constraint_values(case, s).iter().enumerate() {
            let prices = figures::constraint_prices(solution, s, index);
            for (at, (block, value)) in blocks.iter().enumerate() {
                sheet.moment(s, block.periods.start).name(&case.constraints[index].name);
                sheet.text(block.periods.len());
                sheet.numbers([block.min, block.max].map(|it| it.is_finite().then_some(it)));
                sheet.numbers([*value, block.violation(*value)]);
                sheet.numbers([prices.and_then(|prices| prices.get(at).copied())]).end_row()?;
            }
        }
    }
    sheet.finish()
}

pub(in crate::result) fn windows(
    out: &mut dyn Write,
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
        sheet.text(number).text(case.first_period + window.kept.start).time(window.kept.start);
        sheet.text(window.kept.len()).text(window.lookahead_periods).text(window.status);
        sheet.numbers([window.kept_cost, window.cost, window.bound, window.gap()]);
        let reason = window.stop_reason.map(|reason| reason.to_string());
        sheet.numbers([window.seconds]).text(reason.unwrap_or_default()).end_row()?;
    }
    sheet.finish()
}
