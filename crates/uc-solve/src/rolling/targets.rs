//! Solves a window under its targets, which give way before the case's own rules do.

use uc_model::check::TOLERANCE_MW;
use uc_model::decomposition::Targets;
use uc_model::{Case, Solution, Status};

use crate::progress::Channel;
use crate::search::Precedent;
use crate::solve::solve_horizon;
use crate::{Options, SolveError};

/// The share of the time that is left which a solve may take, if another may follow.
const TIME_SHARE: f64 = 0.7;

/// How often the share by which rationed targets give way is halved.
const BISECTIONS: usize = 4;

/// Solves a window that ends before the whole case does.
///
/// What is wanted at its end is the run's own wish and no rule of the case. So that gives way if
/// the window has no schedule with it, or sheds demand for it.
pub(super) fn solve(
    whole: &Case,
    window: &Case,
    options: &Options,
    precedent: Option<&Precedent>,
    channel: &Channel,
) -> Result<Solution, SolveError> {
    let (targets, control) = (Targets::new(whole, window), channel.control(options.time_limit));
    let solve = |targets: &Targets, given_way: f64, is_last: bool| {
        let mut window = window.clone();
        targets.apply(&mut window, given_way);
        control.update(|progress| (progress.cost, progress.bound) = (None, None));
        let time_limit = if is_last { control.left() } else { control.left().mul_f64(TIME_SHARE) };
        let solution =
            solve_horizon(&window, &Options { time_limit, ..options.clone() }, precedent, channel)?;
        Ok::<_, SolveError>((shed_mwh(&solution, whole.step_h()), solution))
    };
    let is_only = !targets.can_give_way() || whole.rules.shed_cost.is_none();
    let (shed, held) = solve(&targets, 0.0, is_only)?;
    if !targets.can_give_way() || shed <= TOLERANCE_MW || control.is_stopped() {
        return Ok(held);
    }
    let (least_shed, drained) =
        solve(&targets, 1.0, held.schedule.is_none() && !targets.is_rationed())?;
    let Some(schedule) = drained.schedule.as_ref().filter(|_| least_shed < shed - TOLERANCE_MW)
    else {
        let says_more = drained.status != Status::Unknown || held.status == Status::Infeasible;
        return Ok(if held.schedule.is_none() && says_more { drained } else { held });
    };
    let serves = |shed: f64| shed <= least_shed + TOLERANCE_MW;
    if targets.is_rationed() {
        // Left to itself, the window took all that it could use. Look for less that still serves it.
        let (targets, mut best) = (targets.as_far_as(window, schedule), drained);
        let (mut too_little, mut enough) = (0.0, 1.0);
        for left in (0..BISECTIONS).rev().take_while(|_| !control.is_over()) {
            let share = (too_little + enough) / 2.0;
            match solve(&targets, share, left == 0)? {
                (shed, sparing) if serves(shed) => (enough, best) = (share, sparing),
                _ => too_little = share,
            }
        }
        return Ok(best);
    }
    // Later windows may need the stores too, so they give only what serves demand.
    let share = (shed - least_shed) / targets.spare_mwh();
    if share >= 1.0 {
        return Ok(drained);
    }
    let (shed, sparing) = solve(&targets, share, true)?;
    Ok(if serves(shed) { sparing } else { drained })
}

/// The energy that a solution sheds, which is infinite if it has no schedule.
fn shed_mwh(solution: &Solution, step_h: f64) -> f64 {
    let dispatch = solution.schedule.as_ref().map(|schedule| &schedule.dispatch[0]);
    dispatch.map_or(f64::INFINITY, |it| it.shed_mw.iter().flatten().sum::<f64>() * step_h)
}
