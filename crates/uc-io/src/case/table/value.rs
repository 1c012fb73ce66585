//! A value that comes with a type, and the text that stands for it in a table.

use super::moments;
use crate::case::text::trim;

/// What a cell holds.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Value {
    Text(String),
    Number(f64),
    /// A fraction that is shown as a percentage.
    Percent(f64),
    /// A date and time, in seconds from the start of 1970.
    Moment(f64),
    /// A length of time or a time of day, in seconds.
    Duration(f64),
    /// A time of day, in seconds, with whole days before it that are not shown.
    Clock(f64),
    /// An error, such as `#DIV/0!`.
    Error(String),
    /// A formula whose value is not stored.
    Uncomputed,
}

/// What a cell's text does not say for itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Text,
    /// A number, whose decimal mark is a point whatever the text around it uses.
    Number,
    /// A time of day, which as a length of time has these whole days besides.
    Duration {
        days: u16,
    },
    Error,
    Uncomputed,
}

impl Kind {
    /// The problem and the remedy, if the cell has no value.
    pub(super) fn flaw(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Error => Some(("is an error, not a value", "Mend the formula, or type a value.")),
            Self::Uncomputed => Some((
                "is a formula whose value is not stored in the file",
                "Recalculate the workbook in a spreadsheet program and save it, or type the value.",
            )),
            _ => None,
        }
    }
}

impl Value {
    /// The text that a CSV file would have for it.
    pub(super) fn spell(&self) -> (String, Kind) {
        match *self {
            Self::Text(ref text) => (trim(text).to_owned(), Kind::Text),
            Self::Number(value) if value.is_finite() => (digits(value), Kind::Number),
            Self::Percent(value) if value.is_finite() => {
                // Moving the point adds no noise, as multiplying by 100 would.
                let percent = format!("{value}e2").parse().unwrap_or(value * 100.0);
                (format!("{}%", digits(percent)), Kind::Number)
            }
            Self::Number(_) | Self::Percent(_) => ("#NUM!".to_owned(), Kind::Error),
            Self::Moment(seconds) => (moments::spell(seconds, true), Kind::Text),
            Self::Duration(seconds) => {
                let (clock, days) = moments::spell_duration(seconds);
                (clock, days.map_or(Kind::Text, |days| Kind::Duration { days }))
            }
            Self::Clock(seconds) => (moments::spell_duration(seconds).0, Kind::Text),
            Self::Error(ref error) => (error.clone(), Kind::Error),
            Self::Uncomputed => ("=...".to_owned(), Kind::Uncomputed),
        }
    }
}

/// A number in the fewest digits that read back exactly.
pub(crate) fn digits(value: f64) -> String {
    if value != 0.0 && !(1e-7..1e16).contains(&value.abs()) {
        format!("{value:e}")
    } else {
        value.to_string()
    }
}
