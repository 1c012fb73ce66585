//! Reads MPS and QPS files, in fixed or free format.
//!
//! ```
//! let text = "NAME small
//! ROWS
//!  N cost
//!  G need
//! COLUMNS
//!  x cost 3 need 1
//! RHS
//!  rhs need 2
//! ENDATA";
//! let model = mbqp::mps::parse(text.as_bytes())?;
//! assert_eq!(model.column_names, ["x"]);
//! assert_eq!(model.problem.row_lower, [2.0]);
//! # Ok::<(), mbqp::mps::MpsError>(())
//! ```

mod bounds;
mod decode;
mod draft;
mod entries;
mod quadratic;
mod sections;
mod sense;
mod text;

use crate::Problem;
use text::Layout;

/// A problem read from a file, with its names.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// The problem, always as a minimisation.
    pub problem: Problem,
    /// The text of the `NAME` line.
    pub name: String,
    /// The name of each variable.
    pub column_names: Vec<String>,
    /// The name of each row. Rows of type `N` are not rows of the problem.
    pub row_names: Vec<String>,
    /// Whether the file maximises. If so, its objective is the negative of `problem`'s.
    pub maximize: bool,
    /// What was ignored, and where a convention settled what the file left open.
    pub warnings: Vec<String>,
}

/// Why a file cannot be read: it is malformed, or its problem is not a mixed-binary QP.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct MpsError {
    /// The line, counted from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

/// Reads the contents of an MPS or QPS file. The format, the text encoding and gzip are detected.
pub fn parse(bytes: &[u8]) -> Result<Model, MpsError> {
    let text = decode::text(bytes).map_err(|cause| MpsError { line: 1, cause })?;
    // Free format reads a fixed file too, unless its names hold spaces. If both fail, the one
    // that got further has the file's real fault.
    let draft = sections::read(&text, Layout::Free).or_else(|free| {
        let further = |fixed: MpsError| if fixed.line > free.line { fixed } else { free };
        sections::read(&text, Layout::Fixed).map_err(further)
    })?;
    draft.finish()
}
