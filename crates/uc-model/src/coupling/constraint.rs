//! The user's own constraints.
//!
//! `constraint`: min ≤ Σ_t Σ_terms weight·figure(t) ≤ max, for each block of periods `t`.

use super::Context;
use super::blocks::Limits;
use super::row::Row;
use super::terms::{Coefficients, Terms};
use crate::case::{Member, Members};
use crate::form::RowKind;
use crate::{Constraint, Quantity};

pub(super) fn rows(context: Context) -> Vec<Row> {
    let (case, members, mut rows) = (context.case, Members::new(context.case), Vec::new());
    for (item, constraint) in case.constraints.iter().enumerate() {
        let limits = Limits {
            kind: RowKind::Constraint,
            item,
            blocks: constraint.blocks(case),
            penalty: constraint.violation_cost,
        };
        rows.extend(limits.rows(context, terms(context, constraint, &members)));
    }
    rows
}

fn terms(context: Context, constraint: &Constraint, members: &Members) -> Terms {
    let (mut terms, zero) = (Terms::default(), Coefficients::default());
    for term in &constraint.terms {
        let weight = constraint.weight(term, context.case);
        for member in term.members(members) {
            match (term.of, member, context.grid) {
                (Quantity::Output, ..) => terms.add(member, Coefficients { power: weight, ..zero }),
                (Quantity::On, ..) => terms.add(member, Coefficients { on: weight, ..zero }),
                (Quantity::Start, ..) => terms.add(member, Coefficients { start: weight, ..zero }),
                (Quantity::Flow, Member::Line(line), Some(grid)) => {
                    terms.add_flow(weight, grid.shift_factors(line, None));
                }
                (Quantity::Flow, Member::Link(_), _) => {
                    terms.add(member, Coefficients { power: weight, ..zero });
                }
                (Quantity::Flow, ..) => unreachable!("only a line or a link has a flow"),
            }
        }
    }
    terms
}
