//! Dives in a window of time, outside which the states are those of a schedule.

use std::ops::Range;

use fastrand::Rng;

use super::core::Core;
use super::{CUTS_BEFORE_DIVE, dive, form};
use crate::engine::Work;
use crate::prove::tree::master::{Goal, Open, Point};
use crate::prove::tree::node::Node;
use crate::prove::tree::setting::Setting;
use crate::prove::tree::start::Start;
use crate::search::{Relaxation, Search, States};

/// A window leaves open the states of least regret: this share of them all, and at least that many.
const CORE: (f64, usize) = (0.3, 600);

pub(in crate::prove::tree) fn dive(
    setting: &Setting,
    (search, relaxation): (&Search, &Relaxation),
    on: &[Vec<bool>],
    window: Range<usize>,
    goal: Goal,
    mut random: Rng,
) -> (Option<Point>, Work) {
    let states = states(relaxation, on, window);
    let form = form(setting, &states);
    let mut node = Node::root(setting, Vec::new());
    node.states = states.iter().map(|unit| unit.as_slice().into()).collect();
    let basis = search.dispatch_basis().clone();
    let mut core = Core::new(&form, Open::on_core(node, Start::new(basis)));
    core.solve(goal.limits());
    core.cut(goal, CUTS_BEFORE_DIVE);
    dive::dive(core, goal, &mut random)
}

/// The schedule's states, but for those in the window that have little regret, or the wrong value.
fn states(relaxation: &Relaxation, on: &[Vec<bool>], window: Range<usize>) -> States {
    let cells: usize = on.iter().map(Vec::len).sum();
    let count = ((CORE.0 * cells as f64) as usize).max(CORE.1);
    let mut states = relaxation.core_with_fractions(count);
    for (unit, on) in states.iter_mut().zip(on) {
        for (t, state) in unit.iter_mut().enumerate() {
            *state = (!window.contains(&t) || *state == Some(on[t])).then_some(on[t]);
        }
    }
    states
}
