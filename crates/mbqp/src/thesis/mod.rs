//! The thesis's schemes: smooth, round, fix, and solve the QP that remains.
//!
//! The names are the thesis's. `x` is continuous and `y` binary; `mu` and `eta` weigh their
//! barriers, `rho` weighs the penalty `y(1 − y)`, and `lambda` holds the rows' multipliers. An
//! *element* is a variable or a row's slack, and has the value `v`. Each finite bound of an element
//! is at a distance `t` and has a multiplier `z`, which covers the thesis's `z`, `v` and `w`.

mod algorithms;
mod form;
mod iterate;
mod merit;
mod newton;

use std::time::Instant;

use crate::convexify::convexify;
use crate::domain::Infeasible;
use crate::qp::{Qp, Row};
use crate::stall::is_doubtful;
use crate::tolerance::ACCEPTED_VIOLATION;
use crate::watch::Watch;
use crate::{Event, PenaltyReport, Problem, Settings, Solution, Status};
use form::Form;

/// An objective-value cut demands at least this relative gain.
const LEAST_GAIN: f64 = 1e-4;

/// One pass of Algorithm 2.
struct Pass {
    /// The point, if the rounded binaries have one.
    x: Option<Vec<f64>>,
    report: PenaltyReport,
}

/// Runs the scheme once, and again under each objective-value cut while that improves the point.
pub(crate) fn solve(problem: &Problem, qp: &Qp, settings: &Settings, watch: &Watch) -> Solution {
    let started = Instant::now();
    let mut solution = Solution::new(Status::Unknown);
    let mut with_cuts = qp.clone();
    let mut best = f64::INFINITY;
    for cuts in 0..=settings.objective_cuts {
        let Ok(Pass { x, report }) = pass(problem, qp, &with_cuts, settings, watch) else {
            if cuts == 0 {
                solution.status = Status::Infeasible;
            }
            break;
        };
        solution.iterations += report.it1 + report.it2;
        let Some(x) = x else {
            // A run that was stopped has not shown that its rounding is infeasible.
            if cuts == 0 && !watch.is_over() {
                solution.penalty_report = Some(report);
            }
            break;
        };
        let objective = problem.objective(&x);
        let gain = (LEAST_GAIN.max(settings.gap) * objective.abs()).max(settings.absolute_gap);
        if objective >= best - settings.tolerance * objective.abs() {
            break;
        }
        (best, solution.penalty_report) = (objective, Some(report));
        if settings.cutoff.is_none_or(|cutoff| objective < cutoff) {
            watch.report(Event::Point { x: &x, objective });
            solution.status = Status::Feasible;
            (solution.x, solution.objective) = (Some(x.clone()), Some(objective));
        }
        if cuts == settings.objective_cuts || qp.binaries().next().is_none() || watch.is_over() {
            break;
        }
        with_cuts.add_rows(&[objective_cut(qp, &x, gain)]);
    }
    if let Some(report) = &mut solution.penalty_report {
        report.seconds = started.elapsed().as_secs_f64();
    }
    solution
}

/// Algorithm 2. The cuts steer the smoothing, and are left out of the QP that follows it.
fn pass(
    problem: &Problem,
    qp: &Qp,
    with_cuts: &Qp,
    settings: &Settings,
    watch: &Watch,
) -> Result<Pass, Infeasible> {
    let mut report = PenaltyReport::default();
    let (mut lower, mut upper) = (qp.lower.clone(), qp.upper.clone());
    let form = Form::new(with_cuts, (&with_cuts.lower, &with_cuts.upper))?;
    if qp.binaries().next().is_some() {
        let end = algorithms::smooth(&form, settings, watch);
        (report.i_res, report.qp1_res, report.it1) = (end.i_res, end.residual, end.iterations);
        for j in qp.binaries() {
            lower[j] = f64::from(u8::from(end.x[j] >= 0.5));
            upper[j] = lower[j];
        }
    }
    let Ok(form) = Form::new(qp, (&lower, &upper)) else {
        return Ok(Pass { x: None, report });
    };
    let end = algorithms::solve_qp(&form, settings, watch);
    let holds = problem.violation(&end.x) <= ACCEPTED_VIOLATION
        && (end.converged || !is_doubtful(qp, &end.x));
    let x = (holds && problem.objective(&end.x).is_finite()).then_some(end.x);
    (report.qp2_res, report.it2) = (x.is_some().then_some(end.residual), end.iterations);
    Ok(Pass { x, report })
}

/// The row that keeps the objective's tangent at `x` lower by `gain` than it is there.
///
/// The tangent is that of the convexified objective, where there is one, so that the row cuts off
/// no point with that gain.
fn objective_cut(qp: &Qp, x: &[f64], gain: f64) -> Row {
    let mut convex = qp.clone();
    convexify(&mut convex);
    let terms: Vec<(usize, f64)> =
        (0..qp.n()).map(|j| (j, convex.c[j] + convex.q.row_dot(j, x))).collect();
    let limit = terms.iter().map(|&(j, slope)| slope * x[j]).sum::<f64>() - gain;
    Row { terms, limit, linking: qp.linking.contains(&true) }
}
