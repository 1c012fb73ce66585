//! Tables in files with other names than ours: those that `--table` names, and those whose own
//! names leave no doubt.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::{Entry, Folder, list, tables};
use crate::case::log::Log;
use crate::case::table::split_bracket;
use crate::case::text::{quote, squash, suggest};
use crate::case::{Diagnostic, ReadOptions, TableFile};

/// Stands among the tables for the file that `--initial-state` would name.
pub(in crate::case) const INITIAL_STATE: &str = "initial_state";

/// The tables that may be taken from a file or a sheet whose name only describes them.
pub(super) const ADOPTED: [&str; 4] = ["generators", "demand", "fuels", INITIAL_STATE];

/// Other people's names for our tables.
const SYNONYMS: [(&str, &str); 9] = [
    ("generators", "generator gen gens unit units plants powerplants thermal thermalunits fleet"),
    ("demand", "demands load loads systemload"),
    ("storage", "battery batteries"),
    ("lines", "branch branches"),
    ("constraint_terms", "terms"),
    ("fuels", "fuel fuelprice fuelprices fuelcost fuelcosts"),
    ("reserve_offers", "offers"),
    ("links", "interconnectors dclines"),
    (INITIAL_STATE, "initial init initialstatus initialconditions"),
];
/// Words in a file's name that say nothing of which table it is.
const FILLERS: &str =
    "data table input inputs list info params parameters pattern profile series timeseries hourly";

/// The table that a file's name describes, as `Fuels_data.csv` and `load-2024.csv` do.
pub(super) fn described(path: &Path) -> Option<&'static str> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let words = name.split('.').next()?.split(|c: char| !c.is_alphabetic());
    let stem: String = words.filter(|word| !FILLERS.split(' ').any(|it| it == *word)).collect();
    let synonym = SYNONYMS.iter().find(|(_, words)| words.split(' ').any(|word| word == stem));
    let own = || tables().chain([INITIAL_STATE]).find(|table| squash(table) == stem);
    synonym.map(|found| found.0).or_else(own)
}

/// The remedy for a name that is no table's. `verb` begins it if none is near.
pub(super) fn suggest_table(name: &str, verb: &str) -> String {
    let all = Vec::from_iter(super::TABLES).join(", ");
    match described(Path::new(name)) {
        Some(meant) => format!("Did you mean {}?", quote(meant)),
        None => suggest(name, tables(), &format!("{verb} one of {all}.")),
    }
}

/// Whether a file is named as delimited text is, and is no editor's hidden copy.
pub(super) fn is_delimited(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    [".csv", ".tsv"].iter().any(|it| name.ends_with(it)) && !name.starts_with(['.', '~'])
}

/// The files of a folder that may go with a table of generators there.
pub(super) fn companions(folder: &Path) -> Vec<PathBuf> {
    let files = list(&Path::new(".").join(folder)).unwrap_or_default().into_iter().map(|it| it.0);
    files.filter(|path| matches!(described(path), Some("fuels" | INITIAL_STATE))).collect()
}

/// A list of other files, or a note, has no figures.
fn has_figures(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = std::fs::File::open(path).and_then(|it| it.take(1 << 16).read_to_end(&mut head));
    read.is_ok() && head.iter().any(u8::is_ascii_digit)
}

/// Our table that a `--table` names, and any unit in brackets after it.
fn target(named: &TableFile) -> Option<(&'static str, String)> {
    let (stem, unit) = split_bracket(&named.table);
    Some((tables().find(|table| squash(table) == squash(&stem))?, unit))
}

impl Folder {
    /// A path as it is, unless the file is only in the case's folder.
    fn resolve(&self, path: &Path) -> PathBuf {
        let inside = self.path.as_ref().map(|folder| folder.join(path));
        inside.filter(|inside| !path.exists() && inside.exists()).unwrap_or_else(|| path.to_owned())
    }

    /// Whether a flag names this file, which then has no other part in the case.
    pub(super) fn is_named_file(&self, path: &Path, options: &ReadOptions) -> bool {
        let named = options.tables.iter().map(|it| self.resolve(&it.path));
        let mut named = named.chain(options.initial_state.clone());
        let real = path.canonicalize().ok();
        real.is_some() && named.any(|it| it.canonicalize().ok() == real)
    }

    /// Puts the files or sheets that `--table` names in place of any others.
    pub(in crate::case) fn name_tables(&mut self, options: &ReadOptions, log: &mut Log) {
        for (index, named) in options.tables.iter().enumerate() {
            let fault = |problem: &str, remedy: &str| {
                Diagnostic::new("--table", problem, remedy).with_value(&named.table)
            };
            let Some((table, unit)) = target(named) else {
                let remedy = match described(Path::new(&named.table)) {
                    Some(INITIAL_STATE) => "Give it as --initial-state FILE.".to_owned(),
                    _ => suggest_table(&named.table, "Put first"),
                };
                log.fault(fault("is not one of our tables", &remedy));
                continue;
            };
            if options.tables[..index].contains(named) {
                continue;
            }
            let entry = match self.book.as_ref().map(|book| (book, book.tab_named(&named.path))) {
                Some((book, Some(tab))) => Entry::Sheet(book.clone(), tab),
                Some((book, None)) if !named.path.exists() => {
                    let name = named.path.file_name().unwrap_or_default().to_string_lossy();
                    let sheets = book.tabs.iter().map(|tab| tab.name.as_str());
                    let problem = format!("{} is neither a sheet nor a file", quote(&name));
                    log.fault(fault(&problem, &suggest(&name, sheets, "Check the name.")));
                    continue;
                }
                _ => Entry::File(self.resolve(&named.path)),
            };
            if !self.named.contains_key(table) {
                self.named.insert(table, unit);
                self.tables.insert(table, entry);
            } else if table == "renewables" {
                let (tables, named) = ([(table, entry)].into(), [(table, unit)].into());
                self.more_renewables.push(Self { tables, named, ..Self::default() });
            } else {
                log.fault(fault(
                    "is given two files",
                    "Give one. Only renewables may have several.",
                ));
            }
        }
    }

    /// The unit that `--table` states for a table's series, which is empty if it states none.
    /// `None` if no flag names the table.
    pub(in crate::case) fn stated_unit(&self, table: &str) -> Option<&str> {
        self.named.get(table).map(String::as_str)
    }

    /// Whether the case has a table already, or a flag gives it.
    pub(super) fn is_given(&self, table: &str, options: &ReadOptions) -> bool {
        self.has(table)
            || options.tables.iter().filter_map(target).any(|it| it.0 == table)
            || (table == "demand" && self.has("scenarios"))
            || (table == INITIAL_STATE && options.initial_state.is_some())
    }

    /// In a folder that was not laid out for us, takes the only file that describes a table as that.
    pub(super) fn adopt(&mut self, options: &ReadOptions, log: &mut Log) {
        for table in ADOPTED {
            let fits = |&at: &usize| {
                let path = &self.others[at];
                is_delimited(path) && described(path) == Some(table) && has_figures(path)
            };
            let fitting: Vec<usize> = (0..self.others.len()).filter(fits).collect();
            let (false, &[at]) = (self.is_given(table, options), &fitting[..]) else { continue };
            let path = self.others.remove(at);
            let (role, flag) = match table {
                INITIAL_STATE => ("the initial state".to_owned(), "initial-state".to_owned()),
                _ => (format!("{table}.csv"), table.to_owned()),
            };
            let problem = format!("is read as {role}, going by its name");
            let remedy = format!("Confirm that, or choose another file, with --{flag} FILE.");
            log.warn(Diagnostic::new(&path.to_string_lossy(), problem, remedy));
            self.tables.insert(table, Entry::File(path));
        }
    }

    /// The delimited files that are not read, each with the table that its name describes.
    pub(in crate::case) fn unread_files(
        &self,
        options: &ReadOptions,
    ) -> impl Iterator<Item = (&Path, Option<&'static str>)> {
        let unread = self.others.iter().filter(|it| is_delimited(it) && it.is_file());
        let unread = unread.filter(move |path| !self.is_named_file(path, options));
        unread.map(|path| (path.as_path(), described(path)))
    }
}
