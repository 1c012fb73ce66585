//! The parts of a case that other tables name, singly or by their type.

use std::collections::HashMap;

use super::Case;

/// A part of a case, by position in its list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Member {
    /// A generator.
    Generator(usize),
    /// A renewable source.
    Renewable(usize),
    /// A store.
    Store(usize),
    /// A line.
    Line(usize),
    /// A link.
    Link(usize),
}

impl Member {
    /// Whether it is a generator, a renewable or a store.
    pub(crate) fn gives_power(self) -> bool {
        !matches!(self, Self::Line(_) | Self::Link(_))
    }

    pub(crate) fn name(self, case: &Case) -> &str {
        match self {
            Self::Generator(item) => &case.generators[item].name,
            Self::Renewable(item) => &case.renewables[item].name,
            Self::Store(item) => &case.storage[item].name,
            Self::Line(item) => &case.lines()[item].name,
            Self::Link(item) => &case.links()[item].name,
        }
    }

    /// Its type, if it has one.
    pub(crate) fn kind(self, case: &Case) -> Option<&str> {
        match self {
            Self::Generator(item) => case.generators[item].kind.as_deref(),
            Self::Renewable(item) => case.renewables[item].kind.as_deref(),
            Self::Store(item) => case.storage[item].kind.as_deref(),
            Self::Line(_) | Self::Link(_) => None,
        }
    }

    /// Every member of the case, in order.
    pub(crate) fn all(case: &Case) -> impl Iterator<Item = Self> {
        (0..case.generators.len())
            .map(Self::Generator)
            .chain((0..case.renewables.len()).map(Self::Renewable))
            .chain((0..case.storage.len()).map(Self::Store))
            .chain((0..case.lines().len()).map(Self::Line))
            .chain((0..case.links().len()).map(Self::Link))
    }
}

/// Looks up what terms and offers name.
#[derive(Default)]
pub(crate) struct Members<'a> {
    by_name: HashMap<&'a str, Vec<Member>>,
    by_type: HashMap<&'a str, Vec<Member>>,
}

impl<'a> Members<'a> {
    /// It is empty if the case has nothing that names a member.
    pub(crate) fn new(case: &'a Case) -> Self {
        let mut members = Self::default();
        if !(case.constraints.is_empty() && case.reserves.is_empty() && case.budgets.is_empty()) {
            for member in Member::all(case) {
                members.by_name.entry(member.name(case)).or_default().push(member);
                if let Some(kind) = member.kind(case) {
                    members.by_type.entry(kind).or_default().push(member);
                }
            }
        }
        members
    }

    /// What has this name.
    pub(crate) fn named(&self, name: &str) -> &[Member] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// What has this type.
    pub(crate) fn of_type(&self, kind: &str) -> &[Member] {
        self.by_type.get(kind).map_or(&[], Vec::as_slice)
    }

    /// Among the members that fit, those with this name; or, if there are none, those of this type.
    pub(crate) fn called(
        &self,
        name: &str,
        fits: impl Fn(Member) -> bool,
    ) -> impl Iterator<Item = Member> {
        let is_name = self.named(name).iter().any(|&member| fits(member));
        let found = if is_name { self.named(name) } else { self.of_type(name) };
        found.iter().copied().filter(move |&member| fits(member))
    }
}
