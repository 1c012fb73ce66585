//! Raises the bound, or finds a first schedule, by the engine's branch and bound on a core.
//!
//! A schedule that goes against a state decided by its regret costs at least the Lagrangian bound
//! `L` plus that regret. So with every state decided whose regret is above `δ`,
//!
//! ```text
//! bound = min(the engine's bound on the core that is left, L + δ)
//! ```
//!
//! holds for the whole case, and the nearer the bound sought is to `L`, the smaller the core.

use mbqp::{Event, Settings, Solution, Status};
use uc_model::decomposition::{Leeway, Restriction, Shedding};

use crate::Stage;
use crate::accuracy::ENGINE_ERROR;
use crate::engine::{self, Task, Work};
use crate::search::{Relaxation, Search};

/// The node limit of the first attempt, and what each failed attempt multiplies it by.
const FIRST_NODE_LIMIT: usize = 40;
const GROWTH: usize = 4;
/// The work that a proof waits for, for each open state and each unit, period and scenario.
const WAITING_WORK: Work = 100.0;
/// A core of this many open states is small enough to try at once.
const SMALL_CORE: usize = 600;
/// An attempt goes for at least this share of the rise that would prove the gap.
const LEAST_RISE: f64 = 0.1;
/// Without a schedule, so many states are open beside twice the fractional ones, and this gap will do.
const FIRST_SCHEDULE: (usize, f64) = (200, 0.01);

#[derive(Default)]
pub(crate) struct Proof {
    /// The attempts that ran out of nodes, or of states to open. Each makes the next one larger.
    failed_attempts: u32,
}

/// The bound to try for next.
struct Target {
    bound: f64,
    /// Whether it would prove the gap.
    is_final: bool,
}

impl Target {
    fn new(search: &Search, relaxation: &Relaxation) -> Self {
        let (enough, base) = (search.target(), relaxation.bound);
        let rise = relaxation
            .regret_for(SMALL_CORE)
            .max(2.0 * (search.bound() - base))
            .max(LEAST_RISE * (enough - base));
        Self { bound: enough.min(base + rise), is_final: enough <= base + rise }
    }
}

/// The form of a core. It holds every schedule that a dispatch may give, slack included.
pub(crate) fn core_restriction<'a>(
    search: &'a Search,
    relaxation: &'a Relaxation,
    states: &'a [Vec<Option<bool>>],
) -> Restriction<'a> {
    search.restriction(relaxation, states).with_leeway(Leeway::Slack).with_shedding(Shedding::ALL)
}

/// What a solve proves of its core. One with no point below the cutoff proves just that.
pub(crate) fn core_bound(solution: &Solution, settings: &Settings) -> f64 {
    let is_empty = solution.status == Status::Infeasible;
    let cutoff = settings.cutoff.unwrap_or(f64::INFINITY);
    solution.bound.unwrap_or(if is_empty { cutoff } else { f64::NEG_INFINITY })
}

impl Proof {
    /// The work that the other steps may spend before a proof is tried. It grows with the core.
    pub(crate) fn waiting_work(search: &Search, relaxation: &Relaxation) -> Work {
        let open = relaxation.count(Target::new(search, relaxation).bound - relaxation.bound);
        WAITING_WORK * open as f64 * search.size()
    }

    /// Makes one attempt, and returns its work, or `None` if no further attempt could prove more.
    pub(crate) fn attempt(&mut self, search: &mut Search, relaxation: &Relaxation) -> Option<Work> {
        let (cost, bound, rows) = (search.cost(), search.bound(), search.rows.len());
        let growth = GROWTH.saturating_pow(self.failed_attempts);
        let node_limit = FIRST_NODE_LIMIT.saturating_mul(growth);
        let mut settings = Settings::default();
        (settings.node_limit, settings.seed) = (Some(node_limit), self.failed_attempts.into());
        settings.continuation = search.options.uses(Stage::Continuation);
        let (regret, is_final) = if search.incumbent.is_some() {
            let target = Target::new(search, relaxation);
            // The engine's best point can cost slightly less than the exact dispatch of it.
            let gap = cost - target.bound;
            let gap = (gap - ENGINE_ERROR.of(cost)).max(0.1 * gap);
            (settings.cutoff, settings.gap, settings.absolute_gap) = (Some(cost), 0.0, gap);
            ((target.bound - relaxation.bound).max(0.0), target.is_final)
        } else {
            // Without a schedule, look for one in ever larger cores, and lastly in the whole case.
            let open = (2 * relaxation.fractional() + FIRST_SCHEDULE.0).saturating_mul(growth);
            settings.gap = search.options.gap.max(FIRST_SCHEDULE.1);
            (relaxation.regret_for(open), false)
        };
        let (states, outside) = relaxation.core(regret);
        let task = Task::new(search.system, core_restriction(search, relaxation, &states));
        let listen = |event: Event| {
            if let Event::Bound(inside) = event {
                search.show_progress(inside.min(outside).max(bound));
            }
        };
        let solution = engine::run(&task.problem, &settings, search.before_dispatch(), listen);
        let (work, schedule) =
            (task.work(&solution), solution.x.as_ref().map(|x| task.decoder.schedule(x)));
        if let Some(schedule) = schedule {
            let _ = search.try_commitment(&schedule.on, Some(&schedule));
        }
        search.raise_bound(core_bound(&solution, &settings).min(outside));

        let has_learnt = search.rows.len() > rows
            || search.cost() < cost
            || (!is_final && cost.is_finite() && search.bound() > bound);
        let can_grow =
            solution.nodes >= node_limit || (search.incumbent.is_none() && outside.is_finite());
        self.failed_attempts += u32::from(can_grow);
        (has_learnt || can_grow).then_some(work)
    }
}
