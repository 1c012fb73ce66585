//! A result folder's tables of types. Those who have none are under an empty name, so the rows add
//! up to the system's totals. They are never read back.

use std::io;

use uc_model::{Case, Schedule};

use super::sheet::{Rows, Sheet};
use crate::result::figures;

/// Expected values over the scenarios.
pub(in crate::result) fn totals(
    out: &mut dyn Rows,
    case: &Case,
    schedule: &Schedule,
) -> io::Result<()> {
    let headings = ["type", "members", "energy_mwh", "charge_mwh", "cost", "co2_t"];
    let mut sheet = Sheet::new(out, case, &headings)?;
    for total in schedule.type_totals(case, None) {
        sheet.name(total.name.as_deref().unwrap_or_default()).count(total.members.len());
        sheet.numbers([total.energy_mwh, figures::energy(case, &total.charge_mw)]);
        sheet.numbers([total.costs.total(), total.co2_t]).end_row()?;
    }
    Ok(())
}

pub(in crate::result) fn power(
    out: &mut dyn Rows,
    case: &Case,
    schedule: &Schedule,
) -> io::Result<()> {
    let mut sheet = Sheet::by_period(out, case, &["type", "power_mw"])?;
    for s in 0..case.scenarios.len() {
        let totals = schedule.type_totals(case, Some(s));
        for t in 0..case.periods() {
            for total in &totals {
                sheet.moment(s, t).name(total.name.as_deref().unwrap_or_default());
                sheet.numbers([total.output_mw[t] - total.charge_mw[t]]).end_row()?;
            }
        }
    }
    Ok(())
}
