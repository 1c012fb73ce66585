//! The balance and the reserve.
//!
//! `balance`: Σ power = demand, or ≥ demand if a surplus is allowed. Each island has its own, in
//! which a link counts with what it delivers there, less what it sends from there.
//!
//! `reserve`: Σ reserve ≥ the requirement, in the periods that have one.

use std::sync::Arc;

use super::Context;
use super::row::Row;
use super::terms::Terms;
use crate::Balance;
use crate::form::{Label, RowKind};

/// Reserve gives way before demand does.
const RESERVE_PRIORITY: f64 = 0.5;

pub(super) fn rows(context: Context) -> Vec<Row> {
    let (case, islands) = (context.case, islands(context));
    let power = Arc::new(Terms { power: 1.0, ..Terms::default() });
    let reserve = Arc::new(Terms { reserve: 1.0, ..Terms::default() });
    let bounds = |demand: f64| match case.rules.balance {
        Balance::Exact => (demand, demand),
        Balance::AtLeast => (demand, f64::INFINITY),
    };
    let mut rows = Vec::new();
    for (s, scenario) in case.scenarios.iter().enumerate() {
        for (t, (&demand, &held)) in scenario.demand_mw.iter().zip(&scenario.reserve_mw).enumerate()
        {
            if islands.is_empty() {
                rows.push(Row::new(Label::new(RowKind::Balance, 0, t), s, &power, bounds(demand)));
            }
            for (island, (reference, terms)) in islands.iter().enumerate() {
                let label = Label::new(RowKind::Balance, island, t).part(*reference);
                rows.push(Row::new(
                    label,
                    s,
                    terms,
                    bounds(terms.of_demand(&context.demand[s], t)),
                ));
            }
            if held > 0.0 {
                let label = Label::new(RowKind::Reserve, 0, t);
                let row = Row::new(label, s, &reserve, (held, f64::INFINITY));
                rows.push(Row { priority: RESERVE_PRIORITY, ..row });
            }
        }
    }
    rows
}

/// Each island's first bus and the terms of its balance, if there are several islands.
fn islands(context: Context) -> Vec<(usize, Arc<Terms>)> {
    let islands = context.grid.map(|grid| &grid.islands);
    let Some(islands) = islands.filter(|it| it.references.len() > 1) else { return Vec::new() };
    let of_island = |(island, &reference): (usize, &usize)| {
        let by_bus = islands.of_bus.iter().map(|&own| f64::from(own == island)).collect();
        (reference, Arc::new(Terms { by_bus, ..Terms::default() }))
    };
    islands.references.iter().enumerate().map(of_island).collect()
}
