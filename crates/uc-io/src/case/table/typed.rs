//! The cells of a sheet, which come with their types and positions.

use super::moments;
use super::value::Value;
use crate::case::Diagnostic;
use crate::case::error::sheet_of;
use crate::case::limits::{MAX_FILE_BYTES, MAX_SHEET_CELLS};
use crate::case::text::trim;

/// A row and a column, counted from 0.
pub(crate) type Position = (u32, u32);

/// A position as a spreadsheet shows it, such as `C7`.
pub(crate) fn cell_name((row, column): Position) -> String {
    format!("{}{}", column_name(column), u64::from(row) + 1)
}

pub(super) fn column_name(column: u32) -> String {
    let before = (column / 26).checked_sub(1).map_or(String::new(), column_name);
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

#[derive(Debug, Clone)]
pub(super) struct Cell {
    pub(super) at: Position,
    /// The last row of those that it is merged with.
    pub(super) last_row: u32,
    pub(super) value: Value,
}

/// The rows of cells that are in order.
pub(super) fn rows(cells: &[Cell]) -> impl Iterator<Item = &[Cell]> {
    cells.chunk_by(|a, b| a.at.0 == b.at.0)
}

/// The cells of a sheet that are not empty.
#[derive(Debug, Clone)]
pub(crate) struct Cells {
    /// The workbook's path.
    pub(super) path: String,
    pub(crate) sheet: String,
    /// The workbook and the sheet, as messages show them.
    pub(crate) file: String,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(super) cells: Vec<Cell>,
    /// The first cell and the last row of each stretch of one column that is merged.
    merged: Vec<(Position, u32)>,
    text_bytes: usize,
}

impl Cells {
    pub(crate) fn new(path: &str, sheet: &str) -> Self {
        let (warnings, cells, merged, text_bytes) = Default::default();
        let (file, path, sheet) = (sheet_of(path, sheet), path.to_owned(), sheet.to_owned());
        Self { path, sheet, file, warnings, cells, merged, text_bytes }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Adds a cell, in any order, unless the sheet would pass a limit.
    pub(crate) fn push(&mut self, at: Position, value: Value) -> Result<(), Diagnostic> {
        if let Value::Text(text) | Value::Error(text) = &value {
            self.text_bytes += text.len();
        }
        if self.cells.len() >= MAX_SHEET_CELLS || self.text_bytes > MAX_FILE_BYTES {
            return Err(self.too_large());
        }
        if !matches!(&value, Value::Text(text) if trim(text).is_empty()) {
            self.cells.push(Cell { at, last_row: at.0, value });
        }
        Ok(())
    }

    pub(super) fn too_large(&self) -> Diagnostic {
        let problem = format!(
            "is past the limit of {MAX_SHEET_CELLS} cells or {} MiB of text",
            MAX_FILE_BYTES >> 20
        );
        Diagnostic::new(&self.file, problem, "Split the case, or save its tables as CSV files.")
    }

    /// Records that these cells, and those between them, are merged.
    pub(crate) fn merge(&mut self, first: Position, last: Position) {
        if first.1 == last.1 {
            self.merged.push((first, last.0));
        }
    }

    /// A message about a cell.
    pub(crate) fn at(&self, at: Position, problem: &str, remedy: &str) -> Diagnostic {
        let message = Diagnostic::new(&self.file, problem, remedy);
        message.on_line(at.0 as usize + 1).in_cell(Some(cell_name(at)))
    }

    /// Each row's number and its cells as one text, for a sheet that is a list and not a table.
    pub(crate) fn lines(mut self) -> Result<Vec<(usize, String)>, Diagnostic> {
        self.arrange()?;
        self.check_values(&self.cells)?;
        let line = |row: &[Cell]| {
            let words: Vec<String> = row.iter().map(|cell| cell.value.spell().0).collect();
            (row[0].at.0 as usize + 1, words.join(" "))
        };
        Ok(rows(&self.cells).map(line).collect())
    }

    /// Refuses an error, or a formula with no value, among these cells.
    pub(super) fn check_values(&self, cells: &[Cell]) -> Result<(), Diagnostic> {
        let flaw = cells.iter().find_map(|cell| Some((cell.at, cell.value.spell().1.flaw()?)));
        flaw.map_or(Ok(()), |(at, (problem, remedy))| Err(self.at(at, problem, remedy)))
    }

    /// Puts the cells in order by row, and settles their merges and times.
    pub(super) fn arrange(&mut self) -> Result<(), Diagnostic> {
        self.cells.sort_by_key(|cell| cell.at);
        if let Some(pair) = self.cells.windows(2).find(|pair| pair[0].at == pair[1].at) {
            let remedy = "Open the workbook in a spreadsheet program, and save it again.";
            return Err(self.at(pair[0].at, "is stored twice, so the file is damaged", remedy));
        }
        for &(first, last_row) in &self.merged {
            if let Ok(found) = self.cells.binary_search_by_key(&first, |cell| cell.at) {
                self.cells[found].last_row = last_row.max(first.0);
            }
        }
        let mut times: Vec<&mut Cell> = (self.cells.iter_mut())
            .filter(|cell| {
                matches!(cell.value, Value::Moment(_) | Value::Duration(_) | Value::Clock(_))
            })
            .collect();
        times.sort_by_key(|cell| cell.at.1);
        for run in times.chunk_by_mut(|a, b| a.at.1 == b.at.1 && b.at.0 - 1 <= a.last_row) {
            let seconds = run.iter_mut().filter_map(|cell| match &mut cell.value {
                Value::Moment(time) | Value::Duration(time) | Value::Clock(time) => Some(time),
                _ => None,
            });
            let has_clock = moments::remove_noise(&mut seconds.collect::<Vec<_>>());
            for cell in run.iter_mut().filter(|_| !has_clock) {
                if let Value::Moment(seconds) = cell.value {
                    cell.value = Value::Text(moments::spell(seconds, false));
                }
            }
        }
        Ok(())
    }
}
