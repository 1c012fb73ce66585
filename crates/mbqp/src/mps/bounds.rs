//! The columns' bounds, and which columns are binary.

use super::MpsError;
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
    pub(super) line: usize,
    pub(super) lower: Option<f64>,
    pub(super) upper: Option<f64>,
}

impl<'a> Column<'a> {
    pub(super) fn new(name: &'a str, line: usize) -> Self {
        Self { name, integer: false, mention: Mention::Bounds, line, lower: None, upper: None }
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
            if column.integer { (least.max(0.0), most.min(1.0)) } else { (lower, upper) };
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
