//! The entry points for one horizon.

use std::ops::ControlFlow;
use std::time::Duration;

use uc_model::decomposition::{Diagnosis, System};
use uc_model::{Case, PriceKind, Solution, Status, StopReason};

use crate::bound::{self, is_within};
use crate::dispatch::{Choices, Failure, Known};
use crate::explain::explain;
use crate::progress::{Channel, Control, Phase, Pool};
use crate::search::{Found, Precedent};
use crate::{Method, Options, Progress, SolveError, Stage, finish, method, price, thesis};

/// The share of the time that the search has, if convex-hull prices follow it.
const SEARCH_SHARE: f64 = 0.7;

/// Checking, pricing and writing the result are part of the time limit. They take about this long for
/// each unit, period and scenario, and for each flow after an outage.
const CLOSING_NS: (f64, f64) = (2000.0, 0.7);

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
    Pool::new(options.threads)?
        .run(&mut observer, |channel| solve_horizon(case, options, None, channel))
}

/// Solves on the current thread pool, with a time limit that starts now.
pub(crate) fn solve_horizon(
    case: &Case,
    options: &Options,
    precedent: Option<&Precedent>,
    channel: &Channel,
) -> Result<Solution, SolveError> {
    let control = channel.control(options.time_limit);
    let system = System::new(case, options.formulation)?;
    let closing = CLOSING_NS.0 * system.size()? as f64 + CLOSING_NS.1 * system.flows_to_check();
    let closing = Duration::from_nanos(closing as u64).min(options.time_limit / 4);
    let control = control.within(control.left().saturating_sub(closing));
    Ok(solve_system(&system, options, precedent, control))
}

fn solve_system(
    system: &System,
    options: &Options,
    precedent: Option<&Precedent>,
    control: Control,
) -> Solution {
    let diagnosis = Diagnosis::new(system, None);
    if diagnosis.has_findings() {
        return infeasible(system, diagnosis, control);
    }
    drop(diagnosis);
    let hull = options.prices == PriceKind::ConvexHull;
    let searching =
        if hull { control.within(control.left().mul_f64(SEARCH_SHARE)) } else { control };
    let (found, report) = match options.method {
        Method::Auto => (method::run(system, options, precedent, searching), None),
        _ => thesis::run(system, options, searching),
    };
    let Found { incumbent, mut bound, out_of_time, rows, duals } = found;
    let seeks_proof = options.method == Method::Auto && options.uses(Stage::Branching);
    let unproven = match () {
        () if control.is_stopped() => StopReason::Interrupted,
        () if out_of_time => StopReason::TimeLimit,
        () if seeks_proof => StopReason::Stalled,
        () => StopReason::MethodEnded,
    };
    let slack_cost = incumbent.as_ref().map_or(0.0, |it| it.slack_cost);
    let mut solution = match incumbent {
        Some(best) => {
            finish::solution(system, &rows, best, |cost| is_within(options.gap, cost, bound))
        }
        None if bound == f64::INFINITY => {
            return infeasible(system, Diagnosis::new(system, None), control);
        }
        None => without_schedule(unproven, report.is_some()),
    };
    if let Some(schedule) = solution.schedule.as_ref().filter(|_| hull) {
        control.enter(Phase::Price);
        let (pricing, lagrangian) =
            price::convex_hull(system, (rows, duals), schedule, &solution.timelines, control);
        (solution.pricing, bound) = (Some(pricing), bound.max(lagrangian));
    }
    solution.stop_reason.get_or_insert(unproven);
    bound::conclude(&mut solution, bound, slack_cost, options.gap);
    solution.penalty_report = report;
    solution.skipped_outages = system.skipped_outages();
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

fn infeasible(system: &System, diagnosis: Diagnosis, control: Control) -> Solution {
    control.enter(Phase::Explain);
    let mut solution = Solution::new(Status::Infeasible);
    solution.stop_reason = Some(StopReason::Proven);
    solution.explanation = Some(explain(system, diagnosis, control));
    solution.skipped_outages = system.skipped_outages();
    solution
}

/// Dispatches and prices a given commitment, as `[generator][period]`.
///
/// The solution is feasible and has no bound, since other commitments are not looked at. If it is
/// infeasible, that is said of this commitment only.
pub fn dispatch(case: &Case, on: &[Vec<bool>], options: &Options) -> Result<Solution, SolveError> {
    options.validate()?;
    let work = |channel: &Channel| dispatch_on_pool(case, on, options, channel);
    Pool::new(options.threads)?.run(&mut |_| ControlFlow::Continue(()), work)
}

fn dispatch_on_pool(
    case: &Case,
    on: &[Vec<bool>],
    options: &Options,
    channel: &Channel,
) -> Result<Solution, SolveError> {
    let system = System::new(case, options.formulation)?;
    system.size()?;
    let (units, periods) = (case.generators.len(), case.periods());
    if on.len() != units || on.iter().any(|series| series.len() != periods) {
        return Err(SolveError::Request(format!(
            "the commitment must have {units} generators of {periods} periods each"
        )));
    }
    let (control, mut rows) = (channel.control(options.time_limit), system.rows().to_vec());
    let diagnosis = Diagnosis::new(&system, Some(on));
    let dispatched = match diagnosis.has_findings() {
        true => Err(Failure::Infeasible),
        false => {
            let known =
                Known { rows: &mut rows, shedding: &mut system.first_shedding(), basis: None };
            crate::dispatch::dispatch(&system, known, on, Choices::best(None), control)
        }
    };
    let mut solution = match dispatched {
        Ok(best) => finish::solution(&system, &rows, best, |_| false),
        Err(Failure::Infeasible) => infeasible(&system, diagnosis, control),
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
            price::convex_hull(&system, (rows, Vec::new()), schedule, &solution.timelines, control)
                .0,
        );
    }
    solution.skipped_outages = system.skipped_outages();
    Ok(solution)
}
