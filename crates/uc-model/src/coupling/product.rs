//! Reserve products.
//!
//! `product`: Σ holdings ≥ the amount, in the periods that have one. The sum is over the product and
//! all those that count towards it.

use std::sync::Arc;

use super::row::Row;
use super::terms::Terms;
use crate::Case;
use crate::form::{Label, RowKind};

/// A product gives way before demand and the plain reserve do, so that an explanation names it.
const PRIORITY: f64 = 0.3;

pub(super) fn rows(case: &Case) -> Vec<Row> {
    let mut rows = Vec::new();
    for (item, reserve) in case.reserves.iter().enumerate() {
        let serves = |&other: &usize| case.products_served_by(other).any(|served| served == item);
        let products = (0..case.reserves.len()).filter(serves).collect();
        let terms = Arc::new(Terms { products, ..Terms::default() });
        let penalty = reserve.shortfall_cost.map(|cost| cost * case.step_h());
        for s in 0..case.scenarios.len() {
            for t in (0..case.periods()).filter(|&t| reserve.amount_in(t) > 0.0) {
                let label = Label::new(RowKind::Product, item, t);
                let row = Row::new(label, s, &terms, (reserve.amount_in(t), f64::INFINITY));
                rows.push(Row { priority: PRIORITY, ..row }.with_penalty(case, penalty));
            }
        }
    }
    rows
}
