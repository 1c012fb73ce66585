//! Finds the period that a cell names, by its number or its time.

use std::collections::HashMap;

use uc_model::{Case, Timestamp};

use crate::case::timestamps;

pub(super) struct Periods<'a> {
    case: &'a Case,
    /// 1 if the table counts from 0.
    shift: usize,
    times: HashMap<Timestamp, usize>,
}

impl<'a> Periods<'a> {
    pub(super) fn new<'l>(case: &'a Case, mut labels: impl Iterator<Item = &'l str>) -> Self {
        let from_zero = case.first_period > 0 && labels.any(|label| number(label) == Some(0));
        let times = case.times.iter().flatten().copied();
        Self { case, shift: from_zero.into(), times: times.zip(0..case.periods()).collect() }
    }

    /// The position in the case.
    pub(super) fn find(&self, label: &str) -> Option<usize> {
        match number(label) {
            Some(number) => number.checked_add(self.shift)?.checked_sub(self.case.first_period),
            None => {
                let mut found = timestamps(label).into_iter().filter_map(|it| self.times.get(&it));
                // A label that fits with day and month in either order names neither period.
                found.next().copied().filter(|_| found.next().is_none())
            }
        }
        .filter(|&t| t < self.case.periods())
    }

    /// A sentence that says which periods there are.
    pub(super) fn remedy(&self) -> String {
        let last = self.case.describe_period(self.case.periods().saturating_sub(1));
        format!("The case runs from {} to {last}.", self.case.describe_period(0))
    }
}

pub(super) fn number(label: &str) -> Option<usize> {
    let whole = label.split_once(['.', ',']).filter(|(_, rest)| rest.bytes().all(|b| b == b'0'));
    whole.map_or(label, |(whole, _)| whole).parse().ok()
}
