//! Finds every fault in a case's data, in one pass and in linear time.

mod budgets;
mod constraints;
mod curve;
mod fault;
mod fuels;
mod generator;
mod network;
mod report;
mod reserves;
mod resources;
mod scenarios;
mod sums;

pub use fault::{Fault, InvalidCase, Subject};

use self::report::{Place, Report};
use crate::case::Members;
use crate::{Balance, Case, Security};

/// The largest power that a case may hold. Past it, 1e-4 MW is lost in rounding.
const MAX_POWER_MW: f64 = 1e7;
/// The largest cost that a case may hold, of either sign.
const MAX_COST: f64 = 1e12;
/// The largest cost of missing a rule. Past it, the other costs are swamped in the arithmetic.
const MAX_PENALTY: f64 = 1e10;
/// The longest minimum time or start-up tier.
const MAX_HOURS: f64 = 1e12;

impl Case {
    /// Finds every fault in the data.
    ///
    /// In a valid case every number is finite, every series has one value for each period, names
    /// are unique, and whatever is named exists. Whether a schedule exists is another question.
    ///
    /// ```
    /// use uc_model::{Case, Generator};
    ///
    /// let case = Case::new(vec![Generator::new("A", 80.0, 50.0)], vec![40.0]);
    /// let invalid = case.validate().unwrap_err();
    /// assert_eq!(invalid.faults[0].field, "p_min_mw");
    /// ```
    pub fn validate(&self) -> Result<(), InvalidCase> {
        let mut report = Report::new(self);
        check_time(self, &mut report);
        check_rules(self, &mut report);
        generator::check(self, &mut report);
        fuels::check(self, &mut report);
        resources::check(self, &mut report);
        scenarios::check(self, &mut report);
        network::check(self, &mut report);
        let members = Members::new(self);
        reserves::check(self, &members, &mut report);
        budgets::check(self, &members, &mut report);
        constraints::check(self, &members, &mut report);
        report.finish()
    }
}

fn check_time(case: &Case, report: &mut Report) {
    let at = |field| Place::new(Subject::Case, field);
    if !(1.0 / 60.0..=1e6).contains(&case.step_minutes) {
        let remedy = "Give a step from one second to 1e6 minutes.";
        report.value(at("step_minutes"), case.step_minutes, "is not a usable length", remedy);
    }
    if !(1..=1_000_000_000).contains(&case.first_period) {
        let (value, remedy) = (case.first_period as f64, "Count periods from 1.");
        report.value(at("first_period"), value, "is not between 1 and 1e9", remedy);
    }
    let Some(times) = &case.times else { return };
    report.length(at("times"), times.len(), case.periods(), "period");
    for (index, time) in times.iter().enumerate() {
        let real = time.second_of_day < 86_400
            && time.utc_offset_minutes.is_none_or(|offset| offset.unsigned_abs() < 1440)
            && time.date.is_none_or(|d| (1..=12).contains(&d.month) && (1..=31).contains(&d.day));
        if !real {
            report.add(at("times").entry(index), format!("{time} is not a time"), "Correct it.");
        }
    }
}

fn check_rules(case: &Case, report: &mut Report) {
    let at = |field| Place::new(Subject::Rules, field);
    report.penalty(at("shed_cost"), case.rules.shed_cost);
    report.between(at("carbon_price"), case.rules.carbon_price, 0.0, MAX_PENALTY);
    if case.rules.balance == Balance::AtLeast && case.network.is_some() {
        let problem = "at-least cannot be used on a network, where a surplus has nowhere to go";
        report.add(at("balance"), problem, "Use the exact balance, or leave the network out.");
    }
    if case.rules.security == Security::NMinus1 && case.network.is_none() {
        let problem = "n-1 needs a network, and the case has none";
        report.add(at("security"), problem, "Add buses and lines, or leave n-1 out.");
    }
}
