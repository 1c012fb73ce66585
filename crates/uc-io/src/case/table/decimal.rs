//! Which decimal mark a table uses, and what its numbers are worth under it.

use super::Table;
use super::number::Number;
use super::unit::Unit;
use super::value::Kind;
use crate::case::{DecimalMark, Diagnostic, ReadOptions, calendar};

/// The decimal mark, if it is known, and the line that shows it, if any does.
pub(crate) type Decimal = Option<(DecimalMark, Option<usize>)>;

impl Table {
    /// The mark that most of the telling cells in these columns use, or else the one that is given
    /// or usual. The columns must be in order.
    pub(crate) fn decimal_mark(&self, columns: &[usize], options: &ReadOptions) -> Decimal {
        let (mut votes, mut has_commas) = ([(0, None), (0, None)], false);
        for row in 0..self.rows() {
            let width = match self.reshaped {
                Some(_) => self.headers.len(),
                None => self.grid.cells(self.records[row]).len(),
            };
            let within = columns.iter().take_while(|&&c| c < width);
            let texts = within.filter(|&&c| self.kind(row, c) == Kind::Text);
            for cell in texts.map(|&c| self.cell(row, c)) {
                let Some(number) = cell.contains(['.', ',']).then(|| Number::parse(cell)).flatten()
                else {
                    continue;
                };
                has_commas |= cell.contains(',');
                if let Some(mark) = number.evidence() {
                    let (count, line) = &mut votes[usize::from(mark == DecimalMark::Comma)];
                    *count += 1;
                    line.get_or_insert(self.line(row));
                }
            }
        }
        let [(points, point_line), (commas, comma_line)] = votes;
        let usual = (!has_commas && self.separator() != Some(b';')).then_some(DecimalMark::Point);
        match (points, commas) {
            (0, 0) if self.separator() == Some(b',') => {
                usual.or(options.decimal).map(|mark| (mark, None))
            }
            (0, 0) => options.decimal.or(usual).map(|mark| (mark, None)),
            _ if points >= commas => Some((DecimalMark::Point, point_line)),
            _ => Some((DecimalMark::Comma, comma_line)),
        }
    }

    /// A cell's value and the unit beside it. The decimal mark bears only on text.
    pub(super) fn read(
        &self,
        row: usize,
        column: usize,
        decimal: Decimal,
    ) -> Result<(f64, Unit), (String, &'static str)> {
        let is_number = self.kind(row, column) == Kind::Number;
        read(
            self.cell(row, column),
            if is_number { Some((DecimalMark::Point, None)) } else { decimal },
        )
    }

    /// The seconds in a cell that a sheet stores as a length of time.
    pub(super) fn duration(&self, row: usize, column: usize) -> Option<f64> {
        let Kind::Duration { days } = self.kind(row, column) else { return None };
        Some(f64::from(days) * 86_400.0 + calendar::moment(self.cell(row, column))?.clock? as f64)
    }

    /// The number in a cell that is not empty. Any unit in the cell, or in a row of units, must be
    /// one of `units`, since nothing is converted.
    pub(crate) fn plain_number(
        &self,
        (row, column): (usize, usize),
        decimal: Decimal,
        units: &[&str],
    ) -> Result<f64, Diagnostic> {
        let (value, unit) = self
            .read(row, column, decimal)
            .map_err(|(problem, remedy)| self.at(row, column, &problem, remedy))?;
        let below = self.units.get(column).and_then(|text| Unit::parse(text));
        let is_ours = |unit: Unit| {
            unit.is_empty() || units.iter().any(|ours| Unit::parse(ours).as_ref() == Some(&unit))
        };
        if is_ours(unit) && below.is_none_or(is_ours) {
            return Ok(value);
        }
        let remedy = format!("Give it in {}.", units.join(" or "));
        Err(self.at(row, column, "is in a unit that is not converted", &remedy))
    }
}

/// A cell's value and the unit beside it, or the problem and its remedy.
pub(super) fn read(cell: &str, decimal: Decimal) -> Result<(f64, Unit), (String, &'static str)> {
    let Some(number) = Number::parse(cell) else {
        let remedy = "Give a finite number. An empty cell takes the default, if there is one.";
        return Err(("is not a number".to_owned(), remedy));
    };
    let value = match (decimal, number.point, number.comma) {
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
    Ok((value, number.unit))
}
