//! Random constraints of a user's own, and their rule straight from its definition.

use std::collections::HashMap;

use uc_model::{Case, Constraint, Quantity, Term};

use super::qp::{Qp, Terms};
use super::random::Dice;

/// The output or the flow of each named thing in each period, in a QP's variables.
pub(crate) type Figures<'a> = HashMap<(&'a str, usize), Terms>;

/// Adds up to three constraints: with negative coefficients, equalities, penalties and blocks.
pub(crate) fn add(case: &mut Case, seed: u64) {
    let mut dice = Dice::new(seed ^ 0x5eed);
    // Each choice is a name, its figure, and the usual size of that figure.
    let mut choices = Vec::new();
    for unit in &case.generators {
        choices.push((&unit.name[..], Quantity::Output, unit.p_max_mw));
        choices.extend([(&unit.name[..], Quantity::On, 1.0), (&unit.name, Quantity::Start, 1.0)]);
    }
    choices.extend(case.renewables.iter().map(|it| (&it.name[..], Quantity::Output, 20.0)));
    choices.extend(case.storage.iter().map(|it| (&it.name[..], Quantity::Output, 10.0)));
    let lines = case.network.iter().flat_map(|network| &network.lines);
    choices.extend(lines.map(|it| (&it.name[..], Quantity::Flow, 20.0)));
    let mut constraints = Vec::new();
    for number in 0..dice.pick(&[1, 1, 2, 3]) {
        let (mut terms, mut usual) = (Vec::new(), 0.0);
        for _ in 0..dice.pick(&[1, 2, 2, 3, 4]) {
            let (name, of, size) = dice.pick(&choices);
            let scale = if size == 1.0 { dice.pick(&[1.0, 20.0]) } else { 1.0 };
            let coefficient = scale * dice.pick(&[1.0, 1.0, -1.0, 2.0, -0.5]);
            usual += coefficient * size * dice.pick(&[0.0, 0.5, 1.0]);
            terms.push(Term::new(name, of, coefficient));
        }
        let mut constraint = Constraint::new(format!("C{number}"), terms);
        constraint.every_h = dice
            .pick(&[None, None, Some(1.0), Some(2.0), Some(3.0), Some(9.0)])
            .map(|it| it * case.step_h());
        let level = usual * constraint.every_h.unwrap_or(1.0);
        (constraint.min, constraint.max) = match dice.0.u8(..6) {
            0 => (Some(level), Some(level)),
            1 => (Some(level - dice.round(0.0, 20.0)), Some(level + 5.0)),
            2 | 3 => (Some(level), None),
            _ => (None, Some(level)),
        };
        constraint.violation_cost = dice.chance(0.45).then(|| dice.pick(&[0.0, 5.0, 40.0, 1000.0]));
        constraints.push(constraint);
    }
    case.constraints = constraints;
    case.first_period = dice.pick(&[1, 1, 2, 6]);
}

/// Adds the case's constraints to the dispatch of these states.
pub(crate) fn impose(qp: &mut Qp, case: &Case, on: &[Vec<bool>], figures: &Figures) {
    for constraint in &case.constraints {
        let length = constraint.every_h.map_or(1, |hours| (hours / case.step_h()).round() as usize);
        let hours = if constraint.every_h.is_some() { case.step_h() } else { 1.0 };
        let (periods, block_of): (Vec<usize>, _) =
            ((0..case.periods()).collect(), |t: &usize| (case.first_period - 1 + t) / length);
        for block in periods.chunk_by(|a, b| block_of(a) == block_of(b)) {
            let (mut sum, mut known) = (Terms::new(), 0.0);
            for (term, &t) in
                constraint.terms.iter().flat_map(|it| block.iter().map(move |t| (it, t)))
            {
                let unit = case.generators.iter().zip(on).find(|unit| unit.0.name == term.name);
                match (term.of, unit) {
                    (Quantity::On, Some((_, on))) => {
                        known += term.coefficient * hours * f64::from(on[t])
                    }
                    (Quantity::Start, Some((unit, on))) => {
                        let was_on = if t == 0 { unit.initially_on() } else { on[t - 1] };
                        known += term.coefficient * f64::from(on[t] && !was_on);
                    }
                    _ => {
                        let figure = figures[&(&term.name[..], t)].iter();
                        sum.extend(figure.map(|&(x, sign)| (x, sign * term.coefficient * hours)));
                    }
                }
            }
            sum.push((qp.between(1.0, 1.0, 0.0), known));
            if let Some(cost) = constraint.violation_cost {
                sum.extend([1.0, -1.0].map(|sign| (qp.between(0.0, 2e4, cost), sign)));
            }
            let share = block.len() as f64 / length as f64;
            match (constraint.min, constraint.max) {
                (Some(min), Some(max)) if min == max => qp.equal(&sum, share * min),
                (min, max) => {
                    qp.at_least(&sum, share * min.unwrap_or(f64::NEG_INFINITY));
                    qp.at_most(&sum, share * max.unwrap_or(f64::INFINITY));
                }
            }
        }
    }
}
