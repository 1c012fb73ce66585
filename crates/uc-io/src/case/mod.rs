//! Reads cases.
#![allow(dead_code)]

mod clean;
mod decode;
mod error;
mod limits;
mod options;
mod pglib;
mod reading;
mod source;
pub(crate) mod text;

use std::path::Path;

use uc_model::Case;

pub use self::error::{Diagnostic, ReadError};
pub use self::options::{ColumnMap, DateOrder, DecimalMark, ParseOptionError, ReadOptions};
pub use self::reading::{ColumnReading, FileReading};
pub use self::source::Source;

/// A valid case, and how it was read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// The case.
    pub case: Case,
    /// What was left unread or assumed. Show these to the user.
    pub warnings: Vec<Diagnostic>,
    /// How each file and each of its columns was read.
    pub files: Vec<FileReading>,
}

/// Reads a folder, a pglib-uc file or a built-in case with the default options.
pub fn open(arg: impl AsRef<Path>) -> Result<Case, ReadError> {
    Ok(read(&Source::from_arg(arg)?, &ReadOptions::default())?.case)
}

/// Reads and validates a case.
pub fn read(source: &Source, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let mut log = error::Log::default();
    let text = |path: &Path| std::fs::read_to_string(path).unwrap_or_default();
    let case = match source {
        Source::Pglib(path) => pglib::read(&decode::Text::read(path, options)?, options, &mut log),
        Source::Folder(path) => Some(clean::read(&|name| text(&path.join(name)))),
        Source::Files { generators, demand } => Some(clean::read(&|name| match name {
            "generators.csv" => text(generators),
            "demand.csv" => text(demand),
            _ => String::new(),
        })),
        Source::BuiltIn(name) => uc_data::find(name).map(|case| {
            clean::read(&|name| case.files.iter().find(|f| f.0 == name).map_or("", |f| f.1).into())
        }),
    };
    let warnings = log.finish()?;
    let mut case = case.ok_or_else(|| source::not_found(Path::new(&source.to_string())))?;
    case.rules = options.rules;
    case.step_minutes = options.step_minutes.unwrap_or(case.step_minutes);
    Ok(Loaded { case, warnings, files: Vec::new() })
}
