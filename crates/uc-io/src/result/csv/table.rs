//! The cells of a CSV result.

use std::borrow::Cow;

use crate::case::text::unescape_cell;
use crate::case::{Diagnostic, ReadError};
use crate::result::roster::Roster;
use crate::result::words::as_flag;

pub(super) struct Table<'a> {
    pub(super) file: &'a str,
    pub(super) header: Row,
    pub(super) rows: Vec<Row>,
    decimal_comma: bool,
}

pub(super) struct Row {
    pub(super) line: usize,
    cells: csv::StringRecord,
}

impl Row {
    pub(super) fn text(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    pub(super) fn name(&self, column: usize) -> Cow<'_, str> {
        unescape_cell(self.text(column))
    }
}

impl<'a> Table<'a> {
    pub(super) fn parse(file: &'a str, text: &str) -> Result<Self, ReadError> {
        let first = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
        let delimiter = [b'\t', b';', b',']
            .into_iter()
            .max_by_key(|&d| first.bytes().filter(|&b| b == d).count());
        let delimiter = delimiter.unwrap_or(b',');
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).flexible(true).trim(csv::Trim::All).delimiter(delimiter);
        let records = reader.from_reader(text.as_bytes()).into_records().flatten();
        // The reader's own line numbers are off after blank lines and CRLF.
        let (mut line, mut counted) = (1, 0);
        let row = |cells: csv::StringRecord| {
            let start =
                cells.position().map_or(0, |at| at.byte() as usize).clamp(counted, text.len());
            let blank = text.as_bytes()[start..].iter().take_while(|b| b"\r\n".contains(b)).count();
            line += text.as_bytes()[counted..start + blank].iter().filter(|&&b| b == b'\n').count();
            counted = start + blank;
            Row { line, cells }
        };
        let mut rows = records.filter(|cells| cells.iter().any(|cell| !cell.is_empty())).map(row);
        let empty = || Diagnostic::new(file, "is empty", "Give a JSON or CSV result.");
        let header = rows.next().ok_or_else(empty)?;
        let rows: Vec<Row> = rows.collect();
        let too_long =
            |row: &&Row| row.cells.iter().skip(header.cells.len()).any(|cell| !cell.is_empty());
        let overflows = |row: &&Row| {
            too_long(row) || (delimiter == b',' && row.cells.len() > header.cells.len())
        };
        if let Some(row) = rows.iter().find(overflows) {
            let remedy = "Put quotes around a cell that holds the separator.";
            let fault = Diagnostic::new(file, "has more cells than the header", remedy);
            return Err(fault.on_line(row.line).into());
        }
        Ok(Self { file, header, rows, decimal_comma: delimiter != b',' })
    }

    pub(super) fn width(&self) -> usize {
        self.header.cells.len()
    }

    /// The first column with one of these headings, given as lower-case letters only.
    pub(super) fn column(&self, headings: &[&str]) -> Option<usize> {
        let squashed = |column: usize| -> String {
            let letters = self.header.text(column).chars().filter(|c| c.is_alphanumeric());
            letters.flat_map(char::to_lowercase).collect()
        };
        headings.iter().find_map(|heading| (0..self.width()).find(|&at| squashed(at) == *heading))
    }

    pub(super) fn fault(
        &self,
        row: &Row,
        column: usize,
        problem: impl Into<String>,
        remedy: &str,
    ) -> ReadError {
        self.locate(Diagnostic::new(self.file, problem, remedy), row, column)
    }

    fn locate(&self, fault: Diagnostic, row: &Row, column: usize) -> ReadError {
        fault
            .on_line(row.line)
            .in_column(self.header.text(column))
            .with_value(row.text(column))
            .into()
    }

    /// The position in the case of what the cell names.
    pub(super) fn member(
        &self,
        row: &Row,
        column: usize,
        roster: &Roster<'_>,
    ) -> Result<usize, ReadError> {
        let name = row.name(column);
        roster.find(&name).ok_or_else(|| self.locate(roster.unknown(self.file, &name), row, column))
    }

    /// `None` for an empty cell, or a column that the table lacks.
    pub(super) fn number(
        &self,
        row: &Row,
        column: Option<usize>,
    ) -> Result<Option<f64>, ReadError> {
        let Some(column) = column.filter(|&at| !row.text(at).is_empty()) else { return Ok(None) };
        let text = row.text(column);
        let value =
            if self.decimal_comma { text.replace(',', ".").parse() } else { text.parse::<f64>() };
        let fault = || self.fault(row, column, "is not a number", "Write it like 12.5.");
        value.ok().filter(|value| value.is_finite()).map(Some).ok_or_else(fault)
    }

    pub(super) fn flag(&self, row: &Row, column: usize) -> Result<bool, ReadError> {
        let flag = match row.text(column).to_ascii_lowercase().as_str() {
            "on" | "true" | "yes" => Some(true),
            "off" | "false" | "no" => Some(false),
            _ => self.number(row, Some(column)).ok().flatten().and_then(as_flag),
        };
        flag.ok_or_else(|| self.fault(row, column, "is neither on nor off", "Write 1 or 0."))
    }
}
