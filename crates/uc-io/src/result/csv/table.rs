//! The cells of a CSV result, as names, numbers and states.

use std::borrow::Cow;

use uc_model::Generator;

use super::headings::{FIGURES, NAME, ON, PERIOD};
use crate::case::table::{self, Content, Decimal};
use crate::case::text::{squash, unescape_cell};
use crate::case::{Diagnostic, ReadError, ReadOptions};
use crate::result::roster::Roster;
use crate::result::words::as_flag;

pub(super) struct Table {
    pub(super) cells: table::Table,
    decimal: Decimal,
}

/// The header, or a row of data.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    cells: &'a table::Table,
    /// `None` for the header.
    index: Option<usize>,
}

impl<'a> Row<'a> {
    pub(super) fn line(self) -> usize {
        self.index.map_or(self.cells.header_line, |row| self.cells.line(row))
    }

    pub(super) fn text(self, column: usize) -> &'a str {
        match self.index {
            Some(row) => self.cells.cell(row, column),
            None => self.cells.headers.get(column).map_or("", String::as_str),
        }
    }

    pub(super) fn name(self, column: usize) -> Cow<'a, str> {
        unescape_cell(self.text(column))
    }
}

impl Table {
    pub(super) fn parse(
        content: &Content,
        options: &ReadOptions,
        units: &Roster<'_>,
    ) -> Result<Self, ReadError> {
        // Only what cannot be a value marks the header, which rules out `on` and any unit's name.
        let is_heading = |cell: &str| {
            let key = squash(cell);
            let mut known =
                NAME.iter().chain(&PERIOD).chain(&ON).chain(FIGURES.into_iter().flatten());
            key != "on" && known.any(|heading| *heading == key) && !units.has_exactly(cell)
        };
        let cells = table::Table::parse_headed(content.clone(), options, &is_heading)?;
        let mut table = Self { cells, decimal: None };
        let labels = [&NAME[..], &PERIOD, &["time"], &["scenario"], &["product"]]
            .map(|names| table.column(names));
        let figures: Vec<usize> =
            (0..table.width()).filter(|&at| !labels.contains(&Some(at))).collect();
        table.decimal = table.cells.decimal_mark(&figures, options);
        Ok(table)
    }

    pub(super) fn file(&self) -> &str {
        &self.cells.file
    }

    pub(super) fn header(&self) -> Row<'_> {
        Row { cells: &self.cells, index: None }
    }

    pub(super) fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        (0..self.cells.rows()).map(|row| Row { cells: &self.cells, index: Some(row) })
    }

    pub(super) fn width(&self) -> usize {
        self.cells.headers.len()
    }

    /// The first column with one of these headings, given as lower-case letters only.
    pub(super) fn column(&self, headings: &[&str]) -> Option<usize> {
        let find = |heading: &&str| self.cells.headers.iter().position(|it| squash(it) == *heading);
        headings.iter().find_map(find)
    }

    /// The columns that have a heading or a value.
    pub(super) fn filled_columns(&self) -> impl Iterator<Item = usize> {
        let is_filled = |&at: &usize| {
            !self.header().text(at).is_empty() || self.cells.filled(at).next().is_some()
        };
        (0..self.width()).filter(is_filled)
    }

    pub(super) fn fault(
        &self,
        row: Row<'_>,
        column: usize,
        problem: impl Into<String>,
        remedy: &str,
    ) -> ReadError {
        self.locate(Diagnostic::new(self.file(), problem, remedy), row, column)
    }

    pub(super) fn locate(&self, fault: Diagnostic, row: Row<'_>, column: usize) -> ReadError {
        let fault = fault.on_line(row.line()).in_column(&self.cells.label(column));
        fault.in_cell(self.cells.cell_name(row.line(), column)).with_value(row.text(column)).into()
    }

    /// The position in the case of what the cell names.
    pub(super) fn member(
        &self,
        row: Row<'_>,
        column: usize,
        roster: &Roster<'_>,
    ) -> Result<usize, ReadError> {
        let name = row.name(column);
        roster
            .find(&name)
            .ok_or_else(|| self.locate(roster.unknown(self.file(), &name), row, column))
    }

    /// `None` for an empty cell, or a column that the table lacks.
    pub(super) fn number(
        &self,
        row: Row<'_>,
        column: Option<usize>,
    ) -> Result<Option<f64>, ReadError> {
        let cell = row.index.zip(column.filter(|&at| !row.text(at).is_empty()));
        let read = |cell| self.cells.plain_number(cell, self.decimal, &["MW", "MWh"]);
        Ok(cell.map(read).transpose()?)
    }

    /// Whether the unit is on. One with no on/off choice may leave its cell empty.
    pub(super) fn state(
        &self,
        row: Row<'_>,
        column: usize,
        unit: &Generator,
    ) -> Result<bool, ReadError> {
        if !unit.committable && row.text(column).is_empty() {
            Ok(true)
        } else {
            self.flag(row, column)
        }
    }

    pub(super) fn flag(&self, row: Row<'_>, column: usize) -> Result<bool, ReadError> {
        let flag = match self.number(row, Some(column)) {
            Ok(number) => number.and_then(as_flag),
            Err(_) => table::yes_or_no(row.text(column)),
        };
        flag.ok_or_else(|| self.fault(row, column, "is neither on nor off", "Write 1 or 0."))
    }
}
