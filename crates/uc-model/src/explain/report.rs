//! Collects findings and remedies.

use std::collections::BTreeSet;

use super::remedy::Remedy;
use super::words::{list, mw};
use crate::{Case, Explanation, Finding};

/// At most this many findings of one sort are spelt out. One more counts the rest.
pub(super) const MOST_FINDINGS: usize = 8;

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
        suspects.extend((!case.lines().is_empty()).then(|| "line limits".to_owned()));
        suspects.extend((!case.links().is_empty()).then(|| "the links".to_owned()));
        suspects.extend((!case.reserves.is_empty()).then(|| "the reserve products".to_owned()));
        suspects.extend((!case.budgets.is_empty()).then(|| "the budgets".to_owned()));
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
