//! One module for each command.

pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod convert;
pub(crate) mod export;
pub(crate) mod qp;
pub(crate) mod report;
pub(crate) mod solve;

use crate::host::Host;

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

/// Warns if the QP that a penalty scheme solves after rounding ended far from its optimum.
fn warn_if_unconverged(qp2_res: Option<f64>, host: &dyn Host) {
    const MOST_RESIDUAL: f64 = 1e-3;
    if let Some(residual) = qp2_res.filter(|&residual| residual > MOST_RESIDUAL) {
        host.warn(&format!(
            "the QP after rounding did not converge (qp2_res is {residual:.2e}), so the result is \
             feasible but may be far from the best. Try --method auto."
        ));
    }
}
