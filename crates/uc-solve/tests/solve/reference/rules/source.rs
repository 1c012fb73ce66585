//! A renewable source.

use uc_model::{Case, Direction, Renewable};

use super::super::qp::{Qp, times};
use super::products::{hold, total};
use super::{Actor, Doing, Label, Role};

pub(crate) fn add_source<'a>(
    qp: &mut Qp,
    case: &Case,
    source: &'a Renewable,
    available: &[f64],
) -> Actor<'a> {
    let label = Label { name: &source.name, kind: source.kind.as_deref(), role: Role::Source };
    let period = |(t, &most): (usize, &f64)| {
        let least = source.must_take_mw.as_ref().map_or(0.0, |mw| mw[t].min(most));
        let output = vec![(qp.between(least, most, 0.0), 1.0)];
        let held = hold(qp, case, label, |_, _| most - least);
        if held.iter().any(|terms| !terms.is_empty()) {
            let sum = |direction| total(case, &held, |product| product.direction == direction);
            qp.at_most(&[output.clone(), sum(Direction::Up)].concat(), most);
            qp.at_least(&[output.clone(), times(-1.0, &sum(Direction::Down))].concat(), least);
        }
        Doing { output, held, ..Doing::default() }
    };
    let periods = available.iter().enumerate().map(period).collect();
    Actor { label, bus: source.bus.as_deref(), periods }
}
