//! The user's own constraints.
//!
//! `constraint`: min ≤ Σ_t Σ_terms weight·figure(t) ≤ max, for each block of periods `t`.

use std::sync::Arc;

use super::Context;
use super::row::Row;
use super::terms::{Coefficients, Terms};
use crate::case::{Member, Members};
use crate::form::{Label, RowKind};
use crate::{Case, Constraint, Quantity};

/// A user's own rule gives way before any other, so that an explanation names it.
const PRIORITY: f64 = 0.01;

pub(super) fn rows(context: Context) -> Vec<Row> {
    let (case, members, mut rows) = (context.case, Members::new(context.case), Vec::new());
    for (item, constraint) in case.constraints.iter().enumerate() {
        let terms = Arc::new(terms(context, constraint, &members));
        let (blocks, scale) = (constraint.blocks(case), scale(case, &terms));
        for s in 0..case.scenarios.len() {
            for block in &blocks {
                let periods = block.periods.clone();
                let demand = periods.clone().map(|t| terms.of_demand(&context.demand[s], t));
                let shift = demand.sum::<f64>() - block.carried;
                let label = Label::new(RowKind::Constraint, item, periods.start);
                let row = Row::new(label, s, &terms, (block.min + shift, block.max + shift));
                let row = Row { periods, scale, priority: PRIORITY, ..row };
                rows.push(row.with_penalty(case, constraint.violation_cost));
            }
        }
    }
    rows
}

fn terms(context: Context, constraint: &Constraint, members: &Members) -> Terms {
    let (mut terms, zero) = (Terms::default(), Coefficients::default());
    for term in &constraint.terms {
        let weight = constraint.weight(term, context.case);
        for member in members.of(term) {
            match (term.of, member, context.grid) {
                (Quantity::Output, ..) => terms.add(member, Coefficients { power: weight, ..zero }),
                (Quantity::On, ..) => terms.add(member, Coefficients { on: weight, ..zero }),
                (Quantity::Start, ..) => terms.add(member, Coefficients { start: weight, ..zero }),
                (Quantity::Flow, Member::Line(line), Some(grid)) => {
                    terms.by_bus.resize(context.case.bus_count(), 0.0);
                    let factors = terms.by_bus.iter_mut().zip(grid.shift_factors(line, None));
                    factors.for_each(|(sum, factor)| *sum += weight * factor);
                }
                (Quantity::Flow, ..) => unreachable!("only a line of the grid has a flow"),
            }
        }
    }
    terms
}

/// The MW that one unit of the row stands for, going by the term that a MW moves most.
fn scale(case: &Case, terms: &Terms) -> f64 {
    let per_mw = |&(member, own): &(Member, Coefficients)| match member {
        Member::Generator(unit) => {
            let events = own.on.abs().max(own.start.abs());
            own.power.abs().max(events / case.generators[unit].p_max_mw.max(1.0))
        }
        _ => own.power.abs(),
    };
    let factors = terms.by_bus.iter().map(|factor| factor.abs());
    let largest = terms.named.iter().map(per_mw).chain(factors).fold(0.0, f64::max);
    if largest > 0.0 { (1.0 / largest).min(1e9) } else { 1.0 }
}

/// The price of each constraint in one scenario, as `[constraint][block]`: the size of its dual, or
/// the dual itself where the two limits are equal. Rows beyond the duals have none.
pub(crate) fn constraint_prices(
    case: &Case,
    rows: &[Row],
    duals: &[f64],
    s: usize,
) -> Vec<Vec<f64>> {
    let mut prices = vec![Vec::new(); case.constraints.len()];
    let priced = rows.iter().zip(duals.iter().chain(std::iter::repeat(&0.0)));
    for (row, dual) in priced.filter(|it| it.0.label.kind == RowKind::Constraint) {
        let price = if row.lower == row.upper { *dual } else { dual.abs() };
        if row.scenario == s {
            prices[row.label.item as usize].push(price / case.scenarios[s].probability);
        }
    }
    prices
}
