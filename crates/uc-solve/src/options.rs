//! What a caller chooses, and what can be wrong with it.

use std::time::Duration;

use uc_model::PriceKind;
use uc_model::form::{FormError, Formulation};

/// How to solve.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub enum Method {
    /// Relax, smooth, repair, improve and prove.
    #[default]
    Auto,
    /// The thesis's scheme with this penalty throughout, and no search after it.
    FixedPenalty(f64),
    /// The thesis's scheme with a penalty that grows from this value, and no search after it.
    IncreasingPenalty(f64),
}

/// How to solve, and when to stop.
///
/// The result depends on these and on the case alone, and not on `threads`, unless the time limit
/// ends the run.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Stop at this proven relative gap. The default is 0.001.
    pub gap: f64,
    /// Stop after this long, with the best schedule so far. The default is a minute.
    pub time_limit: Duration,
    /// The number of threads, or `None` for one on each core.
    pub threads: Option<usize>,
    /// The rows that describe a unit.
    pub formulation: Formulation,
    /// How to solve.
    pub method: Method,
    /// For the thesis's schemes: how often to demand a lower cost and solve again.
    pub objective_cuts: usize,
    /// Which prices to give.
    pub prices: PriceKind,
    /// Stages of [`Method::Auto`] to leave out, to measure what they earn.
    pub without: Vec<Stage>,
}

/// A stage that the default method can do without. The result stays correct.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Bundle steps, which raise the Lagrangian bound above the relaxation's.
    Bundle,
    /// The penalty continuation.
    Continuation,
    /// Local search on a quick model of the dispatch.
    Annealing,
    /// Re-solving time windows.
    Neighbourhoods,
    /// Branch and bound, once there is a schedule. The three stages below are parts of it.
    Branching,
    /// Branching on counts of similar units, and not only on single or equal ones.
    Counts,
    /// Rounding cuts on the capacity that is on.
    Cuts,
    /// Dives for schedules, from the tree's nodes and around the best schedule.
    Dives,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            gap: 1e-3,
            time_limit: Duration::from_secs(60),
            threads: None,
            formulation: Formulation::Tight,
            method: Method::Auto,
            objective_cuts: 0,
            prices: PriceKind::Dispatch,
            without: Vec::new(),
        }
    }
}

/// Why a solve could not be run. A case that has no schedule is not an error.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The case is faulty, or beyond the formulation.
    #[error(transparent)]
    Case(#[from] FormError),
    /// An option or argument makes no sense. The text says which, and what would.
    #[error("{0}")]
    Request(String),
}

impl Options {
    pub(crate) fn validate(&self) -> Result<(), SolveError> {
        let fault = match self.method {
            _ if !(0.0..=1.0).contains(&self.gap) => {
                format!("the gap is {}; give a fraction from 0 to 1", self.gap)
            }
            _ if self.threads == Some(0) => "there are 0 threads; give at least 1".to_owned(),
            Method::FixedPenalty(rho) | Method::IncreasingPenalty(rho)
                if !(rho > 0.0 && rho.is_finite()) =>
            {
                format!("the penalty is {rho}; give a positive number")
            }
            _ => return Ok(()),
        };
        Err(SolveError::Request(fault))
    }

    pub(crate) fn uses(&self, stage: Stage) -> bool {
        !self.without.contains(&stage)
    }
}
