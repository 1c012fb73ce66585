//! Random constraints of a user's own.

use uc_model::{Case, Constraint, Quantity, Term};

use super::random::Dice;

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
    choices.extend(case.links().iter().map(|it| (&it.name[..], Quantity::Flow, 10.0)));
    for kind in case.generators.iter().filter_map(|unit| unit.kind.as_deref()) {
        choices.push((kind, Quantity::Output, 60.0));
        choices.extend([(kind, Quantity::On, 1.0), (kind, Quantity::Start, 1.0)]);
    }
    let kinds =
        case.renewables.iter().map(|it| &it.kind).chain(case.storage.iter().map(|it| &it.kind));
    choices.extend(kinds.flatten().map(|kind| (&kind[..], Quantity::Output, 15.0)));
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
