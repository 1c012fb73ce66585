//! Collects faults and warnings while a case is read.

use std::collections::HashSet;
use std::ops::Range;

use super::error::Hint;
use super::limits::{MAX_ITEMS, MAX_KEPT_MESSAGES};
use super::{Diagnostic, ReadError};

/// The stretches of periods that a fault spoils: those that start no later than one period, and
/// go on at least to another.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reach {
    latest_start: usize,
    earliest_last: usize,
}

impl Reach {
    /// Those that have this period.
    pub(super) fn period(t: usize) -> Self {
        Self { latest_start: t, earliest_last: t }
    }

    /// Those that have any of these periods, of which there is at least one.
    pub(super) fn any_of(periods: Range<usize>) -> Self {
        Self { latest_start: periods.end - 1, earliest_last: periods.start }
    }

    /// Those that have both this period and the one before it.
    pub(super) fn across(t: usize) -> Self {
        Self { latest_start: t - 1, earliest_last: t }
    }

    /// Those that have this period or the one before it.
    pub(super) fn either_side_of(t: usize) -> Self {
        Self { latest_start: t, earliest_last: t - 1 }
    }

    /// Those that have this period or any later one.
    pub(super) fn onwards(t: usize) -> Self {
        Self { latest_start: usize::MAX, earliest_last: t }
    }

    fn spoils(self, periods: &Range<usize>) -> bool {
        periods.start <= self.latest_start && self.earliest_last < periods.end
    }
}

/// Collects what a reading finds, so that one pass reports everything.
#[derive(Debug, Default)]
pub(super) struct Log {
    faults: Vec<Diagnostic>,
    /// Faults that count only if the periods asked for are within their reach.
    pending: Vec<(Reach, Diagnostic)>,
    /// The files with faults, in the order that they were read.
    files: Vec<String>,
    warnings: Vec<Diagnostic>,
    pub(super) hints: Vec<Hint>,
    pub(super) omitted: usize,
    omitted_warnings: usize,
}

impl Log {
    fn note_file(&mut self, fault: &Diagnostic) {
        if !self.files.contains(&fault.file) {
            self.files.push(fault.file.clone());
        }
    }

    pub(super) fn fault(&mut self, fault: Diagnostic) {
        self.note_file(&fault);
        if self.faults.len() < MAX_KEPT_MESSAGES {
            self.faults.push(fault);
        } else {
            self.omitted += 1;
        }
    }

    pub(super) fn fault_within(&mut self, reach: Reach, fault: Diagnostic) {
        if self.pending.len() < MAX_ITEMS {
            self.note_file(&fault);
            self.pending.push((reach, fault));
        } else {
            self.fault(fault);
        }
    }

    /// Keeps the pending faults that spoil these periods, and drops the rest.
    pub(super) fn settle(&mut self, periods: &Range<usize>) {
        for (reach, fault) in std::mem::take(&mut self.pending) {
            if reach.spoils(periods) {
                self.fault(fault);
            }
        }
    }

    pub(super) fn append(&mut self, other: Self) {
        other.faults.into_iter().for_each(|fault| self.fault(fault));
        other.pending.into_iter().for_each(|(reach, fault)| self.fault_within(reach, fault));
        other.warnings.into_iter().for_each(|warning| self.warn(warning));
        self.hints.extend(other.hints);
        self.omitted += other.omitted;
        self.omitted_warnings += other.omitted_warnings;
    }

    pub(super) fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.len() < MAX_KEPT_MESSAGES {
            self.warnings.push(warning);
        } else {
            self.omitted_warnings += 1;
        }
    }

    /// Notes a flag for `uc check` to suggest.
    pub(super) fn hint(&mut self, flag: &'static str, value: String, reason: String) {
        if self.hints.len() < MAX_KEPT_MESSAGES {
            self.hints.push(Hint { flag, value, reason });
        }
    }

    /// Keeps the fault of a step that failed.
    pub(super) fn keep<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        outcome.map_err(|fault| self.fault(fault)).ok()
    }

    /// The faults that count whichever periods are asked for.
    pub(super) fn fault_count(&self) -> usize {
        self.faults.len() + self.omitted
    }

    /// The faults, with those that are pending.
    pub(super) fn all_faults(&self) -> usize {
        self.fault_count() + self.pending.len()
    }

    pub(super) fn first_fault(&self) -> Option<&Diagnostic> {
        self.faults.first().or(self.pending.first().map(|(_, fault)| fault))
    }

    /// Whether so much has been found that a search for a suggestion is wasted.
    pub(super) fn is_crowded(&self) -> bool {
        self.faults.len() + self.warnings.len() > 200
    }

    /// The warnings, or the error if there was any fault.
    pub(super) fn finish(mut self) -> Result<Vec<Diagnostic>, ReadError> {
        self.settle(&(0..usize::MAX));
        // Each scenario's rows may have given the same warning.
        let mut seen = HashSet::new();
        self.warnings.retain(|warning| seen.insert(warning.to_string()));
        if let (Some(last), 1..) = (self.warnings.last(), self.omitted_warnings) {
            let problem = format!("{} more warnings are not shown", self.omitted_warnings);
            self.warnings.push(Diagnostic::new(&last.file, problem, "Mend those above first."));
        }
        if self.faults.is_empty() {
            return Ok(self.warnings);
        }
        self.faults.sort_by_key(|f| (self.files.iter().position(|file| *file == f.file), f.line));
        let mut seen = HashSet::new();
        self.faults.retain(|fault| seen.insert(fault.to_string()));
        let Self { faults, omitted, warnings, hints, .. } = self;
        Err(ReadError { faults, omitted, warnings, hints })
    }
}
