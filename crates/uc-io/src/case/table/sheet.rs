//! A table whose columns are bound to ours, and whose cells read as typed values.
//!
//! A faulty number is logged and reads as NaN, so that reading goes on to the next fault.

use std::cell::RefCell;
use std::collections::HashSet;

use super::bind::{self};
use super::fields::{Schema, fields};
use super::layout::Expected;
use super::maps;
use super::number::is_number;
use super::unit::{Scale, Unit, key};
use super::{Content, Decimal, Quantity, Table};
use crate::case::log::Log;
use crate::case::text::{quote, quote_all, squash, unescape_cell};
use crate::case::{Diagnostic, ReadOptions};

mod binding;
mod cells;
mod finish;
mod infer;
mod mapped;
mod unused;

/// A column that is read, and how its values are converted.
#[derive(Clone, Copy)]
pub(in crate::case) struct Column {
    pub(in crate::case) index: usize,
    quantity: Quantity,
    scale: Scale,
    /// Whether its heading states a unit.
    pub(in crate::case) has_unit: bool,
    /// Whether `--map` chose it.
    pub(in crate::case) is_mapped: bool,
    /// Whether its unit is right only if periods last an hour.
    hourly_only: bool,
    /// The capacity that its values may be shares of. It is NaN until the row is known.
    size: Option<f64>,
    /// Whether its heading says that they are.
    pub(in crate::case) is_per_size: bool,
    /// The power of the output whose coefficient is read, if its cells are equations.
    term: Option<usize>,
}

impl Column {
    /// Whether it holds percentages of a capacity, with no other conversion.
    pub(in crate::case) fn is_percent(&self) -> bool {
        self.is_per_size && self.scale == Scale(1.0, 100.0)
    }

    fn conversion(&self) -> Option<String> {
        match (self.scale.describe(), self.is_per_size) {
            (Some(scaled), true) => Some(format!("{scaled}, times the capacity")),
            (None, true) => Some("times the capacity".to_owned()),
            (scaled, false) => scaled,
        }
    }
}

pub(in crate::case) struct Sheet {
    pub(in crate::case) table: Table,
    schema: Schema,
    bound: Vec<(&'static str, Column)>,
    /// Columns that lost to another whose heading is a better name for the same one of ours.
    alternatives: Vec<(&'static str, usize)>,
    /// Columns of shares, for the rows in which the bound column is empty.
    fallbacks: Vec<(&'static str, Column)>,
    /// Columns that are added to the bound one: more demand, or the rest of a name.
    parts: Vec<(&'static str, Column)>,
    /// The left side of each `--map` that states a unit, by column.
    restated: Vec<(usize, String)>,
    /// The unread columns that have had a warning of their own.
    explained: RefCell<HashSet<usize>>,
    /// What each column was read as, if anything.
    uses: RefCell<Vec<Option<(String, Column)>>>,
    decimal: Decimal,
}

impl Sheet {
    /// `None` if it is no table. `is_name` accepts the buses or units that may head columns.
    pub(in crate::case) fn new(
        content: Content,
        schema: Schema,
        is_name: &dyn Fn(&str) -> bool,
        options: &ReadOptions,
        log: &mut Log,
    ) -> Option<Self> {
        let split = maps::expand(options, "", &[]);
        let is_known = |cell: &str| {
            let is_term = || {
                split.maps.len() > options.maps.len()
                    && bind::recognise(cell, schema, &split).is_some()
            };
            !is_number(cell) && (bind::recognise(cell, schema, options).is_some() || is_term())
        };
        let is_demand = fields(schema).any(|field| field.name == "demand_mw");
        let has_figures = fields(schema).any(|field| field.name != "line");
        let expected =
            Expected { is_known: &is_known, is_name, has_header: false, is_demand, has_figures };
        let mut table = log.keep(Table::parse(content, options, &expected))?;
        table.warnings.drain(..).for_each(|warning| log.warn(warning));
        table.check_rows(log);
        table.check_formulas(log);
        // A budget, a constraint or a reserve product may well be called total.
        if !fields(schema).any(|it| ["of", "every_h", "amount_mw", "reserve"].contains(&it.name)) {
            table.check_totals(log);
        }
        table.select_rows(options);
        Some(Self::of(table, schema, options, log))
    }

    /// Binds the columns of a table.
    pub(in crate::case) fn of(
        table: Table,
        schema: Schema,
        options: &ReadOptions,
        log: &mut Log,
    ) -> Self {
        let uses = RefCell::new(vec![None; table.headers.len()]);
        let (bound, alternatives, fallbacks, parts, restated, explained) = Default::default();
        let mut sheet = Self {
            table,
            schema,
            bound,
            alternatives,
            fallbacks,
            parts,
            restated,
            explained,
            uses,
            decimal: None,
        };
        sheet.bind(&maps::expand(options, &sheet.table.file, &sheet.table.headers), log);
        let is_demand = fields(schema).any(|field| field.name == "demand_mw");
        if is_demand && sheet.table.headers.iter().all(String::is_empty) {
            sheet.bind_by_position(log);
        }
        sheet.decimal = sheet.find_decimal_mark(options);
        sheet
    }

    /// Records that a column is read as text in this role.
    pub(in crate::case) fn note_use(&self, index: usize, role: &str) {
        self.claim(index, role, Quantity::Text, Some(Unit::default()), &mut Log::default());
    }

    /// Whether a column is one of ours, or a series.
    pub(in crate::case) fn is_bound(&self, index: usize) -> bool {
        let is_series = |(_, column): &(String, Column)| column.quantity != Quantity::Text;
        self.bound.iter().any(|(_, column)| column.index == index)
            || self.uses.borrow()[index].as_ref().is_some_and(is_series)
    }

    /// A heading and any unit below it, in lower case and without spaces or punctuation.
    pub(in crate::case) fn heading_key(&self, index: usize) -> String {
        if let Some((_, ours)) = self.restated.iter().find(|it| it.0 == index) {
            return key(ours);
        }
        key(&self.table.headers[index])
            + &self.table.units.get(index).map_or(String::new(), |it| key(it))
    }

    pub(in crate::case) fn column(&self, name: &str) -> Option<Column> {
        self.bound.iter().find(|(field, _)| *field == name).map(|(_, column)| *column)
    }

    pub(in crate::case) fn has(&self, name: &str) -> bool {
        self.column(name).is_some()
    }

    /// Whether the table has all these columns. Each that it lacks is a fault.
    pub(in crate::case) fn require(&self, names: &[&str], log: &mut Log) -> bool {
        for name in names.iter().filter(|name| !self.has(name)) {
            let spare: Vec<&str> = self.spare().map(|at| self.table.headers[at].as_str()).collect();
            let remedy = match spare.iter().find(|header| self.suggest_field(header) == Some(name))
            {
                Some(near) => {
                    format!("Add it, or if {} is meant, give --map {name}={0}.", quote(near))
                }
                None => {
                    format!("Add it, or name the column that holds it with --map {name}=THEIRS.")
                }
            };
            let is_near = |&at: &usize| self.suggest_field(&self.table.headers[at]) == Some(name);
            if let Some(at) = self.spare().find(is_near) {
                self.hint_map(name, at, "looks misspelt", log);
            }
            let mut problem = format!("has no column {name}");
            if !spare.is_empty() {
                problem += &format!(" (not recognised: {})", quote_all(spare.iter()));
            }
            log.fault(self.about(&problem, &remedy));
        }
        names.iter().all(|name| self.has(name))
    }

    /// Whether a column is headed with our own name for it, whatever the case and punctuation.
    pub(in crate::case) fn has_own_heading(&self, name: &str) -> bool {
        self.column(name).is_some_and(|it| key(&self.table.headers[it.index]) == key(name))
    }

    /// Whether anything shows that the table is ours, and not another tool's of the same name.
    pub(in crate::case) fn looks_like_ours(&self, required: &[&str]) -> bool {
        let is_telling =
            |&(name, _): &(&str, Column)| name.contains('_') && self.has_own_heading(name);
        let is_misspelt = |at: usize| {
            self.suggest_field(&self.table.headers[at]).is_some_and(|it| required.contains(&it))
        };
        required.iter().all(|name| self.has(name))
            || self.bound.iter().any(is_telling)
            || self.spare().any(is_misspelt)
            || (self.spare().next().is_none() && !self.bound.is_empty())
    }

    /// The column that holds a row's value for our column `name`.
    pub(in crate::case) fn column_in(&self, row: usize, name: &str) -> Option<Column> {
        let is_filled = |column: &Column| !self.table.cell(row, column.index).is_empty();
        let fallback = self.fallbacks.iter().find(|it| it.0 == name).map(|it| it.1);
        let bound = self.column(name)?;
        Some(fallback.filter(|it| is_filled(it) && !is_filled(&bound)).unwrap_or(bound))
    }

    /// A message about the whole table.
    pub(in crate::case) fn about(&self, problem: &str, remedy: &str) -> Diagnostic {
        Diagnostic::new(&self.table.file, problem, remedy).on_line(self.table.header_line)
    }

    /// A message about the cell in our column `name`, which the table may lack.
    pub(in crate::case) fn at(
        &self,
        row: usize,
        name: &str,
        problem: &str,
        remedy: &str,
    ) -> Diagnostic {
        match self.column_in(row, name) {
            Some(column) => self.table.at(row, column.index, problem, remedy),
            None => self.about(problem, remedy).on_line(self.table.line(row)).in_column(name),
        }
    }

    /// The columns that nothing has read so far, but for an index and blank ones.
    pub(in crate::case) fn spare(&self) -> impl Iterator<Item = usize> + use<> {
        let uses = self.uses.borrow();
        let is_spare = |&at: &usize| match self.table.headers[at].as_str() {
            _ if uses[at].is_some() => false,
            "" => at > 0 && self.table.filled(at).next().is_some(),
            header => !bind::is_index(header),
        };
        (0..uses.len()).filter(is_spare).collect::<Vec<_>>().into_iter()
    }

    /// The first column, if it is headed as a pandas index is.
    pub(in crate::case) fn index_column(&self) -> Option<usize> {
        (self.table.headers.len() > 1 && bind::is_index(&self.table.headers[0])).then_some(0)
    }

    /// Whether a column holds text and no number, as remarks do.
    pub(in crate::case) fn is_text(&self, index: usize) -> bool {
        let is_gap = |cell: &str| ["nan", "na", "inf", ""].contains(&squash(cell).as_str());
        let is_word =
            |row| !is_gap(self.table.cell(row, index)) && self.table.flaw(row, index).is_none();
        (0..self.table.rows()).any(is_word) && !self.table.filled(index).any(is_number)
    }

    /// Whether a heading is too like one of our own to be the name of a source.
    pub(in crate::case) fn is_reserved(&self, index: usize) -> bool {
        bind::is_reserved(&self.table.headers[index])
    }

    /// The names that a series column may stand for: its heading, then that without its unit.
    pub(in crate::case) fn series_names(&self, index: usize) -> [String; 2] {
        let header = &self.table.headers[index];
        let (name, unit) = bind::series_name(header);
        [if unit.is_empty() { name.clone() } else { unescape_cell(header).into_owned() }, name]
    }

    /// Reads a column as the series of `name`, described as `role`.
    pub(in crate::case) fn series(
        &self,
        index: usize,
        name: &str,
        role: &str,
        log: &mut Log,
    ) -> Column {
        self.series_of(index, name, role, (Quantity::PowerSeries, None), log)
    }

    /// The same for any quantity, which may be given as shares if a capacity comes with it.
    pub(in crate::case) fn series_of(
        &self,
        index: usize,
        name: &str,
        role: &str,
        reading: (Quantity, Option<f64>),
        log: &mut Log,
    ) -> Column {
        let header = &self.table.headers[index];
        let unit = if unescape_cell(header) == name {
            Unit::default()
        } else {
            bind::series_name(header).1
        };
        self.claim_sized(index, &format!("{role} {}", quote(name)), reading, Some(unit), log)
    }
}
