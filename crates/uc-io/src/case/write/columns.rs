//! A table to write, given as a heading and a function of the row for each column.

use std::io::{self, Write};

use crate::case::table::digits;
use crate::case::text::escape_cell;
use crate::case::workbook::write::{Field, NewSheet};
use crate::{DataColumn, DataTable};

type Cell<'a> = Box<dyn Fn(usize) -> Field + 'a>;

pub(super) struct Columns<'a> {
    rows: usize,
    columns: Vec<(String, Cell<'a>)>,
}

impl<'a> Columns<'a> {
    pub(super) fn new(rows: usize) -> Self {
        Self { rows, columns: Vec::new() }
    }

    pub(super) fn raw(&mut self, header: &str, cell: impl Fn(usize) -> String + 'a) {
        self.fields(header, move |row| Field::Text(cell(row)));
    }

    pub(super) fn fields(&mut self, header: &str, cell: impl Fn(usize) -> Field + 'a) {
        self.columns.push((header.to_owned(), Box::new(cell)));
    }

    pub(super) fn text(&mut self, header: &str, name: impl Fn(usize) -> &'a String + 'a) {
        self.raw(header, move |row| escape_cell(name(row)).into_owned());
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// A column of names, unless no row has one.
    pub(super) fn labels(&mut self, header: &str, name: impl Fn(usize) -> &'a Option<String> + 'a) {
        if (0..self.rows).any(|row| name(row).is_some()) {
            self.raw(header, move |row| {
                escape_cell(name(row).as_deref().unwrap_or("")).into_owned()
            });
        }
    }

    /// A column of yes and no, unless every cell would be empty.
    pub(super) fn answers(&mut self, header: &str, answer: impl Fn(usize) -> Option<bool> + 'a) {
        if (0..self.rows).any(|row| answer(row).is_some()) {
            self.raw(header, move |row| {
                answer(row).map_or("", |it| if it { "yes" } else { "no" }).to_owned()
            });
        }
    }

    /// The same, unless every row has the default.
    pub(super) fn flags(&mut self, header: &str, default: bool, flag: impl Fn(usize) -> bool + 'a) {
        if (0..self.rows).any(|row| flag(row) != default) {
            self.answers(header, move |row| Some(flag(row)));
        }
    }

    pub(super) fn numbers(&mut self, header: &str, value: impl Fn(usize) -> Option<f64> + 'a) {
        self.fields(header, move |row| value(row).map_or(Field::Empty, Field::Number));
    }

    /// A column of numbers, unless every cell would be empty.
    pub(super) fn optional(&mut self, header: &str, value: impl Fn(usize) -> Option<f64> + 'a) {
        if (0..self.rows).any(|row| value(row).is_some()) {
            self.numbers(header, value);
        }
    }

    /// A column of numbers, unless every one is 0.
    pub(super) fn unless_zero(&mut self, header: &str, value: impl Fn(usize) -> f64 + 'a) {
        if (0..self.rows).any(|row| value(row) != 0.0) {
            self.numbers(header, move |row| Some(value(row)));
        }
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(self.columns.iter().map(|(header, _)| header))?;
        for row in 0..self.rows {
            writer.write_record(self.columns.iter().map(|(_, cell)| cell(row).spell(digits)))?;
        }
        writer.flush()
    }

    pub(super) fn in_memory(&self, name: &'static str) -> DataTable {
        let column = |(header, cell): &(String, Cell)| {
            let mut column = DataColumn::Numbers(Vec::new());
            (0..self.rows).for_each(|row| column.push(cell(row)));
            (header.clone(), column)
        };
        DataTable { name, columns: self.columns.iter().map(column).collect() }
    }

    pub(super) fn sheet(&self, name: &str) -> io::Result<NewSheet> {
        let mut sheet = NewSheet::new(name, true)?;
        sheet.push(self.columns.iter().map(|(header, _)| Field::Text(header.clone())).collect())?;
        for row in 0..self.rows {
            sheet.push(self.columns.iter().map(|(_, cell)| cell(row)).collect())?;
        }
        Ok(sheet)
    }
}
