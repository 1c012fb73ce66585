//! Hands a matrix form to the engine.

use std::ops::ControlFlow;

use mbqp::{Event, Problem, Settings, Solution};
use sprs::CsMat;
use uc_model::form::internal::{Link, Model, Restriction};
use uc_model::form::{ColumnKind, Index, MatrixForm, RowKind};

use crate::progress::Control;

/// A matrix form as the engine takes it.
pub(crate) struct Task {
    pub(crate) problem: Problem,
    pub(crate) index: Index,
}

impl Task {
    /// Takes over the form's compressed arrays without a copy.
    pub(crate) fn new(form: MatrixForm) -> Self {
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
        Self { problem, index: form.index }
    }

    pub(crate) fn restricted(model: &Model, restriction: &Restriction) -> Self {
        Self::new(model.restrict(restriction))
    }

    pub(crate) fn solve(&self, settings: &Settings, control: Control) -> Solution {
        run(&self.problem, settings, control, |_| ())
    }

    /// About how many nanoseconds a solve took, judged by its size alone.
    pub(crate) fn work(&self, solution: &Solution) -> f64 {
        let links = self.problem.linking_rows.len().min(300) as f64;
        let iteration = (self.problem.rows.nnz() as f64 + 200.0) * (20.0 + 0.2 * links);
        (solution.iterations + 10) as f64 * iteration
    }

    /// The duals of the links, from those of all rows, for a form with every period free.
    pub(crate) fn link_duals(&self, duals: &[f64], links: &[Link]) -> Vec<f64> {
        let rows = self.index.rows.iter().zip(duals);
        let of_links =
            rows.filter(|row| row.0.kind.is_linking() && row.0.kind != RowKind::Capacity);
        of_links
            .zip(links)
            .map(|((_, &dual), link)| crate::lagrange::admissible(link, dual))
            .collect()
    }

    /// The links that `x` breaks, by position, with the MW by which each is above its upper bound
    /// (positive) or below its lower.
    pub(crate) fn breaches(&self, x: &[f64], least_mw: f64) -> Vec<(usize, f64)> {
        let columns = self.index.columns.iter().zip(x);
        columns
            .filter(|(label, mw)| label.kind == ColumnKind::Breach && **mw > least_mw)
            .map(|(label, &mw)| (label.item as usize, if label.part == Some(0) { mw } else { -mw }))
            .collect()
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
    mbqp::solve_with(problem, settings, observer).expect("a valid case gives a well-formed problem")
}

/// Settings for a relaxation, to this relative accuracy.
pub(crate) fn relaxation(tolerance: f64) -> Settings {
    let mut settings = Settings::default();
    (settings.method, settings.tolerance) = (mbqp::Method::Relaxation, tolerance);
    settings
}
