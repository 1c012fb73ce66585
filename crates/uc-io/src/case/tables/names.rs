//! Matches a name in one table to the unit, source or bus that another defines.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use crate::case::Diagnostic;
use crate::case::log::Log;
use crate::case::table::Sheet;
use crate::case::text::{squash, suggest};

pub(crate) struct Names {
    kind: &'static str,
    list: Vec<String>,
    exact: HashMap<String, usize>,
    /// By letters and digits alone. `None` where that leaves two alike.
    loose: HashMap<String, Option<usize>>,
    /// What each of the last names in the list stands for.
    groups: Vec<Range<usize>>,
}

/// A name that stands for several items, or for none: a row with a count, or a line out of service.
pub(super) type Group = (String, Range<usize>);

impl Names {
    pub(crate) fn new<'a>(kind: &'static str, names: impl Iterator<Item = &'a String>) -> Self {
        let list: Vec<String> = names.cloned().collect();
        let (mut exact, mut loose) = (HashMap::new(), HashMap::new());
        for (index, name) in list.iter().enumerate() {
            exact.entry(name.clone()).or_insert(index);
            loose.entry(Self::key(name)).and_modify(|found| *found = None).or_insert(Some(index));
        }
        Self { kind, list, exact, loose, groups: Vec::new() }
    }

    /// The items' names, and then those of the groups.
    pub(super) fn with_groups<'a>(
        kind: &'static str,
        names: impl Iterator<Item = &'a String>,
        groups: &'a [Group],
    ) -> Self {
        let all = Self::new(kind, names.chain(groups.iter().map(|group| &group.0)));
        Self { groups: groups.iter().map(|group| group.1.clone()).collect(), ..all }
    }

    pub(super) fn is_group(&self, index: usize) -> bool {
        index + self.groups.len() >= self.list.len()
    }

    /// The items that a name stands for.
    pub(super) fn items(&self, index: usize) -> Range<usize> {
        match (index + self.groups.len()).checked_sub(self.list.len()) {
            Some(group) => self.groups[group].clone(),
            None => index..index + 1,
        }
    }

    /// What applies to each item: that which its own name is given, or else that of its group.
    pub(super) fn by_item<'v, T>(&self, given: &'v [(usize, T)]) -> BTreeMap<usize, &'v T> {
        let (shared, own): (Vec<_>, Vec<_>) = given.iter().partition(|it| self.is_group(it.0));
        let spread = |(index, value): &'v (usize, T)| self.items(*index).map(move |it| (it, value));
        let mut found = BTreeMap::new();
        found.extend(shared.into_iter().chain(own).flat_map(spread));
        found
    }

    /// Adds other names, each list in the order of the first. A list that could be taken to name
    /// something else than its own row is left out.
    pub(super) fn with_aliases(mut self, aliases: &[Vec<String>]) -> Self {
        for list in aliases.iter().filter(|list| list.len() == self.list.len()) {
            let named = || list.iter().enumerate().filter(|(_, alias)| !alias.is_empty());
            if named().all(|(index, alias)| self.find(alias).is_none_or(|found| found == index)) {
                for (index, alias) in named() {
                    let found = self.loose.entry(Self::key(alias)).or_insert(Some(index));
                    *found = found.filter(|&other| other == index);
                }
            }
        }
        self
    }

    /// Signs between digits are kept, since G1-11 and G11-1 are different units.
    pub(in crate::case) fn key(name: &str) -> String {
        let mut key = String::new();
        for word in name.split(|c: char| c.is_ascii_punctuation() || c.is_whitespace()).map(squash)
        {
            if key.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
                key.push('-');
            }
            key += &word;
        }
        key
    }

    pub(super) fn name(&self, index: usize) -> &str {
        &self.list[index]
    }

    pub(crate) fn exactly(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied()
    }

    /// The one with this name, or else the only one that differs just in case and spacing.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.exactly(name).or_else(|| *self.loose.get(&Self::key(name))?)
    }

    /// The one that a series column is named after.
    pub(super) fn of_column(&self, sheet: &Sheet, column: usize) -> Option<usize> {
        let [whole, stem] = sheet.series_names(column);
        let without_mw = || self.find(stem.to_lowercase().strip_suffix("mw")?);
        self.exactly(&whole).or_else(|| self.find(&stem)).or_else(without_mw)
    }

    /// The one that a row's `name` cell names. Any other name is a fault.
    pub(super) fn of_row(&self, sheet: &Sheet, row: usize, log: &mut Log) -> Option<usize> {
        self.of_cell(sheet, row, "name", log)
    }

    /// The same for the cell in our column `field`.
    pub(super) fn of_cell(
        &self,
        sheet: &Sheet,
        row: usize,
        field: &str,
        log: &mut Log,
    ) -> Option<usize> {
        let (name, column) = (sheet.text(row, field).unwrap_or_default(), sheet.column(field)?);
        let found = self.find(&name);
        if found.is_none() {
            log.fault(self.unknown(&name, sheet.table.at(row, column.index, "", ""), log));
        }
        found
    }

    /// The fault for a name that matches none, at `place`.
    pub(super) fn unknown(&self, name: &str, place: Diagnostic, log: &Log) -> Diagnostic {
        Self::unknown_among([self].into_iter(), self.kind, name, place, log)
    }

    /// The same for a name that any of several lists may have, whose members are a `kind`.
    pub(super) fn unknown_among<'a>(
        lists: impl Iterator<Item = &'a Self>,
        kind: &str,
        name: &str,
        place: Diagnostic,
        log: &Log,
    ) -> Diagnostic {
        // A row's own name comes before those of its copies.
        let names = |it: &'a Self| {
            let (items, groups) = it.list.split_at(it.list.len() - it.groups.len());
            groups.iter().chain(items).map(String::as_str)
        };
        let candidates = lists.take_while(|_| !log.is_crowded()).flat_map(names);
        let remedy = suggest(name, candidates, "Correct or remove it.");
        Diagnostic { problem: format!("the case has no {kind} of this name"), remedy, ..place }
    }
}

/// Whether no name in a column is repeated.
pub(super) fn are_distinct(names: &[String]) -> bool {
    let mut seen = HashSet::new();
    names.iter().all(|name| name.is_empty() || seen.insert(name))
}

/// The other columns of a table that could have been its column `field`.
pub(super) fn aliases(sheet: &Sheet, field: &str) -> Vec<Vec<String>> {
    let read = |at| {
        sheet.note_use(at, "another name");
        sheet.names_in(at)
    };
    let is_usable = |&at: &usize| are_distinct(&sheet.names_in(at));
    sheet.alternatives(field).into_iter().take(4).filter(is_usable).map(read).collect()
}
