//! A result as tables in memory.

use std::io;

use uc_model::{Case, Solution};

use super::csv::Rows;
use super::workbook::sheet_name;
use super::{figures, tables};
use crate::case::text::unescape_cell;
use crate::data_table::Field;
use crate::{DataColumn, DataTable};

impl Rows for DataTable {
    fn push(&mut self, row: Vec<Field>) -> io::Result<()> {
        if self.columns.is_empty() {
            let column = |heading: Field| {
                (heading.spell(|it| it.to_string()), DataColumn::Numbers(Vec::new()))
            };
            self.columns = row.into_iter().map(column).collect();
            return Ok(());
        }
        for ((_, column), field) in self.columns.iter_mut().zip(row) {
            column.push(match field {
                Field::Text(text) => Field::Text(unescape_cell(&text).into_owned()),
                other => other,
            });
        }
        Ok(())
    }
}

/// Those tables of a result folder whose names, without `.csv`, are wanted. The names in them are
/// as in the case. `is_wanted` is asked of each table that the result has.
pub fn to_tables(
    case: &Case,
    solution: &Solution,
    mut is_wanted: impl FnMut(&'static str) -> bool,
) -> io::Result<Vec<DataTable>> {
    figures::confirm_shape(case, solution)?;
    let mut found = Vec::new();
    tables::each(case, solution, |file, fill| {
        let mut table = DataTable { name: sheet_name(file), columns: Vec::new() };
        if is_wanted(table.name) {
            fill(&mut table)?;
            found.push(table);
        }
        Ok(())
    })?;
    Ok(found)
}
