//! The rule of the user's own constraints, and their values in a schedule.

use super::{Log, Rule, lines};
use crate::case::{Member, Members};
use crate::{Block, Case, Constraint, Quantity, Schedule};

pub(super) fn check(case: &Case, schedule: &Schedule, log: &mut Log<'_>) {
    for s in 0..case.scenarios.len() {
        let values = case.constraints.iter().zip(block_values(case, schedule, s));
        for (constraint, blocks) in values.filter(|it| it.0.violation_cost.is_none()) {
            for (block, value) in blocks {
                let mut here = log.at(Some(&constraint.name), Some(s), block.periods.start);
                here.within(Rule::Constraint, value, block.min, block.max);
            }
        }
    }
}

/// Each constraint's blocks in one scenario, with the sum of its terms over each.
pub(crate) fn block_values(case: &Case, schedule: &Schedule, s: usize) -> Vec<Vec<(Block, f64)>> {
    let sum = |(constraint, values): (&Constraint, Vec<f64>)| {
        constraint.blocks(case).into_iter().map(|block| block.with_sum_of(&values)).collect()
    };
    case.constraints.iter().zip(period_values(case, schedule, s, case.periods())).map(sum).collect()
}

/// What the first `periods` of one scenario add to each constraint, as `[constraint][period]`.
pub(crate) fn period_values(
    case: &Case,
    schedule: &Schedule,
    s: usize,
    periods: usize,
) -> Vec<Vec<f64>> {
    let (members, dispatch) = (Members::new(case), &schedule.dispatch[s]);
    let mut terms = case.constraints.iter().flat_map(|constraint| &constraint.terms);
    let computed = (dispatch.flow_mw.is_empty() && terms.any(|term| term.of == Quantity::Flow))
        .then(|| lines::intact_flows(case, schedule).ok())
        .flatten();
    let flows = computed.as_ref().map_or(&dispatch.flow_mw, |flows| &flows[s]);
    let figure = |member: Member, of: Quantity, t: usize| match (member, of) {
        (Member::Generator(unit), Quantity::On) => f64::from(schedule.on[unit][t]),
        (Member::Generator(unit), Quantity::Start) => {
            let on = &schedule.on[unit];
            let was_on = if t == 0 { case.generators[unit].initially_on() } else { on[t - 1] };
            f64::from(on[t] && !was_on)
        }
        (Member::Generator(unit), _) => dispatch.power_mw[unit][t],
        (Member::Renewable(source), _) => dispatch.renewable_mw[source][t],
        (Member::Store(store), _) => {
            dispatch.storage[store].discharge_mw[t] - dispatch.storage[store].charge_mw[t]
        }
        (Member::Link(link), _) => dispatch.link_mw[link][t],
        (Member::Line(line), _) => flows.get(line).map_or(f64::NAN, |mw| mw[t]),
    };
    let values = |constraint: &Constraint| {
        let mut values = vec![0.0; periods];
        for term in &constraint.terms {
            for member in term.members(&members) {
                for (t, value) in values.iter_mut().enumerate() {
                    *value += constraint.weight(term, case) * figure(member, term.of, t);
                }
            }
        }
        values
    };
    case.constraints.iter().map(values).collect()
}
