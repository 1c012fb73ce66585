//! One of the data set's tables, whose columns go by their published headings.
//!
//! A faulty number is logged and reads as NaN, so that reading goes on to the next fault.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use uc_model::validate::Subject;

use crate::case::log::Log;
use crate::case::origins::Origins;
use crate::case::table::{Decimal, Table};
use crate::case::tables::names::Names;
use crate::case::text::{misspelt, quote};
use crate::case::{ColumnReading, Diagnostic, FileReading, ReadOptions};

/// The units that a heading may end in, and that its cells may then repeat.
const UNITS: [&str; 6] = ["MW", "MW/Min", "Hr", "GWh", "$", "$/MMBTU"];

pub(super) struct File {
    pub(super) table: Table,
    pub(super) decimal: Decimal,
    headings: Names,
    /// The headings that have been looked for, since each row asks for the same ones.
    found: RefCell<HashMap<String, Option<usize>>>,
    is_used: Vec<Cell<bool>>,
    /// The columns whose absence has been reported.
    missed: RefCell<HashSet<String>>,
    pub(super) is_complete: Cell<bool>,
}

impl AsRef<Table> for File {
    fn as_ref(&self) -> &Table {
        &self.table
    }
}

impl File {
    pub(super) fn new(table: Table, options: &ReadOptions, log: &mut Log) -> Self {
        let headings = Names::new("column", table.headers.iter());
        for (at, heading) in table.headers.iter().enumerate() {
            if !heading.is_empty() && headings.exactly(heading) != Some(at) {
                log.fault(table.at_header(at, "is a second column of this name", "Remove one."));
            }
        }
        let columns: Vec<usize> = (0..table.headers.len()).collect();
        let (decimal, is_used) =
            (table.decimal_mark(&columns, options), vec![Cell::new(false); columns.len()]);
        let ((found, missed), is_complete) = (Default::default(), Cell::new(true));
        Self { table, decimal, headings, found, is_used, missed, is_complete }
    }

    pub(super) fn rows(&self) -> usize {
        self.table.rows()
    }

    /// The column with this heading, whatever its case and punctuation.
    pub(super) fn column(&self, heading: &str) -> Option<usize> {
        if let Some(&known) = self.found.borrow().get(heading) {
            return known;
        }
        // The data set's own notes spell the unit of start heat as it is meant.
        let corrected = || self.headings.find(&heading.replace(" MBTU", " MMBTU"));
        let column = self.headings.find(heading).or_else(corrected);
        self.found.borrow_mut().insert(heading.to_owned(), column);
        column.inspect(|&at| self.is_used[at].set(true))
    }

    /// The same for a column that must be there.
    pub(super) fn needed(&self, heading: &str, log: &mut Log) -> Option<usize> {
        if let Some(fault) = self.absence(heading, "") {
            self.is_complete.set(false);
            log.fault(fault);
        }
        self.column(heading)
    }

    /// The message for a column that is not there, the first time that it is asked for.
    fn absence(&self, heading: &str, effect: &str) -> Option<Diagnostic> {
        let is_new =
            self.column(heading).is_none() && self.missed.borrow_mut().insert(heading.into());
        is_new.then(|| {
            let unused = self.table.headers.iter().zip(&self.is_used).filter(|it| !it.1.get());
            let remedy = match misspelt(heading, unused.map(|it| it.0.as_str())) {
                Some(near) => format!("Add it, or if {} is meant, rename that.", quote(near)),
                None => "Add it.".to_owned(),
            };
            self.about(&format!("has no column {}{effect}", quote(heading)), &remedy)
        })
    }

    pub(super) fn text(&self, row: usize, heading: &str, log: &mut Log) -> &str {
        self.needed(heading, log).map_or("", |at| self.table.cell(row, at))
    }

    /// The name of a bus or an area. A data frame may have written its number as `101.0`.
    pub(super) fn id(&self, row: usize, heading: &str, log: &mut Log) -> String {
        let text = self.text(row, heading, log);
        text.strip_suffix(".0").filter(|it| it.parse::<u64>().is_ok()).unwrap_or(text).to_owned()
    }

    /// The items of a cell such as `(Gas CT,Coal)`.
    pub(super) fn list(&self, row: usize, heading: &str, log: &mut Log) -> Vec<&str> {
        let text = self.text(row, heading, log);
        let inner = text.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(text);
        inner.split([',', ';']).map(str::trim).filter(|item| !item.is_empty()).collect()
    }

    /// The number in a cell, unless the cell is empty or `NA`, or the table lacks the column.
    pub(super) fn given(&self, row: usize, heading: &str, log: &mut Log) -> Option<f64> {
        let at = self.column(heading)?;
        let cell = self.table.cell(row, at);
        let is_gap = ["", "NA", "N/A", "NaN"].iter().any(|gap| gap.eq_ignore_ascii_case(cell));
        let unit = heading.split(' ').rfind(|word| UNITS.contains(word)).unwrap_or("bare numbers");
        let read = || self.table.plain_number((row, at), self.decimal, &[unit]);
        (!is_gap).then(|| log.keep(read()).unwrap_or(f64::NAN))
    }

    /// The number in a cell that must have one.
    pub(super) fn number(&self, row: usize, heading: &str, log: &mut Log) -> f64 {
        self.given(row, heading, log).unwrap_or_else(|| {
            if let Some(at) = self.needed(heading, log) {
                log.fault(self.table.at(row, at, "has no value, and no default", "Give a number."));
            }
            f64::NAN
        })
    }

    /// The number in a cell whose default is 0.
    pub(super) fn or_zero(&self, row: usize, heading: &str, log: &mut Log) -> f64 {
        self.optional(row, heading, ", so it counts as 0", log).unwrap_or(0.0)
    }

    /// Like `given`, with a warning that ends in `effect` if the table lacks the column.
    pub(super) fn optional(
        &self,
        row: usize,
        heading: &str,
        effect: &str,
        log: &mut Log,
    ) -> Option<f64> {
        if let Some(warning) = self.absence(heading, effect) {
            log.warn(warning);
        }
        self.given(row, heading, log)
    }

    /// A message about the whole table.
    pub(super) fn about(&self, problem: &str, remedy: &str) -> Diagnostic {
        Diagnostic::new(&self.table.file, problem, remedy).on_line(self.table.header_line)
    }

    /// A message about a cell.
    pub(super) fn at(&self, row: usize, heading: &str, problem: &str, remedy: &str) -> Diagnostic {
        match self.column(heading) {
            Some(at) => self.table.at(row, at, problem, remedy),
            None => self.about(problem, remedy).on_line(self.table.line(row)),
        }
    }

    /// Records the row that a part of the case comes from, and the heading for each of its fields.
    pub(super) fn place(
        self: &Rc<Self>,
        (subject, row): (Subject, usize),
        fields: &[(&'static str, &str)],
        origins: &mut Origins,
    ) {
        origins.line(subject, &self.table.file.as_str().into(), self.table.line(row));
        let rows = Rc::from([row]);
        for &(field, heading) in fields {
            if let Some(at) = self.column(heading) {
                origins.cells((subject, field, None), self, at, &rows);
            }
        }
    }

    pub(super) fn reading(&self) -> FileReading {
        let column = |(at, is_used): (usize, &Cell<bool>)| ColumnReading {
            header: self.table.label(at),
            read_as: is_used.get().then(|| "as in RTS-GMLC".to_owned()),
            conversion: None,
        };
        FileReading {
            file: self.table.file.clone(),
            format: format!("RTS-GMLC, {} rows", self.rows()),
            columns: self.is_used.iter().enumerate().map(column).collect(),
        }
    }
}
