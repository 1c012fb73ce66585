//! A case as one workbook.

use std::io;
use std::path::Path;

use uc_model::Case;

use super::{WriteError, failed, tables};
use crate::case::flags;
use crate::case::workbook::write::{Field, NewSheet, pack, refusal};
use crate::case::workbook::{FLAGS_SHEET, Workbook};
use crate::write_atomically;

/// Writes a case as an .xlsx file, with a sheet for each table, that reads back as exactly the same
/// case. Any rules that are not the defaults are kept on the sheet `flags`.
///
/// A file of that name is replaced only once the new one is whole. A case that is too large for a
/// workbook is an [`io::ErrorKind::InvalidInput`] error.
pub fn write_workbook(case: &Case, path: impl AsRef<Path>) -> Result<(), WriteError> {
    case.validate()?;
    let path = path.as_ref();
    let bytes = packed(case).map_err(failed(path))?;
    write_atomically(path, |out| out.write_all(&bytes)).map_err(failed(path))
}

fn packed(case: &Case) -> io::Result<Vec<u8>> {
    let sheets = tables(case).map(|(table, columns)| columns.sheet(table));
    let mut sheets = sheets.collect::<io::Result<Vec<_>>>()?;
    let rules = flags::of_rules(&case.rules);
    if !rules.is_empty() {
        let mut sheet = NewSheet::new(FLAGS_SHEET, false)?;
        rules.into_iter().try_for_each(|flag| sheet.push(vec![Field::Text(flag)]))?;
        sheets.push(sheet);
    }
    let bytes = pack(sheets)?;
    match Workbook::parse(String::new(), bytes.clone()) {
        Ok(_) => Ok(bytes),
        Err(fault) => Err(refusal(format!(
            "it could not be read, as it {}, so write a folder",
            fault.problem
        ))),
    }
}
