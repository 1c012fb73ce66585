//! Warns of costs that are missing, or that can never apply.

use uc_model::Generator;

use crate::case::log::Log;
use crate::case::table::Sheet;
use crate::case::text::{quote, quote_all};

/// Warns of units whose energy is free without the table's saying so. `rows` has each one's row.
pub(super) fn check_free_energy(sheet: &Sheet, units: &[Generator], rows: &[usize], log: &mut Log) {
    let linear = sheet.column("linear_cost");
    let is_unpriced = |&(unit, &row): &(&Generator, &usize)| {
        let is_given = |name| sheet.text(row, name).is_some();
        let is_priced =
            ["linear_cost", "om_cost", "heat_rate", "efficiency"].into_iter().any(is_given)
                || (linear.is_none() && is_given("quadratic_cost"));
        !is_priced && unit.cost_curve.is_empty() && unit.fuel.curve.is_empty()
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
