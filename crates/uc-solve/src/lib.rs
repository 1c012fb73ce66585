//! Solves unit-commitment cases, with a proven bound.
//!
//! ```
//! use uc_solve::model::{Case, Generator, Status};
//!
//! let mut coal = Generator::new("coal", 30.0, 100.0);
//! coal.linear_cost = 10.0;
//! let mut gas = Generator::new("gas", 10.0, 80.0);
//! gas.linear_cost = 40.0;
//! let case = Case::new(vec![coal, gas], vec![60.0, 150.0]);
//!
//! let solution = uc_solve::solve(&case, &uc_solve::Options::default())?;
//! assert_eq!((solution.status, solution.cost), (Status::Optimal, Some(3600.0)));
//! assert_eq!(solution.timelines[1].power_mw, [0.0, 50.0]);
//! # Ok::<(), uc_solve::SolveError>(())
//! ```

mod accuracy;
mod basis;
mod bound;
mod convex;
mod dispatch;
mod engine;
mod explain;
mod finish;
mod improve;
mod lagrangian;
mod lp;
mod method;
mod options;
mod pool;
mod price;
mod progress;
mod prove;
#[cfg(test)]
#[allow(dead_code, reason = "the integration tests use the rest")]
#[path = "../tests/solve/reference/mod.rs"]
mod reference;
mod relax;
mod repair;
pub mod rolling;
mod search;
mod smooth;
mod solve;
mod thesis;

pub use mbqp::Iteration;
pub use options::{Method, Options, SolveError, Stage};
pub use progress::{Phase, Progress};
pub use solve::{dispatch, solve, solve_with};
/// The case and solution types, so that one dependency is enough.
pub use uc_model as model;
