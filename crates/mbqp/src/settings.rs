//! How to solve, and when to stop.

use std::time::Duration;

use crate::ProblemError;

/// How to solve.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub enum Method {
    /// Relaxation, penalty continuation, rounding, neighbourhood search, and branch and bound.
    #[default]
    Auto,
    /// Lets the binaries range from 0 to 1, and solves the QP that remains.
    Relaxation,
    /// The thesis's scheme with this penalty throughout, and no search after it.
    FixedPenalty(f64),
    /// The thesis's scheme with a penalty that grows from this value, and no search after it.
    IncreasingPenalty(f64),
}

/// Every limit and tolerance that a caller can set.
///
/// The result depends on these and on the problem alone, unless the time limit ends the run. Work
/// is shared out on rayon's current thread pool.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// How to solve.
    pub method: Method,
    /// Stop once `objective − bound` is at most this times `|objective|`. The default is 1e-6.
    pub gap: f64,
    /// Stop once `objective − bound` is at most this. The default is 1e-9.
    pub absolute_gap: f64,
    /// The relative accuracy of a continuous solve whose point is returned: at most 1e-4, and by
    /// default 1e-9. A gap of 100 times this counts as closed, and a point may break a row by 1,000
    /// times this.
    pub tolerance: f64,
    /// Stop after this long, with the best point so far. The default is no limit.
    pub time_limit: Option<Duration>,
    /// Stop after this many relaxations in the tree. With 0, the root is only smoothed and rounded. The
    /// default is no limit.
    pub node_limit: Option<usize>,
    /// Look only for points whose objective is below this. The gap applies to it too, so a search
    /// may end unknown, with a bound that is within the gap of the cutoff.
    pub cutoff: Option<f64>,
    /// Whether [`Method::Auto`] runs the penalty continuation. The default is true.
    pub continuation: bool,
    /// Whether a continuous solve that stalls is repeated in extended precision even if it is
    /// large, and a finished tree if its point is only roughly feasible. That can take a hundred
    /// times as long. Small stalled solves always are. The default is true.
    pub rescue: bool,
    /// For the thesis's schemes: how often to demand a better objective and solve again.
    pub objective_cuts: usize,
    /// Seeds the choices that break ties.
    pub seed: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            gap: 1e-6,
            absolute_gap: 1e-9,
            tolerance: 1e-9,
            time_limit: None,
            node_limit: None,
            cutoff: None,
            continuation: true,
            rescue: true,
            objective_cuts: 0,
            seed: 0,
        }
    }
}

impl Settings {
    pub(crate) fn validate(&self) -> Result<(), ProblemError> {
        let rho = match self.method {
            Method::FixedPenalty(rho) | Method::IncreasingPenalty(rho) => rho,
            _ => 1.0,
        };
        let values = [
            ("method", rho > 0.0 && rho.is_finite()),
            ("gap", self.gap >= 0.0 && self.gap.is_finite()),
            ("absolute_gap", self.absolute_gap >= 0.0 && self.absolute_gap.is_finite()),
            ("tolerance", self.tolerance > 0.0 && self.tolerance <= 1e-4),
            ("cutoff", self.cutoff.is_none_or(f64::is_finite)),
        ];
        values
            .iter()
            .find(|value| !value.1)
            .map_or(Ok(()), |value| Err(ProblemError::Value(value.0)))
    }
}
