//! Workbooks: .xlsx, .xls and .ods files, whose sheets go to the table reader as typed cells.

mod archive;
mod ods;
mod ods_survey;
mod trouble;
mod values;
pub(crate) mod write;
mod xls;
mod xls_records;
mod xlsx;

use std::cell::RefCell;
use std::path::Path;

use calamine::{SheetType, SheetVisible};

use self::archive::Archive;
use self::trouble::{Trouble, guarded};
use self::values::Book;
use super::decode::{self, COMPOUND_FILE, Text, ZIP_ARCHIVE};
use super::error::sheet_of;
use super::table::{Cells, Content};
use super::text::{quote_all, squash};
use super::{Diagnostic, ReadOptions};

/// The sheet that stands for a folder's flags file.
pub(super) const FLAGS_SHEET: &str = "flags";

/// Whether a file is named as a workbook of any format, even one that cannot be read.
pub(super) fn is_named_as_workbook(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    ["xlsx", "xlsm", "xlsb", "xls", "ods"].iter().any(|known| extension == *known)
}

/// Whether a sheet has a table's name, however it is spelt. One from a CSV file may end in `.csv`.
pub(super) fn is_sheet_of(table: &str, sheet: &str) -> bool {
    let sheet = sheet.to_lowercase();
    squash(sheet.trim_end().trim_end_matches(".csv")) == squash(table)
}

/// A sheet of cells, as the workbook lists it.
pub(super) struct Tab {
    pub(super) name: String,
    pub(super) is_hidden: bool,
}

pub(crate) struct Workbook {
    /// The path, as messages show it.
    pub(crate) file: String,
    pub(super) tabs: Vec<Tab>,
    book: RefCell<Box<dyn Book>>,
}

impl Workbook {
    pub(super) fn open(path: &Path) -> Result<Self, Diagnostic> {
        Self::parse(path.to_string_lossy().into_owned(), decode::read_bytes(path)?)
    }

    /// The content shows the format, whatever the file is called.
    pub(super) fn parse(file: String, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let book = guarded(&file, || -> Result<Box<dyn Book>, Trouble> {
            if bytes.starts_with(COMPOUND_FILE) {
                return Ok(Box::new(xls::XlsBook::open(bytes)?));
            }
            let is_archive = bytes.starts_with(ZIP_ARCHIVE);
            let archive = Archive::open(is_archive.then_some(bytes).ok_or(Trouble::NoWorkbook)?)?;
            if archive.has(|part| part == "mimetype") {
                Ok(Box::new(ods::OdsBook::open(archive)?))
            } else if archive.has(|part| part.contains("workbook") && part.ends_with(".xml")) {
                Ok(Box::new(xlsx::XlsxBook::open(archive)?))
            } else {
                Err(Trouble::NoWorkbook)
            }
        })?;
        let tab = |sheet: &calamine::Sheet| Tab {
            name: sheet.name.clone(),
            is_hidden: sheet.visible != SheetVisible::Visible,
        };
        let sheets = book.sheets().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        Ok(Self { tabs: sheets.map(tab).collect(), file, book: RefCell::new(book) })
    }

    /// The position of the sheet with a table's name. One that is shown wins over a hidden one.
    pub(crate) fn find(&self, table: &str) -> Result<Option<usize>, Diagnostic> {
        let mut found: Vec<usize> =
            (0..self.tabs.len()).filter(|&at| is_sheet_of(table, &self.tabs[at].name)).collect();
        if found.iter().any(|&at| !self.tabs[at].is_hidden) {
            found.retain(|&at| !self.tabs[at].is_hidden);
        }
        if found.len() > 1 {
            let names = quote_all(found.iter().map(|&at| &self.tabs[at].name));
            let problem = format!("the sheets {names} are all named as the table {table}");
            return Err(Diagnostic::new(&self.file, problem, "Remove or rename all but one."));
        }
        Ok(found.pop())
    }

    /// The position of the sheet that a flag names in place of a file that is not there.
    pub(super) fn tab_named(&self, path: &Path) -> Option<usize> {
        // The sheet of flags puts the workbook's path before the name.
        let name = path.strip_prefix(&self.file).unwrap_or(path).to_string_lossy();
        let is_it = |tab: &Tab| tab.name.trim().to_lowercase() == name.to_lowercase();
        self.tabs.iter().position(is_it).filter(|_| !path.is_file())
    }

    /// The workbook and a sheet, as messages show them.
    pub(super) fn place(&self, tab: usize) -> String {
        sheet_of(&self.file, &self.tabs[tab].name)
    }

    pub(crate) fn cells(&self, tab: usize) -> Result<Cells, Diagnostic> {
        let mut cells = Cells::new(&self.file, &self.tabs[tab].name);
        guarded(&self.place(tab), || self.book.borrow_mut().read(&mut cells))?;
        if self.tabs[tab].is_hidden {
            let remedy = "Rename or delete it if it is not part of the case.";
            cells.warnings.push(Diagnostic::new(&cells.file, "is hidden, but is read", remedy));
        }
        Ok(cells)
    }

    /// The sheet with the table's name, or else the only one that is shown and not empty.
    pub(crate) fn only_table(&self, table: &str) -> Result<Cells, Diagnostic> {
        if let Some(tab) = self.find(table)? {
            return self.cells(tab);
        }
        let shown = (0..self.tabs.len()).filter(|&tab| !self.tabs[tab].is_hidden);
        let mut filled =
            shown.map(|tab| self.cells(tab)).filter(|it| !it.as_ref().is_ok_and(Cells::is_empty));
        match (filled.next(), filled.next()) {
            (Some(only), None) => only,
            (None, _) => {
                Err(Diagnostic::new(&self.file, "is empty", "Add a sheet with the table."))
            }
            _ => {
                let names = quote_all(self.tabs.iter().map(|tab| &tab.name));
                let problem = format!("has several sheets, and none is named {table} ({names})");
                Err(Diagnostic::new(
                    &self.file,
                    problem,
                    "Give that name to the one that is meant.",
                ))
            }
        }
    }
}

/// A file that may be text or a workbook, whatever it is called.
pub(crate) enum Opened {
    Text(Text),
    Workbook(Workbook),
}

impl Opened {
    pub(crate) fn read(path: &Path, options: &ReadOptions) -> Result<Self, Diagnostic> {
        let (file, bytes) = (path.to_string_lossy().into_owned(), decode::read_bytes(path)?);
        if bytes.starts_with(ZIP_ARCHIVE) || bytes.starts_with(COMPOUND_FILE) {
            Workbook::parse(file, bytes).map(Self::Workbook)
        } else {
            Text::from_bytes(file, &bytes, options).map(Self::Text)
        }
    }
}

/// Reads a file that is given as one table: text, or a workbook that has the table on a sheet.
pub(super) fn read_table(
    path: &Path,
    table: &str,
    options: &ReadOptions,
) -> Result<Content, Diagnostic> {
    match Opened::read(path, options)? {
        Opened::Text(text) => Ok(Content::Text(text)),
        Opened::Workbook(book) => book.only_table(table).map(Content::Cells),
    }
}
