//! Finds the tables of a case among a workbook's sheets, or in a folder of workbooks.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::naming::{ADOPTED, described};
use super::{Entry, Folder, meant_as, tables};
use crate::case::log::Log;
use crate::case::text::{quote, quote_all};
use crate::case::workbook::{FLAGS_SHEET, Workbook, is_named_as_workbook, is_sheet_of};
use crate::case::{Diagnostic, ReadOptions, varying};

impl Folder {
    pub(in crate::case) fn of_workbook(
        path: &Path,
        options: &ReadOptions,
        log: &mut Log,
    ) -> Option<Self> {
        let book = Rc::new(log.keep(Workbook::open(path))?);
        let mut found =
            Self { name: book.file.clone(), book: Some(book.clone()), ..Self::default() };
        let is_named = |tab| options.tables.iter().any(|it| book.tab_named(&it.path) == Some(tab));
        let mut others: Vec<usize> = (0..book.tabs.len()).filter(|&tab| !is_named(tab)).collect();
        others.retain(|&tab| !is_sheet_of(FLAGS_SHEET, &book.tabs[tab].name));
        let has_terms = log.keep(book.find("constraint_terms"))?.is_some();
        for table in tables().filter(|&table| has_terms || table != "constraints") {
            if let Some(tab) = log.keep(book.find(table))?.filter(|&tab| !is_named(tab)) {
                found.tables.insert(table, Entry::Sheet(book.clone(), tab));
                others.retain(|&other| other != tab);
            }
        }
        // As in a folder that was not laid out for us, a name that leaves no doubt will do.
        let is_ours = found.has("generators") && (found.has("demand") || found.has("scenarios"));
        for table in ADOPTED {
            let fits = |&tab: &usize| {
                let (name, is_shown) = (&book.tabs[tab].name, !book.tabs[tab].is_hidden);
                let is_described = !is_ours && described(Path::new(name)) == Some(table);
                is_shown && (is_described || is_sheet_of(table, name))
            };
            let fitting: Vec<usize> = others.iter().copied().filter(fits).collect();
            let (false, &[tab]) = (found.is_given(table, options), &fitting[..]) else { continue };
            if !is_sheet_of(table, &book.tabs[tab].name) {
                let problem = format!("is read as {table}, going by its name");
                log.warn(Diagnostic::new(&book.place(tab), problem, "Name it so to confirm that."));
            }
            found.tables.insert(table, Entry::Sheet(book.clone(), tab));
            others.retain(|&other| other != tab);
        }
        others.retain(|&tab| !found.explain_stray(&book, tab, log));
        if !others.is_empty() {
            let names = quote_all(others.iter().map(|&tab| &book.tabs[tab].name));
            let problem =
                format!("has sheets that are not read, as no table has their names: {names}");
            log.warn(Diagnostic::new(&book.file, problem, "Rename any that is part of the case."));
        }
        Some(found)
    }

    /// Says why a sheet is not read, if its name is like a table's. Returns whether it is.
    fn explain_stray(&mut self, book: &Workbook, tab: usize, log: &mut Log) -> bool {
        let (name, place) = (&book.tabs[tab].name, book.place(tab));
        let stem = name.to_lowercase();
        let (problem, remedy) = match meant_as(Path::new(name), &stem) {
            Some(table) if is_sheet_of(table, name) && table != "constraints" => {
                (format!("another sheet or a flag gives {table}"), "Delete it if it is old.".into())
            }
            _ if is_sheet_of("constraints", name) && !self.has("constraints") => (
                "there is no sheet constraint_terms, so none of its constraints applies".into(),
                "If they should, list their terms on such a sheet.".into(),
            ),
            _ if varying::report_stray(&place, &stem, log) => return true,
            Some(table) => {
                self.strays.push((name.clone(), table));
                let remedy = format!("If it is meant as {table}, give it that name.");
                ("no table of a case has this name".into(), remedy)
            }
            None => return false,
        };
        log.warn(Diagnostic::new(&place, format!("is not read, because {problem}"), remedy));
        true
    }

    pub(super) fn missing_sheet(&self, table: &str) -> Diagnostic {
        let remedy = match self.stray_for(table) {
            Some(sheet) => format!("If {} is meant, rename it.", quote(sheet)),
            None => format!("Add it, or name the sheet that holds it with --table {table}=SHEET."),
        };
        Diagnostic::new(&self.name, format!("has no sheet {table}"), remedy)
    }
}

/// Takes workbooks such as `generators.xlsx` for the tables that have no text file. It is for a
/// folder that is no case without them. Beside a whole case, they are its sources or old copies.
pub(super) fn adopt_workbooks(files: &mut [(PathBuf, Option<&'static str>)]) {
    let as_text: Vec<&str> = files.iter().filter_map(|file| file.1).collect();
    let has = |table: &str| as_text.contains(&table);
    for (path, table) in files.iter_mut().filter(|file| is_named_as_workbook(&file.0)) {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let is_copy = stem.starts_with(['.', '~']);
        *table = tables().find(|table| !is_copy && !has(table) && is_sheet_of(table, &stem));
    }
}
