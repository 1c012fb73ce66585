//! Matches the names in a result with those of the case.

use std::collections::HashMap;

use uc_model::Case;
use unicode_normalization::UnicodeNormalization;

use super::figures;
use crate::case::Diagnostic;

/// The names of one kind of thing in the case.
pub(super) struct Roster<'a> {
    pub(super) kind: &'static str,
    pub(super) names: Vec<&'a str>,
    positions: HashMap<&'a str, usize>,
}

/// Every roster of a case.
pub(super) struct Rosters<'a> {
    pub(super) generators: Roster<'a>,
    pub(super) renewables: Roster<'a>,
    pub(super) storage: Roster<'a>,
    pub(super) buses: Roster<'a>,
    pub(super) lines: Roster<'a>,
    pub(super) scenarios: Roster<'a>,
}

impl<'a> Rosters<'a> {
    pub(super) fn new(case: &'a Case) -> Self {
        Self {
            generators: Roster::new("generator", case.generators.iter().map(|it| &it.name)),
            renewables: Roster::new("renewable", case.renewables.iter().map(|it| &it.name)),
            storage: Roster::new("store", case.storage.iter().map(|it| &it.name)),
            buses: Roster::new("bus", figures::buses(case).iter().map(|it| &it.name)),
            lines: Roster::new("line", figures::lines(case).iter().map(|it| &it.name)),
            scenarios: Roster::new("scenario", case.scenarios.iter().map(|it| &it.name)),
        }
    }
}

impl<'a> Roster<'a> {
    fn new(kind: &'static str, names: impl Iterator<Item = &'a String>) -> Self {
        let names: Vec<&str> = names.map(String::as_str).collect();
        Self { kind, positions: names.iter().copied().zip(0..).collect(), names }
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        // An accent can be part of its letter or follow it, depending on the program that wrote it.
        let alike = || self.names.iter().position(|known| known.nfc().eq(name.nfc()));
        self.positions.get(name).copied().or_else(|| if name.is_ascii() { None } else { alike() })
    }

    /// The fault of a name that [`Roster::find`] does not know.
    pub(super) fn unknown(&self, file: &str, name: &str) -> Diagnostic {
        let short: String = name.to_lowercase().chars().take(100).collect();
        let likeness =
            |known: &str| strsim::normalized_damerau_levenshtein(&short, &known.to_lowercase());
        let scored = self.names.iter().map(|known| (likeness(known), known));
        let remedy = match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((0.5.., known)) => format!("Did you mean \"{known}\"?"),
            _ => "Check that the result belongs to this case.".to_owned(),
        };
        Diagnostic::new(file, format!("the case has no such {}", self.kind), remedy)
            .with_value(name)
    }
}
