//! Where the solve of a node on a core's form begins.

use crate::basis::Basis;
use crate::lp::Status;

pub(super) struct Start {
    pub(super) basis: Basis,
    /// Of the node's own rows, with their duals.
    pub(super) rows: Vec<(Status, f64)>,
}

impl Start {
    pub(super) fn new(basis: Basis) -> Self {
        Self { basis, rows: Vec::new() }
    }
}
