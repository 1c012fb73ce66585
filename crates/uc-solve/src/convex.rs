//! Solves the relaxation of a form: by the simplex method from a basis, or by the engine.
//!
//! Scenarios that nothing ties together are solved apart, and side by side. So are stretches of
//! time, without the rows between them, if the simplex method has no basis yet. Their bases make one from
//! which the whole takes few pivots.

use std::hash::BuildHasher;

use mbqp::{Problem, Status};
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;
use uc_model::form::Index;

use crate::basis::Basis;
use crate::engine::{self, Task};
use crate::lp::{Limits, Lp, Outcome, PERTURBATION};
use crate::parts::{self, Part};
use crate::progress::Control;

/// The periods of a stretch that is solved for a first basis.
const STRETCH: usize = 24;

/// The solution of a convex form.
pub(crate) struct Point {
    pub(crate) x: Vec<f64>,
    pub(crate) duals: Vec<f64>,
    pub(crate) cost: f64,
    /// Otherwise the engine has stalled near it.
    pub(crate) is_optimal: bool,
}

impl Task<'_> {
    /// The relaxation of a linear form.
    pub(crate) fn linear(&self) -> Lp {
        linear(&self.problem, &self.index)
    }

    /// Solves the relaxation: by the simplex method from this basis, which it then replaces, if there is
    /// one; and else, or if that stalls, by the engine to this accuracy. Only the engine proves that there
    /// is no point.
    pub(crate) fn relax(
        &self,
        tolerance: f64,
        basis: Option<&mut Basis>,
        control: Control,
    ) -> Result<Point, Status> {
        let (problem, index) = (&self.problem, &self.index);
        let mut start = basis.as_deref();
        let has_one_scenario = index.columns.iter().all(|it| it.scenario.unwrap_or(0) == 0);
        let is_cold = has_one_scenario && start.is_some_and(Basis::is_empty);
        let parts = parts::split(problem, index, if is_cold { STRETCH } else { usize::MAX });
        let each = |parts: &[Part], tolerance: f64| -> Vec<Solved> {
            let solve =
                |it: &Part| solve(&it.problem, &it.index, tolerance, basis.as_deref(), control);
            parts.par_iter().with_max_len(1).map(solve).collect()
        };
        let mut of_parts = Basis::default();
        let (point, end) = match parts {
            Some((parts, true)) => join(problem, &parts, each(&parts, tolerance))?,
            parts => {
                if let Some((parts, _)) = parts.filter(|_| is_cold) {
                    let ends =
                        each(&parts, PERTURBATION).into_iter().flatten().filter_map(|it| it.1);
                    ends.for_each(|end| of_parts.extend(end));
                    start = Some(&of_parts);
                }
                solve(problem, index, tolerance, start, control)?
            }
        };
        basis.zip(end).into_iter().for_each(|(basis, end)| *basis = end);
        Ok(point)
    }
}

/// A point, and its basis if the simplex method found it.
type Solved = Result<(Point, Option<Basis>), Status>;

fn linear(problem: &Problem, index: &Index) -> Lp {
    Lp::new(problem, index.columns.iter().map(|label| FxBuildHasher.hash_one(label)))
}

fn solve(
    problem: &Problem,
    index: &Index,
    tolerance: f64,
    basis: Option<&Basis>,
    control: Control,
) -> Solved {
    if let Some(basis) = basis {
        let mut lp = linear(problem, index);
        basis.start(&mut lp, index, &[]);
        let mut outcome = lp.solve(Limits::new(control));
        if outcome == Outcome::Optimal && tolerance < PERTURBATION {
            lp.drop_perturbation();
            outcome = lp.solve(Limits::new(control));
        }
        if outcome == Outcome::Optimal {
            let x = lp.point();
            let terms = x.iter().zip(&problem.linear).map(|(x, cost)| x * cost);
            let cost = problem.constant + terms.sum::<f64>();
            return Ok((
                Point { x, duals: lp.duals(), cost, is_optimal: true },
                Some(Basis::of(&lp, index)),
            ));
        } else if outcome == Outcome::Infeasible || control.is_over() {
            return Err(Status::Unknown);
        }
    }
    let solution = engine::run(problem, &engine::relaxation(tolerance), control, |_| ());
    let is_optimal = solution.status == Status::Optimal;
    match (solution.x, solution.duals, solution.objective) {
        (Some(x), Some(duals), Some(cost)) if is_optimal || !control.is_over() => {
            Ok((Point { x, duals, cost, is_optimal }, None))
        }
        _ => Err(solution.status),
    }
}

fn join(whole: &Problem, parts: &[Part], solved: Vec<Solved>) -> Solved {
    if solved.iter().any(|it| matches!(it, Err(Status::Infeasible))) {
        return Err(Status::Infeasible);
    }
    let (x, duals) = (vec![0.0; whole.linear.len()], vec![0.0; whole.row_lower.len()]);
    let (mut point, mut basis) =
        (Point { x, duals, cost: whole.constant, is_optimal: true }, None::<Basis>);
    for (part, solved) in parts.iter().zip(solved) {
        let (own, end) = solved?;
        part.columns.iter().zip(own.x).for_each(|(&j, value)| point.x[j] = value);
        part.rows.iter().zip(own.duals).for_each(|(&i, dual)| point.duals[i] = dual);
        point.cost += own.cost;
        point.is_optimal &= own.is_optimal;
        end.into_iter().for_each(|end| basis.get_or_insert_default().extend(end));
    }
    Ok((point, basis))
}
