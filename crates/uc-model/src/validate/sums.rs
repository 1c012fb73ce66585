//! The rules that constraints and budgets share: limits on a sum over blocks of periods.

use super::report::{Place, Report};
use super::{MAX_HOURS, Subject};
use crate::Case;
use crate::tolerance::BLOCK_PERIODS;

/// Past this size, the checker's tolerance is lost in the rounding of a sum.
const MAX_LIMIT: f64 = 1e11;

pub(super) fn check_limits(
    (min, max): (Option<f64>, Option<f64>),
    subject: Subject,
    report: &mut Report,
) {
    let at = |field| Place::new(subject, field);
    if min.is_none() && max.is_none() {
        report.add(at("max"), "has no limit", "Give min, max or both.");
    }
    let [min, max] = [("min", min), ("max", max)].map(|(field, limit)| {
        limit.filter(|&limit| report.between(at(field), limit, -MAX_LIMIT, MAX_LIMIT))
    });
    if let Some((min, max)) = min.zip(max).filter(|(min, max)| min > max) {
        report.value(at("min"), min, format!("is above the max of {max}"), "Correct one of them.");
    }
}

pub(super) fn check_blocks(
    case: &Case,
    every_h: Option<f64>,
    subject: Subject,
    remedy: &'static str,
    report: &mut Report,
) {
    let at = Place::new(subject, "every_h");
    let Some(hours) = every_h.filter(|&h| report.between(at, h, 0.0, MAX_HOURS)) else { return };
    let periods = hours / case.step_h();
    if periods < 0.5 || (periods - periods.round()).abs() > BLOCK_PERIODS {
        let problem = format!("is not a whole number of periods of {} minutes", case.step_minutes);
        report.value(at, hours, problem, remedy);
    }
}
