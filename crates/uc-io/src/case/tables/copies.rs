//! Rows of `generators.csv` that stand for several units, or for none.

use std::collections::HashSet;

use uc_model::Generator;

use super::names::{self, Group, Names};
use crate::case::limits::{MAX_ITEMS, MAX_ROWS};
use crate::case::log::Log;
use crate::case::table::Sheet;

/// A copy counts once more against the limit for each so many bytes of its texts.
const TEXT_BYTES: usize = 100;

/// How the rows of `generators.csv` became units.
#[derive(Default)]
pub(super) struct Copies {
    /// The row of each unit.
    pub(super) rows: Vec<usize>,
    /// The rows whose count is not 1.
    groups: Vec<Group>,
    /// The columns of other names, such as IDs: for each unit, and then for each group.
    aliases: Vec<Vec<String>>,
    /// The types and fuels of the rows whose count is 0.
    pub(super) idle_words: Vec<String>,
    /// The entries, such as points and terms, that copying has added.
    added: usize,
}

impl Copies {
    /// The units that these rows stand for. `None` if they are too many.
    pub(super) fn expand(
        sheet: &Sheet,
        by_row: &[Generator],
        log: &mut Log,
    ) -> Option<(Self, Vec<Generator>)> {
        let (mut copies, mut units) = (Self::default(), Vec::new());
        let mut taken: HashSet<String> = by_row.iter().map(|unit| unit.name.clone()).collect();
        let (mut counted, mut single, mut group_rows) =
            (HashSet::new(), HashSet::new(), Vec::new());
        for (row, unit) in by_row.iter().enumerate() {
            let count = count(sheet, row, units.len(), log)?;
            // Validation would not see this, since the copies have other names.
            if counted.contains(&unit.name) || (count != 1 && single.contains(&unit.name)) {
                let problem = "has the same name as an earlier row";
                log.fault(sheet.at(row, "name", problem, "Give each its own name."));
                return None;
            }
            copies.rows.extend(std::iter::repeat_n(row, count));
            if count == 1 {
                single.insert(&unit.name);
                units.push(unit.clone());
                continue;
            }
            let texts = ["name", "bus", "type", "fuel"].map(|name| sheet.text(row, name));
            let bytes: usize = texts.iter().flatten().map(String::len).sum();
            copies.allow(count * (bytes / TEXT_BYTES), sheet, row, log)?;
            if count == 0 {
                copies.idle_words.extend(texts.into_iter().skip(2).flatten());
            }
            counted.insert(&unit.name);
            group_rows.push(row);
            copies.groups.push((unit.name.clone(), units.len()..units.len() + count));
            units.extend((1..=count).map(|number| copy(unit, number, &mut taken)));
        }
        // Other tables may still name the rows that a flag leaves out.
        let left_out =
            |name| sheet.column(name).into_iter().flat_map(|it| sheet.table.left_out(it.index));
        copies.idle_words.extend(left_out("type").chain(left_out("fuel")));
        let absent = Vec::from_iter(left_out("name").filter(|name| taken.insert(name.clone())));
        copies.groups.extend(absent.iter().map(|name| (name.clone(), 0..0)));
        let is_copy = |row: &usize| group_rows.binary_search(row).is_ok();
        for by_row in names::aliases(sheet, "name") {
            let own = copies.rows.iter().map(|row| if is_copy(row) { "" } else { &by_row[*row] });
            let shared = group_rows.iter().map(|&row| by_row[row].as_str());
            copies.aliases.push(
                own.chain(shared).chain(absent.iter().map(|_| "")).map(str::to_owned).collect(),
            );
        }
        Some((copies, units))
    }

    /// The names of the units, and of the rows that stand for several.
    pub(super) fn names(&self, units: &[Generator]) -> Names {
        Names::with_groups("generator", units.iter().map(|unit| &unit.name), &self.groups)
            .with_aliases(&self.aliases)
    }

    /// Refuses to go on if a row's entries for copies would make the case too large.
    pub(super) fn allow(
        &mut self,
        more: usize,
        sheet: &Sheet,
        row: usize,
        log: &mut Log,
    ) -> Option<()> {
        self.added = self.added.saturating_add(more);
        if more > 0 && self.added > MAX_ROWS {
            let problem = format!(
                "takes what is repeated for the copies of units past the limit of {MAX_ROWS} entries"
            );
            log.fault(sheet.at(row, "name", &problem, "Lower the counts in generators.csv."));
            return None;
        }
        Some(())
    }
}

/// A row's count, which is 1 if it is faulty. `None` if it takes the fleet past its limit.
fn count(sheet: &Sheet, row: usize, units: usize, log: &mut Log) -> Option<usize> {
    let count = sheet.number(row, "count", log).filter(|count| !count.is_nan()).unwrap_or(1.0);
    if count < 0.0 || count.fract() != 0.0 {
        log.fault(sheet.at(
            row,
            "count",
            "is not a number of units",
            "Give a whole number, 0 or more.",
        ));
        return Some(1);
    }
    if units as f64 + count > MAX_ITEMS as f64 {
        let problem = format!("takes the fleet past the limit of {MAX_ITEMS} units");
        log.fault(sheet.at(row, "count", &problem, "Give fewer and larger units."));
        return None;
    }
    Some(count as usize)
}

/// The unit under the name `NAME-number`, with more dashes if another has that.
fn copy(unit: &Generator, number: usize, taken: &mut HashSet<String>) -> Generator {
    let (mut copy, mut stem) = (unit.clone(), unit.name.clone());
    loop {
        stem.push('-');
        copy.name = format!("{stem}{number}");
        if taken.insert(copy.name.clone()) {
            return copy;
        }
    }
}
