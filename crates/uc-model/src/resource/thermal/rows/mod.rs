//! A unit's columns and rows, in either formulation.

mod ceiling;
mod commitment;
mod output;
mod reserve;
mod segments;
pub(super) mod thesis;

use super::Thermal;
use crate::form::Formulation;
use crate::form::builder::Builder;
use crate::resource::{Entry, Scope};
use commitment::Commitment;

pub(super) fn add(thermal: &Thermal, b: &mut Builder, scope: &Scope, entry: &mut Entry) {
    let c = Commitment::new(b, &thermal.unit, thermal.item, &scope.states[thermal.item]);
    entry.commitment(&c.on, &c.start);
    let scenarios = 0..c.unit.probabilities.len();
    match scope.formulation {
        Formulation::Tight => {
            c.add_minimum_times(b);
            c.add_restarts(b);
            scenarios.for_each(|s| output::add(b, scope, (&c, &thermal.holdings), s, entry));
        }
        Formulation::Thesis => {
            thesis::add_minimum_times(b, &c);
            scenarios.for_each(|s| thesis::add_output(b, scope, &c, s, entry));
        }
    }
}

/// Whether the unit's output in this period is left open.
pub(super) fn is_free(scope: &Scope, item: usize, t: usize) -> bool {
    scope.pinned.is_none_or(|pinned| pinned.periods.contains(&t) && pinned.free[item][t])
}

/// A unit's output above its minimum and its reserve, where they are decided.
#[derive(Clone, Copy)]
struct PinnedOutput {
    above: f64,
    /// `None` if it shares the room with reserve products, which stay open in the free periods.
    reserve: Option<f64>,
}

fn pinned_output(scope: &Scope, c: &Commitment, s: usize, t: usize) -> Option<PinnedOutput> {
    let pinned = scope.pinned.filter(|_| !is_free(scope, c.item, t))?;
    let (on, dispatch) = (&pinned.schedule.on[c.item], &pinned.schedule.dispatch[s]);
    let power = &dispatch.power_mw[c.item];
    let reserve = match pinned.periods.contains(&t) {
        true => c.unit.holdings.is_empty().then(|| c.unit.headroom(on, power, t)),
        false => Some(dispatch.reserve_mw[c.item][t]),
    };
    Some(PinnedOutput { above: (power[t] - c.unit.p_min).max(0.0), reserve })
}
