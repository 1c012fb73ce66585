//! How a case is divided into windows.

use std::ops::Range;

use uc_model::Case;

use crate::SolveError;

/// The length of the windows, in periods.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Windows {
    /// The periods that each window keeps: at least 1. The last window may keep fewer.
    pub horizon: usize,
    /// The periods solved beyond those, as far as the case goes.
    pub lookahead: usize,
}

impl Windows {
    /// Windows that solve `horizon + lookahead` periods and keep `horizon`.
    pub fn new(horizon: usize, lookahead: usize) -> Self {
        Self { horizon, lookahead }
    }

    /// The same from hours, which must be whole periods of the case.
    pub fn from_hours(case: &Case, horizon_h: f64, lookahead_h: f64) -> Result<Self, SolveError> {
        let periods = |what: &str, hours: f64, least: f64| {
            let exact = hours / case.step_h();
            if exact.round() >= least && (exact - exact.round()).abs() <= 1e-6 {
                return Ok(exact.round() as usize);
            }
            let near = exact.ceil().max(least) * case.step_minutes / 60.0;
            Err(SolveError::Request(format!(
                "a {what} of {hours} h is not a whole number of periods of {} minutes; \
                 give one such as {near} h",
                case.step_minutes
            )))
        };
        Ok(Self::new(periods("horizon", horizon_h, 1.0)?, periods("look-ahead", lookahead_h, 0.0)?))
    }

    /// The periods kept, and those solved, by the window that begins at `start`.
    pub(super) fn at(self, start: usize, periods: usize) -> (Range<usize>, Range<usize>) {
        let end = start.saturating_add(self.horizon).min(periods);
        (start..end, start..end.saturating_add(self.lookahead).min(periods))
    }
}
