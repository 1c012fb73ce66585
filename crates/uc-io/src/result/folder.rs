//! A result as a folder of files.

use std::io;
use std::path::{Path, PathBuf};

use uc_model::{Case, Solution};

use super::{FileSet, csv, figures, tables, write_json};
use crate::result_files::{RESULT, TABLES};

/// Every file that [`write_folder`] may write into this folder, or remove from it.
pub fn folder_files(folder: &Path) -> Vec<PathBuf> {
    TABLES.iter().chain(&[RESULT]).map(|name| folder.join(name)).collect()
}

/// Writes `result.json` and the CSV tables that apply into the folder, which is created if need be.
///
/// Nothing is replaced until every file is safely on disk. Tables of an earlier result that this
/// one lacks are removed. No name is that of a case file, so the folder may be the case's own.
pub fn write_folder(folder: &Path, case: &Case, solution: &Solution) -> io::Result<()> {
    figures::confirm_shape(case, solution)?;
    let mut files = FileSet::new(folder)?;
    // Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better without.
    let mark = if tables::names(case).all(|name| name.is_ascii()) { "" } else { "\u{feff}" };
    tables::each(case, solution, |name, fill| {
        files.add(name, |out| {
            out.write_all(mark.as_bytes())?;
            csv::write_rows(out, fill)
        })
    })?;
    files.add(RESULT, |out| write_json(out, case, solution))?;
    files.publish(&TABLES)
}
