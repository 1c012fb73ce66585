//! Reads and writes cases: CSV folders, workbooks, the files of other tools, and the built-in cases.
//!
//! [`open`] is the short way. [`read`] also takes options, and returns warnings that a program
//! should show to its user.
//!
//! ```
//! use uc_io::case::{self, ReadOptions, Source};
//!
//! let loaded = case::read(&Source::from_arg("ieee24")?, &ReadOptions::default())?;
//! assert_eq!(loaded.case.generators.len(), 26);
//! assert!(loaded.warnings.is_empty());
//! # Ok::<(), case::ReadError>(())
//! ```

mod calendar;
pub(crate) mod decode;
mod error;
mod flags;
mod folder;
mod json;
mod json_case;
mod limits;
mod load;
mod log;
mod low_limits;
mod matpower;
mod options;
mod origins;
mod pglib;
mod reading;
mod rts_gmlc;
mod source;
mod suggest;
pub(crate) mod table;
mod tables;
pub(crate) mod text;
mod time;
mod ucjl;
mod varying;
pub(crate) mod workbook;
mod write;

pub use self::error::{Diagnostic, ReadError};
pub use self::json_case::is_scenario_file;
pub use self::load::{Loaded, open, options_for, read, read_part};
pub use self::options::{
    ColumnMap, DateOrder, DecimalMark, ParseOptionError, ReadOptions, RowMatch, StatedRules,
    TableFile,
};
pub use self::reading::{ColumnReading, FileReading};
pub use self::source::Source;
pub use self::suggest::suggest_flags;
pub(crate) use self::tables::names::Names;
pub use self::time::periods_at;
pub(crate) use self::time::timestamps;
pub use self::write::{
    WriteError, Written, to_tables, write, write_initial_state, write_with_rules, write_workbook,
};
