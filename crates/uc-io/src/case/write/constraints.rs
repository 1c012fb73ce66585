//! The two tables of the user's own constraints.

use std::rc::Rc;

use uc_model::{Case, Constraint, Term};

use super::Columns;
use crate::case::tables::terms::QUANTITIES;

pub(super) fn tables(case: &Case) -> Vec<(&'static str, Columns<'_>)> {
    match &case.constraints[..] {
        [] => Vec::new(),
        all => vec![("constraints", limits(all)), ("constraint_terms", terms(all))],
    }
}

fn limits(constraints: &[Constraint]) -> Columns<'_> {
    let mut table = Columns::new(constraints.len());
    table.text("name", |i| &constraints[i].name);
    table.numbers("min", |i| constraints[i].min);
    table.numbers("max", |i| constraints[i].max);
    table.optional("every_h", |i| constraints[i].every_h);
    table.optional("violation_cost", |i| constraints[i].violation_cost);
    table
}

fn terms(constraints: &[Constraint]) -> Columns<'_> {
    let rows = constraints.iter().flat_map(|it| it.terms.iter().map(move |term| (&it.name, term)));
    let rows: Rc<[(&String, &Term)]> = rows.collect();
    let mut table = Columns::new(rows.len());
    let [owners, names, quantities, coefficients] = [(); 4].map(|()| rows.clone());
    table.text("constraint", move |i| owners[i].0);
    table.text("name", move |i| &names[i].1.name);
    table.raw("of", move |i| QUANTITIES.word(quantities[i].1.of));
    table.numbers("coefficient", move |i| Some(coefficients[i].1.coefficient));
    table
}
