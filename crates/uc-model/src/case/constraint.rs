//! A user's own constraint, and the blocks of periods in which it holds.

use serde::{Deserialize, Serialize};

use super::Case;
use super::block::{Block, Carry, length_of};
use super::member::{Member, Members};

/// Limits on a weighted sum of outputs, states and flows, in every scenario.
///
/// Without `every_h` it holds in each period, on MW and on states of 0 or 1. With it, the terms are
/// summed over each block: outputs and flows as MWh, `on` as hours, and starts by their number.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Constraint {
    /// Unique among the constraints.
    pub name: String,
    /// What is summed.
    pub terms: Vec<Term>,
    /// The least value. One of the two limits must be given.
    pub min: Option<f64>,
    /// The greatest value.
    pub max: Option<f64>,
    /// The length of a block: a whole number of periods. Blocks count from period 1, and one that
    /// the case cuts short gets its share of the limits.
    pub every_h: Option<f64>,
    /// The cost of each unit by which a limit is missed, or `None` if the limits must hold.
    pub violation_cost: Option<f64>,
    pub(crate) carry: Carry,
}

/// One part of a constraint's sum.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Term {
    /// The generator, renewable, store, line or link; or, if none has this name, a type of them.
    pub name: String,
    /// Which of its figures counts.
    pub of: Quantity,
    /// What that figure is multiplied by.
    pub coefficient: f64,
}

/// A figure that a constraint can count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Quantity {
    /// What a generator, renewable or store gives to the grid. A store that charges is negative.
    Output,
    /// 1 while a generator is on.
    On,
    /// 1 in the period in which a generator starts.
    Start,
    /// A line's flow in the intact grid, or what a link sends, from its `from_bus` to its `to_bus`.
    Flow,
}

impl Term {
    /// `coefficient` times this figure of the thing with this name.
    pub fn new(name: impl Into<String>, of: Quantity, coefficient: f64) -> Self {
        Self { name: name.into(), of, coefficient }
    }

    /// What it names. In a valid case that is one member, or all those of a type.
    pub(crate) fn members(&self, members: &Members) -> impl Iterator<Item = Member> {
        members.called(&self.name, |member| self.of.is_of(member))
    }
}

impl Quantity {
    /// Whether the member has this figure.
    pub(crate) fn is_of(self, member: Member) -> bool {
        match self {
            Self::Output => member.gives_power(),
            Self::On | Self::Start => matches!(member, Member::Generator(_)),
            Self::Flow => !member.gives_power(),
        }
    }
}

impl Constraint {
    /// A constraint for each period, which still needs a limit.
    pub fn new(name: impl Into<String>, terms: Vec<Term>) -> Self {
        Self {
            name: name.into(),
            terms,
            min: None,
            max: None,
            every_h: None,
            violation_cost: None,
            carry: Carry::default(),
        }
    }

    /// The blocks in which the constraint holds, in order.
    pub fn blocks(&self, case: &Case) -> Vec<Block> {
        self.carry.blocks(case, self.block_length(case), (self.min, self.max))
    }

    /// The periods in a whole block.
    pub(crate) fn block_length(&self, case: &Case) -> usize {
        self.every_h.map_or(1, |hours| length_of(case, hours))
    }

    /// What one period's figure of a term is multiplied by.
    pub(crate) fn weight(&self, term: &Term, case: &Case) -> f64 {
        let lasts = self.every_h.is_some() && term.of != Quantity::Start;
        term.coefficient * if lasts { case.step_h() } else { 1.0 }
    }
}
