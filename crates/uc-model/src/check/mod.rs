//! Tests a schedule against every rule of a case.
//!
//! The checker walks through the schedule period by period. It shares no code with
//! [`form`](crate::form), so that a mistake in one shows up in the other.
//!
//! ```
//! use uc_model::check::{Rule, check};
//! use uc_model::{Case, Generator, Schedule};
//!
//! let case = Case::new(vec![Generator::new("A", 10.0, 100.0)], vec![50.0]);
//! let violations = check(&case, &Schedule::idle(&case))?;
//! assert_eq!((violations[0].rule, violations[0].amount), (Rule::Shortfall, 50.0));
//! # Ok::<(), uc_model::check::CheckError>(())
//! ```

mod angles;
mod budgets;
mod buses;
mod commitment;
pub(crate) mod constraints;
mod lines;
mod log;
mod outages;
mod reserves;
mod rule;
mod shape;
mod storage;
mod system;
mod units;
mod violation;

pub use crate::tolerance::TOLERANCE_MW;
use crate::validate::InvalidCase;
use crate::{Case, Schedule};
use log::Log;
use reserves::Holdings;
pub use rule::Rule;
pub use violation::Violation;

/// Why a schedule could not be checked at all.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The case itself is faulty.
    #[error(transparent)]
    InvalidCase(#[from] InvalidCase),
    /// The schedule has more or fewer of something than the case.
    #[error("the schedule does not fit the case: {part} has {found} entries, not {expected}")]
    #[non_exhaustive]
    Shape {
        /// The table or series concerned.
        part: String,
        /// Its length.
        found: usize,
        /// The length that the case calls for.
        expected: usize,
    },
    /// The grid does not determine the flows, as when reactances cancel.
    #[error("the flows cannot be computed: {0}")]
    Grid(String),
}

/// Lists every rule that the schedule breaks, earliest period first. An empty list is a pass.
///
/// If any figure is NaN or infinite, only those figures are listed. Under N-1 security, a line
/// is listed once for each period and scenario, with the outage that loads it most.
pub fn check(case: &Case, schedule: &Schedule) -> Result<Vec<Violation>, CheckError> {
    case.validate()?;
    shape::confirm(case, schedule)?;
    let mut log = Log::new(case);
    shape::check_finite(case, schedule, &mut log);
    if log.is_empty() {
        let holdings = Holdings::new(case);
        units::check(case, schedule, &holdings, &mut log);
        for (s, dispatch) in schedule.dispatch.iter().enumerate() {
            storage::check(case, s, dispatch, &holdings, &mut log);
            system::check(case, s, dispatch, &holdings, &mut log);
            reserves::check(case, schedule, s, &holdings, &mut log);
            budgets::check(case, schedule, s, &mut log);
        }
        lines::check(case, schedule, &mut log)?;
        constraints::check(case, schedule, &mut log);
    }
    Ok(log.finish())
}

/// The flows that the schedule causes in the intact grid, as `[scenario][line][period]`.
///
/// They come from bus angles, whatever the schedule's own `flow_mw` says. If supply and demand
/// differ, each island's first bus takes up the difference. Without a network each table is empty.
pub fn flows(case: &Case, schedule: &Schedule) -> Result<Vec<Vec<Vec<f64>>>, CheckError> {
    case.validate()?;
    shape::confirm(case, schedule)?;
    lines::intact_flows(case, schedule)
}

/// The least overloads that let the schedule's flows pass, as `[scenario][line][period]`.
///
/// They cover the intact grid and every outage that is studied, whatever the schedule's own
/// `overload_mw` says. A line with no overload cost has none, nor has a flow within
/// [`TOLERANCE_MW`] of its limit. If no line has an overload cost, each table is empty.
pub fn overloads(case: &Case, schedule: &Schedule) -> Result<Vec<Vec<Vec<f64>>>, CheckError> {
    case.validate()?;
    shape::confirm(case, schedule)?;
    lines::least_overloads(case, schedule)
}
