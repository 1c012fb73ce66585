//! The schedule as one tidy table.

use std::io::{self, Write};

use uc_model::{Case, Solution};

use super::sheet::Sheet;
use crate::result::figures;

/// Writes the schedule with a row for each scenario, period and source. It holds all that a
/// check needs. Without a schedule there is only the header.
///
/// A schedule that does not have the case's shape is an [`io::ErrorKind::InvalidInput`] error.
pub fn write_csv(out: &mut dyn Write, case: &Case, solution: &Solution) -> io::Result<()> {
    figures::confirm_shape(case, solution)?;
    let mut headings = vec!["kind", "name", "on", "power_mw", "reserve_mw"];
    if !case.storage.is_empty() {
        headings.extend(["charge_mw", "discharge_mw", "energy_mwh"]);
    }
    // The cells after `name`, of which a table without storage has only the first three.
    let width = headings.len() - 2;
    let mut sheet = Sheet::by_period(out, case, &headings)?;
    let Some(schedule) = &solution.schedule else { return sheet.finish() };
    for (s, dispatch) in schedule.dispatch.iter().enumerate() {
        let sheds = |bus: &usize| dispatch.shed_mw[*bus].iter().any(|&mw| mw != 0.0);
        let shedding: Vec<usize> = (0..case.bus_count()).filter(sheds).collect();
        for t in 0..case.periods() {
            let mut row = |kind: &str, name: &str, cells: &[Option<f64>]| {
                let cells = (0..width).map(|at| cells.get(at).copied().flatten());
                sheet.moment(s, t).text(kind).name(name).numbers(cells).end_row()
            };
            for (unit, generator) in case.generators.iter().enumerate() {
                let on = f64::from(schedule.on[unit][t]);
                let cells = [on, dispatch.power_mw[unit][t], dispatch.reserve_mw[unit][t]];
                row("generator", &generator.name, &cells.map(Some))?;
            }
            for (source, mw) in case.renewables.iter().zip(&dispatch.renewable_mw) {
                row("renewable", &source.name, &[None, Some(mw[t])])?;
            }
            for (store, plan) in case.storage.iter().zip(&dispatch.storage) {
                let net = Some(plan.discharge_mw[t] - plan.charge_mw[t]);
                let [charge, discharge, energy] =
                    [plan.charge_mw[t], plan.discharge_mw[t], plan.energy_mwh[t]].map(Some);
                row("storage", &store.name, &[None, net, None, charge, discharge, energy])?;
            }
            for &bus in &shedding {
                let name = figures::buses(case).get(bus).map_or("system", |bus| &bus.name);
                row("shed", name, &[None, Some(dispatch.shed_mw[bus][t])])?;
            }
        }
    }
    sheet.finish()
}
