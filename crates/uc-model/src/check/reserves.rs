//! The rules of reserve products: each offer and each amount. What a provider can hold of all its
//! products together is among that provider's own rules.

use std::collections::HashMap;

use super::{Log, Rule, TOLERANCE_MW};
use crate::{Case, Direction, Dispatch, Member, Provider, Reserve, Schedule};

/// Finds what each provider holds in a dispatch.
pub(super) struct Holdings<'a> {
    case: &'a Case,
    /// The providers of each product.
    providers: Vec<Vec<Provider<'a>>>,
    /// Each member's products, with its position among the providers of each.
    rows: HashMap<Member, Vec<(usize, usize)>>,
}

/// What one provider holds of one product in each period.
pub(super) struct Holding<'a> {
    pub(super) product: &'a Reserve,
    pub(super) terms: &'a Provider<'a>,
    pub(super) mw: &'a [f64],
}

/// All that one provider holds.
pub(super) struct Held<'a>(pub(super) Vec<Holding<'a>>);

impl<'a> Holdings<'a> {
    pub(super) fn new(case: &'a Case) -> Self {
        let providers: Vec<_> = case.reserves.iter().map(|it| it.providers(case)).collect();
        let mut rows: HashMap<Member, Vec<_>> = HashMap::new();
        for (product, providers) in providers.iter().enumerate() {
            for (row, provider) in providers.iter().enumerate() {
                rows.entry(provider.member).or_default().push((product, row));
            }
        }
        Self { case, providers, rows }
    }

    pub(super) fn of<'b>(&'b self, member: Member, dispatch: &'b Dispatch) -> Held<'b> {
        let holding = |&(product, row): &(usize, usize)| Holding {
            product: &self.case.reserves[product],
            terms: &self.providers[product][row],
            mw: &dispatch.held_mw[product][row],
        };
        Held(self.rows.get(&member).into_iter().flatten().map(holding).collect())
    }
}

impl Held<'_> {
    /// The sum over the products of one direction.
    pub(super) fn total(&self, direction: Direction, t: usize) -> f64 {
        self.sum(t, |product| product.direction == direction)
    }

    /// The sum over the products that count.
    pub(super) fn sum(&self, t: usize, counts: impl Fn(&Reserve) -> bool) -> f64 {
        self.0.iter().filter(|it| counts(it.product)).map(|it| it.mw[t]).sum()
    }
}

pub(super) fn check(
    case: &Case,
    schedule: &Schedule,
    s: usize,
    holdings: &Holdings,
    log: &mut Log<'_>,
) {
    let shortfalls = schedule.shortfall_mw(case, s);
    for (p, product) in case.reserves.iter().enumerate() {
        for (provider, held) in holdings.providers[p].iter().zip(&schedule.dispatch[s].held_mw[p]) {
            for (t, &mw) in held.iter().enumerate() {
                let mut here = log.at(Some(provider.name), Some(s), t);
                here.holding(&product.name).within(Rule::Offer, mw, 0.0, provider.max_mw);
            }
        }
        for (t, &lacking) in shortfalls[p].iter().enumerate() {
            if lacking > TOLERANCE_MW && product.shortfall_cost.is_none() {
                let (mut here, amount) =
                    (log.at(Some(&product.name), Some(s), t), product.amount_in(t));
                here.broken(Rule::Product, amount - lacking, amount);
            }
        }
    }
}
