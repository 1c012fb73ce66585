//! Solves nodes and dives on a core's own linear form, where there are too many coupling rows for a
//! master problem of plans.
//!
//! The form has only the states of the core open. Its duals go into the node's Lagrangian, which has
//! all of them, so no bound rests on the core. Where a unit would rather leave its decided states, that
//! bound falls short of the form's value, and the core grows by those states.

mod core;
mod dive;
mod expand;
mod neighbourhood;
pub(super) mod window;

use uc_model::decomposition::{Leeway, Restriction};

use self::core::Core;
pub(super) use self::core::Form;
use super::master::{Goal, Open};
use super::node::Node;
use super::setting::Setting;
use super::start::Start;
use crate::basis::Basis;
use crate::engine::Task;
use crate::search::States;
pub(super) use expand::expand;
pub(super) use neighbourhood::Plunge;

/// The rounds of cuts at the root, and how often its core may grow.
const ROOT_ROUNDS: (usize, usize) = (20, 10);
/// A round pays if it raises the value by this many times what one of a node must.
const ROOT_RISE: f64 = 4.0;
/// The rounds go on until more than so many have not paid.
const MOST_IDLE_ROUNDS: usize = 2;
/// The rounds of cuts before a dive.
const CUTS_BEFORE_DIVE: usize = 3;

pub(super) fn form<'a>(setting: &'a Setting<'a>, states: &'a States) -> Form<'a> {
    let restriction = Restriction::new(states, &setting.rows).with_shedding(&setting.shedding);
    let task = Task::new(setting.system, restriction.with_leeway(Leeway::Priced));
    Form::new(setting, states, task.pooled(&setting.clusters))
}

/// Solves the root with its cuts, from the basis of the relaxation.
pub(super) fn root(
    setting: &Setting,
    states: &mut States,
    node: Node,
    basis: &Basis,
    goal: Goal,
) -> Open {
    let mut open = Open::on_core(node, Start::new(basis.clone()));
    let (mut rounds, mut idle_rounds) = (0, 0);
    for _ in 0..ROOT_ROUNDS.1 {
        let form = form(setting, states);
        let mut core = Core::new(&form, open);
        core.solve(goal.limits());
        // What the core lacks at its present duals, if that has been looked for.
        let mut lacking = None;
        while lacking.as_ref().is_none_or(Vec::is_empty)
            && rounds < ROOT_ROUNDS.0
            && idle_rounds <= MOST_IDLE_ROUNDS
        {
            let Some(has_paid) = core.cut_once(goal.finer(ROOT_RISE)) else { break };
            (rounds, idle_rounds) = (rounds + 1, idle_rounds + usize::from(!has_paid));
            // In a core that is too small, cuts drive the value far above what it will be.
            let has_risen = core.value > core.node.bound + ROOT_RISE * goal.least_rise;
            lacking = has_risen.then(|| core.prove(goal));
        }
        let wanted = lacking.unwrap_or_else(|| core.prove(goal));
        open = core.store();
        if wanted.is_empty() {
            break;
        }
        wanted.into_iter().for_each(|(item, t)| states[item][t] = None);
    }
    open
}
