//! Solves a long case window by window, each from the state that the one before it left.
//!
//! [`solve`] does it in one call. [`Run`] does it a window at a time, so that a caller can show
//! progress, save each window, and take saved windows up again. A [`Step`] is a window that is
//! solved apart from its run, so that stretches of a run can be solved at the same time.
//!
//! ```
//! use uc_solve::model::{Case, Generator};
//! use uc_solve::rolling::{self, Windows};
//!
//! let mut coal = Generator::new("coal", 30.0, 100.0);
//! (coal.linear_cost, coal.startup_cost) = (10.0, 500.0);
//! let case = Case::new(vec![coal], vec![50.0; 72]);
//!
//! let outcome = rolling::solve(&case, Windows::new(24, 12), &uc_solve::Options::default())?;
//! assert_eq!(outcome.solution.horizons.len(), 3);
//! assert_eq!(outcome.solution.cost, Some(500.0 + 72.0 * 500.0));
//! # Ok::<(), uc_solve::SolveError>(())
//! ```

mod halt;
mod run;
mod steer;
mod step;
mod targets;
mod windows;

use std::ops::ControlFlow;

pub use run::Run;
pub use step::Step;
use uc_model::{Case, Solution, WindowError};
pub use windows::Windows;

use crate::{Options, SolveError};

/// A stretch of a case, and its solution.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The periods that the schedule covers, from the state that they began in. If they end before
    /// the whole case does, no final energy is asked of the stores.
    pub case: Case,
    /// The solution for those periods.
    pub solution: Solution,
}

/// Solves every window in turn, each under the time limit. See [`Run::finish`] for the result.
pub fn solve(case: &Case, windows: Windows, options: &Options) -> Result<Outcome, SolveError> {
    let mut run = Run::new(case, windows, options)?;
    while run.solve_next(|_| ControlFlow::Continue(()))?.is_some() {}
    run.finish()
}

fn refused(error: WindowError) -> SolveError {
    SolveError::Request(error.to_string())
}
