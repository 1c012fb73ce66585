//! A result as one workbook: a summary, and a sheet for each table of a result folder.

use std::io;
use std::path::Path;

use uc_model::{Case, Solution};

use super::csv::Rows;
use super::{figures, summary, tables};
use crate::case::text::escape_cell;
use crate::case::workbook::write::{Field, MOST_CHARACTERS, MOST_ROWS, NewSheet, pack, refusal};
use crate::write_atomically;

impl Rows for NewSheet {
    fn push(&mut self, row: Vec<Field>) -> io::Result<()> {
        NewSheet::push(self, row)
    }
}

/// The sheet for the table that a folder has in this file.
pub(super) fn sheet_name(file: &str) -> &str {
    file.trim_end_matches(".csv")
}

/// Writes an .xlsx file with the sheet `summary`, and one for each table of a result folder.
///
/// A file of that name is replaced only once the new one is whole.
pub fn write_workbook(path: &Path, case: &Case, solution: &Solution) -> io::Result<()> {
    figures::confirm_shape(case, solution)?;
    let mut sheets = vec![summary::sheet(case, solution)?];
    tables::each(case, solution, |file, fill| {
        let mut sheet = NewSheet::new(sheet_name(file), true)?;
        fill(&mut sheet).map(|()| sheets.push(sheet))
    })?;
    let bytes = pack(sheets)?;
    write_atomically(path, |out| out.write_all(&bytes))
}

/// Confirms, before any solving, that every result of this case fits within Excel's limits.
pub fn fits_workbook(case: &Case) -> io::Result<()> {
    let (buses, lines) = (figures::buses(case).len(), case.lines());
    let sources = case.generators.len() + case.renewables.len() + case.storage.len();
    // The schedule has these rows only if they are used, which is not known yet.
    let shed = if case.rules.shed_cost.is_some() { buses.max(1) } else { 0 };
    let overloads = lines.iter().filter(|line| line.overload_cost.is_some()).count();
    let holders: usize = case.reserves.iter().map(|it| it.providers(case).len()).sum();
    let schedule = sources + case.bids.len() + case.links().len() + shed + overloads + holders;
    let others =
        [lines.len(), buses, case.reserves.len(), case.budgets.len(), case.constraints.len()];
    let rows =
        others.into_iter().fold(schedule, usize::max) * case.periods() * case.scenarios.len();
    if rows >= MOST_ROWS {
        return Err(refusal(format!(
            "a table of the result may need {rows} rows below its header, and a sheet has only \
             {MOST_ROWS}, so write a folder or solve fewer periods"
        )));
    }
    if tables::names(case).any(|name| escape_cell(name).chars().count() > MOST_CHARACTERS) {
        return Err(refusal(format!(
            "a name is past a cell's limit of {MOST_CHARACTERS} characters, so write a folder"
        )));
    }
    Ok(())
}
