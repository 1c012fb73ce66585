//! A result folder's tables of constraints and budgets, with a row for each block under its first
//! period. They are never read back.

use std::io;

use uc_model::{Block, Case, Schedule, Solution};

use super::sheet::{Rows, Sheet};
use crate::result::figures;

pub(in crate::result) fn constraints(
    out: &mut dyn Rows,
    case: &Case,
    solution: &Solution,
    schedule: &Schedule,
) -> io::Result<()> {
    let headings = ["constraint", "periods", "min", "max", "value", "violation", "price"];
    let mut sheet = Sheet::by_period(out, case, &headings)?;
    for s in 0..case.scenarios.len() {
        for (index, blocks) in schedule.constraint_values(case, s).iter().enumerate() {
            let prices = figures::prices(solution, s).and_then(|it| it.constraints.get(index));
            rows(&mut sheet, s, &case.constraints[index].name, blocks, prices)?;
        }
    }
    Ok(())
}

pub(in crate::result) fn budgets(
    out: &mut dyn Rows,
    case: &Case,
    solution: &Solution,
    schedule: &Schedule,
) -> io::Result<()> {
    let headings = ["budget", "periods", "min", "max", "used", "overrun", "price"];
    let mut sheet = Sheet::by_period(out, case, &headings)?;
    for s in 0..case.scenarios.len() {
        for (index, blocks) in schedule.budget_values(case, s).iter().enumerate() {
            let prices = figures::prices(solution, s).and_then(|it| it.budgets.get(index));
            rows(&mut sheet, s, &case.budgets[index].name, blocks, prices)?;
        }
    }
    Ok(())
}

fn rows(
    sheet: &mut Sheet<'_>,
    scenario: usize,
    name: &str,
    blocks: &[(Block, f64)],
    prices: Option<&Vec<f64>>,
) -> io::Result<()> {
    for (at, (block, value)) in blocks.iter().enumerate() {
        sheet.moment(scenario, block.periods.start).name(name).count(block.periods.len());
        sheet.numbers([block.min, block.max].map(|it| it.is_finite().then_some(it)));
        sheet.numbers([*value, block.violation(*value)]);
        sheet.numbers([prices.and_then(|prices| prices.get(at).copied())]).end_row()?;
    }
    Ok(())
}
