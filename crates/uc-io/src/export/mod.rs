//! Writes a case's matrix form for other solvers.
//!
//! Each function takes the case that the form was built from, and names rows and columns after it.

mod matrix_market;
mod mps;
mod names;

pub use matrix_market::write_matrix_market;
pub use mps::write_mps;
