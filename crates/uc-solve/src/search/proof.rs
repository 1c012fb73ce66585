//! Raises the bound by branch and bound on a core.
//!
//! A schedule that goes against a state decided by its regret costs at least the Lagrangian bound
//! plus that regret. So solving the core that is left proves a bound for the whole case, and the
//! nearer that bound is to the Lagrangian one, the smaller the core.

use std::ops::ControlFlow;

use mbqp::{Event, Settings, Status};

use super::Search;
use super::core::Guide;
use crate::engine::{self, Task};

const FIRST_NODES: usize = 400;
/// A core of this many states is searched before any neighbourhood is.
const SMALL_CORE: usize = 150;

#[derive(Default)]
pub(super) struct Plan {
    attempts: u32,
    /// The work spent, in iterations times columns.
    work: f64,
    /// The cost that the last attempt had to beat.
    last_cost: Option<f64>,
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

    /// Makes one attempt. Breaks if no further attempt could prove more.
    pub(super) fn prove(&mut self, guide: &Guide, plan: &mut Plan) -> ControlFlow<()> {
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
        settings.seed = plan.attempts.into();
        // A point must be dispatched before it counts, which takes time that has to be kept.
        let control =
            self.control.within(self.control.left().saturating_sub(self.dispatch_time * 2));
        let listen = |event: Event| {
            if let Event::Bound(bound) = event {
                self.control
                    .update(|progress| progress.bound = Some(bound.min(outside).max(self.bound)));
            }
        };
        let solution = engine::run(&task.problem, &settings, control, listen);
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
        plan.work += ((solution.iterations + 10) * (task.problem.linear.len() + 100)) as f64;
        plan.last_cost = Some(self.cost());
        let learnt = self.links.len() > links || self.cost() < cost;
        let out_of_nodes = settings.node_limit.is_some_and(|limit| solution.nodes >= limit);
        let whole = cost.is_finite() || outside.is_infinite();
        plan.attempts += u32::from(out_of_nodes || !(whole || learnt));
        if learnt || out_of_nodes || !whole {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }
}

impl Plan {
    /// Whether neighbourhoods have had their turn, given the work that they have spent in vain.
    pub(super) fn is_due(&self, search: &Search, guide: &Guide, idle_work: f64) -> bool {
        let open = guide.count(search.target() - guide.bound);
        let fresh = self.attempts == 0 && open <= mbqp::tune("SC", SMALL_CORE as f64) as usize;
        fresh || idle_work >= self.work + mbqp::tune("PW", 20.0) * (open * open) as f64
    }
}
