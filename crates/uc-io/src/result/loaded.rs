//! What reading a result gives, whatever its format.

use uc_model::{Case, Rules, Solution};

use crate::case::Diagnostic;

/// The settings that a result was solved under, as far as it records them.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Recorded {
    /// The balance, shed cost, security and carbon price.
    pub rules: Option<Rules>,
    /// The length of a period.
    pub step_minutes: Option<f64>,
    /// The number of its first period in the whole case, counted from 1.
    pub first_period: Option<usize>,
    /// The number of periods.
    pub periods: Option<usize>,
}

/// A result, matched with its case. The schedule has the case's shape, but has not been checked.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// The solution. Its cost and timelines follow from the schedule; its status, bound and
    /// prices are what the file says.
    pub solution: Solution,
    /// The cost that the file states.
    pub claimed_cost: Option<f64>,
    /// What was left unread, or does not match the case. Show these to the user.
    pub warnings: Vec<Diagnostic>,
}

impl Loaded {
    /// Takes `solution.cost` as the file's claim.
    pub(super) fn new(case: &Case, mut solution: Solution, warnings: Vec<Diagnostic>) -> Self {
        let claimed_cost = solution.cost;
        if let Some(schedule) = &solution.schedule {
            let cost = schedule.costs(case).total();
            // A claim that differs only by the order of a sum is kept, so that our own results
            // read back unchanged.
            let agrees = |claim: &f64| (claim - cost).abs() <= 1e-12 * claim.abs();
            solution.cost = claimed_cost.filter(agrees).or(Some(cost));
            solution.timelines = schedule.timelines(case);
        }
        Self { solution, claimed_cost, warnings }
    }
}
