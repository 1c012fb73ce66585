//! Says why a case, or a commitment, has no schedule.
//!
//! Three looks, each dearer than the last, stop at the first that finds something: each unit and
//! store alone, each period alone, and the whole case with its linking rows allowed to break.

mod blame;
mod breach;
mod elastic;
mod envelope;
mod finding;
mod own_rules;
mod reach;
mod report;
mod words;

use uc_model::Explanation;
use uc_model::form::internal::Model;

use crate::dispatch::decided;
use crate::progress::Control;
use reach::Fleet;
use report::{Remedy, Report};

/// Whether a unit, a store or a period has no way out even when taken alone. This is a proof, and
/// its time is about linear in the size of the case.
pub(crate) fn is_plainly_infeasible(model: &Model) -> bool {
    let (fleet, mut report) = (Fleet::new(model, model.forced()), Report::default());
    own_rules::of_case(&fleet, &mut report);
    !report.is_empty() || envelope::breaches(&fleet).next().is_some()
}

/// Explains a case that is proven to have no schedule.
pub(crate) fn case(model: &Model, control: Control) -> Explanation {
    explain(&Fleet::new(model, model.forced()), Report::default(), control)
}

/// Explains a commitment that is proven to have no dispatch.
pub(crate) fn commitment(model: &Model, on: &[Vec<bool>], control: Control) -> Explanation {
    let (fleet, mut report) = (Fleet::new(model, decided(on)), Report::default());
    own_rules::of_commitment(&fleet, on, &mut report);
    report.advise(Remedy::Commitment);
    explain(&fleet, report, control)
}

fn explain(fleet: &Fleet, mut report: Report, control: Control) -> Explanation {
    own_rules::of_case(fleet, &mut report);
    breach::describe(fleet, None, envelope::breaches(fleet).collect(), &mut report);
    if report.is_empty() {
        match elastic::nearest(fleet, control) {
            Some((nearest, breaches)) => {
                breach::describe(fleet, Some(&nearest), breaches, &mut report)
            }
            None => report.give_up(fleet.model.case, control.is_over()),
        }
    }
    report.finish(fleet.model.case)
}
