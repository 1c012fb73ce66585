//! What a solve returns.

use std::fmt;

/// How a solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// There is a point, and the gap asked for is proven.
    Optimal,
    /// There is a point, without that proof.
    Feasible,
    /// It is proven that there is no point, or none below the cutoff if one was set.
    Infeasible,
    /// There is a point, and a direction from it in which the objective falls without end, with
    /// every row holding to one part in 1e9.
    Unbounded,
    /// No point was found, and nothing is proven.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Unknown => "unknown",
        })
    }
}

/// Why a solve stopped. [`Status`] says what it had found by then.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// The bound is within the gap of the best point, or of the cutoff.
    GapReached,
    /// Infeasibility or unboundedness is proven.
    Proven,
    /// The time limit passed.
    TimeLimit,
    /// The observer asked to stop.
    Interrupted,
    /// The tree reached its node limit, or holds as many open nodes as memory allows.
    NodeLimit,
    /// There was numerical trouble, or no further progress.
    Stalled,
    /// A method that gives no proof ran to its end.
    MethodEnded,
    /// A bound lay above the objective of a checked point, and was dropped.
    BoundDropped,
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::GapReached => "gap_reached",
            Self::Proven => "proven",
            Self::TimeLimit => "time_limit",
            Self::Interrupted => "interrupted",
            Self::NodeLimit => "node_limit",
            Self::Stalled => "stalled",
            Self::MethodEnded => "method_ended",
            Self::BoundDropped => "bound_dropped",
        })
    }
}

/// The result of a solve.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// How the solve ended.
    pub status: Status,
    /// Why it stopped there.
    pub stop_reason: StopReason,
    /// The best point found. It has been checked against the problem as given.
    pub x: Option<Vec<f64>>,
    /// The objective at `x`.
    pub objective: Option<f64>,
    /// A proven lower bound on the objective.
    pub bound: Option<f64>,
    /// For a convex problem without binaries, or a relaxation: how the objective changes with each
    /// row's bound.
    pub duals: Option<Vec<f64>>,
    /// Interior-point iterations.
    pub iterations: usize,
    /// Relaxations solved in the tree.
    pub nodes: usize,
    /// The figures of a run of one of the thesis's schemes.
    pub penalty_report: Option<PenaltyReport>,
}

impl Solution {
    pub(crate) fn new(status: Status) -> Self {
        Self {
            status,
            stop_reason: StopReason::Stalled,
            x: None,
            objective: None,
            bound: None,
            duals: None,
            iterations: 0,
            nodes: 0,
            penalty_report: None,
        }
    }
}

/// The columns of the thesis's tables.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct PenaltyReport {
    /// The largest distance of a binary from 0 or 1, before rounding.
    pub i_res: f64,
    /// The KKT residual of the smoothed problem.
    pub qp1_res: f64,
    /// The KKT residual of the QP left after rounding, or `None` if that QP is infeasible.
    pub qp2_res: Option<f64>,
    /// Iterations on the smoothed problem.
    pub it1: usize,
    /// Iterations on the QP left after rounding.
    pub it2: usize,
    /// The time taken.
    pub seconds: f64,
}
