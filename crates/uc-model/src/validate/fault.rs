//! The faults of a case, as data.

use std::fmt;

const MAX_SHOWN: usize = 20;

/// The faults of a case. It prints the first of them, one a line, and counts the rest.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct InvalidCase {
    /// The first thousand faults. Never empty.
    pub faults: Vec<Fault>,
    /// How many more there are.
    pub omitted: usize,
}

/// One thing that is wrong with a case.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    /// What it belongs to.
    pub subject: Subject,
    /// The subject in words, with any scenario and period: `generator "A", period 3`.
    pub place: String,
    /// The field, such as `p_min_mw` or `cost_curve.mw`.
    pub field: &'static str,
    /// The scenario, for a renewable's `renewable_mw` or a bus's `bus_demand_mw`.
    pub scenario: Option<usize>,
    /// The period, curve point, tier, term, offer, member or contingency, from 0.
    pub entry: Option<usize>,
    /// The number at fault, if it is one.
    pub value: Option<f64>,
    /// What is wrong.
    pub problem: String,
    /// What to do about it, as a sentence.
    pub remedy: &'static str,
}

/// A part of a case, by its position in its list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subject {
    /// The case as a whole.
    Case,
    /// Its rules.
    Rules,
    /// A generator.
    Generator(usize),
    /// A renewable source.
    Renewable(usize),
    /// A store.
    Storage(usize),
    /// A scenario.
    Scenario(usize),
    /// The grid as a whole.
    Network,
    /// A bus.
    Bus(usize),
    /// A line.
    Line(usize),
    /// One of the user's own constraints.
    Constraint(usize),
    /// A fuel.
    Fuel(usize),
    /// A reserve product.
    Reserve(usize),
    /// A budget.
    Budget(usize),
    /// A link.
    Link(usize),
    /// A bid.
    Bid(usize),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.place, self.field)?;
        if let Some(value) = self.value {
            write!(f, " = {value:?}")?;
        }
        write!(f, ": {}. {}", self.problem, self.remedy)
    }
}

impl fmt::Display for InvalidCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the case is not valid:")?;
        for fault in self.faults.iter().take(MAX_SHOWN) {
            write!(f, "\n  {fault}")?;
        }
        match self.faults.len().saturating_sub(MAX_SHOWN) + self.omitted {
            0 => Ok(()),
            rest => write!(f, "\n  and {rest} more"),
        }
    }
}

impl std::error::Error for InvalidCase {}
