//! A table whose columns are bound to ours, and whose cells read as typed values.
//!
//! A faulty number is logged and reads as NaN, so that reading goes on to the next fault.

use std::cell::RefCell;
use std::collections::HashSet;

use super::bind::{self, MAPPED, Match, OWN_NAME};
use super::fields::{Schema, fields};
use super::layout::{Expected, NO_SEPARATOR};
use super::number::is_number;
use super::unit::{Scale, Unit, key};
use super::{Decimal, Quantity, Table};
use crate::case::decode::Text;
use crate::case::log::Log;
use crate::case::text::{quote, quote_all, squash, unescape_cell};
use crate::case::{ColumnReading, DecimalMark, Diagnostic, FileReading, ReadOptions};

mod cells;
mod infer;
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
    /// The unread columns that have had a warning of their own.
    explained: RefCell<HashSet<usize>>,
    /// What each column was read as, if anything.
    uses: RefCell<Vec<Option<(String, Column)>>>,
    decimal: Decimal,
}

impl Sheet {
    /// `None` if the text is no table. `is_name` accepts the buses or units that may head columns.
    pub(in crate::case) fn new(
        text: Text,
        schema: Schema,
        is_name: &dyn Fn(&str) -> bool,
        options: &ReadOptions,
        log: &mut Log,
    ) -> Option<Self> {
        let is_known =
            |cell: &str| !is_number(cell) && bind::recognise(cell, schema, options).is_some();
        let is_demand = fields(schema).any(|field| field.name == "demand_mw");
        let has_figures = fields(schema).any(|field| field.name != "line");
        let expected =
            Expected { is_known: &is_known, is_name, has_header: false, is_demand, has_figures };
        let mut table = log.keep(Table::parse(text, options, &expected))?;
        table.warnings.drain(..).for_each(|warning| log.warn(warning));
        table.check_rows(log);
        // A budget, a constraint or a reserve product may well be called total.
        if !fields(schema).any(|it| ["of", "every_h", "amount_mw", "reserve"].contains(&it.name)) {
            table.check_totals(log);
        }
        let uses = RefCell::new(vec![None; table.headers.len()]);
        let (bound, alternatives, fallbacks, explained) = Default::default();
        let mut sheet =
            Self { table, schema, bound, alternatives, fallbacks, explained, uses, decimal: None };
        sheet.bind(options, log);
        if is_demand && sheet.table.headers.iter().all(String::is_empty) {
            sheet.bind_by_position(log);
        }
        sheet.decimal = sheet.find_decimal_mark(options);
        Some(sheet)
    }

    /// Without a header, the last column is the demand, and any before it say when.
    fn bind_by_position(&mut self, log: &mut Log) {
        let names: &[&str] = match self.table.headers.len() {
            1 => &["demand_mw"],
            2 => &["time", "demand_mw"],
            _ => &["date", "period", "demand_mw"],
        };
        names.iter().enumerate().for_each(|(index, name)| self.adopt(index, name, log));
    }

    fn bind(&mut self, options: &ReadOptions, log: &mut Log) {
        let headers = self.table.headers.iter().enumerate();
        let mut matches: Vec<(usize, Match)> = headers
            .filter_map(|(at, header)| Some((at, bind::recognise(header, self.schema, options)?)))
            .collect();
        matches.sort_by_key(|(_, found)| found.rank);
        for field in fields(self.schema) {
            let mut alternatives =
                matches.iter().filter(|(_, found)| found.field.name == field.name);
            let Some((index, best)) = alternatives.next() else { continue };
            self.alternatives.extend(alternatives.clone().map(|(other, _)| (field.name, *other)));
            if let Some((other, _)) = alternatives.next().filter(|(_, next)| next.rank == best.rank)
            {
                let first = quote(&self.table.headers[*index]);
                let problem = format!("this column and {first} could both be {}", field.name);
                let remedy = match best.rank {
                    _ if field.name == "demand_mw" => {
                        "If they are zones, add them up in one column \
                        demand_mw, leaving out any total. Only if one is the whole demand, choose \
                        it with --map demand_mw=THEIRS."
                            .to_owned()
                    }
                    MAPPED | OWN_NAME => "Remove or rename one.".to_owned(),
                    _ => format!("Remove one, or choose with --map {}=THEIRS.", field.name),
                };
                log.fault(self.table.at_header(*other, &problem, &remedy));
            }
            let mut unit = best.unit.clone();
            if unit.is_none() && best.rank == MAPPED {
                let ours = field.quantity.unit();
                let problem = format!("its bracket is no known unit, so it is read as {ours}");
                log.warn(self.table.at_header(*index, &problem, "If it is not, convert it."));
                unit = Some(Unit::default());
            }
            let size = field.is_sized.then_some(f64::NAN);
            let column = self.claim_sized(*index, field.name, (field.quantity, size), unit, log);
            self.bound.push((field.name, Column { is_mapped: best.rank == MAPPED, ..column }));
            let is_counterpart = |(at, other): &&(usize, Match)| {
                let per_size = other.unit.as_ref().and_then(|it| it.scale_per_size(field.quantity));
                at != index
                    && other.field.name == field.name
                    && per_size.is_some()
                    && !column.is_per_size
            };
            let has_gaps = self.table.filled(*index).count() < self.table.rows();
            if let Some((at, other)) =
                matches.iter().find(is_counterpart).filter(|_| field.is_sized && has_gaps)
            {
                let (reading, unit) = ((field.quantity, size), other.unit.clone());
                let column = self.claim_sized(*at, field.name, reading, unit, log);
                self.fallbacks.push((field.name, column));
                let has_both = |&row: &usize| {
                    [*index, *at].iter().all(|&it| !self.table.cell(row, it).is_empty())
                };
                if let Some(row) = (0..self.table.rows()).find(has_both) {
                    let problem = format!(
                        "is not read, because the row also has {}",
                        quote(&self.table.headers[*index])
                    );
                    log.warn(self.table.at(row, *at, &problem, "Give only one of the two."));
                }
            }
        }
    }

    /// Marks a column as read. A row of units counts for more than a unit in the heading.
    fn claim(
        &self,
        index: usize,
        name: &str,
        quantity: Quantity,
        unit: Option<Unit>,
        log: &mut Log,
    ) -> Column {
        self.claim_sized(index, name, (quantity, None), unit, log)
    }

    /// The same for a column that may hold shares, if a capacity is given.
    fn claim_sized(
        &self,
        index: usize,
        name: &str,
        (quantity, size): (Quantity, Option<f64>),
        unit: Option<Unit>,
        log: &mut Log,
    ) -> Column {
        let below = self.table.units.get(index).and_then(|text| Unit::parse(text));
        let scale_of = |unit: &Option<Unit>| {
            let unit = unit.as_ref()?;
            let per_size = || Some((size.and(unit.scale_per_size(quantity))?, true));
            unit.scale(quantity).map(|scale| (scale, false)).or_else(per_size)
        };
        let stated = unit.as_ref().is_none_or(|unit| !unit.is_empty());
        let found = match (stated, &below) {
            (true, Some(_)) => scale_of(&unit).filter(|scale| Some(*scale) == scale_of(&below)),
            (false, Some(_)) => scale_of(&below),
            (_, None) => scale_of(&unit),
        };
        if found.is_none() {
            let problem = format!("its unit cannot be converted to {}", quantity.unit());
            let mut remedy = format!(
                "If it is {name}, give the values as {}, and say so in the heading. If not, \
                 rename or remove it.",
                quantity.unit()
            );
            let is_share = unit.is_some_and(|unit| unit.scale_per_size(quantity).is_some());
            if is_share && quantity == Quantity::PowerSeries {
                remedy +=
                    " Shares of a source's capacity need its p_max_mw in renewable_buses.csv.";
            }
            log.fault(self.table.at_header(index, &problem, &remedy));
        }
        let ((scale, hourly_only), is_per_size) =
            found.unwrap_or(((Scale(f64::NAN, 1.0), false), false));
        let has_unit = stated || below.is_some();
        let column = Column {
            index,
            quantity,
            scale,
            has_unit,
            is_mapped: false,
            hourly_only,
            size,
            is_per_size,
        };
        self.uses.borrow_mut()[index] = Some((name.to_owned(), column));
        column
    }

    /// Reads a column that has no telling heading as one of ours.
    pub(in crate::case) fn adopt(&mut self, index: usize, name: &str, log: &mut Log) {
        if let Some(field) = fields(self.schema).find(|field| field.name == name) {
            let column = self.claim(index, name, field.quantity, Some(Unit::default()), log);
            self.bound.push((field.name, column));
        }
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
        !self.table.filled(index).all(is_gap) && !self.table.filled(index).any(is_number)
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

    /// Whether a `--map` names a heading of this table.
    pub(in crate::case) fn has_mapped(&self, theirs: &str) -> bool {
        self.table.headers.iter().any(|header| bind::is_mapped_from(theirs, header))
    }

    /// Reports unused columns and units that do not suit the step, and says how it was read.
    /// A step that was only inferred refuses nothing.
    pub(in crate::case) fn finish(
        &self,
        step_minutes: f64,
        is_step_inferred: bool,
        log: &mut Log,
    ) -> FileReading {
        self.report_unused(log);
        let mut columns = Vec::new();
        for (index, used) in self.uses.borrow().iter().enumerate() {
            if let Some((_, column)) =
                used.as_ref().filter(|u| u.1.hourly_only && step_minutes != 60.0)
            {
                let ours = column.quantity.unit();
                let mut problem =
                    format!("its unit is unclear with periods of {step_minutes} minutes");
                let remedy = format!("Convert it to {ours}, and say so in the heading.");
                if is_step_inferred {
                    problem += &format!(", and its values are read as {ours}");
                    log.warn(self.table.at_header(index, &problem, &remedy));
                } else {
                    log.fault(self.table.at_header(index, &problem, &remedy));
                }
            }
            if used.is_some() || self.table.filled(index).next().is_some() {
                columns.push(ColumnReading {
                    header: self.table.label(index),
                    read_as: used.as_ref().map(|(name, _)| name.clone()),
                    conversion: used.as_ref().and_then(|(_, column)| column.conversion()),
                });
            }
        }
        FileReading { file: self.table.file.clone(), format: self.format(), columns }
    }

    fn format(&self) -> String {
        let separator = match self.table.separator {
            b',' => "commas".to_owned(),
            b';' => "semicolons".to_owned(),
            b'\t' => "tabs".to_owned(),
            NO_SEPARATOR => "one column".to_owned(),
            other => format!("separated by '{}'", char::from(other)),
        };
        let mut parts = vec![self.table.encoding.to_owned(), separator];
        if matches!(self.decimal, Some((DecimalMark::Comma, _))) {
            parts.push("decimal comma".to_owned());
        }
        if self.table.header_line > 1 {
            parts.push(format!("starts on line {}", self.table.header_line));
        }
        let rows = self.table.rows();
        parts.push(format!("{rows} {}", if rows == 1 { "row" } else { "rows" }));
        parts.join(", ")
    }
}
