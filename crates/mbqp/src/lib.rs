//! Mixed-binary QPs.

pub mod mps;
mod problem;

pub use problem::{Problem, ProblemError};
