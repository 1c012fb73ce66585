//! Reads a sheet's cells as names, numbers and answers.

use super::{Column, Sheet};
use crate::case::error::Log;
use crate::case::table::Quantity;
use crate::case::table::number::Number;
use crate::case::table::unit::Scale;
use crate::case::text::{squash, unescape_cell};
use crate::case::{DecimalMark, ReadOptions};

impl Sheet {
    /// The mark that most of the telling cells use, or else the one that is given or usual.
    pub(super) fn find_decimal_mark(
        &self,
        options: &ReadOptions,
    ) -> Option<(DecimalMark, Option<usize>)> {
        let table = &self.table;
        // Unknown columns hold series in a table with periods, and may hold anything elsewhere.
        let has_series = super::fields(self.schema).any(|field| field.name == "period");
        let uses = self.uses.borrow();
        let counts =
            |c: &usize| uses[*c].as_ref().map_or(has_series, |u| u.1.quantity != Quantity::Text);
        let columns: Vec<usize> = (0..uses.len()).filter(counts).collect();
        let (mut votes, mut has_commas) = ([(0, None), (0, None)], false);
        for row in 0..table.rows() {
            let width = table.grid.cells(table.records[row]).len();
            for cell in columns.iter().take_while(|&&c| c < width).map(|&c| table.cell(row, c)) {
                let Some(number) = cell.contains(['.', ',']).then(|| Number::parse(cell)).flatten()
                else {
                    continue;
                };
                has_commas |= cell.contains(',');
                if let Some(mark) = number.evidence() {
                    let (count, line) = &mut votes[usize::from(mark == DecimalMark::Comma)];
                    *count += 1;
                    line.get_or_insert(table.line(row));
                }
            }
        }
        let [(points, point_line), (commas, comma_line)] = votes;
        let usual = (!has_commas && table.separator != b';').then_some(DecimalMark::Point);
        match (points, commas) {
            (0, 0) if table.separator == b',' => usual.or(options.decimal).map(|mark| (mark, None)),
            (0, 0) => options.decimal.or(usual).map(|mark| (mark, None)),
            _ if points >= commas => Some((DecimalMark::Point, point_line)),
            _ => Some((DecimalMark::Comma, comma_line)),
        }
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
        let Some(number) = Number::parse(cell) else {
            let remedy = "Give a finite number. An empty cell takes the default, if there is one.";
            return Err(("is not a number".to_owned(), remedy));
        };
        let value = match (self.decimal, number.point, number.comma) {
            (Some((DecimalMark::Point, _)), Some(value), _)
            | (Some((DecimalMark::Comma, _)), _, Some(value)) => value,
            (None, Some(point), Some(comma)) if point == comma => point,
            (None, Some(point), Some(comma)) => {
                let problem = format!("could be {point} or {comma}");
                return Err((problem, "Say which with --decimal point or --decimal comma."));
            }
            (mark, ..) => {
                let line = mark.and_then(|(_, line)| line);
                let other = line.map_or("the file".to_owned(), |line| format!("line {line}"));
                let problem = format!("does not use the decimal mark that {other} does");
                return Err((problem, "Use one decimal mark in the whole file."));
            }
        };
        let mut scale = column.scale;
        if !number.unit.is_empty() {
            match number.unit.scale(column.quantity) {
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
