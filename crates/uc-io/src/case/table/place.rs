//! Where a table came from, and messages that point into it.

use super::Table;
use super::typed::{Cells, cell_name, column_name};
use super::value::Kind;
use crate::case::Diagnostic;
use crate::case::decode::Text;
use crate::case::log::Log;

/// What a table is read from.
#[derive(Debug, Clone)]
pub(crate) enum Content {
    Text(Text),
    Cells(Cells),
}

impl From<Text> for Content {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}

impl Content {
    /// The file, with any sheet, as messages show it.
    pub(crate) fn file(&self) -> &str {
        match self {
            Self::Text(text) => &text.file,
            Self::Cells(cells) => &cells.file,
        }
    }
}

/// How a table was stored.
#[derive(Clone)]
pub(super) enum Form {
    Text {
        separator: u8,
        encoding: &'static str,
    },
    Sheet {
        /// The workbook's path.
        path: String,
        name: String,
        /// The sheet's column for each of the table's.
        columns: Vec<u32>,
    },
}

impl Table {
    pub(super) fn separator(&self) -> Option<u8> {
        match self.form {
            Form::Text { separator, .. } => Some(separator),
            Form::Sheet { .. } => None,
        }
    }

    fn sheet_column(&self, column: usize) -> Option<u32> {
        match &self.form {
            Form::Sheet { columns, .. } if !self.is_reshaped() => columns.get(column).copied(),
            _ => None,
        }
    }

    /// The name of a cell, such as `C7`, if the table is on a sheet.
    pub(crate) fn cell_name(&self, line: usize, column: usize) -> Option<String> {
        Some(cell_name(((line - 1) as u32, self.sheet_column(column)?)))
    }

    /// A column's heading, or its number or letter if it has none.
    pub(crate) fn label(&self, column: usize) -> String {
        match self.headers.get(column).filter(|header| !header.is_empty()) {
            Some(header) => header.clone(),
            None => self.sheet_column(column).map_or((column + 1).to_string(), column_name),
        }
    }

    /// The problem and the remedy, if a cell is an error or a formula with no value.
    pub(super) fn flaw(&self, row: usize, column: usize) -> Option<(&'static str, &'static str)> {
        self.kind(row, column).flaw()
    }

    /// Refuses every formula with no value, since that may be what leaves its column unread.
    pub(super) fn check_formulas(&self, log: &mut Log) {
        let Form::Sheet { columns, .. } = &self.form else { return };
        for column in 0..columns.len() {
            self.flaws(column, Kind::Uncomputed).for_each(|fault| log.fault(fault));
        }
    }

    /// Reports the errors that reading numbers has not found: as faults in a column that is read as
    /// text, and with a warning in one that is not read. `is_text` is `None` for those.
    pub(super) fn check_errors(&self, is_text: &dyn Fn(usize) -> Option<bool>, log: &mut Log) {
        let Form::Sheet { .. } = self.form else { return };
        for column in 0..self.headers.len() {
            let mut errors = self.flaws(column, Kind::Error);
            match is_text(column) {
                Some(true) => errors.for_each(|fault| log.fault(fault)),
                Some(false) => {}
                None => errors.next().into_iter().for_each(|error| log.warn(error)),
            }
        }
        if let Some(reshaped) = &self.reshaped {
            reshaped.source.check_errors(&|column| Some(reshaped.plan.names == Some(column)), log);
        }
    }

    fn flaws(&self, column: usize, kind: Kind) -> impl Iterator<Item = Diagnostic> {
        let rows = (0..self.rows()).filter(move |&row| self.kind(row, column) == kind);
        rows.filter_map(move |row| {
            kind.flaw().map(|(why, remedy)| self.at(row, column, why, remedy))
        })
    }

    /// A message about a cell. If the cell has a flaw, that is the cause, and is given instead.
    pub(crate) fn at(&self, row: usize, column: usize, problem: &str, remedy: &str) -> Diagnostic {
        if let Some(reshaped) = &self.reshaped {
            return reshaped.at(row, column, problem, remedy);
        }
        let (problem, remedy) = self.flaw(row, column).unwrap_or((problem, remedy));
        self.on_line(self.line(row), column, problem, remedy).with_value(self.cell(row, column))
    }

    /// A message about a column.
    pub(crate) fn at_header(&self, column: usize, problem: &str, remedy: &str) -> Diagnostic {
        self.on_line(self.header_line, column, problem, remedy)
    }

    fn on_line(&self, line: usize, column: usize, problem: &str, remedy: &str) -> Diagnostic {
        let message = Diagnostic::new(&self.file, problem, remedy).on_line(line);
        message.in_column(&self.label(column)).in_cell(self.cell_name(line, column))
    }
}
