//! Raises the bound by branch and bound on a core.
//!
//! A schedule that goes against a state decided by its regret costs at least the Lagrangian bound
//! plus that regret. So solving the core that is left proves a bound for the whole case, and the
//! nearer that bound is to the Lagrangian one, the smaller the core.

use mbqp::{Event, Settings, Status};

use super::Search;
use super::core::Guide;
use super::rota::Work;
use crate::engine::{self, Task};

const FIRST_NODES: usize = 400;

#[derive(Default)]
pub(super) struct Plan {
    attempts: u32,
}

impl Search<'_> {
    /// The bound that would prove the gap.
    fn target(&self) -> f64 {
        let cost = self.cost();
        if cost.is_finite() {
            cost - (0.999 * self.options.gap.max(1e-8) * cost.abs()).max(5e-7)
        } else {
            cost
        }
    }

    /// The work that other ways may spend before a proof is tried. It grows with the core.
    pub(super) fn proof_deposit(&self, guide: &Guide) -> Work {
        mbqp::tune("PW", 3.0) * (guide.count(self.target() - guide.bound) as f64).powi(3)
    }

    /// Makes one attempt, and returns its work, or `None` if no further attempt could prove more.
    pub(super) fn prove(&mut self, guide: &Guide, plan: &mut Plan) -> Option<Work> {
        let (cost, links) = (self.cost(), self.links.len());
        // Without a schedule, look for one in ever larger cores, and lastly in the whole case.
        let regret = match self.best {
            Some(_) => (self.target() - guide.bound).max(0.0),
            None => guide.regret_for((2 * guide.fractional() + 200) << (2 * plan.attempts.min(15))),
        };
        let (states, outside) = guide.core(regret);
        let restriction = self.restriction(guide, &states);
        let task = Task::restricted(self.model, &restriction);
        let mut settings = Settings::default();
        (settings.gap, settings.absolute_gap) = (0.999 * self.options.gap.max(1e-8), 5e-7);
        settings.node_limit = Some(
            (mbqp::tune("PN", FIRST_NODES as f64) as usize)
                .saturating_mul(1 << (2 * plan.attempts.min(15))),
        );
        settings.cutoff = Some(cost).filter(|cost| cost.is_finite());
        settings.continuation = self.options.uses(crate::Stage::Continuation);
        settings.seed = plan.attempts.into();
        let listen = |event: Event| {
            if let Event::Bound(bound) = event {
                self.control
                    .update(|progress| progress.bound = Some(bound.min(outside).max(self.bound)));
            }
        };
        let solution = engine::run(&task.problem, &settings, self.before_dispatch(), listen);
        if let Some(x) = &solution.x {
            let schedule = self.model.decode(&restriction, &task.index, x);
            let _ = self.offer(&schedule.on, Some(&schedule));
        }
        let finished = matches!(solution.status, Status::Optimal | Status::Infeasible);
        let inside =
            solution.bound.unwrap_or(if finished { f64::INFINITY } else { f64::NEG_INFINITY });
        self.raise_bound(inside.min(outside));
        self.log(|| {
            format!(
                "prove core {} cols {} nodes {} it {} {}",
                guide.count(regret),
                task.problem.linear.len(),
                solution.nodes,
                solution.iterations,
                solution.status
            )
        });
        let learnt = self.links.len() > links || self.cost() < cost;
        let out_of_nodes = settings.node_limit.is_some_and(|limit| solution.nodes >= limit);
        let whole = cost.is_finite() || outside.is_infinite();
        plan.attempts += u32::from(out_of_nodes || !(whole || learnt));
        (learnt || out_of_nodes || !whole).then(|| task.work(&solution))
    }
}
