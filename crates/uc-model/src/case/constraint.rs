//! A user's own constraint, and the blocks of periods in which it holds.

use std::collections::HashMap;
use std::ops::Range;

use super::Case;

/// Limits on a weighted sum of outputs, states and flows, in every scenario.
///
/// Without `every_h` it holds in each period, on MW and on states of 0 or 1. With it, the terms are
/// summed over each block: outputs and flows as MWh, `on` as hours, and starts by their number.
#[derive(Debug, Clone, PartialEq)]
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
    /// The value in each of the periods before the first, as far as they are known and can count.
    pub(crate) past: Vec<f64>,
    pub(crate) unfinished: Unfinished,
}

/// What is asked of a last block that would go on after the case ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Unfinished {
    /// Its share of the limits.
    Share,
    /// These limits, which a window of a rolling run sets.
    Within { min: f64, max: f64 },
    /// Nothing: a later part of the run finishes it.
    Open,
}

/// One part of a constraint's sum.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Term {
    /// The generator, renewable, store or line.
    pub name: String,
    /// Which of its figures counts.
    pub of: Quantity,
    /// What that figure is multiplied by.
    pub coefficient: f64,
}

/// A figure that a constraint can count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// What a generator, renewable or store gives to the grid. A store that charges is negative.
    Output,
    /// 1 while a generator is on.
    On,
    /// 1 in the period in which a generator starts.
    Start,
    /// A line's flow in the intact grid, from its `from_bus` to its `to_bus`.
    Flow,
}

/// Periods over which a constraint's terms are summed, and the limits on that sum.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Block {
    /// The periods, by position in the case.
    pub periods: Range<usize>,
    /// The least value, which may be infinite.
    pub min: f64,
    /// The greatest value, which may be infinite.
    pub max: f64,
    /// What the block's periods before the case add to the sum.
    pub(crate) carried: f64,
}

impl Block {
    /// By how much a value is outside the limits; 0 if it is within them.
    pub fn violation(&self, value: f64) -> f64 {
        (self.min - value).max(value - self.max).max(0.0) + 0.0
    }
}

impl Term {
    /// `coefficient` times this figure of the thing with this name.
    pub fn new(name: impl Into<String>, of: Quantity, coefficient: f64) -> Self {
        Self { name: name.into(), of, coefficient }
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
            past: Vec::new(),
            unfinished: Unfinished::Share,
        }
    }

    /// The blocks in which the constraint holds, in order.
    pub fn blocks(&self, case: &Case) -> Vec<Block> {
        let (length, mut blocks, mut first) = (self.block_length(case), Vec::new(), 0);
        while first < case.periods() {
            let elapsed = (case.first_period.saturating_sub(1) + first) % length;
            let end = (first + length - elapsed).min(case.periods());
            let past = &self.past[self.past.len().saturating_sub(elapsed)..];
            let share = (past.len() + end - first) as f64 / length as f64;
            let (min, max) = match self.unfinished {
                Unfinished::Within { min, max } if elapsed + end - first < length => (min, max),
                Unfinished::Open if elapsed + end - first < length => break,
                _ => self.limits(share),
            };
            blocks.push(Block { periods: first..end, min, max, carried: past.iter().sum() });
            first = end;
        }
        blocks
    }

    /// This share of the least and the greatest value.
    pub(crate) fn limits(&self, share: f64) -> (f64, f64) {
        let (min, max) = (self.min.unwrap_or(f64::NEG_INFINITY), self.max.unwrap_or(f64::INFINITY));
        (min * share, max * share)
    }

    /// The periods in a whole block.
    pub(crate) fn block_length(&self, case: &Case) -> usize {
        (self.every_h.map_or(1.0, |hours| (hours / case.step_h()).round().min(1e15)) as usize)
            .max(1)
    }

    /// What one period's figure of a term is multiplied by.
    pub(crate) fn weight(&self, term: &Term, case: &Case) -> f64 {
        let lasts = self.every_h.is_some() && term.of != Quantity::Start;
        term.coefficient * if lasts { case.step_h() } else { 1.0 }
    }
}

/// A part of the case that a term can name, by position in its list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Member {
    Generator(usize),
    Renewable(usize),
    Store(usize),
    Line(usize),
}

/// Looks up what terms name.
pub(crate) struct Members<'a>(HashMap<&'a str, Vec<Member>>);

impl<'a> Members<'a> {
    pub(crate) fn new(case: &'a Case) -> Self {
        let mut members: HashMap<&str, Vec<Member>> = HashMap::new();
        if !case.constraints.is_empty() {
            let lines = case.network.iter().flat_map(|network| &network.lines);
            let all = (case.generators.iter().map(|it| &it.name).zip((0..).map(Member::Generator)))
                .chain(case.renewables.iter().map(|it| &it.name).zip((0..).map(Member::Renewable)))
                .chain(case.storage.iter().map(|it| &it.name).zip((0..).map(Member::Store)))
                .chain(lines.map(|it| &it.name).zip((0..).map(Member::Line)));
            all.for_each(|(name, member)| members.entry(name).or_default().push(member));
        }
        Self(members)
    }

    /// Whether anything has this name.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// What has the term's name and its quantity. In a valid case that is exactly one.
    pub(crate) fn of(&self, term: &Term) -> impl Iterator<Item = Member> {
        let named = self.0.get(term.name.as_str()).into_iter().flatten().copied();
        named.filter(|member| match term.of {
            Quantity::Output => !matches!(member, Member::Line(_)),
            Quantity::On | Quantity::Start => matches!(member, Member::Generator(_)),
            Quantity::Flow => matches!(member, Member::Line(_)),
        })
    }
}
