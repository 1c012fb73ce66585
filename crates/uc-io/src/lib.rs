//! Cases and results as files.

mod atomic;
pub mod case;
mod data_table;
pub mod export;
pub mod result;
mod result_files;

pub use atomic::write_atomically;
pub use case::workbook::write::is_workbook_path;
pub use data_table::{DataColumn, DataTable};
