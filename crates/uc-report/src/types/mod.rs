//! The generators, renewables and stores of a case, grouped by type.

mod palette;

use std::collections::HashMap;

pub(crate) use palette::Rgb;
use uc_model::{Case, Member};

use crate::number::whole;

/// Beyond this many groups, the last ones are lumped together.
const MOST_GROUPS: usize = 30;
/// Up to this many renewables, or stores, that have no type stand under their own names.
const MOST_UNTYPED: usize = 4;

/// One type, or some that have none.
pub(crate) struct Group {
    pub label: String,
    pub colour: Rgb,
    /// In the case's order.
    pub members: Vec<Member>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Type(&'a str),
    /// One without a type, with its name.
    Alone(Member, &'a str),
    Lump(&'static str),
}

impl<'a> Key<'a> {
    /// The name that its colour and place follow from.
    fn name(self) -> Option<&'a str> {
        match self {
            Self::Type(name) | Self::Alone(_, name) => Some(name),
            Self::Lump(_) => None,
        }
    }

    fn label(self) -> &'a str {
        let (Self::Type(label) | Self::Alone(_, label) | Self::Lump(label)) = self;
        label
    }
}

/// The groups from the bottom of a stack to its top. There are none unless the case has types.
///
/// `energy` is what a member gives, which decides who is lumped if the groups are too many.
pub(crate) fn groups(case: &Case, energy: impl Fn(Member) -> f64) -> Vec<Group> {
    if !case.has_types() {
        return Vec::new();
    }
    let (mut found, mut positions) = (Vec::<(Key, Vec<Member>)>::new(), HashMap::new());
    for (member, key) in keys(case) {
        let at = *positions.entry(key).or_insert(found.len());
        if at == found.len() {
            found.push((key, Vec::new()));
        }
        found[at].1.push(member);
    }
    let mut rest = Vec::new();
    if found.len() > MOST_GROUPS {
        let size = |members: &[Member]| members.iter().map(|it| energy(*it)).sum::<f64>();
        found.sort_by(|a, b| size(&b.1).total_cmp(&size(&a.1)));
        rest = found.split_off(MOST_GROUPS - 1);
    }
    found.sort_by_cached_key(|(key, _)| palette::place(key.label()));
    let rest_label = format!("{} other types", whole(rest.len()));
    if !rest.is_empty() {
        let mut members: Vec<Member> = rest.into_iter().flat_map(|group| group.1).collect();
        members.sort_unstable();
        found.push((Key::Lump(""), members));
    }
    let colours = palette::colours(&found.iter().map(|it| it.0.name()).collect::<Vec<_>>());
    let group = |((key, members), colour): ((Key, Vec<Member>), Rgb)| {
        let label = match key {
            Key::Alone(_, name) if positions.contains_key(&Key::Type(name)) => {
                format!("{name} (no type)")
            }
            Key::Lump("") => rest_label.clone(),
            _ => key.label().to_owned(),
        };
        Group { label, colour, members }
    };
    found.into_iter().zip(colours).map(group).collect()
}

fn keys(case: &Case) -> Vec<(Member, Key<'_>)> {
    let units = case.generators.iter().enumerate().map(|(i, unit)| {
        (Member::Generator(i), unit.kind.as_deref().map_or(Key::Lump("Other units"), Key::Type))
    });
    let sources = case.renewables.iter().enumerate();
    let sources = sources.map(|(i, it)| (Member::Renewable(i), &it.name, &it.kind));
    let stores = case.storage.iter().enumerate();
    let stores = stores.map(|(i, it)| (Member::Store(i), &it.name, &it.kind));
    units.chain(alone(sources, "Other renewables")).chain(alone(stores, "Other stores")).collect()
}

/// The keys of renewables or stores, whose names often say what a type would.
fn alone<'a>(
    members: impl Iterator<Item = (Member, &'a String, &'a Option<String>)> + Clone,
    lump: &'static str,
) -> impl Iterator<Item = (Member, Key<'a>)> {
    let are_few = members.clone().filter(|member| member.2.is_none()).count() <= MOST_UNTYPED;
    members.map(move |(member, name, kind)| match kind {
        Some(kind) => (member, Key::Type(kind)),
        None if are_few => (member, Key::Alone(member, name)),
        None => (member, Key::Lump(lump)),
    })
}
