//! Reserves: named products, or before version 0.3 one amount of spinning reserve.

use std::collections::HashMap;

use uc_model::{Case, Reserve, ReserveOffer};

use super::entry::{Entry, Keys, Series};
use crate::case::json::Json;
use crate::case::log::Log;

pub(super) const ELIGIBILITY: &str = "Reserve eligibility";
pub(super) const PROVIDES: &str = "Provides spinning reserves?";
pub(super) const SPINNING: &str = "Spinning (MW)";
const FLEXIRAMP: [&str; 2] = ["Up-flexiramp (MW)", "Down-flexiramp (MW)"];
/// The name of an older file's reserve, where that has to be a product.
pub(super) const OLDER_NAME: &str = "spinning";

const OLDER: Keys = Keys { read: &[SPINNING, FLEXIRAMP[0], FLEXIRAMP[1]], without_effect: &[] };
const PRODUCT: Keys = Keys {
    read: &["Type", "Amount (MW)", "Shortfall penalty ($/MW)", "Parent"],
    without_effect: &[],
};

/// A file's reserves, which gather their providers as the units are read.
#[derive(Default)]
pub(super) struct Products {
    list: Vec<Reserve>,
    positions: HashMap<String, usize>,
    /// Whether the file is from before version 0.3, where a unit provides unless it says otherwise.
    is_older: bool,
}

impl Products {
    /// `shortfall_cost` is that of an older file.
    pub(super) fn read(root: &Entry, shortfall_cost: Option<f64>, log: &mut Log) -> Self {
        let mut products = Self::default();
        let Some(json) = root.given("Reserves") else { return products };
        products.is_older = matches!(json, Json::Object(entries)
            if entries.iter().any(|(key, _)| OLDER.read.contains(&key.as_str())));
        if !products.is_older {
            products.list = root.section("Reserves", log).iter().map(|it| named(it, log)).collect();
        } else if let Some(object) = root.object.child("Reserves", json, log) {
            let entry = Entry::new(OLDER_NAME, object, root.clock);
            entry.expect_only(&OLDER, log);
            FLEXIRAMP.iter().for_each(|key| entry.refuse_unless_zero(key, "flexiramp", log));
            let amount = entry.series(SPINNING, log).filter(|amount| !amount.is_zero());
            products.list.extend(amount.map(|amount| product(&entry, &amount, shortfall_cost)));
        }
        let names = products.list.iter().map(|product| product.name.clone());
        products.positions = names.zip(0..).collect();
        products
    }

    /// Lets a thermal unit hold the products that it may. Returns whether there are any.
    pub(super) fn admit(&mut self, unit: &Entry, log: &mut Log) -> bool {
        let mut names = unit.names(ELIGIBILITY, log);
        if self.is_older
            && !self.list.is_empty()
            && unit.constant_flag(PROVIDES, log) != Some(false)
        {
            names.push(OLDER_NAME);
        }
        names.sort_unstable();
        names.dedup();
        for &name in &names {
            match self.positions.get(name) {
                Some(&k) => self.list[k].offers.push(ReserveOffer::new(unit.name)),
                None => {
                    let known = self.list.iter().map(|product| product.name.as_str());
                    unit.unknown_name((ELIGIBILITY, name), "reserve", known, log);
                }
            }
        }
        !names.is_empty()
    }

    /// Adds the products to a case that has all its thermal units.
    pub(super) fn add_to(self, case: &mut Case) {
        let committable = case.generators.iter().filter(|unit| unit.committable);
        let everyone: Vec<&String> = committable.map(|unit| &unit.name).collect();
        for mut product in self.list {
            // A product with no offers is open to every committable unit.
            if product.offers.iter().map(|offer| &offer.name).eq(everyone.iter().copied()) {
                product.offers.clear();
            } else if let (true, Some(unit)) = (product.offers.is_empty(), everyone.first()) {
                let mut nothing = ReserveOffer::new(*unit);
                nothing.max_mw = Some(0.0);
                product.offers.push(nothing);
            }
            match plain_amounts(&product, case.periods()).filter(|_| self.is_older) {
                Some(amounts) => case.scenarios[0].reserve_mw = amounts,
                None => case.reserves.push(product),
            }
        }
    }
}

/// A product's amounts, if its rules are those of a scenario's own reserve.
pub(super) fn plain_amounts(product: &Reserve, periods: usize) -> Option<Vec<f64>> {
    let is_plain = product.offers.is_empty()
        && product.shortfall_cost.is_none()
        && product.counts_towards.is_none();
    is_plain.then(|| (0..periods).map(|t| product.amount_in(t)).collect())
}

fn product(entry: &Entry, amount: &Series, shortfall_cost: Option<f64>) -> Reserve {
    let mut product = Reserve::new(entry.name, 0.0);
    (product.amount_mw, product.amount_by_period) = amount.split();
    product.shortfall_cost = shortfall_cost;
    product
}

fn named(entry: &Entry, log: &mut Log) -> Reserve {
    entry.expect_only(&PRODUCT, log);
    entry.object.require("Type", log);
    let kind = entry.choice("Type", &["spinning", "flexiramp", "non-spinning"], log);
    if let Some(kind @ ("flexiramp" | "non-spinning")) = kind {
        let remedy = "Remove the product, or make it spinning.";
        entry.refuse("Type", &format!("UnitCommitment.jl's {kind} reserve"), remedy, log);
    }
    let amount = entry.required_series("Amount (MW)", log);
    let mut product = product(entry, &amount, entry.penalty("Shortfall penalty ($/MW)", -1.0, log));
    product.counts_towards = entry.text("Parent", log).map(str::to_owned);
    product
}
