//! Finds the table on a sheet, wherever it starts.

use std::collections::BTreeSet;

use super::Table;
use super::grid::Grid;
use super::layout::{self, Expected, HEAD_ROWS};
use super::place::Form;
use super::typed::{Cell, Cells, rows};
use super::value::{Kind, Value};
use crate::case::limits::{MAX_CELLS, MAX_FILE_BYTES};
use crate::case::{Diagnostic, ReadOptions};

impl Table {
    pub(super) fn from_cells(
        mut sheet: Cells,
        options: &ReadOptions,
        expected: &Expected,
    ) -> Result<Self, Diagnostic> {
        sheet.arrange()?;
        let head_length = rows(&sheet.cells).take(HEAD_ROWS).map(<[Cell]>::len).sum();
        let head = &sheet.cells[..head_length];
        let head = if expected.is_demand { below_titles(head) } else { head };
        let head = grid(&sheet, head, &columns_of(head), u32::MAX)?;
        let mut layout = layout::detect_in(&head, &sheet.file, options, expected)?;

        // The table reaches from its header down, and as far right as its last heading.
        let first = layout.header.or(layout.series.map(|(start, _)| start)).unwrap_or(0);
        let first_row = (head.line(first) - 1) as u32;
        let body = &sheet.cells[sheet.cells.partition_point(|cell| cell.at.0 < first_row)..];
        let mut columns = columns_of(body);
        let headings = rows(body).next().filter(|_| layout.header.is_some());
        sheet.check_values(headings.unwrap_or_default())?;
        if let Some(last) = headings.and_then(<[Cell]>::last) {
            columns.retain(|&column| column <= last.at.1);
            if let Some(stray) = body.iter().find(|cell| cell.at.1 > last.at.1) {
                let problem = "is right of the last heading, where no cell is read";
                let warning = sheet.at(stray.at, problem, "If it is data, head its column.");
                sheet.warnings.push(warning.with_value(&stray.value.spell().0));
            }
        }
        let grid = grid(&sheet, &sheet.cells, &columns, first_row)?;
        let first = (0..grid.len()).take_while(|&it| grid.line(it) <= first_row as usize).count();
        layout.header = layout.header.map(|_| first);
        layout.series = layout.series.map(|(_, width)| (first, width));

        let Cells { path, sheet: name, file, warnings, .. } = sheet;
        Self::new(file, grid, &layout, Form::Sheet { path, name, columns }, warnings)
    }
}

/// The rows below any lines of text that stand left of all the rest. Where there may be no header,
/// the last of those would be taken for one.
fn below_titles(head: &[Cell]) -> &[Cell] {
    let is_title = |row: &&[Cell]| matches!(row, [Cell { value: Value::Text(_), .. }]);
    let column = head.first().map_or(0, |cell| cell.at.1);
    let titles = rows(head).take_while(|row| is_title(row) && row[0].at.1 == column).count();
    let rest = &head[titles..];
    let has_values = rest.iter().any(|cell| !matches!(cell.value, Value::Text(_)));
    if has_values && rest.iter().all(|cell| cell.at.1 > column) { rest } else { head }
}

/// The columns that have any of these cells, in order.
fn columns_of(cells: &[Cell]) -> Vec<u32> {
    cells.iter().map(|cell| cell.at.1).collect::<BTreeSet<_>>().into_iter().collect()
}

/// The rows that have a cell in these columns. A cell that is merged with those under it counts in
/// each of their rows, except that a heading stays out of the rows below `header_row`.
fn grid(
    sheet: &Cells,
    cells: &[Cell],
    columns: &[u32],
    header_row: u32,
) -> Result<Grid, Diagnostic> {
    let is_kept = |row: &&[Cell]| row.iter().any(|it| columns.binary_search(&it.at.1).is_ok());
    if rows(cells).filter(is_kept).count().saturating_mul(columns.len()) > MAX_CELLS {
        let problem = format!("is past the limit of {MAX_CELLS} cells");
        return Err(Diagnostic::new(&sheet.file, problem, "Split the case into smaller ones."));
    }
    let mut grid = Grid::new();
    let mut latest: Vec<Option<&Cell>> = vec![None; columns.len()];
    for cells in rows(cells).filter(is_kept) {
        let row = cells[0].at.0;
        for cell in cells {
            if let Ok(index) = columns.binary_search(&cell.at.1) {
                latest[index] = Some(cell);
            }
        }
        let covers = |it: &&Cell| {
            it.at.0 == row || (it.last_row >= row && (it.at.0 > header_row || row == header_row))
        };
        for cell in &latest {
            let (text, kind) =
                cell.filter(covers).map_or((String::new(), Kind::Text), |it| it.value.spell());
            if grid.push_cell(&text, kind) > MAX_FILE_BYTES {
                return Err(sheet.too_large());
            }
        }
        grid.end_record(row as usize + 1);
    }
    Ok(grid)
}
