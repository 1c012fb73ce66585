//! Hands a matrix form to the engine.

use std::hash::BuildHasher;
use std::ops::ControlFlow;

use mbqp::{Event, Problem, Settings, Solution, Status};
use rustc_hash::FxBuildHasher;
use sprs::CsMat;
use uc_model::decomposition::{Decoder, Restriction, System};
use uc_model::form::Index;

use crate::basis::Basis;
use crate::lp::{Limits, Lp, Outcome, PERTURBATION};
use crate::progress::Control;

/// Effort, counted from iterations and sizes and never from the clock. A unit is about a nanosecond.
pub(crate) type Work = f64;

/// The solution of a convex form.
pub(crate) struct Point {
    pub(crate) x: Vec<f64>,
    pub(crate) duals: Vec<f64>,
    pub(crate) cost: f64,
}

/// The form of a restriction, as the engine takes it.
pub(crate) struct Task<'a> {
    pub(crate) problem: Problem,
    pub(crate) decoder: Decoder<'a>,
    pub(crate) index: Index,
}

impl<'a> Task<'a> {
    /// Takes over the form's compressed arrays without a copy.
    pub(crate) fn new(system: &'a System, restriction: Restriction<'a>) -> Self {
        let (form, decoder) = system.restrict(restriction);
        let (m, n) = (form.q.len(), form.c.len());
        let mut problem = Problem::new(form.c);
        let (starts, columns, values) = form.m.disassemble();
        problem.rows = CsMat::new((m, n), starts, columns, values);
        let (starts, columns, values) = form.quadratic.disassemble();
        problem.quadratic = CsMat::new((n, n), starts, columns, values);
        problem.row_lower =
            form.q.iter().zip(&form.slack_max).map(|(q, slack)| q - slack).collect();
        problem.row_upper = form.q;
        (problem.lower, problem.upper) = (form.lower, form.upper);
        (problem.constant, problem.binary) = (form.constant, form.binary);
        problem.linking_rows = (0..m).filter(|&i| form.index.rows[i].kind.is_linking()).collect();
        Self { problem, decoder, index: form.index }
    }

    pub(crate) fn solve(&self, settings: &Settings, control: Control) -> Solution {
        run(&self.problem, settings, control, |_| ())
    }

    /// The relaxation of a linear form.
    pub(crate) fn linear(&self) -> Lp {
        Lp::new(&self.problem, self.index.columns.iter().map(|label| FxBuildHasher.hash_one(label)))
    }

    /// Solves the relaxation: by the simplex method from this basis, which it then replaces, if there is
    /// one; and else, or if that stalls, by the engine to this accuracy. Only the engine proves that there is
    /// no point.
    pub(crate) fn relax(
        &self,
        tolerance: f64,
        basis: Option<&mut Basis>,
        control: Control,
    ) -> Result<Point, Status> {
        if let Some(basis) = basis {
            let mut lp = self.linear();
            basis.start(&mut lp, &self.index, &[]);
            let mut outcome = lp.solve(Limits::new(control));
            if outcome == Outcome::Optimal && tolerance < PERTURBATION {
                lp.drop_perturbation();
                outcome = lp.solve(Limits::new(control));
            }
            if outcome == Outcome::Optimal {
                *basis = Basis::of(&lp, &self.index);
                let x = lp.point();
                let terms = x.iter().zip(&self.problem.linear).map(|(x, cost)| x * cost);
                let cost = self.problem.constant + terms.sum::<f64>();
                return Ok(Point { x, duals: lp.duals(), cost });
            } else if outcome == Outcome::Infeasible || control.is_over() {
                return Err(Status::Unknown);
            }
        }
        let solution = self.solve(&relaxation(tolerance), control);
        match (solution.x, solution.duals, solution.objective) {
            (Some(x), Some(duals), Some(cost))
                if solution.status == Status::Optimal || !control.is_over() =>
            {
                Ok(Point { x, duals, cost })
            }
            _ => Err(solution.status),
        }
    }

    pub(crate) fn fix(&mut self, column: usize, value: f64) {
        (self.problem.lower[column], self.problem.upper[column]) = (value, value);
    }

    /// The work of a solve, judged by its size alone.
    pub(crate) fn work(&self, solution: &Solution) -> Work {
        let coupling_rows = self.problem.linking_rows.len().min(300) as f64;
        let iteration = (self.problem.rows.nnz() as f64 + 200.0) * (20.0 + 0.2 * coupling_rows);
        (solution.iterations + 10) as f64 * iteration
    }
}

/// Runs the engine until it ends or the control does.
pub(crate) fn run(
    problem: &Problem,
    settings: &Settings,
    control: Control,
    listen: impl Fn(Event) + Sync,
) -> Solution {
    let observer = |event: Event| {
        listen(event);
        if control.is_over() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    // A stalled solve still gives a point and a bound, and the search checks both.
    let mut settings = settings.clone();
    settings.rescue = false;
    mbqp::solve_with(problem, &settings, observer)
        .expect("a valid case gives a well-formed problem")
}

/// Settings for a relaxation, to this relative accuracy.
pub(crate) fn relaxation(tolerance: f64) -> Settings {
    let mut settings = Settings::default();
    (settings.method, settings.tolerance) = (mbqp::Method::Relaxation, tolerance);
    settings
}
