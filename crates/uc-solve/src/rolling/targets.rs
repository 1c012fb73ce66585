//! Solves a window under its targets, which give way before the case's own rules do.

use uc_model::check::TOLERANCE_MW;
use uc_model::decomposition::Targets;
use uc_model::{Case, Solution, Status};

use crate::progress::Channel;
use crate::solve::solve_horizon;
use crate::{Options, SolveError};

/// The share of the time that is left which a solve may take, if shed demand may call for another.
const TIME_SHARE: f64 = 0.7;

/// Solves a window that ends before the whole case does.
///
/// What is wanted at its end is the run's own wish and no rule of the case. So that gives way if
/// the window has no schedule with it, or sheds demand for it.
pub(super) fn solve(
    whole: &Case,
    mut window: Case,
    options: &Options,
    channel: &Channel,
) -> Result<Solution, SolveError> {
    let (targets, control) = (Targets::new(whole, &window), channel.control(options.time_limit));
    let mut solve = |given_way: f64, is_last: bool| {
        targets.apply(&mut window, given_way);
        control.update(|progress| (progress.cost, progress.bound) = (None, None));
        let time_limit = if is_last { control.left() } else { control.left().mul_f64(TIME_SHARE) };
        let solution = solve_horizon(&window, &Options { time_limit, ..options.clone() }, channel)?;
        Ok::<_, SolveError>((shed_mwh(&solution, whole.step_h()), solution))
    };
    let (shed, held) = solve(0.0, !targets.can_give_way() || whole.rules.shed_cost.is_none())?;
    if !targets.can_give_way() || shed <= TOLERANCE_MW || control.is_stopped() {
        return Ok(held);
    }
    let (least_shed, drained) = solve(1.0, held.schedule.is_none())?;
    if held.schedule.is_none() {
        let says_more = drained.status != Status::Unknown || held.status == Status::Infeasible;
        return Ok(if says_more { drained } else { held });
    }
    if least_shed >= shed - TOLERANCE_MW {
        return Ok(held);
    }
    // Later windows may need the stores too, so they give only what serves demand.
    let share = (shed - least_shed) / targets.spare_mwh();
    if share >= 1.0 {
        return Ok(drained);
    }
    let (shed, sparing) = solve(share, true)?;
    Ok(if shed <= least_shed + TOLERANCE_MW { sparing } else { drained })
}

/// The energy that a solution sheds, which is infinite if it has no schedule.
fn shed_mwh(solution: &Solution, step_h: f64) -> f64 {
    let dispatch = solution.schedule.as_ref().map(|schedule| &schedule.dispatch[0]);
    dispatch.map_or(f64::INFINITY, |it| it.shed_mw.iter().flatten().sum::<f64>() * step_h)
}
