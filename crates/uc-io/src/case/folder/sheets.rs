//! Finds the tables of a case among a workbook's sheets, or in a folder of workbooks.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Entry, Folder, meant_as, tables};
use crate::case::log::Log;
use crate::case::text::{quote, quote_all};
use crate::case::workbook::{FLAGS_SHEET, Workbook, is_named_as_workbook, is_sheet_of};
use crate::case::{Diagnostic, varying};

impl Folder {
    pub(in crate::case) fn of_workbook(path: &Path, log: &mut Log) -> Option<Self> {
        let book = Rc::new(log.keep(Workbook::open(path))?);
        let mut chosen = BTreeMap::new();
        for table in tables() {
            chosen.extend(log.keep(book.find(table))?.map(|tab| (table, tab)));
        }
        let lone_constraints = if chosen.contains_key("constraint_terms") {
            None
        } else {
            chosen.remove("constraints")
        };
        let (mut strays, mut others) = (Vec::new(), Vec::new());
        for (at, tab) in book.tabs.iter().enumerate() {
            let place = book.place(at);
            if chosen.values().any(|&it| it == at) || is_sheet_of(FLAGS_SHEET, &tab.name) {
                continue;
            }
            let (problem, remedy) = if lone_constraints == Some(at) {
                (
                    "there is no sheet constraint_terms, so none of its constraints applies",
                    "If they should, list their terms on such a sheet.".to_owned(),
                )
            } else if tables().any(|table| is_sheet_of(table, &tab.name)) {
                (
                    "it is hidden, and another sheet has its name",
                    "Delete it if it is old.".to_owned(),
                )
            } else if varying::report_stray(&place, &tab.name.to_lowercase(), log) {
                continue;
            } else if let Some(table) = meant_as(Path::new(&tab.name), &tab.name.to_lowercase()) {
                strays.push((tab.name.clone(), table));
                (
                    "no table of a case has this name",
                    format!("If it is meant as {table}, rename it."),
                )
            } else {
                others.push(&tab.name);
                continue;
            };
            log.warn(Diagnostic::new(&place, format!("is not read, because {problem}"), remedy));
        }
        if !others.is_empty() {
            let names = quote_all(others.iter());
            let problem =
                format!("has sheets that are not read, as no table has their names: {names}");
            log.warn(Diagnostic::new(&book.file, problem, "Rename any that is part of the case."));
        }
        let entry = |(table, tab)| (table, Entry::Sheet(book.clone(), tab));
        let tables = chosen.into_iter().map(entry).collect();
        Some(Self {
            name: book.file.clone(),
            book: Some(book.clone()),
            tables,
            strays,
            ..Self::default()
        })
    }

    pub(super) fn missing_sheet(&self, table: &str) -> Diagnostic {
        let remedy = match self.stray_for(table) {
            Some(sheet) => format!("If {} is meant, rename it.", quote(sheet)),
            None => "Add it, or give its name to the sheet that holds the table.".to_owned(),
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
