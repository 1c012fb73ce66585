//! A result on its way in.

use std::path::Path;

use uc_model::Case;

use super::summary::{self, Summary};
use super::workbook::sheet_name;
use super::{Loaded, Recorded, csv, json};
use crate::case::decode::Text;
use crate::case::table::Content;
use crate::case::workbook::Opened;
use crate::case::{Diagnostic, ReadError, ReadOptions};
use crate::result_files::{RESULT, SCHEDULE};

/// A result as JSON, CSV or a workbook. It is read once, so it may come from a pipe.
#[derive(Debug, Clone)]
pub struct ResultFile {
    /// What holds the schedule, or why a workbook with a summary has none.
    content: Result<Content, Diagnostic>,
    summary: Option<Summary>,
    options: ReadOptions,
}

impl ResultFile {
    /// Loads a file, or a folder's `result.json` (failing that, its `schedule.csv`).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Self::open_with(path, &ReadOptions::default())
    }

    /// As [`ResultFile::open`], with the encoding and the decimal mark that `options` give.
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, ReadError> {
        let mut path = path.as_ref().to_owned();
        if path.is_dir() {
            let found =
                [RESULT, SCHEDULE].iter().map(|name| path.join(name)).find(|it| it.exists());
            path = found.ok_or_else(|| {
                let problem = format!("holds neither {RESULT} nor {SCHEDULE}");
                Diagnostic::new(&path.to_string_lossy(), problem, "Name the result's file.")
            })?;
        }
        let (options, schedule) = (options.clone(), sheet_name(SCHEDULE));
        let book = match Opened::read(&path, &options)? {
            Opened::Text(text) => {
                return Ok(Self { content: Ok(text.into()), summary: None, options });
            }
            Opened::Workbook(book) => book,
        };
        let summary = match book.find(summary::SHEET)? {
            Some(tab) => Summary::read(book.cells(tab)?)?,
            None => None,
        };
        let content = if summary.is_some() && book.find(schedule)?.is_none() {
            Err(Diagnostic::new(&book.file, "has no sheet schedule", "Give a result that has one."))
        } else {
            Ok(Content::Cells(book.only_table(schedule)?))
        };
        Ok(Self { content, summary, options })
    }

    /// Takes a result that is already in memory. Messages call it `name`.
    pub fn from_text(name: impl Into<String>, text: impl Into<String>) -> Self {
        let text = Text::embedded(name.into(), text.into().trim_start_matches('\u{feff}'));
        Self { content: Ok(text.into()), summary: None, options: ReadOptions::default() }
    }

    /// The settings under which to read the case. A CSV result records none.
    pub fn recorded(&self) -> Result<Recorded, ReadError> {
        match self.json() {
            Some(text) => json::recorded(&text.file, &text.content),
            None => Ok(self.summary.as_ref().map_or_else(Recorded::default, |it| it.recorded)),
        }
    }

    /// The whole result.
    pub fn read(&self, case: &Case) -> Result<Loaded, ReadError> {
        let Some(text) = self.json() else { return self.read_table(case) };
        let mut loaded = json::read(&text.file, &text.content, case)?;
        loaded.warnings.extend(text.warning.clone());
        Ok(loaded)
    }

    /// Only which generators are on, as `[generator][period]`. Besides a result, the file may be
    /// an on/off table with a column, or a row, for each generator.
    pub fn commitment(&self, case: &Case) -> Result<Vec<Vec<bool>>, ReadError> {
        match self.json() {
            Some(text) => json::read_commitment(&text.file, &text.content, case),
            None => csv::read_commitment(self.table()?, &self.options, case),
        }
    }

    fn table(&self) -> Result<&Content, Diagnostic> {
        self.content.as_ref().map_err(Diagnostic::clone)
    }

    /// The schedule of a table, with what any summary claims of it.
    fn read_table(&self, case: &Case) -> Result<Loaded, ReadError> {
        let read = || csv::read(self.table()?, &self.options, case);
        let Some(Summary { claims, .. }) = &self.summary else { return read() };
        let (mut solution, mut warnings) = (claims.clone(), Vec::new());
        if self.content.is_ok() || solution.cost.is_some() {
            let found = read()?;
            (solution.schedule, warnings) = (found.solution.schedule, found.warnings);
        }
        Ok(Loaded::new(case, solution, warnings))
    }

    /// The text, if it is JSON.
    fn json(&self) -> Option<&Text> {
        let Ok(Content::Text(text)) = &self.content else { return None };
        // With a stray line before its brace, a JSON file should still be faulted as JSON.
        let lines = text.content.lines().map(str::trim);
        let is_json = text.content.trim_start().starts_with(['{', '['])
            || lines.take(5).any(|line| line == "{");
        is_json.then_some(text)
    }
}

/// Reads a JSON or CSV result, or a result folder. See [`ResultFile::read`].
pub fn read(path: impl AsRef<Path>, case: &Case) -> Result<Loaded, ReadError> {
    ResultFile::open(path)?.read(case)
}

/// Reads an on/off table, or the commitment of a result. See [`ResultFile::commitment`].
pub fn read_commitment(path: impl AsRef<Path>, case: &Case) -> Result<Vec<Vec<bool>>, ReadError> {
    ResultFile::open(path)?.commitment(case)
}
