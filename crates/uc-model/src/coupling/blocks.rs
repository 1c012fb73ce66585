//! The rows of a sum that is limited in each block of periods, as constraints and budgets are.

use std::sync::Arc;

use super::Context;
use super::row::Row;
use super::terms::{Coefficients, Terms};
use crate::case::Member;
use crate::form::{Label, RowKind};
use crate::{Block, Case};

/// A user's own rule gives way before any other, so that an explanation names it.
const PRIORITY: f64 = 0.01;

/// The limits of one constraint or budget.
pub(super) struct Limits {
    pub(super) kind: RowKind,
    pub(super) item: usize,
    pub(super) blocks: Vec<Block>,
    /// The cost of each unit by which a limit is missed.
    pub(super) penalty: Option<f64>,
}

impl Limits {
    /// A row for each scenario and block.
    pub(super) fn rows(&self, context: Context, terms: Terms) -> Vec<Row> {
        let (case, mut rows) = (context.case, Vec::new());
        let (scale, terms) = (scale(case, &terms), Arc::new(terms));
        for s in 0..case.scenarios.len() {
            for block in &self.blocks {
                let periods = block.periods.clone();
                let demand = periods.clone().map(|t| terms.of_demand(&context.demand[s], t));
                let shift = demand.sum::<f64>() - block.carried;
                let label = Label::new(self.kind, self.item, periods.start);
                let row = Row::new(label, s, &terms, (block.min + shift, block.max + shift));
                let row = Row { periods, scale, priority: PRIORITY, ..row };
                rows.push(row.with_penalty(case, self.penalty));
            }
        }
        rows
    }
}

/// The MW that one unit of the row stands for, going by the term that a MW moves most.
fn scale(case: &Case, terms: &Terms) -> f64 {
    let per_mw = |&(member, own): &(Member, Coefficients)| match member {
        Member::Generator(unit) => {
            let generator = &case.generators[unit];
            let at_most = own.fuel * generator.fuel.on_curve(generator.p_max_mw);
            let events = own.on.abs().max(own.start.abs()).max(at_most.abs());
            own.power.abs().max(events / generator.p_max_mw.max(1.0))
        }
        _ => own.power.abs(),
    };
    let factors = terms.by_bus.iter().map(|factor| factor.abs());
    let largest = terms.named.iter().map(per_mw).chain(factors).fold(0.0, f64::max);
    if largest > 0.0 { (1.0 / largest).min(1e9) } else { 1.0 }
}

/// The prices in one scenario of so many items of one kind, as `[item][block]`: the size of the dual,
/// or the dual itself where the two limits are equal. Rows beyond the duals have none.
pub(crate) fn block_prices(
    case: &Case,
    (kind, count): (RowKind, usize),
    rows: &[Row],
    duals: &[f64],
    s: usize,
) -> Vec<Vec<f64>> {
    let mut prices = vec![Vec::new(); count];
    let priced = rows.iter().zip(duals.iter().chain(std::iter::repeat(&0.0)));
    for (row, dual) in priced.filter(|it| it.0.label.kind == kind) {
        let price = if row.lower == row.upper { *dual } else { dual.abs() };
        if row.scenario == s {
            prices[row.label.item as usize].push(price / case.scenarios[s].probability);
        }
    }
    prices
}
