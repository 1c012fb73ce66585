//! A broken rule as data, and its wording.

use std::fmt;

use super::TOLERANCE_MW;
use crate::Case;

/// A rule that a schedule can break. Amounts are in MW unless stated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A figure is NaN or infinite. The amount is infinite.
    NotFinite,
    /// A unit that must run is off. The amount is the period's length in hours.
    MustRun,
    /// A unit is on during its outage. The amount is the period's length in hours.
    Outage,
    /// A unit stops too soon after starting. The amount is the hours still owed.
    MinUp,
    /// A unit starts too soon after stopping. The amount is the hours still owed.
    MinDown,
    /// A unit that is off gives power or reserve.
    OutputWhileOff,
    /// Output is below the unit's minimum.
    MinOutput,
    /// Output plus reserve is above the unit's maximum.
    MaxOutput,
    /// Output plus reserve is above what the unit has available in the period.
    Derating,
    /// A unit's reserve is below zero.
    NegativeReserve,
    /// Output above the minimum, plus reserve, rises too fast.
    RampUp,
    /// Output above the minimum falls too fast.
    RampDown,
    /// Output plus reserve is too high in the first period of a run.
    StartupLimit,
    /// Output plus reserve was too high just before a stop. The period is the first one off.
    ShutdownLimit,
    /// A renewable gives less than must be taken, or less than zero.
    RenewableMin,
    /// A renewable gives more than it has.
    RenewableMax,
    /// Supply, with any shed demand, is below demand.
    Shortfall,
    /// Supply is above demand, where the balance must be exact.
    Surplus,
    /// Less reserve is held than is required.
    Reserve,
    /// Demand is shed, but the case has no shed cost.
    ShedNotAllowed,
    /// Shed demand is below zero, or above the demand at its bus.
    ShedRange,
    /// A store's charging power is outside its range.
    Charge,
    /// A store's discharging power is outside its range.
    Discharge,
    /// A store charges and discharges at once. The amount is the smaller of the two.
    BothDirections,
    /// Stored energy is outside its range. The amount is in MWh.
    EnergyRange,
    /// Stored energy does not follow from the period before. The amount is in MWh.
    EnergyBalance,
    /// A store ends with too little energy. The amount is in MWh.
    FinalEnergy,
    /// A flow in the intact grid is above the line's limit.
    LineLimit,
    /// The schedule gives a flow that differs from the one its injections cause.
    FlowMismatch,
    /// A flow after another line's outage is above the line's emergency limit.
    EmergencyLimit,
    /// One of the user's constraints is outside its limits, and has no violation cost. The amount
    /// is in its own unit, and the period is the first of its block.
    Constraint,
}

/// One rule broken in one period. It prints as a sentence for the user.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule.
    pub rule: Rule,
    /// The generator, renewable, store, bus, line or constraint. `None` for the system as a whole.
    pub name: Option<String>,
    /// The period, by position in the case.
    pub period: usize,
    /// The scenario. `None` in a plain case, and for the commitment, which all scenarios share.
    pub scenario: Option<String>,
    /// How far `value` is from `limit`. Always positive.
    pub amount: f64,
    /// The schedule's figure.
    pub value: f64,
    /// The nearest figure that the rule allows.
    pub limit: f64,
    /// For [`Rule::EmergencyLimit`], the line that is out.
    pub outage: Option<String>,
    period_label: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.name {
            write!(f, "{name}, ")?;
        }
        f.write_str(&self.period_label)?;
        if let Some(scenario) = &self.scenario {
            write!(f, ", scenario {scenario}")?;
        }
        write!(f, ": {}", self.sentence())
    }
}

impl Violation {
    fn sentence(&self) -> String {
        let [value, limit, amount] = [self.value, self.limit, self.amount].map(figure);
        let side = if self.value > self.limit { "above" } else { "below" };
        let past = |what: &str, unit: &str, bound: &str| {
            format!("{what} is {value} {unit}, {amount} {unit} {side} {bound} of {limit} {unit}")
        };
        let held = "output plus reserve";
        match self.rule {
            Rule::NotFinite => format!("{value} is not a finite number"),
            Rule::MustRun => "off, but it must run".to_owned(),
            Rule::Outage => "on during an outage".to_owned(),
            Rule::MinUp => format!("stops after {value} h on; its minimum up time is {limit} h"),
            Rule::MinDown => {
                format!("starts after {value} h off; its minimum down time is {limit} h")
            }
            Rule::OutputWhileOff => format!("off, but gives {value} MW of output or reserve"),
            Rule::MinOutput => past("output", "MW", "the minimum output"),
            Rule::MaxOutput => past(held, "MW", "the maximum output"),
            Rule::Derating => past(held, "MW", "the availability"),
            Rule::NegativeReserve => format!("reserve is negative: {value} MW"),
            Rule::RampUp => past("the rise in output, plus reserve,", "MW", "the ramp up limit"),
            Rule::RampDown => past("the fall in output", "MW", "the ramp down limit"),
            Rule::StartupLimit => past(held, "MW", "the start-up limit"),
            Rule::ShutdownLimit => {
                past("output plus reserve before this stop", "MW", "the shut-down limit")
            }
            Rule::RenewableMin => past("output", "MW", "the must-take level"),
            Rule::RenewableMax => past("output", "MW", "the available power"),
            Rule::Shortfall | Rule::Surplus => past("supply", "MW", "the demand"),
            Rule::Reserve => past("reserve", "MW", "the requirement"),
            Rule::ShedNotAllowed => format!("{value} MW is shed, but no shed cost is set"),
            Rule::ShedRange => past("shed demand", "MW", "the limit"),
            Rule::Charge => past("charging", "MW", "the limit"),
            Rule::Discharge => past("discharging", "MW", "the limit"),
            Rule::BothDirections => format!("charges and discharges {value} MW at the same time"),
            Rule::EnergyRange => past("stored energy", "MWh", "the limit"),
            Rule::EnergyBalance => {
                format!("holds {value} MWh, but its charging and discharging leave {limit} MWh")
            }
            Rule::FinalEnergy => past("stored energy", "MWh", "the final energy"),
            Rule::LineLimit => past("the flow", "MW", "the line limit"),
            Rule::FlowMismatch => {
                format!("the flow is given as {value} MW, but the schedule causes {limit} MW")
            }
            Rule::Constraint => {
                format!("the constraint's value is {value}, {amount} {side} its limit of {limit}")
            }
            Rule::EmergencyLimit => {
                let flow = format!("with {} out, the flow", self.outage.as_deref().unwrap_or("?"));
                past(&flow, "MW", "the emergency limit")
            }
        }
    }
}

/// Five decimals show any breach of the tolerance.
fn figure(value: f64) -> String {
    if value.abs() < 1e15 {
        ((value * 1e5).round() / 1e5 + 0.0).to_string()
    } else {
        format!("{value:e}")
    }
}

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
        Place { case: self.case, found: &mut self.found, name, scenario, period }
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
    scenario: Option<usize>,
    period: usize,
}

impl Place<'_> {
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

    pub(super) fn within(&mut self, rule: Rule, value: f64, least: f64, most: f64) {
        if value < least {
            self.at_least(rule, value, least);
        } else {
            self.at_most(rule, value, most);
        }
    }
}
