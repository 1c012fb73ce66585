//! Collects violations, and holds the comparisons that every rule uses.

use super::{Rule, TOLERANCE_MW, Violation};
use crate::Case;

/// The violations found so far.
pub(super) struct Log<'a> {
    case: &'a Case,
    found: Vec<Violation>,
}

impl<'a> Log<'a> {
    pub(super) fn new(case: &'a Case) -> Self {
        Self { case, found: Vec::new() }
    }

    pub(super) fn at<'b>(
        &'b mut self,
        name: Option<&'b str>,
        scenario: Option<usize>,
        period: usize,
    ) -> Place<'b> {
        Place { case: self.case, found: &mut self.found, name, product: None, scenario, period }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub(super) fn finish(mut self) -> Vec<Violation> {
        self.found.sort_by_key(|violation| violation.period);
        self.found
    }
}

/// One thing in one period, about which rules are being tested.
pub(super) struct Place<'a> {
    case: &'a Case,
    found: &'a mut Vec<Violation>,
    name: Option<&'a str>,
    product: Option<&'a str>,
    scenario: Option<usize>,
    period: usize,
}

impl Place<'_> {
    /// The same place, for rules on what is held there of this product.
    pub(super) fn holding<'b>(&'b mut self, product: &'b str) -> Place<'b> {
        Place { found: self.found, product: Some(product), ..*self }
    }

    pub(super) fn broken(&mut self, rule: Rule, value: f64, limit: f64) -> &mut Violation {
        let scenario = self.scenario.filter(|_| self.case.has_scenarios());
        let (amount, position) = ((value - limit).abs(), self.found.len());
        self.found.push(Violation {
            rule,
            name: self.name.map(str::to_owned),
            period: self.period,
            scenario: scenario.map(|s| self.case.scenarios[s].name.clone()),
            amount: if amount.is_nan() { f64::INFINITY } else { amount },
            value,
            limit,
            outage: None,
            product: self.product.map(str::to_owned),
            period_label: self.case.describe_period(self.period),
        });
        &mut self.found[position]
    }

    pub(super) fn at_most(&mut self, rule: Rule, value: f64, limit: f64) {
        if value > limit + TOLERANCE_MW || value.is_nan() {
            self.broken(rule, value, limit);
        }
    }

    pub(super) fn at_least(&mut self, rule: Rule, value: f64, limit: f64) {
        if value < limit - TOLERANCE_MW || value.is_nan() {
            self.broken(rule, value, limit);
        }
    }

    /// Tests that reserve fits in the room that is left for it. Room below zero breaks another rule.
    pub(super) fn fits(&mut self, rule: Rule, held: f64, room: f64) {
        self.at_most(rule, held, room.max(0.0));
    }

    pub(super) fn within(&mut self, rule: Rule, value: f64, least: f64, most: f64) {
        if value < least {
            self.at_least(rule, value, least);
        } else {
            self.at_most(rule, value, most);
        }
    }
}
