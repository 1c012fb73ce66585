//! A broken rule as data, and its wording.

use std::fmt;

use super::Rule;

/// One rule broken in one period. It prints as a sentence for the user.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule.
    pub rule: Rule,
    /// The generator, renewable, store, bid, bus, line, link, product, budget or constraint. `None`
    /// for the system as a whole.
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
    /// For a rule on what one provider holds of a reserve product, that product.
    pub product: Option<String>,
    pub(super) period_label: String,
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
        let product = self.product.as_deref().unwrap_or("?");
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
            Rule::Shortfall | Rule::Surplus if self.name.is_some() => {
                past("supply on this bus's island", "MW", "its demand")
            }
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
            Rule::AlwaysOn => "off, but it is not committable, and so is always on".to_owned(),
            Rule::FixedState if self.value > self.limit => "on, but it is fixed off".to_owned(),
            Rule::FixedState => "off, but it is fixed on".to_owned(),
            Rule::CannotStart => "starts, but it cannot start".to_owned(),
            Rule::CannotStop => "stops, but it cannot stop".to_owned(),
            Rule::ReserveNotOffered => {
                format!("holds {value} MW of spinning reserve, but it is not committable")
            }
            Rule::Offer => past(&format!("what it holds of {product}"), "MW", "the limit"),
            Rule::OfflineOffer => {
                past(&format!("what it holds of {product} while off"), "MW", "the offline limit")
            }
            Rule::OfflineCapacity => past("offline reserve", "MW", "the available capacity"),
            Rule::UpwardReserve => past("upward reserve", "MW", "its room to rise"),
            Rule::DownwardReserve => past("downward reserve", "MW", "its room to fall"),
            Rule::ResponseTime => format!(
                "holds {value} MW of {product} and products at least as fast, but can ramp only \
                 {limit} MW in that time"
            ),
            Rule::ReserveEnergy => {
                past("the energy to sustain its upward reserve", "MWh", "its usable energy")
            }
            Rule::ReserveRoom => {
                past("the energy that its downward reserve would store", "MWh", "its room")
            }
            Rule::Product => past("the reserve held", "MW", "the product's amount"),
            Rule::Budget => {
                format!("the budget's use is {value}, {amount} {side} its limit of {limit}")
            }
            Rule::LinkLimit => past("the flow", "MW", "the link's limit"),
            Rule::BidRange => past("the power served", "MW", "the bid's limit"),
            Rule::Overload if self.value < 0.0 => format!("the overload is negative: {value} MW"),
            Rule::Overload => format!("has an overload of {value} MW, but no overload cost"),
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
