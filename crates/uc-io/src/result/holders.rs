//! Matches those whom a result lists as holding a reserve product with its providers.

use uc_model::{Case, Reserve};

use super::roster::{Roster, Rosters};
use crate::case::Diagnostic;

/// The names of one product's providers, in order.
pub(super) fn names(case: &Case, product: &Reserve) -> Vec<String> {
    product.providers(case).iter().map(|provider| provider.name.to_owned()).collect()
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
