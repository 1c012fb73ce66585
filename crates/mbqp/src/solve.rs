//! The entry points: choose a path, run it, and check what it claims.

use std::ops::ControlFlow;

use crate::convexify::{Curvature, convexify};
use crate::ipm::{Goal, Outcome};
use crate::qp::{Matrix, Qp};
use crate::tree::{self, Context, Effort, Limits, News, Ray};
use crate::watch::Watch;
use crate::{Event, Method, Problem, ProblemError, Settings, Solution, Status, StopReason};
use crate::{convex, nonconvex, stall};

/// The most by which a returned point may break the problem, as [`Problem::violation`] measures.
pub(crate) const ACCEPTED_VIOLATION: f64 = 1e-6;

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
    let mut qp = Qp::new(problem);
    if let Method::FixedPenalty(_) | Method::IncreasingPenalty(_) = settings.method {
        let solution = crate::thesis::solve(problem, &qp, settings, &watch);
        let stop_reason = stop_reason(solution.status, &watch, StopReason::MethodEnded);
        return Ok(Solution { stop_reason, ..solution });
    }
    let relaxed = settings.method == Method::Relaxation;
    if relaxed {
        qp.binary.fill(false);
    }
    let effort = Effort::default();
    let context = Context { watch: &watch, effort: &effort };
    let mut run =
        Run { problem, settings, relaxed, context, solution: Solution::new(Status::Unknown) };
    let mut otherwise = StopReason::Stalled;
    let outcome = match convexify(&mut qp) {
        Curvature::Convex if qp.binaries().next().is_none() => run.continuous(&qp),
        Curvature::Convex => run.mixed(&qp),
        Curvature::Indefinite(shift) => {
            otherwise = StopReason::MethodEnded;
            let empty =
                nonconvex::search(&qp, &shift, run.limits(), context, &mut |x| run.offer(x));
            empty.map(|empty| if empty { f64::INFINITY } else { f64::NEG_INFINITY })
        }
    };
    match outcome {
        Ok(bound) if run.has_stalled(bound, &qp) && stall::proves_empty(&qp, &watch) => {
            run.solution = Solution::new(Status::Unknown);
            run.conclude(f64::INFINITY);
        }
        Ok(f64::NEG_INFINITY) if !watch.is_over() && stall::finds_ray(&qp, &watch) => {
            run.confirm_unbounded(qp);
        }
        Ok(bound) => run.conclude(bound),
        Err(Ray) => run.confirm_unbounded(qp),
    }
    if settings.node_limit.is_some_and(|limit| effort.nodes.get() >= limit) {
        otherwise = StopReason::NodeLimit;
    }
    run.solution.stop_reason = stop_reason(run.solution.status, &watch, otherwise);
    Ok(Solution { iterations: effort.iterations.get(), nodes: effort.nodes.get(), ..run.solution })
}

fn stop_reason(status: Status, watch: &Watch, otherwise: StopReason) -> StopReason {
    match status {
        Status::Optimal => StopReason::GapReached,
        Status::Infeasible | Status::Unbounded => StopReason::Proven,
        Status::Feasible | Status::Unknown => watch.stop_reason().unwrap_or(otherwise),
    }
}

struct Run<'a> {
    problem: &'a Problem,
    settings: &'a Settings,
    relaxed: bool,
    context: Context<'a>,
    solution: Solution,
}

impl Run<'_> {
    fn limits(&self) -> Limits {
        let Settings { gap, absolute_gap, tolerance, seed, .. } = *self.settings;
        let cutoff = self.settings.cutoff.unwrap_or(f64::INFINITY);
        let nodes = self.settings.node_limit.unwrap_or(usize::MAX);
        Limits {
            gap,
            absolute_gap,
            tolerance,
            cutoff,
            nodes,
            seed,
            smooth: self.settings.continuation,
        }
    }

    /// Keeps the point if it holds in the problem as given, and is the best yet.
    fn offer(&mut self, x: &[f64]) {
        let objective = self.problem.objective(x);
        let breach = if self.relaxed {
            self.problem.relaxed_violation(x)
        } else {
            self.problem.violation(x)
        };
        let to_beat = self.solution.objective.or(self.settings.cutoff);
        if breach <= ACCEPTED_VIOLATION.max(1e3 * self.settings.tolerance)
            && to_beat.is_none_or(|value| objective < value)
        {
            (self.solution.x, self.solution.objective) = (Some(x.to_vec()), Some(objective));
            self.context.watch.report(Event::Point { x, objective });
        }
    }

    fn continuous(&mut self, qp: &Qp) -> Result<f64, Ray> {
        let Limits { tolerance, absolute_gap, cutoff, .. } = self.limits();
        let goal = Goal { cutoff, ..Goal::new(tolerance, (0.1 * absolute_gap).max(1e-12)) };
        let solved = convex::solve(qp, (&qp.lower, &qp.upper), goal, self.context.watch);
        self.context.effort.iterations.set(solved.iterations);
        match solved.outcome {
            Outcome::Infeasible => return Ok(f64::INFINITY),
            Outcome::Ray => return Err(Ray),
            _ => self.offer(&solved.x),
        }
        self.solution.duals = self.solution.x.is_some().then_some(solved.duals);
        Ok(solved.bound)
    }

    fn mixed(&mut self, qp: &Qp) -> Result<f64, Ray> {
        let (limits, context) = (self.limits(), self.context);
        tree::search(qp, (&qp.lower, &qp.upper), limits, context, &mut |news| match news {
            News::Point(x, _) => self.offer(x),
            News::Smoothed(x) => context.watch.report(Event::Smoothed(x)),
            News::Bound(bound) => context.watch.report(Event::Bound(bound)),
        })
    }

    /// Whether the search has ended with a doubtful point, or with neither a point nor a proof
    /// where no limit explains that.
    fn has_stalled(&self, bound: f64, qp: &Qp) -> bool {
        if let Some(x) = &self.solution.x {
            return stall::is_doubtful(qp, x);
        }
        let Settings { node_limit, cutoff, .. } = *self.settings;
        let limited = qp.binaries().next().is_some() && (node_limit.is_some() || cutoff.is_some());
        bound < self.limits().cutoff && !limited && !self.context.watch.is_over()
    }

    fn conclude(&mut self, bound: f64) {
        let Limits { gap, absolute_gap, tolerance, cutoff, .. } = self.limits();
        let within = |value: f64| {
            value - bound <= absolute_gap.max(gap.max(100.0 * tolerance) * value.abs())
        };
        let solution = &mut self.solution;
        solution.bound =
            Some(bound.min(solution.objective.unwrap_or(cutoff))).filter(|bound| bound.is_finite());
        solution.status = match solution.objective {
            Some(objective) if within(objective) => Status::Optimal,
            Some(_) => Status::Feasible,
            None if bound >= cutoff => Status::Infeasible,
            None => Status::Unknown,
        };
    }

    /// A ray makes the problem unbounded if it has any point at all.
    fn confirm_unbounded(&mut self, qp: Qp) {
        let n = qp.n();
        let flat = Qp { q: Matrix::empty(n, n), c: vec![0.0; n], constant: 0.0, ..qp };
        let limits = Limits { cutoff: f64::INFINITY, absolute_gap: 1.0, ..self.limits() };
        let (mut found, mut doubtful) = (false, false);
        let mut note = |news: News| {
            if let News::Point(x, _) = news {
                (found, doubtful) = (true, stall::is_doubtful(&flat, x));
            }
        };
        let bound =
            tree::search(&flat, (&flat.lower, &flat.upper), limits, self.context, &mut note);
        self.solution = Solution::new(match bound {
            _ if found && !doubtful => Status::Unbounded,
            Ok(f64::INFINITY) => Status::Infeasible,
            _ if stall::proves_empty(&flat, self.context.watch) => Status::Infeasible,
            _ if found => Status::Unbounded,
            _ => Status::Unknown,
        });
    }
}
