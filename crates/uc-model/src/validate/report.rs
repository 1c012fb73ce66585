//! Collects faults, and holds the tests that many fields share.

use std::collections::HashSet;

use super::{Fault, InvalidCase, MAX_COST, MAX_PENALTY, MAX_POWER_MW, Subject};
use crate::Case;
use crate::tolerance::SLACK_MW;

const MAX_KEPT: usize = 1000;
const MIN_EFFICIENCY: f64 = 1e-6;

/// Where a value is in the case.
#[derive(Clone, Copy)]
pub(super) struct Place {
    subject: Subject,
    field: &'static str,
    scenario: Option<usize>,
    entry: Option<usize>,
}

impl Place {
    pub(super) fn new(subject: Subject, field: &'static str) -> Self {
        Self { subject, field, scenario: None, entry: None }
    }

    pub(super) fn entry(self, entry: usize) -> Self {
        Self { entry: Some(entry), ..self }
    }

    pub(super) fn scenario(self, scenario: usize) -> Self {
        Self { scenario: Some(scenario), ..self }
    }
}

/// A name in quotes, with control characters spelt out and a long tail cut off.
pub(super) fn quote(name: &str) -> String {
    match name.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &name[..end]),
        None => format!("{name:?}"),
    }
}

pub(super) struct Report<'a> {
    case: &'a Case,
    found: InvalidCase,
}

impl<'a> Report<'a> {
    pub(super) fn new(case: &'a Case) -> Self {
        Self { case, found: InvalidCase { faults: Vec::new(), omitted: 0 } }
    }

    pub(super) fn finish(self) -> Result<(), InvalidCase> {
        if self.found.faults.is_empty() { Ok(()) } else { Err(self.found) }
    }

    pub(super) fn add(&mut self, at: Place, problem: impl Into<String>, remedy: &'static str) {
        self.push(at, None, problem, remedy);
    }

    pub(super) fn value(
        &mut self,
        at: Place,
        value: f64,
        problem: impl Into<String>,
        remedy: &'static str,
    ) {
        self.push(at, Some(value), problem, remedy);
    }

    fn push(
        &mut self,
        at: Place,
        value: Option<f64>,
        problem: impl Into<String>,
        remedy: &'static str,
    ) {
        if self.found.faults.len() == MAX_KEPT {
            self.found.omitted += 1;
            return;
        }
        let Place { subject, field, scenario, entry } = at;
        let (place, problem) = (self.describe(at), problem.into());
        let fault = Fault { subject, place, field, scenario, entry, value, problem, remedy };
        self.found.faults.push(fault);
    }

    fn describe(&self, at: Place) -> String {
        let case = self.case;
        let named = |kind: &str, name: &str| format!("{kind} {}", quote(name));
        let mut place = match (at.subject, &case.network) {
            (Subject::Generator(i), _) => named("generator", &case.generators[i].name),
            (Subject::Renewable(i), _) => named("renewable", &case.renewables[i].name),
            (Subject::Storage(i), _) => named("store", &case.storage[i].name),
            (Subject::Scenario(i), _) if case.has_scenarios() => {
                named("scenario", &case.scenarios[i].name)
            }
            (Subject::Bus(i), Some(network)) => named("bus", &network.buses[i].name),
            (Subject::Line(i), Some(network)) => named("line", &network.lines[i].name),
            (Subject::Constraint(i), _) => named("constraint", &case.constraints[i].name),
            (Subject::Fuel(i), _) => named("fuel", &case.fuels[i].name),
            (Subject::Reserve(i), _) => named("reserve", &case.reserves[i].name),
            (Subject::Budget(i), _) => named("budget", &case.budgets[i].name),
            (Subject::Link(i), Some(network)) => named("link", &network.links[i].name),
            (Subject::Bid(i), _) => named("bid", &case.bids[i].name),
            (Subject::Network, _) => "the network".to_owned(),
            (Subject::Rules, _) => "the rules".to_owned(),
            _ => "the case".to_owned(),
        };
        if let Some(scenario) = at.scenario.filter(|_| case.has_scenarios()) {
            place += &named(", scenario", &case.scenarios[scenario].name);
        }
        if let Some(entry) = at.entry {
            let list = at.field.rsplit_once('.').map_or(at.field, |(list, _)| list);
            let (word, first) = match list {
                "cost_curve" | "fuel.curve" => ("point", 1),
                "startup_tiers" => ("tier", 1),
                "terms" => ("term", 1),
                "offers" => ("offer", 1),
                "members" => ("member", 1),
                "contingencies" => ("contingency", 1),
                _ => ("period", case.first_period),
            };
            place += &format!(", {word} {}", first.saturating_add(entry));
        }
        place
    }

    /// Whether `value` is in the range. Rules between fields are tested only on values that are,
    /// so that one mistake gives one fault.
    pub(super) fn between(&mut self, at: Place, value: f64, low: f64, high: f64) -> bool {
        if (low..=high).contains(&value) {
            return true;
        }
        if !value.is_finite() {
            self.value(at, value, "is not a finite number", "Give a number.");
        } else if value < 0.0 && low == 0.0 {
            self.value(at, value, "is negative", "Give 0 or more.");
        } else {
            let bound = if value < low { low } else { high };
            let remedy = "Check its unit. A limit that never binds can be left out.";
            self.value(at, value, format!("is beyond the limit of {bound:e}"), remedy);
        }
        false
    }

    pub(super) fn power(&mut self, at: Place, value: f64) -> bool {
        self.between(at, value, 0.0, MAX_POWER_MW)
    }

    pub(super) fn cost(&mut self, at: Place, value: f64) -> bool {
        self.between(at, value, -MAX_COST, MAX_COST)
    }

    /// The cost of missing a rule, if it may be missed.
    pub(super) fn penalty(&mut self, at: Place, cost: Option<f64>) {
        if let Some(cost) = cost {
            self.between(at, cost, 0.0, MAX_PENALTY);
        }
    }

    /// A cost that may not be negative.
    pub(super) fn charge(&mut self, at: Place, value: f64) -> bool {
        self.between(at, value, 0.0, MAX_COST)
    }

    pub(super) fn efficiency(&mut self, at: Place, share: f64) {
        if !(MIN_EFFICIENCY..=1.0).contains(&share) {
            let remedy = "Give a fraction, such as 0.9 for 90%.";
            self.value(at, share, "is not above 0 and at most 1", remedy);
        }
    }

    /// Whether a column that varies in time is empty, or has an entry for each period and only
    /// values that pass `test`.
    pub(super) fn by_period<T: Copy>(
        &mut self,
        at: Place,
        series: &[Option<T>],
        mut test: impl FnMut(&mut Self, Place, T) -> bool,
    ) -> bool {
        let mut sound =
            series.is_empty() || self.length(at, series.len(), self.case.periods(), "period");
        for (period, value) in series.iter().enumerate() {
            sound &= value.is_none_or(|value| test(self, at.entry(period), value));
        }
        sound
    }

    pub(super) fn length(&mut self, at: Place, found: usize, needed: usize, each: &str) -> bool {
        if found != needed {
            let problem = format!("has {found} entries, not {needed}, one for each {each}");
            self.add(at, problem, "Make the lengths agree.");
        }
        found == needed
    }

    /// Whether a series has a power of at least `low` for each period. Arithmetic in a spreadsheet
    /// leaves figures such as -1e-14, which count as `low`.
    pub(super) fn series(&mut self, at: Place, values: &[f64], low: f64) -> bool {
        let mut sound = self.length(at, values.len(), self.case.periods(), "period");
        for (period, &value) in values.iter().enumerate() {
            let is_rounding = (low - SLACK_MW..low).contains(&value);
            sound &= is_rounding || self.between(at.entry(period), value, low, MAX_POWER_MW);
        }
        sound
    }

    pub(super) fn names<'n>(
        &mut self,
        subject: fn(usize) -> Subject,
        names: impl ExactSizeIterator<Item = &'n String>,
    ) {
        let mut seen = HashSet::with_capacity(names.len());
        for (index, name) in names.enumerate() {
            let at = Place::new(subject(index), "name");
            if name.is_empty() {
                self.add(at, "has no name", "Give it one.");
            } else if !seen.insert(name) {
                self.add(at, "has the same name as an earlier one", "Give each its own name.");
            }
        }
    }
}
