//! What the three formats have in common: the parser's values, as the table reader takes them.

use calamine::Data;
use chrono::NaiveDateTime;

use super::trouble::Trouble;
use crate::case::table::{Cells, Position, Value};

pub(super) const DAY: f64 = 86_400.0;
/// The day number of 1 January 1970 in the 1900 system. The 1904 system is 1462 days behind.
pub(super) const UNIX_EPOCH: f64 = 25_569.0;
/// 1 March 1900. Before it, programs disagree on what a day number means.
pub(super) const FIRST_DATE: f64 = 61.0;

/// A workbook of one format.
pub(super) trait Book {
    fn sheets(&self) -> &[calamine::Sheet];

    /// Adds the cells of the sheet that `cells` is named for.
    fn read(&mut self, cells: &mut Cells) -> Result<(), Trouble>;
}

/// What the parser does not tell of a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Percent,
    Error,
    Uncomputed,
}

/// Adds a cell, unless it is empty.
pub(super) fn add(
    cells: &mut Cells,
    at: Position,
    data: Data,
    mark: Option<Mark>,
    is_1904: bool,
) -> Result<(), Trouble> {
    let value = match (data, mark) {
        (_, Some(Mark::Uncomputed)) => Value::Uncomputed,
        (Data::String(text), Some(Mark::Error)) if !text.is_empty() => Value::Error(text),
        (_, Some(Mark::Error)) => Value::Error("#VALUE!".to_owned()),
        (Data::Error(error), _) => Value::Error(error.to_string()),
        (Data::Empty, _) => return Ok(()),
        (Data::Float(number), Some(Mark::Percent)) => Value::Percent(number),
        (Data::Int(number), Some(Mark::Percent)) => Value::Percent(number as f64),
        (Data::Float(number), _) => Value::Number(number),
        (Data::Int(number), _) => Value::Number(number as f64),
        (Data::Bool(answer), _) => Value::Text(if answer { "TRUE" } else { "FALSE" }.to_owned()),
        (Data::String(text), _) => Value::Text(text),
        (Data::DateTime(time), _) if time.is_duration() || time.as_f64() < 1.0 => {
            Value::Duration(time.as_f64() * DAY)
        }
        // A time of day that is filled down past midnight goes on to 1 and more.
        (Data::DateTime(time), _) if time.as_f64() < FIRST_DATE => {
            Value::Clock(time.as_f64() * DAY)
        }
        (Data::DateTime(time), _) => {
            Value::Moment((time.as_f64() + if is_1904 { 1462.0 } else { 0.0 } - UNIX_EPOCH) * DAY)
        }
        (Data::DateTimeIso(text), _) => iso_moment(&text).map_or(Value::Text(text), Value::Moment),
        (Data::DurationIso(text), _) => {
            iso_duration(&text).map_or(Value::Text(text), Value::Duration)
        }
    };
    cells.push(at, value).map_err(Trouble::fault)
}

/// The seconds from 1970 to `2026-03-14T13:00:00.5`. One with a zone is left to be read as text.
fn iso_moment(text: &str) -> Option<f64> {
    let midnight = || format!("{text}T00:00:00").parse();
    let time: NaiveDateTime = text.parse().or_else(|_| midnight()).ok()?;
    Some(time.and_utc().timestamp_millis() as f64 / 1e3)
}

/// The seconds in `PT13H30M00S` or `P1DT2H`.
fn iso_duration(text: &str) -> Option<f64> {
    let mut rest = text.strip_prefix('P')?;
    let mut seconds = 0.0;
    for (letter, unit) in [('D', DAY), ('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((count, after)) = rest.trim_start_matches('T').split_once(letter) {
            (seconds, rest) = (seconds + count.parse::<f64>().ok()? * unit, after);
        }
    }
    rest.is_empty().then_some(seconds)
}

/// Whether a number format shows a hundred times the value. A `%` in quotes is only a label.
pub(super) fn is_percent(format: &str) -> bool {
    let mut signs = format.chars();
    while let Some(sign) = signs.next() {
        match sign {
            '%' => return true,
            ';' => break,
            '"' => _ = signs.find(|&next| next == '"'),
            '[' => _ = signs.find(|&next| next == ']'),
            '\\' | '_' | '*' => _ = signs.next(),
            _ => {}
        }
    }
    false
}

/// The cells of a range that the parser has read whole, with their positions on the sheet.
pub(super) fn placed(range: &calamine::Range<Data>) -> impl Iterator<Item = (Position, Data)> {
    let (top, left) = range.start().unwrap_or_default();
    let place = move |row, column| (top + row as u32, left + column as u32);
    range.used_cells().map(move |(row, column, data)| (place(row, column), data.clone()))
}
