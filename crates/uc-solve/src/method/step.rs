//! The steps that take turns once the first schedule has been sought.

use crate::dispatch::Commitment;
use crate::engine::Work;
use crate::improve::{Windows, anneal};
use crate::progress::Phase;
use crate::prove::{Neighbourhood, Proof, Tree, sweep};
use crate::relax::relax_core;
use crate::search::{Relaxation, Search};

/// The work of one turn of branching.
const BRANCHING_TURN: Work = 1e8;

pub(super) enum Step {
    Branch,
    Dive(Neighbourhood),
    /// Dives in every window of a long horizon.
    Sweep,
    Windows(Windows),
    Anneal {
        turns: usize,
    },
    /// Replaces rough duals by those of the tight relaxation.
    Relax,
    /// The engine's branch and bound on a core.
    Prove(Proof),
}

/// What the steps hand on to each other, beside the search.
#[derive(Default)]
pub(super) struct State<'a> {
    /// The best commitment that annealing has found beside the incumbent.
    runner_up: Option<Commitment>,
    /// Its root is solved in the first turn that needs it.
    pub(super) tree: Option<Tree<'a>>,
}

impl Step {
    pub(super) fn is_proof(&self) -> bool {
        matches!(self, Self::Branch | Self::Prove(_))
    }

    /// Returns the work done, which is infinite if the step is to have no further turn. `None` if
    /// there is nothing more to find or prove.
    pub(super) fn run<'a>(
        &mut self,
        search: &mut Search<'a>,
        relaxation: &mut Relaxation,
        State { runner_up, tree }: &mut State<'a>,
    ) -> Option<Work> {
        search.control.enter(if self.is_proof() { Phase::Prove } else { Phase::Improve });
        Some(match (self, tree) {
            (Self::Branch, Some(tree)) => tree.grow(search, relaxation, BRANCHING_TURN),
            (Self::Dive(from), Some(tree)) => tree.dive(search, relaxation, *from),
            (Self::Branch | Self::Dive(_), tree) => {
                *tree = Some(Tree::new(search, relaxation));
                0.0
            }
            (Self::Sweep, _) => sweep(search, relaxation),
            (Self::Windows(windows), _) => windows.improve(search, relaxation, runner_up.as_ref()),
            (Self::Anneal { turns }, _) => {
                *turns += 1;
                anneal(search, relaxation, *turns, runner_up)
            }
            (Self::Relax, _) => {
                relax_core(search, relaxation);
                f64::INFINITY
            }
            (Self::Prove(proof), _) => proof.attempt(search, relaxation)?,
        })
    }
}
