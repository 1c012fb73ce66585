//! Raises the bound by branch and bound on a core.
//!
//! A schedule that goes against a state decided by its regret costs at least the Lagrangian bound
//! plus that regret. So solving the core that is left proves a bound for the whole case, and the
//! nearer that bound is to the Lagrangian one, the smaller the core.

use mbqp::{Event, Settings, Status};
use uc_model::form::internal::Restriction;

use super::Search;
use super::core::Guide;
use super::rota::Work;
use crate::Stage;
use crate::bound::reported_bound;
use crate::engine::{self, Task};
use crate::lagrange::breach_price;

const FIRST_NODES: usize = 40;
/// The work that a proof waits for, for each open state and each unit, period and scenario.
const DEPOSIT: Work = 100.0;
/// A core of this many open states is small enough to try at once.
const SMALL_CORE: usize = 600;

#[derive(Default)]
pub(super) struct Plan {
    /// The attempts that ran out of nodes, or of states to open. Each makes the next one larger.
    setbacks: u32,
}

impl Search<'_> {
    /// The bound to try for next, and whether it would prove the gap.
    fn target(&self, guide: &Guide) -> (f64, bool) {
        let cost = self.cost();
        let enough = cost - (0.999 * self.options.gap.max(1e-8) * cost.abs()).max(5e-7);
        let step = guide
            .regret_for(SMALL_CORE)
            .max(2.0 * (self.bound - guide.bound))
            .max(0.1 * (enough - guide.bound));
        (enough.min(guide.bound + step), enough <= guide.bound + step)
    }

    /// The work that other ways may spend before a proof is tried. It grows with the core.
    pub(super) fn proof_deposit(&self, guide: &Guide) -> Work {
        let open = guide.count(self.target(guide).0 - guide.bound) as f64;
        let case = self.model.case;
        DEPOSIT * open * (case.generators.len() * case.periods() * case.scenarios.len()) as f64
    }

    /// The form of a core. It holds every schedule that a dispatch may give, slack included.
    pub(super) fn proof_restriction<'b>(
        &'b self,
        guide: &'b Guide,
        states: &'b [Vec<Option<bool>>],
    ) -> Restriction<'b> {
        let breach_price = Some(breach_price(self.model));
        Restriction { breach_price, only_slack: true, ..self.restriction(guide, states) }
    }

    /// Makes one attempt, and returns its work, or `None` if no further attempt could prove more.
    pub(super) fn prove(&mut self, guide: &Guide, plan: &mut Plan) -> Option<Work> {
        let (cost, links, growth) =
            (self.cost(), self.links.len(), 1 << (2 * plan.setbacks.min(15)));
        let mut settings = Settings::default();
        settings.node_limit = Some(FIRST_NODES.saturating_mul(growth));
        settings.continuation = self.options.uses(Stage::Continuation);
        settings.seed = plan.setbacks.into();
        let (regret, is_final) = if self.best.is_some() {
            let (target, is_final) = self.target(guide);
            // The engine's best point can cost slightly less than the exact dispatch of it.
            let slack = (cost - target - 1e-7 * cost.abs()).max(0.1 * (cost - target));
            (settings.cutoff, settings.gap, settings.absolute_gap) = (Some(cost), 0.0, slack);
            ((target - guide.bound).max(0.0), is_final)
        } else {
            // Without a schedule, look for one in ever larger cores, and lastly in the whole case.
            let regret = guide.regret_for((2 * guide.fractional() + 200).saturating_mul(growth));
            settings.gap = self.options.gap.max(0.01);
            (regret, false)
        };
        let (states, outside) = guide.core(regret);
        let restriction = self.proof_restriction(guide, &states);
        let task = Task::restricted(self.model, &restriction);
        let listen = |event: Event| {
            if let Event::Bound(bound) = event {
                let bound = bound.min(outside).max(self.bound);
                self.control.update(|progress| progress.bound = reported_bound(bound, cost, 0.0));
            }
        };
        let solution = engine::run(&task.problem, &settings, self.before_dispatch(), listen);
        if let Some(x) = &solution.x {
            let schedule = self.model.decode(&restriction, &task.index, x);
            let _ = self.offer(&schedule.on, Some(&schedule));
        }
        let (before, empty) = (self.bound, solution.status == Status::Infeasible);
        // A core with no point below the cutoff proves just that.
        let inside = solution.bound.unwrap_or(if empty { cost } else { f64::NEG_INFINITY });
        self.raise_bound(inside.min(outside));

        let learnt = self.links.len() > links
            || self.cost() < cost
            || (!is_final && cost.is_finite() && self.bound > before);
        let out_of_nodes = settings.node_limit.is_some_and(|limit| solution.nodes >= limit);
        let can_widen = self.best.is_none() && outside.is_finite();
        plan.setbacks += u32::from(out_of_nodes || can_widen);
        (learnt || out_of_nodes || can_widen).then(|| task.work(&solution))
    }
}
