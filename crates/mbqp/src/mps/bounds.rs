//! The BOUNDS section, and which columns are binary.

use super::MpsError;
use super::draft::Draft;
use super::text::limit;
use crate::Problem;
use crate::tolerance::WHOLE_BOUND;

/// The sections that can name a column, from the least sign that it exists to the surest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mention {
    Bounds,
    Quadratic,
    Columns,
}

pub(super) struct Column<'a> {
    pub(super) name: &'a str,
    pub(super) integer: bool,
    pub(super) mention: Mention,
    /// The line of its last bound, or else of its first coefficient.
    line: usize,
    lower: Option<f64>,
    upper: Option<f64>,
}

impl<'a> Column<'a> {
    pub(super) fn new(name: &'a str, line: usize) -> Self {
        Self { name, integer: false, mention: Mention::Bounds, line, lower: None, upper: None }
    }
}

impl<'a> Draft<'a> {
    pub(super) fn add_bound(&mut self, fields: &[&'a str]) -> Result<(), String> {
        let kind = fields.first().map(|kind| kind.to_ascii_uppercase()).unwrap_or_default();
        let takes_value = match kind.as_str() {
            "LO" | "UP" | "FX" | "LI" | "UI" => true,
            "FR" | "MI" | "PL" | "BV" | "SC" | "SI" => false,
            _ => {
                return Err(format!(
                    "unknown bound type `{kind}`; expected LO, UP, FX, FR, MI, PL, BV, LI or UI"
                ));
            }
        };
        // The set name may be left out, and a type that needs no value may still be given one.
        let (set, name, value) = match *fields {
            [_, set, name, value] => (Some(set), name, limit(value)?),
            [_, name, value] if takes_value => (None, name, limit(value)?),
            [_, name, value] if !self.has_column(value) && limit(value).is_ok() => {
                (None, name, 0.0)
            }
            [_, set, name] => (Some(set), name, 0.0),
            [_, name] if !takes_value => (None, name, 0.0),
            _ => {
                return Err("a line of BOUNDS has a type, a set name, a column and a number".into());
            }
        };
        if !self.uses_set("BOUNDS", set) {
            return Ok(());
        }
        let (lower, upper) = match kind.as_str() {
            "LO" | "LI" => (Some(value), None),
            "UP" | "UI" => (None, Some(value)),
            "FX" => (Some(value), Some(value)),
            "FR" => (Some(f64::NEG_INFINITY), Some(f64::INFINITY)),
            "MI" => (Some(f64::NEG_INFINITY), None),
            "PL" => (None, Some(f64::INFINITY)),
            "BV" => (Some(0.0), Some(1.0)),
            _ => return Err(format!("column `{name}` is semi-continuous, which is not supported")),
        };
        if lower == Some(f64::INFINITY) || upper == Some(f64::NEG_INFINITY) {
            return Err(format!("column `{name}` can never reach this bound, which is infinite"));
        }
        let index = self.column(name, Mention::Bounds);
        let column = &mut self.columns[index];
        column.integer |= matches!(kind.as_str(), "BV" | "LI" | "UI");
        (column.lower, column.upper) = (lower.or(column.lower), upper.or(column.upper));
        column.line = self.line;
        Ok(())
    }
}

/// A column with no linear term may be left out of COLUMNS. A misspelt name looks the same, so it
/// earns a warning, and one that only has a bound, which would then bind nothing, is an error.
pub(super) fn check_declared(
    columns: &[Column<'_>],
    warnings: &mut Vec<String>,
) -> Result<(), MpsError> {
    let only_in = |mention| columns.iter().filter(move |column| column.mention == mention);
    if let Some(Column { name, line, .. }) = only_in(Mention::Bounds).next() {
        let cause = format!(
            "column `{name}` is not in COLUMNS or in a quadratic term; correct the name, or remove \
             this bound"
        );
        return Err(MpsError { line: *line, cause });
    }
    let convention = "is not in COLUMNS, and is taken as a new column with only quadratic terms";
    warn_of(&only_in(Mention::Quadratic).collect::<Vec<_>>(), convention, warnings);
    Ok(())
}

fn warn_of(columns: &[&Column<'_>], convention: &str, warnings: &mut Vec<String>) {
    if let [first, others @ ..] = columns {
        let more = match others.len() {
            0 => String::new(),
            count => format!(" (likewise {count} more)"),
        };
        warnings.push(format!("line {}: column `{}` {convention}{more}", first.line, first.name));
    }
}

/// Sets the problem's bounds and binary marks.
pub(super) fn apply(
    columns: &[Column<'_>],
    problem: &mut Problem,
    warnings: &mut Vec<String>,
) -> Result<(), MpsError> {
    let (mut unbounded_integers, mut negative) = (Vec::new(), Vec::new());
    for (j, column) in columns.iter().enumerate() {
        let (lower, upper) = match (column.lower, column.upper) {
            (None, None) if column.integer => {
                unbounded_integers.push(column);
                (0.0, 1.0)
            }
            (None, Some(upper)) if upper < 0.0 => {
                negative.push(column);
                (f64::NEG_INFINITY, upper)
            }
            (lower, upper) => (lower.unwrap_or(0.0), upper.unwrap_or(f64::INFINITY)),
        };
        let (least, most) = ((lower - WHOLE_BOUND).ceil(), (upper + WHOLE_BOUND).floor());
        let is_beyond_binary = column.integer && (least < 0.0 || most > 1.0);
        if is_beyond_binary && least >= most {
            // With one whole value it is a constant, and with none the bounds cross.
            (problem.lower[j], problem.upper[j]) = (least, most);
            continue;
        } else if is_beyond_binary {
            let cause = format!(
                "column `{}` is a general integer, from {lower} to {upper}; only binary, fixed \
                 and continuous columns are supported, so write it as a sum of binaries",
                column.name
            );
            return Err(MpsError { line: column.line, cause });
        }
        problem.binary[j] = column.integer;
        (problem.lower[j], problem.upper[j]) =
            if column.integer { (lower.max(0.0), upper.min(1.0)) } else { (lower, upper) };
    }
    let conventions = [
        (unbounded_integers, "is an integer without bounds, and is taken as binary"),
        (negative, "has only a negative upper bound, so its lower bound is taken as -infinity"),
    ];
    for (columns, convention) in conventions {
        warn_of(&columns, convention, warnings);
    }
    Ok(())
}
