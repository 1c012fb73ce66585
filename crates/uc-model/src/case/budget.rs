//! Budgets of energy, fuel and CO₂.

use serde::{Deserialize, Serialize};

use super::Case;
use super::block::{Block, Carry, Past, Unfinished, length_of};
use super::member::Member;

/// Limits on what some members give, burn or emit over each block of time, in every scenario.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Budget {
    /// Unique among the budgets.
    pub name: String,
    /// What is summed.
    pub of: Commodity,
    /// Names, types and fuels. Whatever matches one of them counts, once. With none, every
    /// generator and renewable counts.
    pub members: Vec<String>,
    /// The length of a block: a whole number of periods. Blocks count from period 1, and one that
    /// the case cuts short gets its share of the limits. `None` is the whole case.
    pub every_h: Option<f64>,
    /// The least sum. One of the two limits must be given.
    pub min: Option<f64>,
    /// The greatest sum.
    pub max: Option<f64>,
    /// The cost of each unit by which a limit is missed, or `None` if the limits must hold.
    pub overrun_cost: Option<f64>,
    pub(crate) carry: Carry,
}

/// What a budget sums.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Commodity {
    /// MWh given to the grid. What a store takes is negative.
    Energy,
    /// The fuel that generators burn: for output, while on, and to start.
    Fuel,
    /// The tonnes of CO₂ from that fuel.
    Co2,
}

impl Budget {
    /// A budget for the whole case and the whole fleet, which still needs a limit.
    pub fn new(name: impl Into<String>, of: Commodity) -> Self {
        Self {
            name: name.into(),
            of,
            members: Vec::new(),
            every_h: None,
            min: None,
            max: None,
            overrun_cost: None,
            carry: Carry::default(),
        }
    }

    /// The blocks in which the budget holds, in order.
    pub fn blocks(&self, case: &Case) -> Vec<Block> {
        let (length, limits) = (self.block_length(case), (self.min, self.max));
        match self.every_h {
            Some(_) => self.carry.blocks(case, length, limits),
            None if self.carry.unfinished == Unfinished::Open => Vec::new(),
            None => {
                Carry { origin: usize::MAX - 1, ..Carry::default() }.blocks(case, length, limits)
            }
        }
    }

    /// What the periods before the case added. A budget for the whole case keeps only their total.
    pub(crate) fn past_mut(&mut self) -> &mut Past {
        if self.every_h.is_none() && matches!(self.carry.past, Past::Values(_)) {
            self.carry.past = Past::NO_TOTAL;
        }
        &mut self.carry.past
    }

    /// Makes a budget for the whole case one whose block is that case, for use in a part of it.
    pub(crate) fn span(&mut self, case: &Case) {
        if self.every_h.is_none() {
            self.past_mut();
            self.every_h = Some(case.periods() as f64 * case.step_h());
            self.carry.origin = case.first_period.saturating_sub(1);
        }
    }

    /// The periods in a whole block.
    pub(crate) fn block_length(&self, case: &Case) -> usize {
        self.every_h.map_or(case.periods().max(1), |hours| length_of(case, hours))
    }

    /// What counts, in order. For fuel and CO₂ those are only generators.
    pub(crate) fn counted(&self, case: &Case) -> Vec<Member> {
        Member::all(case).filter(|&member| self.counts(case, member)).collect()
    }

    /// Whether this member counts.
    pub(crate) fn counts(&self, case: &Case, member: Member) -> bool {
        match member {
            Member::Line(_) | Member::Link(_) => false,
            Member::Renewable(_) | Member::Store(_) if self.of != Commodity::Energy => false,
            Member::Store(_) if self.members.is_empty() => false,
            _ => self.members.is_empty() || self.members.iter().any(|it| matches(case, member, it)),
        }
    }
}

/// Whether this is the member's name, type or fuel.
fn matches(case: &Case, member: Member, word: &str) -> bool {
    let fuel = match member {
        Member::Generator(item) => case.generators[item].fuel.name.as_deref(),
        _ => None,
    };
    [Some(member.name(case)), member.kind(case), fuel].contains(&Some(word))
}
