//! Who may hold a reserve product, and what must be held.

use uc_model::{Case, Reserve, ReserveOffer, Scenario};

use super::super::qp::{Qp, Terms};
use super::{Actor, Label, Role, at, limit};

/// The terms on which the actor may hold the product, if it may.
fn offer_of(case: &Case, product: &Reserve, label: Label) -> Option<ReserveOffer> {
    if product.offers.is_empty() {
        let is_open = matches!(label.role, Role::Unit(unit) if unit.committable);
        return is_open.then(|| ReserveOffer::new(label.name));
    }
    let is_name = |word: &str| {
        case.generators.iter().any(|it| it.name == word)
            || case.renewables.iter().any(|it| it.name == word)
            || case.storage.iter().any(|it| it.name == word)
    };
    let own = product.offers.iter().find(|offer| offer.name == label.name);
    let of_type =
        |offer: &&ReserveOffer| Some(&offer.name[..]) == label.kind && !is_name(&offer.name);
    own.or(product.offers.iter().find(of_type)).cloned()
}

/// Adds and pays for what the actor holds of each product in one period, up to `most`.
pub(super) fn hold(
    qp: &mut Qp,
    case: &Case,
    label: Label,
    most: impl Fn(&Reserve, &ReserveOffer) -> f64,
) -> Vec<Terms> {
    let held = |product: &Reserve| {
        let Some(offer) = offer_of(case, product, label) else { return Terms::new() };
        match most(product, &offer).min(limit(offer.max_mw)) {
            mw if mw > 0.0 => vec![(qp.between(0.0, mw, offer.cost * case.step_h()), 1.0)],
            _ => Terms::new(),
        }
    };
    case.reserves.iter().map(held).collect()
}

/// The sum of what is held of the products that count.
pub(super) fn total(case: &Case, held: &[Terms], counts: impl Fn(&Reserve) -> bool) -> Terms {
    case.reserves.iter().zip(held).filter(|it| counts(it.0)).flat_map(|it| it.1.clone()).collect()
}

/// Whether holding `product` helps to meet the amount of `wanted`.
fn served_by(case: &Case, wanted: &Reserve, product: &Reserve) -> bool {
    let mut parents =
        case.reserves.iter().filter(|it| Some(&it.name) == product.counts_towards.as_ref());
    product.name == wanted.name || parents.any(|parent| served_by(case, wanted, parent))
}

/// Adds the scenario's own reserve, and the amount of each product.
pub(crate) fn require_reserves(qp: &mut Qp, case: &Case, scenario: &Scenario, actors: &[Actor]) {
    for t in 0..case.periods() {
        let doings = || actors.iter().map(|actor| &actor.periods[t]);
        let plain: Terms = doings().flat_map(|it| it.reserve.clone()).collect();
        qp.at_least(&plain, scenario.reserve_mw[t]);
        for wanted in &case.reserves {
            let amount = at(&wanted.amount_by_period, t).unwrap_or(wanted.amount_mw);
            let counts = |product: &Reserve| served_by(case, wanted, product);
            let mut sum: Terms = doings().flat_map(|it| total(case, &it.held, counts)).collect();
            if let Some(cost) = wanted.shortfall_cost {
                sum.push((qp.between(0.0, amount.max(0.0), cost * case.step_h()), 1.0));
            }
            qp.at_least(&sum, amount);
        }
    }
}
