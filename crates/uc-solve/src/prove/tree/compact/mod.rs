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
const ROOT_ROUNDS: (usize, usize) = (20, 5);
/// Its rounds go on while they raise the value by this many times what those of a node must.
const ROOT_RISE: f64 = 4.0;

pub(super) fn form<'a>(setting: &'a Setting<'a>, states: &'a States) -> Form<'a> {
    let restriction = Restriction::new(states, &setting.rows).with_shedding(&setting.shedding);
    Form::new(setting, states, Task::new(setting.system, restriction.with_leeway(Leeway::Priced)))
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
    for _ in 0..ROOT_ROUNDS.1 {
        let form = form(setting, states);
        let mut core = Core::new(&form, open);
        core.solve(goal.limits());
        core.cut(goal.finer(ROOT_RISE), ROOT_ROUNDS.0);
        let wanted = core.prove(goal);
        open = core.store();
        if wanted.is_empty() {
            break;
        }
        wanted.into_iter().for_each(|(item, t)| states[item][t] = None);
    }
    open
}
