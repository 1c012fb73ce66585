//! Finds the files of a case folder, however their names are spelt.

mod memory;
mod naming;
mod sheets;

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(super) use self::naming::INITIAL_STATE;
use super::decode::Text;
use super::log::Log;
use super::table::Content;
use super::text::{nearest, quote, squash};
use super::workbook::{self, Workbook};
use super::{Diagnostic, ReadOptions, varying};

/// The tables of a case, by the stem of their file names, but for the columns that vary in time.
const TABLES: [&str; 21] = [
    "generators",
    "demand",
    "scenarios",
    "renewables",
    "must_take",
    "renewable_buses",
    "availability",
    "cost_curves",
    "startup_tiers",
    "storage",
    "buses",
    "lines",
    "constraints",
    "constraint_terms",
    "fuels",
    "reserves",
    "reserve_offers",
    "budgets",
    "links",
    "contingencies",
    "bids",
];

fn tables() -> impl Iterator<Item = &'static str> {
    TABLES.into_iter().chain(varying::files())
}

enum Entry {
    File(PathBuf),
    Memory(Text),
    Sheet(Rc<Workbook>, usize),
}

/// Where each table of a case is.
#[derive(Default)]
pub(super) struct Folder {
    /// The folder, as messages show it.
    pub(super) name: String,
    /// The workbook, if that stands for the folder.
    book: Option<Rc<Workbook>>,
    tables: BTreeMap<&'static str, Entry>,
    /// The folder on disk, if there is one.
    path: Option<PathBuf>,
    /// The tables that `--table` names, each with any unit that it states.
    named: BTreeMap<&'static str, String>,
    /// Further files of sources that `--table` names, each as a folder of that one table.
    pub(super) more_renewables: Vec<Self>,
    /// The files that are not read.
    others: Vec<PathBuf>,
    /// Files that are not read, with the table that each may have been meant as.
    strays: Vec<(String, &'static str)>,
}

/// The table that a file is read as.
fn table_of(path: &Path) -> Option<&'static str> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let (stem, extension) = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?;
    // Editors and archivers leave hidden copies such as `._demand.csv` and `~$demand.csv`.
    let is_table =
        ["csv", "tsv", "txt"].contains(&extension.trim()) && !stem.starts_with(['.', '~']);
    tables().find(|table| is_table && squash(table) == squash(stem))
}

/// The table that a file or a sheet, whose name is none of ours, may have been meant as.
fn meant_as(path: &Path, stem: &str) -> Option<&'static str> {
    let meant = naming::described(path).or_else(|| nearest(stem, TABLES));
    varying::files().find(|file| squash(file) == squash(stem)).or(meant)
}

/// The files of a folder in order of name, each with the table that it is read as.
///
/// Other tools have a `constraints.csv` too, so one with no terms beside it is not taken for ours.
pub(super) fn list(folder: &Path) -> io::Result<Vec<(PathBuf, Option<&'static str>)>> {
    let entries = std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| !path.is_dir());
    paths.sort();
    let has_terms = paths.iter().any(|path| table_of(path) == Some("constraint_terms"));
    let with_table = |path: PathBuf| {
        let table = table_of(&path).filter(|&table| has_terms || table != "constraints");
        (path, table)
    };
    Ok(paths.into_iter().map(with_table).collect())
}

impl Folder {
    pub(super) fn scan(folder: &Path, options: &ReadOptions, log: &mut Log) -> Option<Self> {
        let name = folder.to_string_lossy().into_owned();
        let mut paths = log.keep(list(folder).map_err(|error| {
            Diagnostic::new(&name, format!("cannot be read: {error}"), "Check the path.")
        }))?;
        let mut found = Self { name, path: Some(folder.to_owned()), ..Self::default() };
        let has = |table| paths.iter().any(|it| it.1 == Some(table));
        let is_ours = has("generators") && (has("demand") || has("scenarios"));
        if !is_ours {
            sheets::adopt_workbooks(&mut paths);
        }
        for (path, table) in paths {
            if found.is_named_file(&path, options) {
                continue;
            }
            let Some(table) = table else {
                found.others.push(path);
                continue;
            };
            let shown = path.to_string_lossy().into_owned();
            if let Some(Entry::File(other)) = found.tables.insert(table, Entry::File(path)) {
                let other = other.file_name().unwrap_or_default().to_string_lossy();
                let problem = format!("this file and {} are both {table}.csv", quote(&other));
                log.fault(Diagnostic::new(&shown, problem, "Remove or rename one."));
            }
        }
        if !is_ours {
            found.adopt(options, log);
        }
        found.others.clone().iter().for_each(|path| found.note_stray(path, log));
        Some(found)
    }

    fn note_stray(&mut self, path: &Path, log: &mut Log) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if crate::result_files::TABLES.contains(&name.as_str()) {
            return;
        }
        if table_of(path) == Some("constraints") {
            let problem = "is not read, because there is no constraint_terms.csv beside it, so \
                           none of its constraints applies";
            let remedy = "If they should, list their terms in that file, with the columns \
                          constraint, name, of and coefficient.";
            return log.warn(Diagnostic::new(&path.to_string_lossy(), problem, remedy));
        }
        let (stem, extension) = name.split_once('.').unwrap_or((&name, ""));
        let is_table = name.ends_with(".csv") || name.ends_with(".tsv");
        if is_table && varying::report_stray(&path.to_string_lossy(), stem, log) {
            return;
        }
        let meant = meant_as(path, stem);
        let is_data = ["", "txt", "cvs", "xlsx", "xls", "ods", "csv.txt"].contains(&extension);
        if name.starts_with(['.', '~']) || !(is_table || (is_data && meant.is_some())) {
            return;
        }
        let remedy = match meant.filter(|table| !self.has(table)) {
            Some(INITIAL_STATE) => "To start from it, give --initial-state FILE.".to_owned(),
            Some(table) => format!(
                "If it is meant as {table}.csv, save it under that name, or give --table {table}=FILE."
            ),
            None => "If it is part of the case, give --table TABLE=FILE.".to_owned(),
        };
        let problem = "is not read, because no table of a case has this name";
        log.warn(Diagnostic::new(&path.to_string_lossy(), problem, remedy));
        self.strays.extend(meant.map(|table| (name.clone(), table)));
    }

    pub(super) fn of_files(generators: &Path, demand: &Path) -> Self {
        let tables = [("generators", generators), ("demand", demand)];
        let tables = tables.map(|(table, path)| (table, Entry::File(path.to_owned()))).into();
        let (name, path) = (generators.to_string_lossy().into_owned(), generators.parent());
        let others = path.map_or(Vec::new(), naming::companions);
        Self { name, tables, path: path.map(Path::to_owned), others, ..Self::default() }
    }

    pub(super) fn built_in(case: &uc_data::BuiltIn) -> Self {
        let entry = |&(file, text): &(&str, &'static str)| {
            let text = Text::embedded(format!("{}/{file}", case.name), text);
            Some((table_of(Path::new(file))?, Entry::Memory(text)))
        };
        let tables = case.files.iter().filter_map(entry).collect();
        Self { name: case.name.to_owned(), tables, ..Self::default() }
    }

    pub(super) fn has(&self, table: &str) -> bool {
        self.tables.contains_key(table)
    }

    /// The file of a table, as messages show it.
    pub(super) fn file(&self, table: &str) -> Option<String> {
        Some(match self.tables.get(table)? {
            Entry::File(path) => path.to_string_lossy().into_owned(),
            Entry::Memory(text) => text.file.clone(),
            Entry::Sheet(book, tab) => book.place(*tab),
        })
    }

    /// A file that is not read, and may have been meant as this table.
    pub(super) fn stray_for(&self, table: &str) -> Option<&str> {
        self.strays.iter().find(|(_, meant)| *meant == table).map(|(file, _)| file.as_str())
    }

    /// The text or the cells of a table, if the case has it.
    pub(super) fn text(
        &self,
        table: &str,
        options: &ReadOptions,
        log: &mut Log,
    ) -> Option<Content> {
        match self.tables.get(table)? {
            Entry::File(path) => log.keep(workbook::read_table(path, table, options)),
            Entry::Memory(text) => Some(text.clone().into()),
            Entry::Sheet(book, tab) => log.keep(book.cells(*tab)).map(Content::Cells),
        }
    }

    /// The fault for a table that every case needs.
    pub(super) fn missing(&self, table: &str) -> Diagnostic {
        if self.book.is_some() {
            return self.missing_sheet(table);
        }
        if self.path.is_none() {
            return Diagnostic::new(&self.name, format!("has no table {table}"), "Add it.");
        }
        let remedy = match self.stray_for(table) {
            Some(file) => format!("If {} is meant, save it as {table}.csv", quote(file)),
            None => "Add it".to_owned(),
        };
        let remedy = format!("{remedy}, or name its file with --{table} FILE.");
        Diagnostic::new(&self.name, format!("has no {table}.csv"), remedy)
    }
}
