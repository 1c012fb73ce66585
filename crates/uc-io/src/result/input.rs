//! A result on its way in.

use std::path::Path;

use uc_model::{Case, Rules, Solution};

use super::folder::{RESULT, SCHEDULE};
use super::{csv, json};
use crate::case::decode::Text;
use crate::case::{Diagnostic, ReadError, ReadOptions};

/// The text of a JSON or CSV result. It is read once, so it may come from a pipe.
#[derive(Debug, Clone)]
pub struct ResultFile {
    text: Text,
    options: ReadOptions,
}

/// The settings that a result was solved under, as far as it records them.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Recorded {
    /// The balance, shed cost and security.
    pub rules: Option<Rules>,
    /// The length of a period.
    pub step_minutes: Option<f64>,
    /// The number of its first period in the whole case, counted from 1.
    pub first_period: Option<usize>,
    /// The number of periods.
    pub periods: Option<usize>,
}

/// A result, matched with its case. The schedule has the case's shape, but has not been checked.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// The solution. Its cost and timelines follow from the schedule; its status, bound and
    /// prices are what the file says.
    pub solution: Solution,
    /// The cost that the file states.
    pub claimed_cost: Option<f64>,
    /// What was left unread, or does not match the case. Show these to the user.
    pub warnings: Vec<Diagnostic>,
}

impl Loaded {
    /// Takes `solution.cost` as the file's claim.
    pub(super) fn new(case: &Case, mut solution: Solution, warnings: Vec<Diagnostic>) -> Self {
        let claimed_cost = solution.cost;
        if let Some(schedule) = &solution.schedule {
            let cost = schedule.costs(case).total();
            // A claim that differs only by the order of a sum is kept, so that our own results
            // read back unchanged.
            let agrees = |claim: &f64| (claim - cost).abs() <= 1e-12 * claim.abs();
            solution.cost = claimed_cost.filter(agrees).or(Some(cost));
            solution.timelines = schedule.timelines(case);
        }
        Self { solution, claimed_cost, warnings }
    }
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
        Ok(Self { text: Text::read(&path, options)?, options: options.clone() })
    }

    /// Takes a result that is already in memory. Messages call it `name`.
    pub fn from_text(name: impl Into<String>, text: impl Into<String>) -> Self {
        let text = Text::embedded(name.into(), text.into().trim_start_matches('\u{feff}'));
        Self { text, options: ReadOptions::default() }
    }

    /// The settings under which to read the case. A CSV result records none.
    pub fn recorded(&self) -> Result<Recorded, ReadError> {
        if self.is_json() {
            json::recorded(&self.text.file, &self.text.content)
        } else {
            Ok(Recorded::default())
        }
    }

    /// The whole result.
    pub fn read(&self, case: &Case) -> Result<Loaded, ReadError> {
        if !self.is_json() {
            return csv::read(&self.text, &self.options, case);
        }
        let mut loaded = json::read(&self.text.file, &self.text.content, case)?;
        loaded.warnings.extend(self.text.warning.clone());
        Ok(loaded)
    }

    /// Only which generators are on, as `[generator][period]`. Besides a result, the file may be
    /// an on/off table with a column, or a row, for each generator.
    pub fn commitment(&self, case: &Case) -> Result<Vec<Vec<bool>>, ReadError> {
        if self.is_json() {
            json::read_commitment(&self.text.file, &self.text.content, case)
        } else {
            csv::read_commitment(&self.text, &self.options, case)
        }
    }

    fn is_json(&self) -> bool {
        // With a stray line before its brace, a JSON file should still be faulted as JSON.
        let lines = self.text.content.lines().map(str::trim);
        self.text.content.trim_start().starts_with(['{', '['])
            || lines.take(5).any(|line| line == "{")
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
