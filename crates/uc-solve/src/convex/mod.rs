//! Solves the relaxation of a form: by the simplex method from a basis, or by the engine.
//!
//! Scenarios that nothing ties together are solved apart, and side by side. Without a basis, the simplex
//! method first solves [stretches] of time.

mod parts;
mod stretches;
#[cfg(test)]
mod tests;

use mbqp::{Problem, Status};
use rayon::prelude::*;
use uc_model::form::Index;

use crate::basis::{Basis, key};
use crate::engine::{self, Task};
use crate::lp::{Limits, Lp, Outcome, PERTURBATION};
use crate::progress::Control;
use parts::Part;
pub(crate) use stretches::Stretches;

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
        mut basis: Option<&mut Basis>,
        control: Control,
    ) -> Result<Point, Status> {
        let (problem, index) = (&self.problem, &self.index);
        let (point, end) = match parts::by_scenario(problem, index) {
            Some(parts) => solve_apart(problem, &parts, tolerance, basis.as_deref(), control)?,
            None => {
                if let Some(basis) = basis.as_deref_mut().filter(|it| it.is_empty()) {
                    Stretches::find_first_basis(self, basis, control);
                }
                solve(problem, index, tolerance, basis.as_deref(), control)?
            }
        };
        basis.zip(end).into_iter().for_each(|(basis, end)| *basis = end);
        Ok(self.unpooled(point))
    }

    /// A point of the problem, as the decoder takes it.
    fn unpooled(&self, point: Point) -> Point {
        Point { x: self.pooling.values(point.x), duals: self.pooling.duals(point.duals), ..point }
    }
}

/// A point, and its basis if the simplex method found it.
type Solved = Result<(Point, Option<Basis>), Status>;

fn linear(problem: &Problem, index: &Index) -> Lp {
    Lp::new(problem, index.columns.iter().map(key))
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

/// Solves the parts side by side. A row that none of them has gets no dual.
fn solve_apart(
    whole: &Problem,
    parts: &[Part],
    tolerance: f64,
    basis: Option<&Basis>,
    control: Control,
) -> Solved {
    let solve = |it: &Part| solve(&it.problem, &it.index, tolerance, basis, control);
    let solved: Vec<Solved> = parts.par_iter().with_max_len(1).map(solve).collect();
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
