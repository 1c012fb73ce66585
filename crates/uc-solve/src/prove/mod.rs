//! Step 5, prove: raises the bound until it is within the gap of the incumbent.
//!
//! The [tree] does that by branch and price. Where it is too large, or cannot close a node, the
//! engine's own branch and bound on a [core] takes over.

mod core;
mod simplex;
mod tree;

pub(crate) use core::Proof;
#[cfg(test)]
pub(crate) use core::{core_bound, core_restriction};
pub(crate) use tree::{Neighbourhood, Tree, first_sweep, sweep};
