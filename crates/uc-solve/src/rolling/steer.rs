//! Brings a window to the state in which another chain of windows left it.
//!
//! Two runs that stop at a gap seldom meet by themselves, since each picks its own among many
//! schedules that are good enough. So the window is solved twice:
//!
//! 1. *Steered*: narrowed by [`State::steer`], and then given the other chain's last kept period.
//! 2. *Free*: as any window is. Its bound holds for the steered schedule too.
//!
//! The steered schedule is taken if it passes the checker, and that bound proves it within the gap.
//! If time ran out, it need only be about as cheap as any free one.

use uc_model::check::check;
use uc_model::decomposition::{State, Targets};
use uc_model::{Case, PriceKind, Solution, Status, StopReason};

use crate::progress::Channel;
use crate::search::Precedent;
use crate::solve::solve_horizon;
use crate::{Options, SolveError, bound};

/// The shares of the gap to which the steered and the free window are solved. What they leave of it
/// pays for the steering.
const GAP_SHARES: (f64, f64) = (0.25, 0.5);

/// The steered solve may take one part in this many of the time.
const STEERED_TIME: u32 = 3;

/// The same window in another chain.
#[derive(Clone, Copy)]
pub(super) struct Goal<'a> {
    /// Its kept periods, which have a schedule.
    pub(super) kept: &'a Solution,
    /// The state after them.
    pub(super) state: &'a State,
}

/// The steered solution if it is good enough, and else the one that `solve_free` gives.
pub(super) fn solve(
    goal: Goal,
    (whole, window): (&Case, &Case),
    options: &Options,
    precedent: Option<&Precedent>,
    channel: &Channel,
    solve_free: impl Fn(&Options) -> Result<Solution, SolveError>,
) -> Result<Solution, SolveError> {
    let control = channel.control(options.time_limit);
    let with = |share: f64, time_limit| Options {
        gap: share * options.gap,
        time_limit,
        ..options.clone()
    };
    let mut window = window.clone();
    if window.first_period + window.periods() < whole.first_period + whole.periods() {
        Targets::new(whole, &window).apply(&mut window, 0.0);
    }
    let narrow = with(GAP_SHARES.0, options.time_limit / STEERED_TIME);
    let Some((mut steered, cost)) = steered(goal, &window, &narrow, precedent, channel) else {
        return solve_free(&with(1.0, control.left()));
    };
    let mut free = solve_free(&with(GAP_SHARES.1, control.left()))?;
    let bound = free.bound.unwrap_or(f64::NEG_INFINITY);
    bound::conclude(&mut free, bound, 0.0, options.gap);
    let is_good = match free.status {
        Status::Optimal => bound::is_within(options.gap, cost, bound),
        Status::Unknown => true,
        // Neither has a proof, so the steered one need only be about as cheap.
        _ => {
            free.cost.is_some_and(|other| bound::is_within(GAP_SHARES.1 * options.gap, cost, other))
        }
    };
    if !is_good || bound::reported_bound(bound, cost, 0.0).is_none() {
        return Ok(free);
    }
    (steered.status, steered.cost) = (Status::Feasible, Some(cost));
    steered.stop_reason = free.stop_reason.filter(|&it| it != StopReason::GapReached);
    bound::conclude(&mut steered, bound, 0.0, options.gap);
    if options.prices == PriceKind::ConvexHull {
        // These prices are the window's, whatever its schedule.
        steered.pricing = free.pricing;
    }
    Ok(steered)
}

/// A checked schedule of the window whose last kept period is the goal's, and its cost.
fn steered(
    goal: Goal,
    window: &Case,
    options: &Options,
    precedent: Option<&Precedent>,
    channel: &Channel,
) -> Option<(Solution, f64)> {
    let (kept, mut narrow) = (goal.kept.schedule.as_ref()?, window.clone());
    goal.state.steer(&mut narrow, kept);
    let options = Options { prices: PriceKind::Dispatch, ..options.clone() };
    let mut solution = solve_horizon(&narrow, &options, precedent, channel).ok()?;
    solution.take_last_period_of(goal.kept.clone());
    let schedule = solution.schedule.as_ref()?;
    let cost = schedule.costs(window).total();
    check(window, schedule).ok()?.is_empty().then_some((solution, cost))
}
