//! The schedule as one tidy table.

use std::io::{self, Write};

use uc_model::{Case, Schedule, Solution};

use super::sheet::{Rows, Sheet, write_rows};
use crate::result::{figures, holders};

/// Writes the schedule with a row for each scenario, period and source. It holds all that a
/// check needs. Without a schedule there is only the header.
///
/// A schedule that does not have the case's shape is an [`io::ErrorKind::InvalidInput`] error.
pub fn write_csv(out: &mut dyn Write, case: &Case, solution: &Solution) -> io::Result<()> {
    figures::confirm_shape(case, solution)?;
    write_rows(out, &|rows| schedule(rows, case, solution))
}

pub(in crate::result) fn schedule(
    out: &mut dyn Rows,
    case: &Case,
    solution: &Solution,
) -> io::Result<()> {
    let columns = columns(case);
    let headings = [&["kind", "name"], &columns[..]].concat();
    let mut table = Tidy { sheet: Sheet::by_period(out, case, &headings)?, columns };
    if let Some(schedule) = &solution.schedule {
        (0..case.scenarios.len()).try_for_each(|s| table.scenario(case, schedule, s))?;
    }
    Ok(())
}

/// The columns after `name`.
fn columns(case: &Case) -> Vec<&'static str> {
    let groups: [(bool, &[&str]); 6] = [
        (true, &["on", "power_mw", "reserve_mw"]),
        (!case.storage.is_empty(), &["charge_mw", "discharge_mw", "energy_mwh"]),
        (case.storage.iter().any(figures::has_inflow), &["spill_mw"]),
        (!case.links().is_empty(), &["flow_mw"]),
        (figures::has_soft_limits(case), &["overload_mw"]),
        (!case.reserves.is_empty(), &["product", "held_mw"]),
    ];
    groups.iter().filter(|group| group.0).flat_map(|group| group.1).copied().collect()
}

struct Tidy<'a> {
    sheet: Sheet<'a>,
    columns: Vec<&'static str>,
}

impl Tidy<'_> {
    fn scenario(&mut self, case: &Case, schedule: &Schedule, s: usize) -> io::Result<()> {
        let (dispatch, spill_mw) = (&schedule.dispatch[s], schedule.spill_mw(case, s));
        // These have rows only if they are not 0 throughout.
        let (shedding, overloaded) = (used(&dispatch.shed_mw), used(&dispatch.overload_mw));
        let holding: Vec<Vec<usize>> = dispatch.held_mw.iter().map(|table| used(table)).collect();
        let holder_names = holders::all_names(case);
        for t in 0..case.periods() {
            let mut row = |kind: &str, name: &str, cells: &[(&str, f64)]| {
                self.row((s, t), kind, name, "", cells)
            };
            for (unit, generator) in case.generators.iter().enumerate() {
                let cells = [
                    ("on", f64::from(schedule.on[unit][t])),
                    ("power_mw", dispatch.power_mw[unit][t]),
                    ("reserve_mw", dispatch.reserve_mw[unit][t]),
                ];
                row("generator", &generator.name, &cells)?;
            }
            for (source, mw) in case.renewables.iter().zip(&dispatch.renewable_mw) {
                row("renewable", &source.name, &[("power_mw", mw[t])])?;
            }
            for (item, (store, plan)) in case.storage.iter().zip(&dispatch.storage).enumerate() {
                let cells = [
                    ("power_mw", plan.discharge_mw[t] - plan.charge_mw[t]),
                    ("charge_mw", plan.charge_mw[t]),
                    ("discharge_mw", plan.discharge_mw[t]),
                    ("energy_mwh", plan.energy_mwh[t]),
                    ("spill_mw", spill_mw[item][t]),
                ];
                row("storage", &store.name, &cells)?;
            }
            for &bus in &shedding {
                let name = figures::buses(case).get(bus).map_or("system", |bus| &bus.name);
                row("shed", name, &[("power_mw", dispatch.shed_mw[bus][t])])?;
            }
            for (bid, mw) in case.bids.iter().zip(&dispatch.bid_mw) {
                row("bid", &bid.name, &[("power_mw", -mw[t])])?;
            }
            for (link, mw) in case.links().iter().zip(&dispatch.link_mw) {
                let cells = [("power_mw", -figures::loss_mw(link, mw[t])), ("flow_mw", mw[t])];
                row("link", &link.name, &cells)?;
            }
            for &line in &overloaded {
                let cells = [("overload_mw", dispatch.overload_mw[line][t])];
                row("overload", &case.lines()[line].name, &cells)?;
            }
            for (item, product) in case.reserves.iter().enumerate() {
                for &provider in &holding[item] {
                    let cells = [("held_mw", dispatch.held_mw[item][provider][t])];
                    let name = &holder_names[item][provider];
                    self.row((s, t), "reserve", name, &product.name, &cells)?;
                }
            }
        }
        Ok(())
    }

    /// Each cell is given with its heading. The other columns stay empty.
    fn row(
        &mut self,
        (s, t): (usize, usize),
        kind: &str,
        name: &str,
        product: &str,
        cells: &[(&str, f64)],
    ) -> io::Result<()> {
        self.sheet.moment(s, t).text(kind).name(name);
        for &column in &self.columns {
            if column == "product" {
                self.sheet.name(product);
            } else {
                self.sheet.numbers([cells.iter().find(|cell| cell.0 == column).map(|cell| cell.1)]);
            }
        }
        self.sheet.end_row()
    }
}

/// The positions of the series that are not 0 throughout.
fn used(table: &[Vec<f64>]) -> Vec<usize> {
    (0..table.len()).filter(|&at| figures::is_used(&table[at])).collect()
}
