//! How a solve ended, and why.

use std::fmt;

use serde::{Deserialize, Serialize};

/// How a solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Status {
    /// There is a schedule, and the gap asked for is proven.
    Optimal,
    /// There is a schedule, but the gap asked for is not proven.
    Feasible,
    /// It is proven that no schedule exists.
    Infeasible,
    /// No schedule was found, and there is no proof that none exists.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// Why a solve ended. It prints as the word that a JSON result has, such as `time_limit`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum StopReason {
    /// The gap asked for is proven.
    GapReached,
    /// It is proven that no schedule exists.
    Proven,
    /// The time limit was reached.
    TimeLimit,
    /// The caller asked to stop.
    Interrupted,
    /// The search could get no further, as happens in numerical trouble.
    Stalled,
    /// A method that seeks no proof ran to its end, such as the dispatch of a given commitment.
    MethodEnded,
    /// The bound was above the cost of a checked schedule. That is a fault in uc, so the result
    /// keeps the schedule and gives no bound.
    BoundDropped,
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::GapReached => "gap_reached",
            Self::Proven => "proven",
            Self::TimeLimit => "time_limit",
            Self::Interrupted => "interrupted",
            Self::Stalled => "stalled",
            Self::MethodEnded => "method_ended",
            Self::BoundDropped => "bound_dropped",
        })
    }
}
