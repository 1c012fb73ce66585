//! Faults and warnings, each with its place in the user's files.

use std::fmt;

use super::text::{printable, quote, shorten};

/// Faults that an error prints.
const MAX_SHOWN_FAULTS: usize = 40;

const BEFORE_SHEET: &str = ", sheet ";

/// A sheet of a workbook, as a [`Diagnostic`] names it in place of a file.
pub(super) fn sheet_of(workbook: &str, sheet: &str) -> String {
    format!("{workbook}{BEFORE_SHEET}{}", quote(sheet))
}

/// A fault or a warning. It prints as one line, with control characters spelt out.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file or folder, or the flag, that it is about. A workbook's sheet follows its path.
    pub file: String,
    /// The line of the file or the row of the sheet, counted from 1.
    pub line: Option<usize>,
    /// The column as the file names it, or the path to a JSON value.
    pub column: Option<Box<str>>,
    /// The cell of a sheet, such as `C7`.
    pub cell: Option<Box<str>>,
    /// The text found there, shortened if it is long.
    pub value: Option<Box<str>>,
    /// What is wrong.
    pub problem: String,
    /// What to do about it, as a sentence.
    pub remedy: String,
}

impl Diagnostic {
    pub(crate) fn new(file: &str, problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self {
            file: file.to_owned(),
            line: None,
            column: None,
            cell: None,
            value: None,
            problem: problem.into(),
            remedy: remedy.into(),
        }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn in_column(self, column: &str) -> Self {
        Self { column: Some(column.chars().take(200).collect()), ..self }
    }

    pub(crate) fn in_cell(self, cell: Option<String>) -> Self {
        Self { cell: cell.map(Into::into), ..self }
    }

    pub(crate) fn with_value(self, value: &str) -> Self {
        Self { value: Some(shorten(value).into()), ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", printable(&self.file))?;
        match (&self.cell, self.line) {
            (Some(cell), _) => write!(f, ", cell {cell}")?,
            (None, Some(row)) if self.file.contains(BEFORE_SHEET) => write!(f, ", row {row}")?,
            (None, Some(line)) => write!(f, ", line {line}")?,
            (None, None) => {}
        }
        match (&self.column, self.line) {
            (Some(column), Some(_)) => write!(f, ", column {}", printable(column))?,
            (Some(path), None) => write!(f, ", at {}", printable(path))?,
            (None, _) => {}
        }
        if let Some(value) = &self.value {
            write!(f, ", value {}", quote(value))?;
        }
        write!(f, ": {}. {}", printable(&self.problem), printable(&self.remedy))
    }
}

/// A flag that may mend what a fault or a warning is about.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Hint {
    /// Its name, without dashes.
    pub(super) flag: &'static str,
    pub(super) value: String,
    pub(super) reason: String,
}

impl Hint {
    /// Whether both map the same heading, so that only the later is needed.
    pub(super) fn replaces(&self, other: &Self) -> bool {
        let theirs = |hint: &Self| Some(hint.value.split_once('=')?.1.to_owned());
        self.flag == "map" && other.flag == "map" && theirs(self) == theirs(other)
    }
}

/// Why a case could not be read. It prints the first faults, one a line, and counts the rest.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The faults, by file and line. Never empty.
    pub faults: Vec<Diagnostic>,
    /// How many more there were than `faults` keeps.
    pub omitted: usize,
    /// The warnings up to that point, which may explain a fault. They are not printed with it.
    pub warnings: Vec<Diagnostic>,
    pub(super) hints: Vec<Hint>,
}

impl ReadError {
    /// Whether [`suggest_flags`](super::suggest_flags) has any for this case.
    pub fn suggests_flags(&self) -> bool {
        !self.hints.is_empty()
    }
}

impl From<Diagnostic> for ReadError {
    fn from(fault: Diagnostic) -> Self {
        Self { faults: vec![fault], omitted: 0, warnings: Vec::new(), hints: Vec::new() }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total = self.faults.len() + self.omitted;
        if let ([only], 1) = (self.faults.as_slice(), total) {
            return write!(f, "{only}");
        }
        write!(f, "{total} faults in the input:")?;
        for fault in self.faults.iter().take(MAX_SHOWN_FAULTS) {
            write!(f, "\n  {fault}")?;
        }
        match total - self.faults.len().min(MAX_SHOWN_FAULTS) {
            0 => Ok(()),
            rest => write!(f, "\n  and {rest} more"),
        }
    }
}

impl std::error::Error for ReadError {}
