//! A smoothed interior-point solver for mixed-binary quadratic programs.
//!
//! It minimises `½xᵀQx + cᵀx` over linear rows and bounds, with any of `x` binary. Each binary's
//! integrality is replaced by a barrier and a concave penalty; the point that this leads to is
//! rounded, and branch and bound proves how good it is.
//!
//! ```
//! use mbqp::{Problem, Settings, Status};
//!
//! // Two machines make 7 parts. Each costs 10 or 4 to set up, and then 1 or 3 a part.
//! let mut problem = Problem::new(vec![10.0, 4.0, 1.0, 3.0]);
//! problem.binary[..2].fill(true);
//! problem.add_row(7.0, &[(2, 1.0), (3, 1.0)], 7.0)?;
//! problem.add_row(f64::NEG_INFINITY, &[(2, 1.0), (0, -8.0)], 0.0)?;
//! problem.add_row(f64::NEG_INFINITY, &[(3, 1.0), (1, -8.0)], 0.0)?;
//!
//! let solution = mbqp::solve(&problem, &Settings::default())?;
//! assert_eq!(solution.status, Status::Optimal);
//! assert!((solution.objective.unwrap() - 17.0).abs() < 1e-6);
//! # Ok::<(), mbqp::ProblemError>(())
//! ```

mod conclusion;
mod convex;
mod convexify;
mod domain;
mod extended;
mod ipm;
mod kkt;
mod line_search;
pub mod mps;
mod nonconvex;
mod presolve;
mod problem;
mod qp;
mod rescue;
mod run;
mod scaling;
mod settings;
mod solution;
mod solve;
mod stall;
mod thesis;
mod tolerance;
mod tree;
mod watch;

// The tests of raw bounds share the generators and the oracle of the public tests.
#[cfg(test)]
extern crate self as mbqp;
#[cfg(test)]
#[path = "../tests/engine/oracle.rs"]
#[allow(dead_code)]
mod oracle;
#[cfg(test)]
#[path = "../tests/engine/random.rs"]
#[allow(dead_code)]
mod random;

pub use problem::{Problem, ProblemError};
pub use settings::{Method, Settings};
pub use solution::{PenaltyReport, Solution, Status, StopReason};
pub use solve::{solve, solve_with};
/// The sparse matrices that a [`Problem`] holds.
pub use sprs;
pub use watch::{Event, Iteration};
