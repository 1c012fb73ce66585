//! The entry points.

use std::ops::ControlFlow;

use crate::qp::Qp;
use crate::watch::Watch;
use crate::{Event, Method, Problem, ProblemError, Settings, Solution, Status, StopReason};

/// Solves the problem. An error means that the problem or the settings are malformed.
pub fn solve(problem: &Problem, settings: &Settings) -> Result<Solution, ProblemError> {
    solve_with(problem, settings, |_| ControlFlow::Continue(()))
}

/// Solves the problem, and tells `observer` of every iteration, point and bound, from any thread.
///
/// If the observer breaks, the solve ends as it would at its time limit.
pub fn solve_with(
    problem: &Problem,
    settings: &Settings,
    observer: impl Fn(Event) -> ControlFlow<()> + Sync,
) -> Result<Solution, ProblemError> {
    let watch = Watch::new(&observer, settings.time_limit);
    problem.validate()?;
    settings.validate()?;
    let qp = Qp::new(problem);
    if let Method::FixedPenalty(_) | Method::IncreasingPenalty(_) = settings.method {
        let solution = crate::thesis::solve(problem, &qp, settings, &watch);
        let stop_reason = match solution.status {
            Status::Infeasible => StopReason::Proven,
            _ => watch.stop_reason().unwrap_or(StopReason::MethodEnded),
        };
        return Ok(Solution { stop_reason, ..solution });
    }
    Ok(crate::run::solve(problem, qp, settings, &watch))
}
