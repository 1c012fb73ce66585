//! The entry points for one horizon.

use std::ops::ControlFlow;
use std::time::Duration;

use uc_model::form::internal::Model;
use uc_model::{Case, PriceKind, Solution, Status};

use crate::dispatch::Failure;
use crate::progress::{Channel, Control, Phase, Pool};
use crate::search::{self, Found};
use crate::{Method, Options, Progress, SolveError, explain, finish, lagrange, prices, thesis};

/// A shed cost is first tried at no more than this many times the dearest price.
const SHED_COST_CAP: f64 = 1e3;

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

    // A shed cost far above all others swamps them in the arithmetic. A lower one gives a valid
    // bound, and if nothing is shed even at that cost, the same schedule.
    let ample = SHED_COST_CAP * lagrange::dearest_price(&model) / case.step_h();
    if case.rules.shed_cost.is_some_and(|cost| cost > ample) && options.method == Method::Auto {
        let mut milder = case.clone();
        milder.rules.shed_cost = Some(ample);
        let half = control.within(control.left() / 2);
        let solution = solve_model(Model::new(&milder, options.formulation)?, options, half);
        let mut dispatch = solution.schedule.iter().flat_map(|schedule| &schedule.dispatch);
        let serves =
            dispatch.all(|dispatch| dispatch.shed_mw.iter().flatten().all(|&mw| mw == 0.0));
        if serves && solution.status != Status::Unknown {
            return Ok(solution);
        }
    }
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
    let Found { best, mut bound, links, duals } = found;
    let mut solution = match best {
        Some(best) => finish::solution(&model, &links, best, |cost| {
            search::is_within(options.gap, cost, bound)
        }),
        None if bound == f64::INFINITY => return infeasible(&model, control),
        None if report.is_some() && !searching.is_over() => finish::unknown(
            "Rounding the smoothed solution gives a commitment that has no feasible dispatch.",
            "Try another --rho, or --method auto, which repairs and searches.",
        ),
        None if control.is_stopped() => finish::unknown(
            "The run was stopped before it found a schedule.",
            "Let it run for longer.",
        ),
        None if !searching.is_over() => finish::unknown(
            "The search ended in numerical trouble, with no schedule and no proof.",
            finish::RESCALE,
        ),
        None => finish::unknown(
            "No schedule was found in time, and it is not proven that there is none.",
            "Raise --time-limit, or solve fewer periods at once with --horizon.",
        ),
    };
    if let Some(schedule) = solution.schedule.as_ref().filter(|_| hull) {
        control.enter(Phase::Price);
        let (pricing, lagrangian) =
            prices::convex_hull(&model, (links, duals), schedule, &solution.timelines, control);
        (solution.pricing, bound) = (Some(pricing), bound.max(lagrangian));
    }
    solution.bound =
        Some(bound.min(solution.cost.unwrap_or(f64::INFINITY))).filter(|bound| bound.is_finite());
    if solution.cost.is_some_and(|cost| search::is_within(options.gap, cost, bound)) {
        solution.status = Status::Optimal;
    }
    solution.penalty_report = report;
    solution.skipped_outages = skipped_outages(&model);
    solution
}

fn infeasible(model: &Model, control: Control) -> Solution {
    control.enter(Phase::Explain);
    let mut solution = Solution::new(Status::Infeasible);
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
                solution.explanation = Some(explain::commitment(&model, on, control));
                solution
            }
            Err(Failure::Unknown) => {
                finish::unknown("The dispatch was not solved in time.", "Raise --time-limit.")
            }
        };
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
