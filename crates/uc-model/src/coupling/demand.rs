//! The balance and the reserve.
//!
//! `balance`: Σ power = demand, or ≥ demand if a surplus is allowed.
//! `reserve`: Σ reserve ≥ the requirement, in the periods that have one.

use std::sync::Arc;

use super::row::Row;
use super::terms::Terms;
use crate::form::{Label, RowKind};
use crate::{Balance, Case};

/// Reserve gives way before demand does.
const RESERVE_PRIORITY: f64 = 0.5;

pub(super) fn rows(case: &Case) -> Vec<Row> {
    let power = Arc::new(Terms { power: 1.0, ..Terms::default() });
    let reserve = Arc::new(Terms { reserve: 1.0, ..Terms::default() });
    let mut rows = Vec::new();
    for (s, scenario) in case.scenarios.iter().enumerate() {
        for (t, (&demand, &held)) in scenario.demand_mw.iter().zip(&scenario.reserve_mw).enumerate()
        {
            let most = match case.rules.balance {
                Balance::Exact => demand,
                Balance::AtLeast => f64::INFINITY,
            };
            rows.push(Row::new(Label::new(RowKind::Balance, 0, t), s, &power, (demand, most)));
            if held > 0.0 {
                let label = Label::new(RowKind::Reserve, 0, t);
                let row = Row::new(label, s, &reserve, (held, f64::INFINITY));
                rows.push(Row { priority: RESERVE_PRIORITY, ..row });
            }
        }
    }
    rows
}
