//! Writes results as JSON, CSV, a folder or a workbook, and reads them back, from this or any other solver.
//!
//! ```
//! use uc_io::result::ResultFile;
//! use uc_model::{Case, Generator};
//!
//! let case = Case::new(vec![Generator::new("A", 0.0, 100.0)], vec![50.0]);
//! let file = ResultFile::from_text("plan.csv", "period,name,on,power_mw\n1,A,1,50\n");
//! let solution = file.read(&case)?.solution;
//! assert_eq!(solution.timelines[0].starts, [0]);
//! uc_io::result::write_json(&mut std::io::stdout(), &case, &solution)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cost_kinds;
mod csv;
mod figures;
mod file_set;
mod folder;
mod holders;
mod implied;
mod input;
mod json;
mod loaded;
mod memory;
mod number;
mod roster;
mod summary;
mod tables;
mod words;
mod workbook;

pub use self::csv::write_csv;
pub(crate) use self::file_set::FileSet;
pub use self::folder::{folder_files, write_folder};
pub use self::input::{ResultFile, read, read_commitment};
pub use self::json::write_json;
pub use self::loaded::{Loaded, Recorded};
pub use self::memory::to_tables;
pub(crate) use self::number::Exact;
pub use self::workbook::{fits_workbook, write_workbook};

/// The `format_version` that is written, and the newest that can be read.
pub const FORMAT_VERSION: u64 = 1;
