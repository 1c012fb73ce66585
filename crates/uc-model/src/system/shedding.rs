//! The shed demand that has a column.
//!
//! On a grid every bus with a load may shed it, and hardly any does. So a solver begins with none of
//! those columns, and adds one when the price at its bus passes the shed cost.

use std::collections::BTreeMap;

use super::System;
use super::prices::PriceTable;
use crate::resource::Shedding;
use crate::resource::offer::Table;

/// A column is added from this share of the shed cost, since its price may yet pass it.
const NEAR: f64 = 0.999;

impl System<'_> {
    /// The shed demand that a solver begins with: none on a grid, and otherwise all.
    pub fn first_shedding(&self) -> Shedding {
        let is_lazy = self.has_lazy_rows() && self.case.rules.shed_cost.is_some();
        Shedding(is_lazy.then(BTreeMap::new))
    }

    /// Adds the shed demand that these prices call for. Returns whether any of it would have paid.
    pub fn add_shedding(&self, shedding: &mut Shedding, prices: &PriceTable) -> bool {
        let Some(cells) = &mut shedding.0 else { return false };
        let (periods, mut would_pay) = (self.case.periods(), false);
        let supplies = self.resources.supplies.iter().zip(self.units().len()..);
        for (supply, resource) in supplies.filter(|it| it.0.table == Table::Shed) {
            let prices = self.power_prices(prices, resource);
            for (cell, &price) in prices.iter().enumerate() {
                let (s, t) = (cell / periods, cell % periods);
                let offer = supply.power_offer(s, t);
                let cost = self.case.scenarios[s].probability * offer.cost;
                if price >= NEAR * cost && offer.most_mw > 0.0 {
                    let own =
                        cells.entry(supply.site.bus).or_insert_with(|| vec![false; prices.len()]);
                    would_pay |= !std::mem::replace(&mut own[cell], true) && price > cost;
                }
            }
        }
        would_pay
    }

    /// Whether a resource is shed demand that has no column in this scenario and period.
    pub(super) fn is_left_out(
        &self,
        shedding: &Shedding,
        resource: usize,
        cell: Option<usize>,
    ) -> bool {
        let supply =
            resource.checked_sub(self.units().len()).and_then(|k| self.resources.supplies.get(k));
        supply.is_some_and(|it| it.table == Table::Shed && !shedding.has(it.site.bus, cell))
    }
}
