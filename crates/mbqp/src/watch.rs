//! Reports progress to the caller, and tells the solver when to stop.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::StopReason;

/// What is known about the current point.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Measures {
    pub(crate) objective: f64,
    /// A lower bound on the optimum, valid however inexact the point.
    pub(crate) bound: f64,
    pub(crate) infeasibility: f64,
    pub(crate) dual_residual: f64,
    pub(crate) mu: f64,
}

/// Something that a solve has just done.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// An interior-point iteration.
    Iteration(Iteration),
    /// A better point has been found.
    #[non_exhaustive]
    Point {
        /// The point.
        x: &'a [f64],
        /// Its objective.
        objective: f64,
    },
    /// The penalty continuation has ended at this point, which is about to be rounded.
    Smoothed(&'a [f64]),
    /// The proven lower bound has risen to this.
    Bound(f64),
}

/// One interior-point iteration. The thesis's schemes report in the problem's own units, and the
/// other methods in those of the scaled problem.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Iteration {
    /// The barrier weight of the continuous variables, `μ`.
    pub mu: f64,
    /// The barrier weight of the binaries, `η`.
    pub eta: f64,
    /// The largest penalty, `ρ`; 0 in a convex solve.
    pub rho: f64,
    /// The length of the step.
    pub step: f64,
    /// The most by which a row or a bound is broken.
    pub primal_residual: f64,
    /// The largest entry of the Lagrangian's gradient.
    pub dual_residual: f64,
    /// The largest distance of a binary from 0 or 1, in the thesis's schemes.
    pub integrality_residual: Option<f64>,
}

pub(crate) type Observer<'a> = &'a (dyn Fn(Event) -> ControlFlow<()> + Sync);

pub(crate) struct Watch<'a> {
    observer: Observer<'a>,
    deadline: Option<Instant>,
    stopped: AtomicBool,
}

impl<'a> Watch<'a> {
    pub(crate) fn new(observer: Observer<'a>, limit: Option<Duration>) -> Self {
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { observer, deadline, stopped: AtomicBool::new(false) }
    }

    pub(crate) fn is_over(&self) -> bool {
        self.stop_reason().is_some()
    }

    /// Why the solve must stop, if it must.
    pub(crate) fn stop_reason(&self) -> Option<StopReason> {
        if self.stopped.load(Ordering::Relaxed) {
            return Some(StopReason::Interrupted);
        }
        self.deadline.filter(|&end| Instant::now() >= end).map(|_| StopReason::TimeLimit)
    }

    pub(crate) fn report(&self, event: Event) {
        if (self.observer)(event).is_break() {
            self.stopped.store(true, Ordering::Relaxed);
        }
    }

    pub(crate) fn iteration(&self, now: &Measures, rho: f64, step: f64) {
        self.report(Event::Iteration(Iteration {
            mu: now.mu,
            eta: now.mu,
            rho,
            step,
            primal_residual: now.infeasibility,
            dual_residual: now.dual_residual,
            integrality_residual: None,
        }));
    }
}
