//! A table to write, given as a heading and a function of the row for each column.

use std::io::{self, Write};

use crate::case::text::escape_cell;

type Cell<'a> = Box<dyn Fn(usize) -> String + 'a>;

pub(super) struct Columns<'a> {
    rows: usize,
    columns: Vec<(String, Cell<'a>)>,
}

impl<'a> Columns<'a> {
    pub(super) fn new(rows: usize) -> Self {
        Self { rows, columns: Vec::new() }
    }

    pub(super) fn raw(&mut self, header: &str, cell: impl Fn(usize) -> String + 'a) {
        self.columns.push((header.to_owned(), Box::new(cell)));
    }

    pub(super) fn text(&mut self, header: &str, name: impl Fn(usize) -> &'a String + 'a) {
        self.raw(header, move |row| escape_cell(name(row)).into_owned());
    }

    /// A `bus` column, unless no row has a bus.
    pub(super) fn buses(&mut self, bus: impl Fn(usize) -> &'a Option<String> + 'a) {
        if (0..self.rows).any(|row| bus(row).is_some()) {
            self.raw("bus", move |row| escape_cell(bus(row).as_deref().unwrap_or("")).into_owned());
        }
    }

    /// Numbers in the fewest digits that read back exactly.
    pub(super) fn numbers(&mut self, header: &str, value: impl Fn(usize) -> Option<f64> + 'a) {
        self.raw(header, move |row| match value(row) {
            Some(value) if value != 0.0 && !(1e-7..1e16).contains(&value.abs()) => {
                format!("{value:e}")
            }
            Some(value) => value.to_string(),
            None => String::new(),
        });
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
            writer.write_record(self.columns.iter().map(|(_, cell)| cell(row)))?;
        }
        writer.flush()
    }
}
