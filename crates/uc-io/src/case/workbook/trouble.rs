//! Why a workbook cannot be read.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::case::Diagnostic;
use crate::case::error::sheet_of;
use crate::case::limits::MAX_SHEET_CELLS;
use crate::case::table::{Position, cell_name};

pub(super) enum Trouble {
    /// The cause, with its place if that is known.
    Damaged(String),
    /// What there is too much of, with its limit.
    TooLarge(String),
    /// The sheet and the cell at which the sheets come to cover too many cells.
    TooWide(String, Position),
    Password,
    NoWorkbook,
    Fault(Box<Diagnostic>),
}

impl<E: std::error::Error> From<E> for Trouble {
    fn from(cause: E) -> Self {
        Self::Damaged(cause.to_string())
    }
}

impl Trouble {
    pub(super) fn fault(fault: Diagnostic) -> Self {
        Self::Fault(Box::new(fault))
    }

    /// Says where in the file any damage is.
    pub(super) fn at(self, place: impl FnOnce() -> String) -> Self {
        match self {
            Self::Damaged(cause) => Self::Damaged(format!("{}: {cause}", place())),
            other => other,
        }
    }

    fn about(self, file: &str) -> Diagnostic {
        match self {
            Self::Damaged(cause) => {
                let cause: String = cause.trim_end_matches('.').chars().take(300).collect();
                let remedy = "Fetch it again, or open it in a spreadsheet program and save it.";
                Diagnostic::new(
                    file,
                    format!("the workbook is damaged or cut short ({cause})"),
                    remedy,
                )
            }
            Self::TooLarge(limit) => {
                let remedy =
                    "Remove what is not part of the case, or save its tables as CSV files.";
                Diagnostic::new(file, format!("is past the limit of {limit}"), remedy)
            }
            Self::TooWide(sheet, at) => {
                let problem = format!(
                    "takes the workbook past the limit of {MAX_SHEET_CELLS} cells, with the empty \
                     ones above and left of it"
                );
                let remedy = "Clear it if it is a stray, or save the workbook as .xlsx.";
                let fault = Diagnostic::new(&sheet_of(file, &sheet), problem, remedy);
                fault.on_line(at.0 as usize + 1).in_cell(Some(cell_name(at)))
            }
            Self::Password => {
                Diagnostic::new(file, "is protected by a password", "Save a copy without one.")
            }
            Self::NoWorkbook => Diagnostic::new(
                file,
                "is not an .xlsx, .xls or .ods workbook",
                "Save it as one of those, or save each table as a CSV file.",
            ),
            Self::Fault(fault) => *fault,
        }
    }
}

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs a step of reading `file`. The parsers panic on some damage, which becomes a fault.
pub(super) fn guarded<T>(
    file: &str,
    step: impl FnOnce() -> Result<T, Trouble>,
) -> Result<T, Diagnostic> {
    // Only the hook can keep a panic's message off standard error. It passes all others on.
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_GUARDED.get() {
                usual(info);
            }
        }));
    });
    IS_GUARDED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(step));
    IS_GUARDED.set(false);
    let cause = || Trouble::Damaged("a length or a position in it is out of range".to_owned());
    outcome.unwrap_or_else(|_| Err(cause())).map_err(|trouble| trouble.about(file))
}
