//! One module for each command.

pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod convert;
pub(crate) mod export;
pub(crate) mod qp;
pub(crate) mod report;
pub(crate) mod solve;

/// How a command ended, if its input and usage were sound.
pub(crate) enum Verdict {
    /// It did what was asked.
    Yes,
    /// There is no schedule, or a check found faults.
    No,
}

impl From<bool> for Verdict {
    fn from(succeeded: bool) -> Self {
        if succeeded { Self::Yes } else { Self::No }
    }
}
