//! Matches the names in a result with those of the case.

use uc_model::Case;

use super::figures;
use crate::case::{Diagnostic, Names};

/// The names of one kind of thing in the case.
pub(super) struct Roster<'a> {
    pub(super) kind: &'static str,
    pub(super) names: Vec<&'a str>,
    index: Names,
}

/// Every roster of a case.
pub(super) struct Rosters<'a> {
    pub(super) generators: Roster<'a>,
    pub(super) renewables: Roster<'a>,
    pub(super) storage: Roster<'a>,
    pub(super) buses: Roster<'a>,
    pub(super) lines: Roster<'a>,
    pub(super) links: Roster<'a>,
    pub(super) bids: Roster<'a>,
    pub(super) reserves: Roster<'a>,
    pub(super) budgets: Roster<'a>,
    pub(super) constraints: Roster<'a>,
    pub(super) scenarios: Roster<'a>,
}

impl<'a> Rosters<'a> {
    pub(super) fn new(case: &'a Case) -> Self {
        Self {
            generators: Roster::new("generator", case.generators.iter().map(|it| &it.name)),
            renewables: Roster::new("renewable", case.renewables.iter().map(|it| &it.name)),
            storage: Roster::new("store", case.storage.iter().map(|it| &it.name)),
            buses: Roster::new("bus", figures::buses(case).iter().map(|it| &it.name)),
            lines: Roster::new("line", case.lines().iter().map(|it| &it.name)),
            links: Roster::new("link", case.links().iter().map(|it| &it.name)),
            bids: Roster::new("bid", case.bids.iter().map(|it| &it.name)),
            reserves: Roster::new("reserve product", case.reserves.iter().map(|it| &it.name)),
            budgets: Roster::new("budget", case.budgets.iter().map(|it| &it.name)),
            constraints: Roster::new("constraint", case.constraints.iter().map(|it| &it.name)),
            scenarios: Roster::new("scenario", case.scenarios.iter().map(|it| &it.name)),
        }
    }
}

impl<'a> Roster<'a> {
    pub(super) fn new(kind: &'static str, names: impl Iterator<Item = &'a String> + Clone) -> Self {
        Self {
            kind,
            index: Names::new(kind, names.clone()),
            names: names.map(String::as_str).collect(),
        }
    }

    pub(super) fn has_exactly(&self, name: &str) -> bool {
        self.index.exactly(name).is_some()
    }

    /// The one with this name, or else the only one that differs just in case and spacing.
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        if name.contains(char::is_alphanumeric) {
            self.index.find(name)
        } else {
            self.index.exactly(name)
        }
    }

    /// The fault of a name that [`Roster::find`] does not know.
    pub(super) fn unknown(&self, file: &str, name: &str) -> Diagnostic {
        let short: String = name.to_lowercase().chars().take(100).collect();
        let likeness =
            |known: &str| strsim::normalized_damerau_levenshtein(&short, &known.to_lowercase());
        let scored = self.names.iter().map(|known| (likeness(known), known));
        let remedy = match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((0.5.., known)) => format!("Did you mean \"{known}\"?"),
            None if matches!(self.kind, "bus" | "line") => {
                "The case has no network. If it was solved with --network, give that too."
                    .to_owned()
            }
            _ => "Check that the result belongs to this case.".to_owned(),
        };
        Diagnostic::new(file, format!("the case has no such {}", self.kind), remedy)
            .with_value(name)
    }
}
