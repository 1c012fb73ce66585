//! Tables that a program hands over as text.

use super::naming::suggest_table;
use super::{Entry, Folder, INITIAL_STATE, tables};
use crate::case::decode::Text;
use crate::case::log::Log;
use crate::case::text::squash;
use crate::case::{Diagnostic, ReadOptions, Source};

impl Folder {
    /// A folder may hold other files. Here every table was given to us, so an unknown one is a fault.
    pub(in crate::case) fn of_tables(
        source: &Source,
        given: &[(String, String)],
        log: &mut Log,
    ) -> Option<Self> {
        let mut found = Self { name: source.to_string(), ..Self::default() };
        for (name, text) in given {
            let mut known = tables().chain([INITIAL_STATE]);
            let Some(table) = known.find(|table| squash(table) == squash(name)) else {
                log.fault(Diagnostic::new(
                    name,
                    "is not one of our tables",
                    suggest_table(name, "Give"),
                ));
                continue;
            };
            let text = Text::from_bytes(name.clone(), text.as_bytes(), &ReadOptions::default());
            if found.tables.insert(table, Entry::Memory(log.keep(text)?)).is_some() {
                log.fault(Diagnostic::new(
                    name,
                    format!("is a second table {table}"),
                    "Remove one.",
                ));
            }
        }
        Some(found)
    }
}
