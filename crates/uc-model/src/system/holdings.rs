//! The reserve of a whole system: what its products ask together, and holding no more than that.

use super::System;
use crate::coupling::Row;
use crate::tolerance::SLACK_MW;
use crate::{Case, Direction, Dispatch, Schedule};

/// For each period, the least that running units, sources and stores hold of all upward products.
///
/// A product asks for its amount, or for what those that count towards it ask, if that is more. Each
/// row may use its slack, and units that are off may hold some.
pub(super) fn least_held_up(case: &Case) -> Vec<f64> {
    let is_up = |&product: &usize| case.reserves[product].direction == Direction::Up;
    let mut products: Vec<usize> = (0..case.reserves.len()).filter(is_up).collect();
    products.sort_by_key(|&product| std::cmp::Reverse(case.products_served_by(product).count()));
    let providers = products.iter().flat_map(|&product| case.reserves[product].providers(case));
    let offline: f64 = providers.map(|provider| provider.offline_mw).sum();
    let in_period = |t: usize| {
        let (mut asked, mut total) = (vec![0.0_f64; case.reserves.len()], 0.0);
        for &product in &products {
            let reserve = &case.reserves[product];
            let own = if reserve.shortfall_cost.is_none() {
                reserve.amount_in(t) - SLACK_MW
            } else {
                0.0
            };
            let mw = asked[product].max(own);
            *case
                .products_served_by(product)
                .nth(1)
                .map_or(&mut total, |parent| &mut asked[parent]) += mw;
        }
        (total - offline).max(0.0)
    };
    (0..case.periods()).map(in_period).collect()
}

impl System<'_> {
    /// Each row of reserve products that must hold, by position, with the least that the thermal
    /// units hold for it in any schedule. A row that the others could meet alone is left out.
    pub fn product_needs(&self) -> Vec<(usize, f64)> {
        if self.case.reserves.is_empty() {
            return Vec::new();
        }
        let (states, others) = (self.forced(), self.resources.iter().skip(self.units().len()));
        let others: Vec<_> = others.map(|resource| (resource, resource.ranges(&states))).collect();
        let need = |(position, row): (usize, &Row)| {
            let (products, s, t) = (&row.terms.products, row.scenario, row.periods.start);
            let held =
                others.iter().map(|(other, ranges)| other.most_held(products, ranges.at(s, t)));
            (position, row.lower - SLACK_MW - held.sum::<f64>())
        };
        let rows = self.rows.iter().enumerate();
        let hard = rows.filter(|(_, row)| row.counts_products() && row.penalty.is_none());
        hard.map(need).filter(|need| need.1 > 0.0).collect()
    }

    /// Derives reserve, stored energy and flows from the power and the holdings of each resource.
    ///
    /// Units share the required reserve in proportion to their headroom. No more of it, or of any
    /// product, is held than is asked: reserve held in the last period would bind a later shut-down.
    pub fn complete(&self, schedule: &mut Schedule) {
        schedule.dispatch.iter_mut().for_each(|dispatch| drop_surplus(self.case, dispatch));
        self.resources.iter().for_each(|resource| resource.complete(schedule));
        for (dispatch, needs) in schedule.dispatch.iter_mut().zip(&self.needs) {
            let totals = totals(&dispatch.reserve_mw, needs.len());
            for series in &mut dispatch.reserve_mw {
                for t in (0..series.len()).filter(|&t| totals[t] > needs[t].reserve_mw) {
                    series[t] *= needs[t].reserve_mw / totals[t];
                }
            }
        }
        self.complete_flows(schedule);
    }
}

fn totals(table: &[Vec<f64>], periods: usize) -> Vec<f64> {
    let mut totals = vec![0.0; periods];
    for series in table {
        totals.iter_mut().zip(series).for_each(|(total, mw)| *total += mw);
    }
    totals
}

/// Lowers each product's holdings in proportion, as far as every amount that they serve allows. The
/// products that serve most go first, so that a quick product does not stand in for a slow one.
fn drop_surplus(case: &Case, dispatch: &mut Dispatch) {
    let served: Vec<Vec<usize>> =
        (0..case.reserves.len()).map(|it| case.products_served_by(it).collect()).collect();
    let own: Vec<Vec<f64>> = dispatch.held_mw.iter().map(|it| totals(it, case.periods())).collect();
    let mut order: Vec<usize> = (0..served.len()).collect();
    order.sort_by_key(|&product| std::cmp::Reverse(served[product].len()));
    for t in 0..case.periods() {
        let mut surplus: Vec<f64> = case.reserves.iter().map(|it| -it.amount_in(t)).collect();
        for (held, served) in own.iter().zip(&served) {
            served.iter().for_each(|&product| surplus[product] += held[t]);
        }
        for &product in &order {
            let (held, served) = (own[product][t], &served[product]);
            let spare = served.iter().map(|&it| surplus[it]).fold(held, f64::min);
            if spare > 0.0 {
                served.iter().for_each(|&it| surplus[it] -= spare);
                dispatch.held_mw[product].iter_mut().for_each(|mw| mw[t] *= 1.0 - spare / held);
            }
        }
    }
}
