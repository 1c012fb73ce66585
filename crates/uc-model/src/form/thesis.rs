//! Rows (1.3) and (1.4) of the thesis, and what they cannot express.

use super::builder::{Builder, Var};
use super::commitment::Commitment;
use super::model::{Model, Restriction};
use super::system::Supply;
use super::unit::Unit;
use super::{ColumnKind, Label, RowKind};
use crate::Case;

/// The first part of the case that the thesis's rows have no way to say.
pub(super) fn obstacle(case: &Case, units: &[Unit]) -> Option<String> {
    let first = |parts: &[(bool, &'static str)]| parts.iter().find(|p| p.0).map(|p| p.1);
    let reserve = case.scenarios.iter().flat_map(|s| &s.reserve_mw).any(|&mw| mw > 0.0);
    let system = first(&[
        (reserve, "a reserve requirement"),
        (!case.renewables.is_empty(), "renewables"),
        (!case.storage.is_empty(), "storage"),
        (case.network.is_some(), "a network"),
        (case.rules.shed_cost.is_some(), "shed demand"),
    ]);
    system.map(str::to_owned).or_else(|| {
        case.generators.iter().zip(units).find_map(|(generator, unit)| {
            let part = first(&[
                (unit.ramp_up.is_finite() || unit.ramp_down.is_finite(), "ramp limit"),
                (unit.start_room < unit.span() - 1e-9, "start-up limit"),
                (unit.stop_room < unit.span() - 1e-9, "shut-down limit"),
                (unit.start_costs().any(|cost| cost != unit.cold().1), "cold start-up cost"),
                (unit.cold().1 < 0.0, "negative start-up cost"),
                (unit.stop_cost != 0.0, "shut-down cost"),
                (unit.segments.len() > 1, "piecewise cost curve"),
                (generator.availability_mw.is_some(), "availability"),
            ])?;
            Some(format!("the {part} of generator {:?}", generator.name))
        })
    })
}

/// (1.3): a change of state holds in each later period of the minimum time.
pub(super) fn add_minimum_times(b: &mut Builder, c: &Commitment) {
    let periods = c.on.len();
    for t in 0..periods {
        for later in t + 1..periods.min(t + c.unit.up) {
            b.row.add(1.0, c.on[t]).add(-1.0, c.before(t)).add(-1.0, c.on[later]);
            b.at_most(Label::new(RowKind::MinUp, c.item, t).part(later - t), 0.0);
        }
        for later in t + 1..periods.min(t + c.unit.down) {
            b.row.add(-1.0, c.on[t]).add(1.0, c.before(t)).add(1.0, c.on[later]);
            b.at_most(Label::new(RowKind::MinDown, c.item, t).part(later - t), 1.0);
        }
    }
}

/// (1.4): output lies between the minimum and the maximum while the unit is on.
pub(super) fn add_output(
    b: &mut Builder,
    model: &Model,
    restriction: &Restriction,
    c: &Commitment,
    s: usize,
    supply: &mut Supply,
) {
    let (unit, weight) = (c.unit, model.case.scenarios[s].probability);
    let p_max = unit.p_min + unit.span();
    // The unit's cost is given from its minimum; these are the same polynomial from 0 MW.
    let linear = unit.segments.first().map_or(0.0, |s| s.slope) - 2.0 * unit.quadratic * unit.p_min;
    let no_load = unit.base_cost - (linear + unit.quadratic * unit.p_min) * unit.p_min;
    for (t, &on) in c.on.iter().enumerate().filter(|(_, on)| !on.is(0.0)) {
        let output = match restriction.pinned.and_then(|pinned| pinned.output(unit, c.item, s, t)) {
            Some((above, _)) => Var::known(unit.p_min + above),
            None => b.continuous(Label::new(ColumnKind::Output, c.item, t).under(s), 0.0, p_max),
        };
        b.cost(weight * no_load, on);
        b.cost(weight * linear, output);
        b.product_cost(weight * unit.quadratic, output, output);
        b.row.add(unit.p_min, on).add(-1.0, output);
        b.at_most(Label::new(RowKind::MinOutput, c.item, t).under(s), 0.0);
        b.row.add(-p_max, on).add(1.0, output);
        b.at_most(Label::new(RowKind::MaxOutput, c.item, t).under(s), 0.0);
        supply.power(t, 0).add(1.0, output);
        supply.capacity[t].add(p_max, on);
    }
}
