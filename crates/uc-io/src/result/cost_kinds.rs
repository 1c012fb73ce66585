//! The kinds of cost that a result lists. Beside the first few, those are the ones that the case can have.

use uc_model::{Case, Costs};

/// A kind's name, and how to read it.
pub(super) type Kind = (&'static str, fn(&Costs) -> f64);

pub(super) const OF_RUNNING: [Kind; 4] = [
    ("no_load", |costs| costs.no_load),
    ("production", |costs| costs.production),
    ("startup", |costs| costs.startup),
    ("shutdown", |costs| costs.shutdown),
];
pub(super) const SHED: Kind = ("shed", |costs| costs.shed);

/// The further kinds that a generator can have.
pub(super) fn of_units(case: &Case) -> Vec<Kind> {
    let mut offers = case.reserves.iter().flat_map(|product| &product.offers);
    possible([
        (case.rules.carbon_price != 0.0, ("carbon", |costs| costs.carbon)),
        (offers.any(|offer| offer.cost != 0.0), ("reserve", |costs| costs.reserve)),
    ])
}

/// The further kinds that no generator has.
pub(super) fn of_the_rest(case: &Case) -> Vec<Kind> {
    let violation = case.constraints.iter().any(|it| it.violation_cost.is_some());
    let shortfall = case.reserves.iter().any(|it| it.shortfall_cost.is_some());
    let overrun = case.budgets.iter().any(|it| it.overrun_cost.is_some());
    let storage = (0..case.periods()).any(|t| {
        let mut stores = case.storage.iter().map(|it| it.in_period(t, case.step_h()));
        stores.any(|now| now.charge_cost != 0.0 || now.discharge_cost != 0.0)
    });
    let links = (0..case.periods()).any(|t| case.links().iter().any(|it| it.cost_in(t) != 0.0));
    possible([
        (violation, ("violation", |costs| costs.violation)),
        (shortfall, ("shortfall", |costs| costs.shortfall)),
        (overrun, ("overrun", |costs| costs.overrun)),
        (storage, ("storage", |costs| costs.storage)),
        (links, ("links", |costs| costs.links)),
        (super::figures::has_soft_limits(case), ("overload", |costs| costs.overload)),
        (!case.bids.is_empty(), ("bids", |costs| costs.bids)),
    ])
}

fn possible<const N: usize>(kinds: [(bool, Kind); N]) -> Vec<Kind> {
    kinds.into_iter().filter_map(|(is_possible, kind)| is_possible.then_some(kind)).collect()
}
