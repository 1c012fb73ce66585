//! Leaves out the rows that `--keep-rows` and `--drop-rows` say to.

use std::collections::{BTreeMap, HashSet};

use super::Table;
use super::bind::is_mapped_from;
use super::maps;
use super::number::plain_value;
use crate::case::text::{split_list, unescape_cell};
use crate::case::{ReadOptions, RowMatch};

/// What became of a table's rows.
#[derive(Default)]
pub(in crate::case) struct Selection {
    /// The records that are left out.
    pub(super) left_out: Vec<usize>,
    /// Each heading and value of the flags that some row has.
    pub(in crate::case) matched: HashSet<(String, String)>,
}

/// A form in which `1` and `1.0`, or `Gas CT` and `gas ct`, are equal.
fn comparable(cell: &str) -> String {
    plain_value(cell).map_or_else(|| unescape_cell(cell).to_lowercase(), |it| it.to_string())
}

impl Table {
    /// For each column that the flags name, whether each row has one of their values there. A
    /// column in which none has is not listed, since the flag may be for another table.
    fn matching(&mut self, flags: &[RowMatch]) -> Vec<Vec<bool>> {
        let mut wanted: BTreeMap<usize, Vec<(&String, String)>> = BTreeMap::new();
        for RowMatch { theirs, value } in flags {
            let heading = maps::within(theirs, &self.file);
            if let Some(at) = self.headers.iter().position(|it| is_mapped_from(heading, it)) {
                let values = split_list(value).into_iter().map(|value| (theirs, value));
                wanted.entry(at).or_default().extend(values);
            }
        }
        let mut found = Vec::new();
        for (at, mut values) in wanted {
            let cells = Vec::from_iter((0..self.rows()).map(|row| comparable(self.cell(row, at))));
            let present: HashSet<&String> = cells.iter().collect();
            values.retain(|(_, value)| present.contains(&comparable(value)));
            let sought: HashSet<String> = values.iter().map(|it| comparable(&it.1)).collect();
            if !sought.is_empty() {
                found.push(cells.iter().map(|cell| sought.contains(cell)).collect());
            }
            let matched = values.into_iter().map(|(theirs, value)| (theirs.clone(), value));
            self.selection.matched.extend(matched);
        }
        found
    }

    pub(super) fn select_rows(&mut self, options: &ReadOptions) {
        let (kept, dropped) =
            (self.matching(&options.keep_rows), self.matching(&options.drop_rows));
        for (row, record) in std::mem::take(&mut self.records).into_iter().enumerate() {
            match kept.iter().all(|it| it[row]) && !dropped.iter().any(|it| it[row]) {
                true => self.records.push(record),
                false => self.selection.left_out.push(record),
            }
        }
    }

    /// A column's text in the rows that are left out.
    pub(in crate::case) fn left_out(&self, column: usize) -> impl Iterator<Item = String> {
        let cells = self.selection.left_out.iter().map(move |&it| self.grid.cell(it, column));
        cells.filter(|cell| !cell.is_empty()).map(|cell| unescape_cell(cell).into_owned())
    }
}
