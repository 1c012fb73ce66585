//! Finds a document's entries and series, and says where a fault in them is.

use uc_model::Case;

use super::values::Named;
use crate::case::{Diagnostic, ReadError};
use crate::result::roster::{Roster, Rosters};

/// Reads the top level of a document, or one of its scenarios.
pub(super) struct Part<'a> {
    pub(super) file: &'a str,
    pub(super) case: &'a Case,
    pub(super) rosters: &'a Rosters<'a>,
    /// Empty, or `scenarios.NAME.`.
    pub(super) prefix: String,
}

impl Part<'_> {
    pub(super) fn fault(&self, path: &str, problem: impl Into<String>, remedy: &str) -> ReadError {
        Diagnostic::new(self.file, problem, remedy)
            .in_column(&format!("{}{path}", self.prefix))
            .into()
    }

    /// The entries under `key` in the case's order, with `None` for any that are left out.
    pub(super) fn some<'d, T>(
        &self,
        key: &str,
        roster: &Roster<'_>,
        entries: &'d Option<Named<T>>,
    ) -> Result<Vec<Option<&'d T>>, ReadError> {
        let mut ordered = vec![None; roster.names.len()];
        for (name, entry) in entries.iter().flat_map(|named| &named.0) {
            let unknown =
                || roster.unknown(self.file, name).in_column(&format!("{}{key}", self.prefix));
            if ordered[roster.find(name).ok_or_else(unknown)?].replace(entry).is_some() {
                return Err(self.fault(&format!("{key}.{name}"), "appears twice", "Keep one."));
            }
        }
        Ok(ordered)
    }

    /// The entries under `key` in the case's order, each with its path. None may be left out.
    pub(super) fn all<'d, T>(
        &self,
        key: &str,
        roster: &Roster<'_>,
        entries: &'d Option<Named<T>>,
    ) -> Result<Vec<(String, &'d T)>, ReadError> {
        let remedy = format!("List every {} of the case.", roster.kind);
        let required = |(entry, name): (Option<&'d T>, &&str)| {
            let path = format!("{key}.{name}");
            let entry = entry.ok_or_else(|| self.fault(&path, "is missing", &remedy))?;
            Ok((path, entry))
        };
        self.some(key, roster, entries)?.into_iter().zip(&roster.names).map(required).collect()
    }

    /// Like [`Part::all`], but the key may be left out or empty.
    pub(super) fn all_or_none<'d, T>(
        &self,
        key: &str,
        roster: &Roster<'_>,
        entries: &'d Option<Named<T>>,
    ) -> Result<Vec<(String, &'d T)>, ReadError> {
        match entries {
            Some(named) if !named.0.is_empty() => self.all(key, roster, entries),
            _ => Ok(Vec::new()),
        }
    }

    pub(super) fn series<T: Clone>(
        &self,
        path: &str,
        field: &str,
        values: Option<&Vec<T>>,
    ) -> Result<Vec<T>, ReadError> {
        let periods = self.case.periods();
        let (problem, remedy) = match values {
            Some(values) if values.len() == periods => return Ok(values.clone()),
            Some(values) => (
                format!("has {} values, but the case has {periods} periods", values.len()),
                "Check that the result belongs to this case, and to the same stretch of it.",
            ),
            None => ("is missing".to_owned(), "Give a list with one value for each period."),
        };
        Err(self.fault(format!("{path}.{field}").trim_matches('.'), problem, remedy))
    }

    pub(super) fn series_or_zeros(
        &self,
        path: &str,
        field: &str,
        values: &Option<Vec<f64>>,
    ) -> Result<Vec<f64>, ReadError> {
        match values {
            None => Ok(vec![0.0; self.case.periods()]),
            Some(_) => self.series(path, field, values.as_ref()),
        }
    }
}
