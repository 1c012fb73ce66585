//! Warns of costs that are missing, or that can never apply.

use std::collections::HashSet;
use std::rc::Rc;

use uc_model::{Case, Generator};

use super::fuel_use::burns;
use crate::case::Diagnostic;
use crate::case::log::Log;
use crate::case::table::Sheet;
use crate::case::text::{quote, quote_all};

/// What is left to check of the units' costs once their series are read.
pub(super) struct Costing {
    pub(super) sheet: Rc<Sheet>,
    /// The units whose fuel has no price, and which have no other cost in the table.
    pub(super) unpriced: Vec<usize>,
}

impl Costing {
    /// `rows` has each unit's row.
    pub(super) fn check(&self, units: &[Generator], rows: &[usize], log: &mut Log) {
        let lost = self.unpriced.iter().filter(|&&unit| !has_series_of_costs(&units[unit]));
        let mut lost: Vec<usize> = lost.map(|&unit| rows[unit]).collect();
        lost.dedup();
        lost.into_iter().for_each(|row| refuse_unpriced(&self.sheet, row, log));
        if log.fault_count() == 0 {
            check_free_energy(&self.sheet, units, rows, log);
        }
    }
}

/// Whether a series gives its cost per MWh in every period.
fn has_series_of_costs(unit: &Generator) -> bool {
    let series = &unit.by_period.linear_cost;
    !series.is_empty() && series.iter().all(Option::is_some)
}

fn refuse_unpriced(sheet: &Sheet, row: usize, log: &mut Log) {
    let columns = ["heat_rate", "efficiency", "no_load_fuel", "startup_fuel", "fuel"];
    let column = columns.into_iter().find(|name| sheet.text(row, name).is_some());
    let is_price =
        |&at: &usize| ["fuelprice", "fuelcost"].iter().any(|it| sheet.heading_key(at).contains(it));
    let price = sheet.spare().find(is_price);
    if let Some(at) = price {
        sheet.hint_map("fuel_price", at, "may be the price of a unit of fuel", log);
    }
    let remedy = match price {
        Some(at) => format!("If {} is its price per unit of fuel, head it fuel_price.", quote(&sheet.table.headers[at])),
        None if sheet.text(row, "fuel").is_some() => "Add fuels.csv with the columns name and price, or name such a table with --fuels FILE, or give the unit a fuel_price.".to_owned(),
        None => "Give it a fuel_price, or a fuel that is in fuels.csv, or its whole cost per MWh as linear_cost.".to_owned(),
    };
    let problem = "this unit burns fuel that has no price, so its fuel cost would be lost";
    log.fault(sheet.at(row, column.unwrap_or("name"), problem, &remedy));
}

/// Warns of a carbon price that has nothing to act on.
pub(in crate::case) fn check_carbon_price(case: &Case, log: &mut Log) {
    let emitting = case.fuels.iter().filter(|fuel| fuel.co2_t != 0.0).map(|fuel| &fuel.name);
    let emitting: HashSet<&String> = emitting.collect();
    let emits = |unit: &Generator| {
        unit.fuel.name.as_ref().is_some_and(|name| emitting.contains(name))
            && (burns(unit) || unit.fuel.no_load != 0.0 || unit.fuel.startup != 0.0)
    };
    if case.rules.carbon_price > 0.0 && !case.generators.iter().any(emits) {
        let remedy = "Give units a heat_rate and a fuel, and the fuels a co2_t in fuels.csv.";
        log.warn(Diagnostic::new(
            "--carbon-price",
            "changes nothing, because no unit emits CO₂",
            remedy,
        ));
    }
}

/// Warns of units whose energy is free without the table's saying so.
fn check_free_energy(sheet: &Sheet, units: &[Generator], rows: &[usize], log: &mut Log) {
    let linear = sheet.column("linear_cost");
    let is_unpriced = |&(unit, &row): &(&Generator, &usize)| {
        let is_given = |name| sheet.text(row, name).is_some();
        let is_priced =
            ["linear_cost", "om_cost", "heat_rate", "efficiency"].into_iter().any(is_given)
                || (linear.is_none() && is_given("quadratic_cost"));
        !is_priced
            && !has_series_of_costs(unit)
            && unit.cost_curve.is_empty()
            && unit.fuel.curve.is_empty()
    };
    let free: Vec<_> = units.iter().zip(rows).filter(is_unpriced).collect();
    let Some(&(_, &first)) = free.first() else { return };
    let names = quote_all(free.iter().map(|(unit, _)| &unit.name));
    let linear = linear.or(sheet.column("om_cost")).or(sheet.column("heat_rate"));
    if let Some(column) = linear {
        let problem = format!("is empty, so the cost per MWh is 0 for {names}");
        log.warn(sheet.table.at(first, column.index, &problem, "Give a cost, even if it is 0."));
    } else {
        let problem = format!("gives no cost per MWh, so energy is free from {names}");
        let remedy = "Add a column linear_cost, or name the one that holds the whole cost per MWh \
                      with --map linear_cost=THEIRS.";
        log.warn(sheet.about(&problem, remedy));
    }
}

/// What is wrong if the minimum down time keeps a start-up cost from ever applying, with the
/// position of the tier that takes its place.
pub(super) fn unreachable_tier(unit: &Generator) -> Option<(usize, String)> {
    let tiers = &unit.startup_tiers;
    let first = tiers.iter().rposition(|tier| tier.after_h <= unit.min_down_h)?;
    let is_lost = |cost: f64| cost != tiers[first].cost;
    let lost = match tiers[..first].iter().rfind(|tier| is_lost(tier.cost)) {
        Some(tier) => format!("the tier from {} h", tier.after_h),
        None if unit.startup_cost != 0.0 && is_lost(unit.startup_cost) => "startup_cost".to_owned(),
        None => return None,
    };
    let problem = format!(
        "{} stays off for at least {} h, so every start reaches this tier, and {lost} never applies",
        quote(&unit.name),
        unit.min_down_h
    );
    Some((first, problem))
}

/// The remedy for [`unreachable_tier`].
pub(super) const TIER_REMEDY: &str = "A tier's time is the whole time off. If yours counts from the \
                                      end of the minimum down time, add that to it.";
