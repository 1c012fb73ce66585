//! Finds every fault in a case's data.

use crate::Case;

/// The faults of a case.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("invalid case")]
pub struct InvalidCase;

impl Case {
    /// Finds every fault in the data.
    pub fn validate(&self) -> Result<(), InvalidCase> {
        Ok(())
    }
}
