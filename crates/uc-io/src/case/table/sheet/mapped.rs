//! What flags say of a table's columns.

use super::{Column, Sheet};
use crate::case::ReadOptions;
use crate::case::table::{bind, maps};
use crate::case::text::squash;

impl Sheet {
    /// The columns that are added to our column `name`.
    pub(in crate::case) fn parts(&self, name: &str) -> Vec<Column> {
        self.parts.iter().filter(|(field, _)| *field == name).map(|(_, column)| *column).collect()
    }

    /// The column of a `--map` whose left side begins with `ours`, and that left side.
    pub(in crate::case) fn mapped_to<'a>(
        &self,
        ours: &str,
        options: &'a ReadOptions,
    ) -> Option<(usize, &'a str)> {
        let mut maps = options.maps.iter().filter(|map| squash(&map.column).starts_with(ours));
        maps.find_map(|map| {
            let theirs = maps::within(&map.theirs, &self.table.file);
            let at = self.table.headers.iter().position(|it| bind::is_mapped_from(theirs, it));
            Some((at?, map.column.as_str()))
        })
    }

    /// Whether a flag names a heading of this table.
    pub(in crate::case) fn has_mapped(&self, theirs: &str) -> bool {
        let theirs = maps::within(theirs, &self.table.file);
        self.table.all_headers().any(|header| bind::is_mapped_from(theirs, header))
    }
}
