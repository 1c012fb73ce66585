//! Which rows a tidy table has given, and whether those are all that a schedule needs.

use std::collections::HashMap;

use uc_model::Case;

use super::tidy::Kind;
use crate::case::{Diagnostic, ReadError};
use crate::result::roster::Rosters;

/// What one row is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Entry {
    pub(super) kind: Kind,
    /// The position in the case; for a holding, that of its product.
    pub(super) item: usize,
    /// For a holding, the position among the product's providers. Otherwise 0.
    pub(super) provider: usize,
    pub(super) scenario: usize,
    pub(super) period: usize,
}

/// The line that gave each entry.
#[derive(Default)]
pub(super) struct Coverage(HashMap<Entry, usize>);

impl Coverage {
    /// Returns the line that gave this entry before, if any did.
    pub(super) fn insert(&mut self, entry: Entry, line: usize) -> Option<usize> {
        self.0.insert(entry, line)
    }

    pub(super) fn line(&self, entry: Entry) -> Option<usize> {
        self.0.get(&entry).copied()
    }

    pub(super) fn confirm_complete(
        &self,
        file: &str,
        case: &Case,
        rosters: &Rosters<'_>,
    ) -> Result<(), ReadError> {
        let required = [
            (Kind::Generator, &rosters.generators),
            (Kind::Renewable, &rosters.renewables),
            (Kind::Storage, &rosters.storage),
            (Kind::Link, &rosters.links),
        ];
        for (s, scenario) in case.scenarios.iter().enumerate() {
            for (kind, roster) in required {
                for (item, name) in roster.names.iter().enumerate() {
                    let entry = |period| Entry { kind, item, provider: 0, scenario: s, period };
                    let absent = |&t: &usize| self.line(entry(t)).is_none();
                    let Some(t) = (0..case.periods()).find(absent) else { continue };
                    let period = case.describe_period(t);
                    let mut problem = format!("has no row for {} {name} in {period}", roster.kind);
                    if case.has_scenarios() {
                        problem += &format!(" of scenario {}", scenario.name);
                    }
                    return Err(Diagnostic::new(file, problem, self.remedy(case, kind, t)).into());
                }
            }
        }
        Ok(())
    }

    /// What to do about a row that is missing in period `t`.
    fn remedy(&self, case: &Case, kind: Kind, t: usize) -> String {
        let periods = || self.0.keys().map(|entry| entry.period);
        match periods().min().zip(periods().max()) {
            Some((first, last)) if t < first || t > last => {
                let [first, last] = [first, last].map(|t| t + case.first_period);
                format!("If it is for part of the case, give --from {first} --to {last}.")
            }
            _ if kind == Kind::Link => {
                "A link's flow is chosen, so it cannot be worked out. Give a row with its flow_mw."
                    .to_owned()
            }
            _ => "Give a row for every period, including those in which it is off.".to_owned(),
        }
    }
}
