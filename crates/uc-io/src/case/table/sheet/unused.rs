//! What is said of the columns that nothing reads.

use super::Sheet;
use crate::case::log::Log;
use crate::case::table::fields::{self, fields};
use crate::case::text::{misspelt, quote, quote_all, squash};

/// Words that turn a heading into that of another quantity, however few letters they change.
const OPPOSITES: [[&str; 2]; 3] = [["min", "max"], ["up", "down"], ["ratea", "rateb"]];

impl Sheet {
    /// Warns of what follows from these columns' going unread, in place of the general warning.
    pub(in crate::case) fn warn_unread(
        &self,
        columns: &[usize],
        problem: &str,
        remedy: &str,
        log: &mut Log,
    ) {
        self.mark_explained(columns);
        log.warn(self.table.at_header(columns[0], problem, remedy));
    }

    /// Has `uc check` suggest reading a column as `ours`. The reason follows its heading.
    pub(in crate::case) fn hint_map(&self, ours: &str, index: usize, reason: &str, log: &mut Log) {
        let theirs = &self.table.headers[index];
        if !theirs.is_empty() {
            log.hint("map", format!("{ours}={theirs}"), format!("{} {reason}", quote(theirs)));
        }
    }

    /// Leaves columns that another message is about out of the general warning.
    pub(in crate::case) fn mark_explained(&self, columns: &[usize]) {
        self.explained.borrow_mut().extend(columns);
    }

    /// Whether a warning has said why a column is not read.
    pub(in crate::case) fn is_explained(&self, index: usize) -> bool {
        self.explained.borrow().contains(&index)
    }

    /// Gives each misspelt column a warning, and the other unused ones one between them.
    pub(super) fn report_unused(&self, log: &mut Log) {
        let mut harmless = Vec::new();
        for index in self.spare().filter(|&index| !self.is_explained(index)) {
            let is_worth_it = !log.is_crowded() && harmless.len() < 1000;
            match is_worth_it.then(|| self.respelling(index)).flatten() {
                Some((name, remedy)) => {
                    let problem = format!("is not read, so the table has no {name}");
                    log.warn(self.table.at_header(index, &problem, &remedy));
                    self.hint_map(name, index, "looks misspelt", log);
                }
                None => harmless.push(index),
            }
        }
        match harmless[..] {
            [] => {}
            [only] => {
                let remedy = "If it is one of ours, name it with --map COLUMN=THEIRS.";
                log.warn(self.table.at_header(only, "is not used", remedy));
            }
            _ => {
                let names = quote_all(harmless.iter().map(|&index| self.table.label(index)));
                let problem = format!("{} columns are not used: {names}", harmless.len());
                let remedy = "If any is one of ours, name it with --map COLUMN=THEIRS.";
                log.warn(self.about(&problem, remedy));
            }
        }
    }

    /// The column of which this one looks like a misspelling, and how to have it read as that.
    pub(in crate::case) fn respelling(&self, index: usize) -> Option<(&'static str, String)> {
        let header = &self.table.headers[index];
        let name = self.suggest_field(header)?;
        Some((name, format!("If it is {name}, rename it or give --map {name}={}.", quote(header))))
    }

    /// The column of which a heading looks like a misspelling, if the table lacks it.
    pub(super) fn suggest_field(&self, header: &str) -> Option<&'static str> {
        let names = |field: &'static fields::Field| {
            field.aliases.split(' ').filter(|alias| alias.len() > 3).chain([field.name])
        };
        let stem = header.split(['(', '[']).next().unwrap_or(header);
        // These are a few letters from common headings that mean something else.
        let is_likely =
            |it: &&fields::Field| !["fuel_in_cost", "initial_on", "total_mw"].contains(&it.name);
        let near = misspelt(stem, fields(self.schema).filter(is_likely).flat_map(names))?;
        let field = fields(self.schema).find(|field| names(field).any(|name| name == near))?;
        let (stem, near) = (squash(stem), squash(near));
        let swaps = |a: &str, b: &str| stem.contains(a) && !near.contains(a) && near.contains(b);
        let is_opposite = OPPOSITES.iter().any(|[a, b]| swaps(a, b) || swaps(b, a));
        // A number marks one of several, such as a zone or a segment, and not the whole.
        let is_part = stem.contains(char::is_numeric) && !near.contains(char::is_numeric);
        Some(field.name).filter(|name| !self.has(name) && !is_opposite && !is_part)
    }
}
