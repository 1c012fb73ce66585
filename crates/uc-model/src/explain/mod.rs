//! Says why a case, or a commitment, has no schedule.

mod blame;
mod breach;
mod conflict;
mod finding;
mod fleet;
mod own_rules;
mod remedy;
mod report;
mod shortfall;
mod whole_units;
mod words;

use crate::system::{Breach, System};
use crate::{Explanation, Schedule};
use fleet::{Fleet, Nearest};
use remedy::Remedy;
use report::Report;

/// The search for why there is no schedule.
///
/// It begins with two quick looks: at each resource alone, and at each coupling row alone. If those
/// find nothing, a solver can add the schedule that comes nearest to being feasible.
pub struct Diagnosis<'a> {
    fleet: Fleet<'a>,
    report: Report,
}

impl<'a> Diagnosis<'a> {
    /// Looks at the case, or at this commitment of it, as `[unit][period]`. Its time is about linear
    /// in the size of the case.
    pub fn new(system: &'a System, commitment: Option<&[Vec<bool>]>) -> Self {
        let decided =
            |on: &[Vec<bool>]| on.iter().map(|it| it.iter().copied().map(Some).collect()).collect();
        let fleet = Fleet::new(system, commitment.map_or_else(|| system.forced(), decided));
        let mut report = Report::default();
        if let Some(on) = commitment {
            own_rules::of_commitment(&fleet, on, &mut report);
            report.advise(Remedy::Commitment);
        }
        // A commitment whose states already break a rule need not be blamed for that twice.
        own_rules::of_case(&fleet, commitment.filter(|_| report.is_empty()), &mut report);
        breach::describe(&fleet, None, breach::plain(&fleet), &mut report);
        Self { fleet, report }
    }

    /// Whether it has found a reason. After the quick looks, that proves there is no schedule.
    pub fn has_findings(&self) -> bool {
        !self.report.is_empty()
    }

    /// The states that are decided, as `[unit][period]`.
    pub fn states(&self) -> &[Vec<Option<bool>>] {
        &self.fleet.states
    }

    /// Adds the schedule that keeps every resource's own rules and breaks the coupling rows least.
    /// `is_proven` says that its units are whole, and that no other schedule comes nearer.
    pub fn add_nearest(&mut self, schedule: Schedule, breaches: Vec<Breach>, is_proven: bool) {
        let (nearest, breaches) = (Nearest { schedule, is_proven }, breach::classify(breaches));
        breach::describe(&self.fleet, Some(&nearest), breaches, &mut self.report);
    }

    /// The explanation. Without findings it says where to look, and whether more time would help.
    pub fn finish(mut self, out_of_time: bool) -> Explanation {
        if self.report.is_empty() {
            self.report.give_up(self.fleet.system.case, out_of_time);
        }
        self.report.finish(self.fleet.system.case)
    }
}
