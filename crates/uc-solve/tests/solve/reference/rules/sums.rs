//! Budgets and the user's constraints: limits on sums over blocks of periods.

use uc_model::{Budget, Case, Commodity, Quantity, Term};

use super::super::qp::{ONE, Qp, Terms, times};
use super::commitment::co2_rate;
use super::grid::Flows;
use super::{Actor, Role, limit};

/// The least and the greatest sum over a whole block, and the cost of missing them.
type Limits = (Option<f64>, Option<f64>, Option<f64>);

pub(crate) fn impose_budgets(qp: &mut Qp, case: &Case, actors: &[Actor]) {
    for budget in &case.budgets {
        let sum = |t| actors.iter().flat_map(|actor| used(case, budget, actor, t)).collect();
        let limits = (budget.min, budget.max, budget.overrun_cost);
        match budget.every_h {
            Some(hours) => impose(qp, case, hours, limits, sum),
            None => keep(qp, (0..case.periods()).flat_map(sum).collect(), 1.0, limits),
        }
    }
}

/// What the actor uses of the budget in period `t`.
fn used(case: &Case, budget: &Budget, actor: &Actor, t: usize) -> Terms {
    let (label, doing) = (actor.label, &actor.periods[t]);
    let unit = if let Role::Unit(unit) = label.role { Some(unit) } else { None };
    let words = [Some(label.name), label.kind, unit.and_then(|unit| unit.fuel.name.as_deref())];
    let counts = match &budget.members[..] {
        [] => !matches!(label.role, Role::Store),
        members => members.iter().any(|member| words.contains(&Some(member))),
    };
    match budget.of {
        _ if !counts => Terms::new(),
        Commodity::Energy => times(case.step_h(), &doing.output),
        Commodity::Fuel => doing.fuel.clone(),
        Commodity::Co2 => times(unit.map_or(0.0, |unit| co2_rate(case, unit)), &doing.fuel),
        other => panic!("the oracle does not know {other:?}"),
    }
}

/// `flows` are those of each period.
pub(crate) fn impose_constraints(qp: &mut Qp, case: &Case, actors: &[Actor], flows: &[Flows]) {
    for constraint in &case.constraints {
        let hours = if constraint.every_h.is_some() { case.step_h() } else { 1.0 };
        let sum = |t: usize| {
            let part = |term: &Term| {
                let lasts = if term.of == Quantity::Start { 1.0 } else { hours };
                times(term.coefficient * lasts, &figure(term, actors, &flows[t], t))
            };
            constraint.terms.iter().flat_map(part).collect()
        };
        let limits = (constraint.min, constraint.max, constraint.violation_cost);
        impose(qp, case, constraint.every_h.unwrap_or(case.step_h()), limits, sum);
    }
}

/// The sum of the term's figure over all that it names, in period `t`.
fn figure(term: &Term, actors: &[Actor], flows: &Flows, t: usize) -> Terms {
    if term.of == Quantity::Flow {
        return flows.iter().find(|flow| flow.0 == term.name).unwrap().1.clone();
    }
    let fits = |it: &&Actor| term.of == Quantity::Output || matches!(it.label.role, Role::Unit(_));
    let is_name = actors.iter().filter(fits).any(|actor| actor.label.name == term.name);
    let word = |actor: &Actor| if is_name { Some(actor.label.name) } else { actor.label.kind } == Some(&term.name[..]);
    let own = |actor: &Actor| match term.of {
        Quantity::Output => actor.periods[t].output.clone(),
        Quantity::On => vec![(ONE, f64::from(actor.periods[t].is_on))],
        Quantity::Start => vec![(ONE, f64::from(actor.periods[t].starts))],
        other => panic!("the oracle does not know {other:?}"),
    };
    actors.iter().filter(fits).filter(|actor| word(actor)).flat_map(own).collect()
}

/// Limits the sum over each block of so many hours, counted from period 1.
fn impose(qp: &mut Qp, case: &Case, hours: f64, limits: Limits, sum: impl Fn(usize) -> Terms) {
    let length = (hours / case.step_h()).round() as usize;
    let block_of = |t: &usize| (case.first_period - 1 + t) / length;
    let periods: Vec<usize> = (0..case.periods()).collect();
    for block in periods.chunk_by(|a, b| block_of(a) == block_of(b)) {
        let share = block.len() as f64 / length as f64;
        keep(qp, block.iter().flat_map(|&t| sum(t)).collect(), share, limits);
    }
}

fn keep(qp: &mut Qp, mut sum: Terms, share: f64, (min, max, cost): Limits) {
    match cost {
        Some(0.0) => return,
        Some(cost) => {
            sum.extend([1.0, -1.0].map(|sign| (qp.between(0.0, f64::INFINITY, cost), sign)))
        }
        None => {}
    }
    qp.within(&sum, share * min.unwrap_or(f64::NEG_INFINITY), share * limit(max));
}
