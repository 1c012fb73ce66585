//! The entry points for one horizon.

use std::ops::ControlFlow;
use std::time::Duration;

use uc_model::form::internal::Model;
use uc_model::{Case, PriceKind, Solution, Status, StopReason};

use crate::bound::{self, is_within};
use crate::dispatch::Failure;
use crate::progress::{Channel, Control, Phase, Pool};
use crate::search::{self, Found};
use crate::{Method, Options, Progress, SolveError, Stage, explain, finish, prices, thesis};

/// Finds a schedule for the case, with a proven bound on how good it is.
pub fn solve(case: &Case, options: &Options) -> Result<Solution, SolveError> {
    solve_with(case, options, |_| ControlFlow::Continue(()))
}

/// As [`solve`], and tells `observer` how it goes about twenty times a second, on this thread.
///
/// If the observer breaks, the solve ends as it would at its time limit.
pub fn solve_with(
    case: &Case,
    options: &Options,
    mut observer: impl FnMut(&Progress) -> ControlFlow<()>,
) -> Result<Solution, SolveError> {
    options.validate()?;
    Pool::new(options.threads)?.run(&mut observer, |channel| solve_horizon(case, options, channel))
}

/// Solves on the current thread pool, with a time limit that starts now.
pub(crate) fn solve_horizon(
    case: &Case,
    options: &Options,
    channel: &Channel,
) -> Result<Solution, SolveError> {
    let control = channel.control(options.time_limit);
    let model = Model::new(case, options.formulation)?;
    // Checking, pricing and writing the result take about this long, and are part of the limit.
    let closing = Duration::from_micros(2 * model.size()? as u64).min(options.time_limit / 4);
    let control = control.within(control.left().saturating_sub(closing));
    Ok(solve_model(model, options, control))
}

fn solve_model(model: Model, options: &Options, control: Control) -> Solution {
    if explain::is_plainly_infeasible(&model) {
        return infeasible(&model, control);
    }
    let hull = options.prices == PriceKind::ConvexHull;
    let searching = if hull { control.within(control.left().mul_f64(0.7)) } else { control };
    let (found, report) = match options.method {
        Method::Auto => (search::run(&model, options, searching), None),
        _ => thesis::run(&model, options, searching),
    };
    let Found { best, mut bound, out_of_time, links, duals } = found;
    let seeks_proof = options.method == Method::Auto && options.uses(Stage::Branching);
    let unproven = match () {
        () if control.is_stopped() => StopReason::Interrupted,
        () if out_of_time => StopReason::TimeLimit,
        () if seeks_proof => StopReason::Stalled,
        () => StopReason::MethodEnded,
    };
    let slack_cost = best.as_ref().map_or(0.0, |best| best.slack_cost);
    let mut solution = match best {
        Some(best) => {
            finish::solution(&model, &links, best, |cost| is_within(options.gap, cost, bound))
        }
        None if bound == f64::INFINITY => return infeasible(&model, control),
        None => without_schedule(unproven, report.is_some()),
    };
    if let Some(schedule) = solution.schedule.as_ref().filter(|_| hull) {
        control.enter(Phase::Price);
        let (pricing, lagrangian) =
            prices::convex_hull(&model, (links, duals), schedule, &solution.timelines, control);
        (solution.pricing, bound) = (Some(pricing), bound.max(lagrangian));
    }
    solution.stop_reason.get_or_insert(unproven);
    bound::conclude(&mut solution, bound, slack_cost, options.gap);
    solution.penalty_report = report;
    solution.skipped_outages = skipped_outages(&model);
    solution
}

/// Says why there is neither a schedule nor a proof. `rounds` is for the thesis's schemes.
fn without_schedule(reason: StopReason, rounds: bool) -> Solution {
    let (finding, remedy) = match reason {
        StopReason::Interrupted => {
            ("The run was stopped before it found a schedule.", "Let it run for longer.")
        }
        StopReason::TimeLimit => (
            "No schedule was found in time, and it is not proven that there is none.",
            "Raise --time-limit, or solve fewer periods at once with --horizon.",
        ),
        _ if rounds => (
            "Rounding the smoothed solution gives a commitment that has no feasible dispatch.",
            "Try another --rho, or --method auto, which repairs and searches.",
        ),
        _ => (
            "The search ended in numerical trouble, with no schedule and no proof.",
            finish::RESCALE,
        ),
    };
    finish::unknown(reason, finding, remedy)
}

fn infeasible(model: &Model, control: Control) -> Solution {
    control.enter(Phase::Explain);
    let mut solution = Solution::new(Status::Infeasible);
    solution.stop_reason = Some(StopReason::Proven);
    solution.explanation = Some(explain::case(model, control));
    solution.skipped_outages = skipped_outages(model);
    solution
}

fn skipped_outages(model: &Model) -> Vec<usize> {
    model.grid.as_ref().map(|grid| grid.skipped_outages.clone()).unwrap_or_default()
}

/// Dispatches and prices a given commitment, as `[generator][period]`.
///
/// The solution is feasible and has no bound, since other commitments are not looked at. If it is
/// infeasible, that is said of this commitment only.
pub fn dispatch(case: &Case, on: &[Vec<bool>], options: &Options) -> Result<Solution, SolveError> {
    options.validate()?;
    let model = Model::new(case, options.formulation)?;
    model.size()?;
    let (units, periods) = (case.generators.len(), case.periods());
    if on.len() != units || on.iter().any(|series| series.len() != periods) {
        return Err(SolveError::Request(format!(
            "the commitment must have {units} generators of {periods} periods each"
        )));
    }
    let work = |channel: &Channel| {
        let (control, mut links) = (channel.control(options.time_limit), model.demand_links());
        let obeys = |(unit, on): (&uc_model::form::internal::Unit, &Vec<bool>)| {
            unit.forced.iter().zip(on).all(|(forced, on)| forced.is_none_or(|forced| forced == *on))
        };
        let dispatched = match model.units.iter().zip(on).all(obeys) {
            true => crate::dispatch::dispatch(&model, &mut links, on, None, control),
            false => Err(Failure::Infeasible),
        };
        let mut solution = match dispatched {
            Ok(best) => finish::solution(&model, &links, best, |_| false),
            Err(Failure::Infeasible) => {
                let mut solution = Solution::new(Status::Infeasible);
                solution.stop_reason = Some(StopReason::Proven);
                solution.explanation = Some(explain::commitment(&model, on, control));
                solution
            }
            Err(Failure::Unknown) if control.is_over() => finish::unknown(
                StopReason::TimeLimit,
                "The dispatch was not solved in time.",
                "Raise --time-limit.",
            ),
            Err(Failure::Unknown) => finish::unknown(
                StopReason::Stalled,
                "The dispatch ended in numerical trouble.",
                finish::RESCALE,
            ),
        };
        solution.stop_reason.get_or_insert(StopReason::MethodEnded);
        if let Some(schedule) =
            solution.schedule.as_ref().filter(|_| options.prices == PriceKind::ConvexHull)
        {
            solution.pricing = Some(
                prices::convex_hull(
                    &model,
                    (links, Vec::new()),
                    schedule,
                    &solution.timelines,
                    control,
                )
                .0,
            );
        }
        solution.skipped_outages = skipped_outages(&model);
        solution
    };
    Ok(Pool::new(options.threads)?.run(&mut |_| ControlFlow::Continue(()), work))
}
