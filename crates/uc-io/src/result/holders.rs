//! The names under which a result lists those who hold a reserve product.

use std::collections::HashSet;

use uc_model::{Case, Member, Reserve};

use super::roster::{Roster, Rosters};
use crate::case::Diagnostic;

/// A name for each provider, in order. One that an earlier provider has is followed by its kind.
pub(super) fn names(case: &Case, product: &Reserve) -> Vec<String> {
    let mut taken = HashSet::new();
    let unique = |provider: uc_model::Provider<'_>| {
        let is_store = matches!(provider.member, Member::Store(_));
        let mut name = provider.name.to_owned();
        while !taken.insert(name.clone()) {
            name += if is_store { " (storage)" } else { " (renewable)" };
        }
        name
    };
    product.providers(case).into_iter().map(unique).collect()
}

/// Those names for each product.
pub(super) fn all_names(case: &Case) -> Vec<Vec<String>> {
    case.reserves.iter().map(|product| names(case, product)).collect()
}

/// Finds the providers of one product.
pub(super) struct Holders<'a> {
    roster: Roster<'a>,
}

impl<'a> Holders<'a> {
    pub(super) fn new(names: &'a [String]) -> Self {
        Self { roster: Roster::new("provider of this product", names.iter()) }
    }

    /// The provider's position. A member of the case that has no offer may be listed as long as
    /// it holds nothing, and then gives `None`.
    pub(super) fn find(
        &self,
        file: &str,
        rosters: &Rosters<'_>,
        name: &str,
        holds_any: bool,
    ) -> Result<Option<usize>, Box<Diagnostic>> {
        let members = [&rosters.generators, &rosters.renewables, &rosters.storage];
        // Beside a provider G1, a unit G-1 is another one.
        let is_other =
            !self.roster.has_exactly(name) && members.iter().any(|it| it.has_exactly(name));
        if let Some(provider) = self.roster.find(name).filter(|_| !is_other) {
            Ok(Some(provider))
        } else if members.iter().all(|roster| roster.find(name).is_none()) {
            Err(Box::new(self.roster.unknown(file, name)))
        } else if holds_any {
            let remedy = "Give it a row in reserve_offers.csv, or leave its holding out.";
            let fault = Diagnostic::new(file, "holds a product that it has no offer for", remedy);
            Err(Box::new(fault.with_value(name)))
        } else {
            Ok(None)
        }
    }
}
