//! Reads a sheet's cells as names, numbers and answers.

use super::{Column, Sheet};
use crate::case::ReadOptions;
use crate::case::error::Log;
use crate::case::table::Quantity;
use crate::case::table::decimal::{self, Decimal};
use crate::case::table::number::Number;
use crate::case::table::unit::Scale;
use crate::case::text::{squash, unescape_cell};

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
        (!cell.is_empty()).then(|| unescape_cell(cell).into_owned())
    }

    /// The number in our column `name`, unless the cell is empty.
    pub(in crate::case) fn number(&self, row: usize, name: &str, log: &mut Log) -> Option<f64> {
        self.value(row, self.column(name)?, log)
    }

    /// Like `number`, where infinity is one more way to say that there is no limit.
    pub(in crate::case) fn limit(&self, row: usize, name: &str, log: &mut Log) -> Option<f64> {
        let cell = self.table.cell(row, self.column(name)?.index).to_lowercase();
        let unlimited = ["inf", "+inf", "infinity", "∞", "unlimited"].contains(&cell.as_str());
        if unlimited { None } else { self.number(row, name, log) }
    }

    /// The number in a column that has no default. A missing column has been reported already.
    pub(in crate::case) fn required(&self, row: usize, name: &str, log: &mut Log) -> f64 {
        self.column(name).map_or(f64::NAN, |column| self.filled(row, column, log))
    }

    /// The number in a cell that must have one.
    pub(in crate::case) fn filled(&self, row: usize, column: Column, log: &mut Log) -> f64 {
        self.value(row, column, log).unwrap_or_else(|| {
            log.fault(self.table.at(
                row,
                column.index,
                "is empty, and has no default",
                "Give a number.",
            ));
            f64::NAN
        })
    }

    pub(in crate::case) fn value(&self, row: usize, column: Column, log: &mut Log) -> Option<f64> {
        let cell = self.table.cell(row, column.index);
        if cell.is_empty() {
            return None;
        }
        Some(self.convert(cell, column).unwrap_or_else(|(problem, remedy)| {
            log.fault(self.table.at(row, column.index, &problem, remedy));
            f64::NAN
        }))
    }

    fn convert(&self, cell: &str, column: Column) -> Result<f64, (String, &'static str)> {
        let (value, unit) = decimal::read(cell, self.decimal)?;
        let mut scale = column.scale;
        if !unit.is_empty() {
            match unit.scale(column.quantity) {
                Some((own, false)) if own == scale || !column.has_unit => scale = own,
                _ => {
                    let problem = "has a unit that is not that of its column".to_owned();
                    return Err((problem, "Convert it, and leave the unit to the heading."));
                }
            }
        }
        Ok(if scale == Scale::ONE { value } else { value * scale.0 / scale.1 })
    }

    /// The yes or no in our column `name`. An empty cell is no.
    pub(in crate::case) fn flag(&self, row: usize, name: &str, log: &mut Log) -> bool {
        let Some(column) = self.column(name) else { return false };
        let cell = self.table.cell(row, column.index);
        match (squash(cell).as_str(), Number::parse(cell).and_then(|n| n.point.or(n.comma))) {
            ("yes" | "y" | "true" | "t" | "on", _) | (_, Some(1.0)) => true,
            ("no" | "n" | "false" | "f" | "off", _) | (_, Some(0.0)) => false,
            _ if cell.is_empty() => false,
            _ => {
                let remedy = "Write yes, no, true, false, 1 or 0.";
                log.fault(self.table.at(row, column.index, "is neither yes nor no", remedy));
                false
            }
        }
    }
}
