//! A result folder's tables of lines, links and buses. They are never read back.

use std::io;

use uc_model::{Case, Schedule, Solution};

use super::sheet::{Rows, Sheet};
use crate::result::figures;

pub(in crate::result) fn flows(
    out: &mut dyn Rows,
    case: &Case,
    schedule: &Schedule,
) -> io::Result<()> {
    let mut headings = vec!["line", "from_bus", "to_bus", "flow_mw", "limit_mw", "congested"];
    let has_soft_limits = figures::has_soft_limits(case);
    headings.extend(has_soft_limits.then_some("overload_mw"));
    let mut sheet = Sheet::by_period(out, case, &headings)?;
    for (s, dispatch) in schedule.dispatch.iter().enumerate() {
        for t in 0..case.periods() {
            for (at, (line, mw)) in case.lines().iter().zip(&dispatch.flow_mw).enumerate() {
                sheet.moment(s, t).name(&line.name).name(&line.from_bus).name(&line.to_bus);
                sheet.numbers([Some(mw[t]), line.limit_in(t)]);
                sheet.count(usize::from(figures::is_congested(line, t, mw[t])));
                if has_soft_limits {
                    sheet.numbers([dispatch.overload_mw.get(at).map(|mw| mw[t])]);
                }
                sheet.end_row()?;
            }
        }
    }
    Ok(())
}

pub(in crate::result) fn links(
    out: &mut dyn Rows,
    case: &Case,
    schedule: &Schedule,
) -> io::Result<()> {
    let headings = ["link", "from_bus", "to_bus", "flow_mw", "loss_mw", "max_mw", "reverse_mw"];
    let mut sheet = Sheet::by_period(out, case, &headings)?;
    for (s, dispatch) in schedule.dispatch.iter().enumerate() {
        for t in 0..case.periods() {
            for (link, mw) in case.links().iter().zip(&dispatch.link_mw) {
                sheet.moment(s, t).name(&link.name).name(&link.from_bus).name(&link.to_bus);
                sheet.numbers([mw[t], figures::loss_mw(link, mw[t])]);
                sheet.numbers([link.max_in(t), link.reverse_in(t)]).end_row()?;
            }
        }
    }
    Ok(())
}

pub(in crate::result) fn bus_prices(
    out: &mut dyn Rows,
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
    Ok(())
}
