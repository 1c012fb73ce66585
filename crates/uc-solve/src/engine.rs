//! Hands a matrix form to the engine.

use std::ops::ControlFlow;

use mbqp::{Event, Problem, Settings, Solution};
use sprs::CsMat;
use uc_model::decomposition::{Decoder, Restriction, System};
use uc_model::form::Index;

use crate::pool::{Clusters, Pooling};
use crate::progress::Control;

/// Effort, counted from iterations and sizes and never from the clock. A unit is about a nanosecond.
pub(crate) type Work = f64;

/// The form of a restriction, as the engine takes it.
pub(crate) struct Task<'a> {
    pub(crate) problem: Problem,
    pub(crate) decoder: Decoder<'a>,
    pub(crate) index: Index,
    /// From the problem and the index back to the form that the decoder knows.
    pub(crate) pooling: Pooling,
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
        problem.linking_rows = linking_rows(&form.index);
        Self { problem, decoder, index: form.index, pooling: Pooling::default() }
    }

    /// The same with its problem and its index pooled. The problem must be linear.
    pub(crate) fn pooled(self, clusters: &Clusters) -> Self {
        if clusters.is_exact() {
            return self;
        }
        let (pooling, mut problem, index) = Pooling::new(&self.problem, &self.index, clusters);
        problem.linking_rows = linking_rows(&index);
        Self { problem, index, pooling, decoder: self.decoder }
    }

    pub(crate) fn solve(&self, settings: &Settings, control: Control) -> Solution {
        run(&self.problem, settings, control, |_| ())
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

pub(crate) fn linking_rows(index: &Index) -> Vec<usize> {
    (0..index.rows.len()).filter(|&i| index.rows[i].kind.is_linking()).collect()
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
