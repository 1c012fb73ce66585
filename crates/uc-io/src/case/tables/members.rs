//! Finds what a term, an offer or a budget names: a part of the case, a row of copies, or a type.

use std::collections::BTreeSet;

use uc_model::Case;

use super::Reader;
use super::names::{Group, Names};
use crate::case::log::Log;
use crate::case::table::Sheet;
use crate::case::text::quote_all;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Generator,
    SourceOrStore,
    /// A line or a link.
    Branch,
}

/// What a cell should name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Generator,
    Supplier,
    Branch,
    Anything,
}

impl Wanted {
    fn accepts(self, kind: Kind) -> bool {
        match self {
            Self::Generator => kind == Kind::Generator,
            Self::Supplier => kind != Kind::Branch,
            Self::Branch => kind == Kind::Branch,
            Self::Anything => true,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Generator => "generator or type",
            Self::Supplier => "generator, renewable, store or type",
            Self::Branch => "line or link",
            Self::Anything => "generator, renewable, store, line, link or type",
        }
    }
}

/// The names of one table's rows, or their types.
pub(super) struct List {
    pub(super) kind: Kind,
    pub(super) is_type: bool,
    pub(super) names: Names,
}

impl List {
    /// The names in the case that one of this list stands for.
    pub(super) fn spell_out(&self, index: usize) -> impl Iterator<Item = &str> {
        self.names.items(index).map(|item| self.names.name(item))
    }
}

/// What a cell names.
pub(super) struct Found<'a> {
    /// The name as its own table spells it.
    pub(super) name: &'a str,
    /// `None` if things of several kinds have that name.
    pub(super) kind: Option<Kind>,
    /// Whether it is a row with a count, or something that is left out of the case.
    pub(super) is_group: bool,
    /// The names in the case that it stands for.
    pub(super) names: Vec<&'a str>,
}

/// Everything that can be named.
pub(super) struct Members {
    pub(super) lists: Vec<List>,
    /// Whether every table that defines them could be read.
    pub(super) are_complete: bool,
}

impl Members {
    pub(super) fn new(reader: &Reader, case: &Case) -> Self {
        let unit_types = BTreeSet::from_iter(case.generators.iter().flat_map(|it| &it.kind));
        let other_types = case.renewables.iter().flat_map(|it| &it.kind);
        let other_types =
            BTreeSet::from_iter(other_types.chain(case.storage.iter().flat_map(|it| &it.kind)));
        let mut idle = BTreeSet::from_iter(&reader.copies.idle_words);
        idle.retain(|word| !unit_types.contains(word) && !other_types.contains(word));
        let idle: Vec<Group> = idle.into_iter().map(|word| (word.clone(), 0..0)).collect();
        let lists = [
            (Kind::Generator, false, reader.unit_names(case)),
            (Kind::SourceOrStore, false, Names::new("", case.renewables.iter().map(|it| &it.name))),
            (Kind::SourceOrStore, false, Names::new("", case.storage.iter().map(|it| &it.name))),
            (Kind::Branch, false, reader.line_names(case)),
            (Kind::Branch, false, Names::new("", case.links().iter().map(|it| &it.name))),
            (Kind::Generator, true, Names::with_groups("", unit_types.into_iter(), &idle)),
            (Kind::SourceOrStore, true, Names::new("", other_types.into_iter())),
        ];
        let lists = lists.into_iter().map(|(kind, is_type, names)| List { kind, is_type, names });
        let are_complete = reader.unread.is_empty() && !reader.could_not_read("links");
        Self { lists: lists.collect(), are_complete }
    }

    /// What a row's `name` cell names. What is wanted wins over what is not, then an exact spelling
    /// over a loose one, and then a name over a type. A name that is nothing, or unclear, is a fault.
    pub(super) fn of_row(
        &self,
        sheet: &Sheet,
        row: usize,
        wanted: Wanted,
        log: &mut Log,
    ) -> Option<Found<'_>> {
        let name = sheet.text(row, "name").unwrap_or_default();
        let lists = self.lists.iter().filter(|_| !name.is_empty());
        let mut found: Vec<_> =
            lists.filter_map(|list| Some((list, list.names.find(&name)?))).collect();
        let rank = |&(list, index): &(&List, usize)| {
            (!wanted.accepts(list.kind), list.names.name(index) != name, list.is_type)
        };
        let best = found.iter().map(rank).min();
        found.retain(|member| Some(rank(member)) == best);
        let Some(&(list, index)) = found.first() else {
            if self.are_complete {
                let lists = self.lists.iter().filter(|list| wanted.accepts(list.kind));
                let (place, lists) = (sheet.at(row, "name", "", ""), lists.map(|list| &list.names));
                log.fault(Names::unknown_among(lists, wanted.noun(), &name, place, log));
            }
            return None;
        };
        let spellings = || found.iter().map(|(list, index)| list.names.name(*index));
        let is_group = found.iter().any(|(list, index)| list.names.is_group(*index));
        if spellings().any(|other| other != list.names.name(index)) {
            let problem = format!("could be any of {}", quote_all(spellings()));
            log.fault(sheet.at(row, "name", &problem, "Spell it as its own table does."));
        } else if is_group && found.len() > 1 {
            let problem = "is the name of more than one thing";
            log.fault(sheet.at(row, "name", problem, "Give each its own name."));
        }
        let is_one_kind = found.iter().all(|other| other.0.kind == list.kind);
        Some(Found {
            name: list.names.name(index),
            kind: is_one_kind.then_some(list.kind),
            is_group,
            names: list.spell_out(index).collect(),
        })
    }
}
