//! The flags file, which keeps the flags that describe a data set beside it.

mod syntax;
mod values;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use self::syntax::Pair;
pub(super) use self::syntax::line;
use self::values::FLAGS;
pub(super) use self::values::of_rules;
use super::decode::Text;
use super::log::Log;
use super::text::misspelt;
use super::workbook::{FLAGS_SHEET, Workbook};
use super::{ColumnReading, Diagnostic, FileReading, ReadError, ReadOptions, Source, TableFile};

/// The name of the file.
pub(super) const FILE: &str = "flags.txt";
/// Every heading is tried against every flag, so their number is limited.
const MAX_FLAGS: usize = 1000;

/// The flags file of a folder, in any letter case.
pub(super) fn find(folder: &Path) -> Option<PathBuf> {
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let names = std::fs::read_dir(listed).ok()?.flatten().map(|entry| entry.file_name());
    let paths = names.filter(|name| name.eq_ignore_ascii_case(FILE)).map(|name| folder.join(name));
    paths.filter(|path| path.is_file()).max()
}

/// A caller's options, with what a flags file adds to them.
pub(super) struct Flags {
    pub(super) options: ReadOptions,
    pub(super) warnings: Vec<Diagnostic>,
    file: String,
    /// Each flag, its line, and whether it holds.
    entries: Vec<(Pair, usize, bool)>,
}

impl Flags {
    /// Reads the flags file of a source, if it has one.
    pub(super) fn of(source: &Source, given: &ReadOptions) -> Result<Self, ReadError> {
        let mut named = given.clone();
        let folder = match source {
            Source::Folder(folder) => Some(folder.as_path()),
            Source::Files { generators, demand } => {
                let tables = [("generators", generators), ("demand", demand)];
                named.tables.extend(tables.map(|(table, path)| TableFile::new(table, path)));
                generators.parent()
            }
            Source::Matpower(path) => path.parent(),
            Source::Workbook(path) => return Self::of_workbook(path, given),
            _ => None,
        };
        let Some((folder, path)) = folder.and_then(|it| Some((it, find(it)?))) else {
            return Ok(Self::none(&named, None));
        };
        match Text::read(&path, given) {
            Ok(text) => {
                let content = text.content.replace("\r\n", "\n");
                Self::parse(&text.file, folder, (1..).zip(content.split(['\n', '\r'])), &named)
            }
            Err(fault) => Ok(Self::none(&named, Some(fault))),
        }
    }

    /// Reads the sheet of flags, if there is one. Each row is a line.
    fn of_workbook(path: &Path, given: &ReadOptions) -> Result<Self, ReadError> {
        let book = Workbook::open(path)?;
        let Some(tab) = book.find(FLAGS_SHEET)? else { return Ok(Self::none(given, None)) };
        let mut cells = book.cells(tab)?;
        let (warnings, rows) = (std::mem::take(&mut cells.warnings), cells.lines()?);
        let lines = rows.iter().flat_map(|(row, text)| text.lines().map(|line| (*row, line)));
        let mut flags = Self::parse(&book.place(tab), path, lines, given)?;
        flags.warnings.extend(warnings);
        Ok(flags)
    }

    fn none(given: &ReadOptions, warning: Option<Diagnostic>) -> Self {
        let (options, warnings) = (given.clone(), Vec::from_iter(warning));
        Self { options, warnings, file: String::new(), entries: Vec::new() }
    }

    /// Reads numbered lines of flags, whose paths start from `folder`. `given` wins over them.
    ///
    /// A text in which no line begins with one of our flags is another program's, and no fault.
    pub(super) fn parse<'a>(
        file: &str,
        folder: &Path,
        lines: impl Iterator<Item = (usize, &'a str)>,
        given: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let mut flags = Self { file: file.to_owned(), ..Self::none(given, None) };
        let (mut log, mut is_ours, mut seen, mut count) =
            (Log::default(), false, HashSet::new(), 0);
        for (number, text) in lines {
            let at = |problem: &str, remedy: &str| {
                Diagnostic::new(file, problem, remedy).on_line(number).with_value(text.trim())
            };
            let pairs = syntax::split(text).unwrap_or_else(|| {
                let unquoted = syntax::split(&text.replace(['"', '\'', '“', '‘'], ""));
                is_ours |= unquoted.is_some_and(|pairs| pairs.first().is_some_and(is_telling));
                log.fault(at("a quote opens and never closes", "Close it, or remove it."));
                Vec::new()
            });
            count += pairs.len();
            if count > MAX_FLAGS {
                log.fault(at(&format!("is past the limit of {MAX_FLAGS} flags"), "Give fewer."));
                break;
            }
            is_ours |= pairs.first().is_some_and(is_telling);
            for pair in pairs {
                match flags.add(&pair, folder, given, &mut seen) {
                    Ok(holds) => flags.entries.push((pair, number, holds)),
                    Err((problem, remedy)) => log.fault(at(&problem, &remedy)),
                }
            }
        }
        if !is_ours && log.fault_count() + flags.entries.len() > 0 {
            let problem = "is not read, because it has none of the flags that describe a case";
            let remedy = "If it is meant for uc, give one on each line, such as --shed-cost 5000. \
                          Those of a search or an output go on the command line.";
            return Ok(Self::none(given, Some(Diagnostic::new(file, problem, remedy))));
        }
        log.finish().map(|_| flags)
    }

    /// Whether the flag holds, or else the problem and its remedy.
    fn add(
        &mut self,
        Pair { flag, value, .. }: &Pair,
        folder: &Path,
        given: &ReadOptions,
        seen: &mut HashSet<String>,
    ) -> Result<bool, (String, String)> {
        if !FLAGS.contains(&flag.as_str()) {
            let remedy = match misspelt(flag, FLAGS) {
                Some(meant) => format!("Did you mean --{meant}?"),
                None => format!(
                    "Give it on the command line, or begin a comment with #. The file may hold --{}.",
                    FLAGS.join(", --")
                ),
            };
            return Err(("is not a flag that describes a case".to_owned(), remedy));
        }
        let may_repeat = ["map", "table", "keep-rows", "drop-rows"].contains(&flag.as_str());
        if !may_repeat && !seen.insert(flag.clone()) {
            return Err((format!("--{flag} is given twice"), "Remove one.".to_owned()));
        }
        if value.is_empty() {
            return Err((format!("--{flag} has no value"), "Put it on the same line.".to_owned()));
        }
        values::set((flag, value), folder, given, &mut self.options)
            .map_err(|remedy| (format!("--{flag} cannot take this value"), remedy))
    }

    /// Points a message about a flag to the line that gave it.
    pub(super) fn locate(&self, message: &mut Diagnostic) {
        let gave_it = |(pair, _, holds): &&(Pair, usize, bool)| {
            let is_one_of_many = pair.value.contains('=');
            let has_value = |it: &str| pair.value.contains(it.trim_end_matches("..."));
            *holds
                && message.file.strip_prefix("--") == Some(&pair.flag)
                && (!is_one_of_many || message.value.as_deref().is_some_and(has_value))
        };
        if let Some((_, number, _)) = self.entries.iter().find(gave_it) {
            message.problem = format!("{}: {}", message.file, message.problem);
            (message.file, message.line) = (self.file.clone(), Some(*number));
        }
    }

    /// How the file was read, if it has any flag.
    pub(super) fn reading(&self) -> Option<FileReading> {
        let column = |(pair, _, holds): &(Pair, usize, bool)| ColumnReading {
            header: line(&pair.flag, &pair.value),
            read_as: Some(if *holds { "applied" } else { "overridden" }.to_owned()),
            conversion: None,
        };
        let columns: Vec<_> = self.entries.iter().map(column).collect();
        let (file, format) = (self.file.clone(), "flags".to_owned());
        (!columns.is_empty()).then_some(FileReading { file, format, columns })
    }
}

/// Whether this can only be meant as one of our flags. Prose may begin with `map` or `balance`.
fn is_telling(pair: &Pair) -> bool {
    let is_ours = pair.flag.len() < 20 && misspelt(&pair.flag, FLAGS).is_some();
    is_ours && (pair.has_dashes || pair.flag.contains(['-', '_']) || pair.value.contains('='))
}
