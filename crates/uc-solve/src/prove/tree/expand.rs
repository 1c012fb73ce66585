//! Expands one node: decides states by their regrets, adds cuts, and branches.

use super::branch::{Branching, branch};
use super::count::Groups;
use super::master::{Goal, Master, Open, Point, ROUNDS};
use super::pseudocost::{Observation, Pseudocosts};
use super::setting::Setting;
use crate::engine::Work;
use crate::search::Cell;

const CUT_ROUNDS: usize = 2;
/// A node that cannot be branched on is solved this much more exactly, in at most so many rounds.
const LEAF_ACCURACY: (f64, usize) = (0.01, 100);

#[derive(Default)]
pub(super) struct Expansion {
    /// The states that the core should open, if nodes are solved on one.
    pub(super) wanted: Vec<Cell>,
    pub(super) children: Vec<Open>,
    /// The node itself with its point, if all of its counts are whole.
    pub(super) leaf: Option<(Open, Point)>,
    /// A bound on the node's schedules that are in neither of those.
    pub(super) closed: f64,
    pub(super) observations: Vec<Observation>,
    pub(super) work: Work,
}

pub(super) fn expand(
    setting: &Setting,
    groups: &Groups,
    pseudocosts: &Pseudocosts,
    mut open: Open,
    goal: Goal,
) -> Expansion {
    let (mut closed, mut work) = open.node.decide_states(setting, goal.target);
    let mut master = Master::new(setting, open);
    master.raise(goal, ROUNDS);
    master.cut(goal, CUT_ROUNDS);
    let is_open = |master: &Master| master.node.bound < goal.target;
    if is_open(&master) && groups.fractions(&master.mix()).is_empty() {
        master.raise(goal.finer(LEAF_ACCURACY.0), LEAF_ACCURACY.1);
    }
    work += master.work();
    let (mut children, mut leaf, mut observations) = (Vec::new(), None, Vec::new());
    if !is_open(&master) {
        closed = closed.min(master.node.bound);
    } else if let Some(branching) = branch(&master, groups, pseudocosts, goal) {
        let Branching { children: masters, observations: seen, work: trying } = branching;
        (observations, work) = (seen, work + trying);
        for child in masters {
            match is_open(&child) {
                true => children.push(child.store()),
                false => closed = closed.min(child.node.bound),
            }
        }
    } else {
        leaf = Some((master.store(), master.point()));
    }
    Expansion { wanted: Vec::new(), children, leaf, closed, observations, work }
}
