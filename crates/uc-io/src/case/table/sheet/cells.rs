//! Reads a sheet's cells as names, numbers and answers.

use super::{Column, Sheet};
use crate::case::log::{Log, Reach};
use crate::case::table::Quantity;
use crate::case::table::decimal::Decimal;
use crate::case::table::number::yes_or_no;
use crate::case::table::polynomial;
use crate::case::table::unit::Scale;
use crate::case::text::{split_list, unescape_cell};
use crate::case::{Diagnostic, ReadOptions};

const EMPTY: &str = "is empty, and has no default";

impl Sheet {
    /// The decimal mark of the columns that may hold numbers.
    pub(super) fn find_decimal_mark(&self, options: &ReadOptions) -> Decimal {
        let table = &self.table;
        // Unknown columns hold series in a table with periods, and may hold anything elsewhere.
        let has_series = super::fields(self.schema).any(|field| field.name == "period");
        let uses = self.uses.borrow();
        let counts =
            |c: &usize| uses[*c].as_ref().map_or(has_series, |u| u.1.quantity != Quantity::Text);
        let columns: Vec<usize> = (0..uses.len()).filter(counts).collect();
        table.decimal_mark(&columns, options)
    }

    /// The text in our column `name`, unless the cell is empty.
    pub(in crate::case) fn text(&self, row: usize, name: &str) -> Option<String> {
        let cell = self.table.cell(row, self.column(name)?.index);
        let rest =
            self.parts.iter().filter(|it| it.0 == name).map(|it| self.table.cell(row, it.1.index));
        (!cell.is_empty())
            .then(|| rest.fold(unescape_cell(cell).into_owned(), |all, part| all + " " + part))
    }

    /// Whether a column holds equations in the output, and not just numbers.
    pub(in crate::case) fn has_equations(&self, index: usize) -> bool {
        let terms = |cell| polynomial::coefficients(cell, self.decimal);
        // A lone x or P2 is more often a mark or a code.
        let is_telling = |cell: &&str| cell.starts_with(char::is_numeric) || cell.contains('+');
        self.table
            .filled(index)
            .filter(is_telling)
            .filter_map(terms)
            .any(|[_, p, square]| p != 0.0 || square != 0.0)
    }

    /// The text in each row of a column.
    pub(in crate::case) fn names_in(&self, index: usize) -> Vec<String> {
        let name = |row| unescape_cell(self.table.cell(row, index)).into_owned();
        (0..self.table.rows()).map(name).collect()
    }

    /// The number in our column `name`, unless the cell is empty.
    pub(in crate::case) fn number(&self, row: usize, name: &str, log: &mut Log) -> Option<f64> {
        self.value(row, self.column(name)?, log)
    }

    /// Like `number`, for a column that may give a share of `capacity`, or a cost per MW of it.
    pub(in crate::case) fn sized(
        &self,
        row: usize,
        name: &str,
        capacity: f64,
        log: &mut Log,
    ) -> Option<f64> {
        let column = self.column_in(row, name)?;
        self.value(row, Column { size: column.size.map(|_| capacity), ..column }, log)
    }

    /// Like `sized`, where infinity is one more way to say that there is no limit.
    pub(in crate::case) fn sized_limit(
        &self,
        row: usize,
        name: &str,
        capacity: f64,
        log: &mut Log,
    ) -> Option<f64> {
        if self.is_unlimited(row, name) { None } else { self.sized(row, name, capacity, log) }
    }

    /// Like `limit`, for the cost of missing a rule. A cost of 0 lifts the rule, so it is warned of.
    pub(in crate::case) fn penalty(
        &self,
        row: usize,
        name: &str,
        (problem, remedy): (&str, &str),
        log: &mut Log,
    ) -> Option<f64> {
        let cost = self.limit(row, name, log);
        if cost == Some(0.0) {
            log.warn(self.at(row, name, problem, remedy));
        }
        cost
    }

    /// Like `number`, where infinity is one more way to say that there is no limit.
    pub(in crate::case) fn limit(&self, row: usize, name: &str, log: &mut Log) -> Option<f64> {
        if self.is_unlimited(row, name) { None } else { self.number(row, name, log) }
    }

    /// Like `limit`, for one from below, which minus infinity lifts.
    pub(in crate::case) fn lower_limit(
        &self,
        row: usize,
        name: &str,
        log: &mut Log,
    ) -> Option<f64> {
        let cell = self.table.cell(row, self.column(name)?.index);
        let is_lifted = cell.strip_prefix(['-', '−']).is_some_and(is_infinity);
        if is_lifted { None } else { self.number(row, name, log) }
    }

    /// Whether the cell in our column `name` says in so many words that there is no limit.
    pub(in crate::case) fn is_unlimited(&self, row: usize, name: &str) -> bool {
        self.column_in(row, name)
            .is_some_and(|column| is_infinity(self.table.cell(row, column.index)))
    }

    /// The number in a column that has no default. A missing column has been reported already.
    pub(in crate::case) fn required(&self, row: usize, name: &str, log: &mut Log) -> f64 {
        self.column(name).map_or(f64::NAN, |column| self.filled(row, column, log))
    }

    /// The number in a cell that must have one.
    pub(in crate::case) fn filled(&self, row: usize, column: Column, log: &mut Log) -> f64 {
        self.value(row, column, log).unwrap_or_else(|| {
            log.fault(self.table.at(row, column.index, EMPTY, "Give a number."));
            f64::NAN
        })
    }

    /// A number for each of these rows, which are periods. A bad cell spoils only its own period.
    pub(in crate::case) fn by_period(
        &self,
        rows: &[usize],
        column: Column,
        default: Option<f64>,
        log: &mut Log,
    ) -> Vec<f64> {
        let read = |(t, &row): (usize, &usize)| {
            let found = match self.table.cell(row, column.index) {
                "" => default.ok_or_else(|| (EMPTY.to_owned(), "Give a number.")),
                _ => self.convert(row, column),
            };
            found.unwrap_or_else(|(problem, remedy)| {
                let fault = self.table.at(row, column.index, &problem, remedy);
                log.fault_within(Reach::period(t), fault);
                f64::NAN
            })
        };
        rows.iter().enumerate().map(read).collect()
    }

    /// The same, where an empty cell gives no number.
    pub(in crate::case) fn where_given(
        &self,
        rows: &[usize],
        column: Column,
        log: &mut Log,
    ) -> Vec<Option<f64>> {
        let values = self.by_period(rows, column, Some(0.0), log).into_iter().zip(rows);
        let is_given = |row: usize| !self.table.cell(row, column.index).is_empty();
        values.map(|(value, &row)| is_given(row).then_some(value)).collect()
    }

    /// The number in a cell that must have one, which may be a share of `capacity`.
    pub(in crate::case) fn required_sized(
        &self,
        row: usize,
        name: &str,
        capacity: f64,
        log: &mut Log,
    ) -> f64 {
        self.sized(row, name, capacity, log).unwrap_or_else(|| self.required(row, name, log))
    }

    pub(in crate::case) fn value(&self, row: usize, column: Column, log: &mut Log) -> Option<f64> {
        if self.table.cell(row, column.index).is_empty() {
            return None;
        }
        Some(self.convert(row, column).unwrap_or_else(|(problem, remedy)| {
            log.fault(self.table.at(row, column.index, &problem, remedy));
            f64::NAN
        }))
    }

    pub(super) fn convert(
        &self,
        row: usize,
        column: Column,
    ) -> Result<f64, (String, &'static str)> {
        if let Some(power) = column.term {
            let remedy = "Write it like 220 + 9.9P + 0.002P^2, with no higher power.";
            let terms = polynomial::coefficients(self.table.cell(row, column.index), self.decimal);
            return Ok(terms.ok_or(("is not an equation in the output".to_owned(), remedy))?[power]);
        }
        match (self.table.duration(row, column.index), column.quantity) {
            (Some(seconds), Quantity::Hours) => return Ok(seconds / 3600.0),
            (Some(seconds), Quantity::Minutes) => return Ok(seconds / 60.0),
            _ => {}
        }
        let (value, unit) = self.table.read(row, column.index, self.decimal)?;
        let (mut scale, mut is_per_size) = (column.scale, column.is_per_size);
        if !unit.is_empty() {
            let per_size = column.size.and(unit.scale_per_size(column.quantity));
            // A currency sign is no reason to stop counting a cost per MW.
            let keeps_size = !is_per_size || column.quantity == Quantity::EventCost;
            match (unit.scale(column.quantity), per_size) {
                (Some((own, false)), _) if keeps_size && (own == scale || !column.has_unit) => {
                    scale = own
                }
                (None, Some((own, _))) if (own == scale && is_per_size) || scale == Scale::ONE => {
                    (scale, is_per_size) = (own, true);
                }
                _ => {
                    let problem = "has a unit that is not that of its column".to_owned();
                    return Err((problem, "Convert it, and leave the unit to the heading."));
                }
            }
        }
        let value = column.size.filter(|_| is_per_size).map_or(value, |size| value * size);
        Ok(if scale == Scale::ONE { value } else { value * scale.0 / scale.1 })
    }

    /// The yes or no in our column `name`. An empty cell is neither.
    pub(in crate::case) fn flag(&self, row: usize, name: &str, log: &mut Log) -> Option<bool> {
        log.keep(self.answer(row, self.column(name)?.index))?
    }

    /// The yes or no in a cell, unless it is empty.
    pub(in crate::case) fn answer(
        &self,
        row: usize,
        index: usize,
    ) -> Result<Option<bool>, Diagnostic> {
        let (cell, remedy) = (self.table.cell(row, index), "Write yes, no, true, false, 1 or 0.");
        match yes_or_no(cell) {
            None if !cell.is_empty() => {
                Err(self.table.at(row, index, "is neither yes nor no", remedy))
            }
            answer => Ok(answer),
        }
    }

    /// The names in our column `name`, which `|` separates.
    pub(in crate::case) fn list(&self, row: usize, name: &str) -> Vec<String> {
        self.column(name).map_or(Vec::new(), |it| split_list(self.table.cell(row, it.index)))
    }

    /// The numbers of a column for which neither heading nor cell states a unit.
    pub(in crate::case) fn bare_numbers(&self, column: Column) -> impl Iterator<Item = f64> {
        let rows = (0..self.table.rows()).filter(move |_| !column.has_unit);
        let numbers =
            rows.filter_map(move |row| self.table.read(row, column.index, self.decimal).ok());
        numbers.filter(|(_, unit)| unit.is_empty()).map(|(value, _)| value)
    }
}

pub(super) fn is_infinity(cell: &str) -> bool {
    ["inf", "+inf", "infinity", "∞", "unlimited"].contains(&cell.to_lowercase().as_str())
}
