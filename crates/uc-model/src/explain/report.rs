//! Collects findings, and says what would help.

use std::collections::BTreeSet;

use super::words::{list, mw};
use crate::{Balance, Case, Explanation, Finding};

/// At most this many findings of one sort are spelt out. One more counts the rest.
pub(super) const MOST_FINDINGS: usize = 8;

/// What would help, in the order in which it is said.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Remedy {
    Commitment,
    Time,
    Constraint,
    /// For a coupling row that has no words of its own.
    Row,
    Shed,
    Surplus,
    Reserve,
    Lines,
    Security,
    InitialState,
    MustRun,
    Availability,
    MustTake,
    FinalEnergy,
}

impl Remedy {
    fn sentence(self, case: &Case) -> Option<&'static str> {
        Some(match self {
            Self::Commitment => "Change the commitment, or solve without one to have it chosen.",
            Self::Time => "Raise --time-limit to have the periods and units named.",
            Self::Constraint => {
                "Widen the limits of the constraints named, or give them a violation_cost."
            }
            Self::Row => "Loosen the limits named.",
            Self::Shed if case.rules.shed_cost.is_some() => return None,
            Self::Shed => "To allow unserved demand, give it a price per MWh with --shed-cost.",
            Self::Surplus if case.rules.balance != Balance::Exact => return None,
            Self::Surplus if case.network.is_some() => {
                "On a network a surplus needs a place to go: lower a p_min_mw, or add storage."
            }
            Self::Surplus => "To allow supply above demand, use --balance at-least.",
            Self::Reserve => {
                "Lower reserve_mw, or add capacity. Only thermal units that are on hold reserve."
            }
            Self::Lines => "Raise the limits of the lines named, or add supply beyond them.",
            Self::Security => "Raise emergency_limit_mw, or solve without --security n-1.",
            Self::InitialState => {
                "Check the initial state (initial_h, initial_mw) of the units named. \
                 A unit without one has been off for a long time."
            }
            Self::MustRun => "Clear must_run for a unit that may stop.",
            Self::Availability => "Check the outages and deratings in availability.csv.",
            Self::MustTake => {
                "Lower the must-take power of the renewables, so that they can be curtailed."
            }
            Self::FinalEnergy => {
                "Lower final_mwh in storage.csv. If it is empty, it equals initial_mwh."
            }
        })
    }
}

#[derive(Default)]
pub(super) struct Report {
    findings: Vec<Finding>,
    remedies: BTreeSet<Remedy>,
}

impl Report {
    pub(super) fn is_empty(&self) -> bool {
        self.findings.is_empty()
    }

    pub(super) fn add(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    pub(super) fn advise(&mut self, remedy: Remedy) {
        self.remedies.insert(remedy);
    }

    /// Says what is known when no period could be singled out.
    pub(super) fn give_up(&mut self, case: &Case, out_of_time: bool) {
        let mut suspects =
            vec!["ramps".to_owned(), "minimum times".to_owned(), "minimum outputs".to_owned()];
        suspects.extend((!case.storage.is_empty()).then(|| "stored energy".to_owned()));
        suspects.extend(case.network.as_ref().map(|_| "line limits".to_owned()));
        suspects.extend((!case.constraints.is_empty()).then(|| "the constraints".to_owned()));
        let ending = if out_of_time {
            "The run ended before it found"
        } else {
            "A short search did not find"
        };
        self.add(Finding::new(format!(
            "Every period has enough capacity, so the conflict lies among {}. {ending} where.",
            list(&suspects)
        )));
        self.findings.extend(steepest_change(case));
        self.remedies.extend([Remedy::Shed, Remedy::Surplus]);
        self.remedies.extend(out_of_time.then_some(Remedy::Time));
    }

    pub(super) fn finish(mut self, case: &Case) -> Explanation {
        self.findings.sort_by_key(|finding| finding.period.unwrap_or(usize::MAX));
        let sentences = self.remedies.iter().filter_map(|remedy| remedy.sentence(case));
        Explanation { findings: self.findings, remedies: sentences.map(str::to_owned).collect() }
    }
}

/// Where ramps and minimum times are most likely to be at fault.
fn steepest_change(case: &Case) -> Option<Finding> {
    let changes = case
        .scenarios
        .iter()
        .flat_map(|scenario| scenario.demand_mw.windows(2).map(|pair| pair[1] - pair[0]).zip(1..));
    let steepest = changes.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
    let (change, t) = steepest.filter(|steepest| steepest.0 != 0.0)?;
    let (way, amount) = (if change > 0.0 { "rises" } else { "falls" }, mw(change.abs()));
    let period = case.describe_period(t);
    Some(Finding::new(format!(
        "Look first at {period}, where demand {way} by {amount}, its steepest change."
    )))
}
