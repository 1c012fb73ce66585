//! Demand tables whose first row has no word in it.

use std::collections::HashSet;

use super::grid::Grid;
use super::number::is_number;
use super::remarks::is_comment;
use crate::case::calendar::{count, is_time};

/// From this many rows on, `1,50` to `6,70` are numbered periods and not decimal commas.
const TELLING_ROWS: usize = 6;

/// The cells of each record from `start` on that is no comment.
fn records(head: &Grid, start: usize) -> Vec<Vec<&str>> {
    let trimmed = |record| {
        let mut cells: Vec<&str> = head.cells(record).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        cells
    };
    let records = (start..head.len()).filter(|&record| !is_comment(head, record));
    records.map(trimmed).filter(|cells| !cells.is_empty()).collect()
}

/// Whether the first column goes 0, 1, 2 or 1, 2, 3.
fn counts_up(rows: &[Vec<&str>]) -> bool {
    let counts_from = |first: u32| {
        rows.iter().zip(first..).all(|(row, number)| count(row[0]) == Some(number.into()))
    };
    rows.len() > 1 && (counts_from(0) || counts_from(1))
}

/// The first record of data and the number of columns, if the rows below any titles can only be a
/// time, in one or two columns, and then a value.
pub(super) fn series(head: &Grid, separator: u8, has_decimal_flag: bool) -> Option<(usize, usize)> {
    let is_title = |record: usize| {
        let first = head.cell(record, 0);
        // pandas heads a series that has no name with a 0.
        is_comment(head, record)
            || (record == 0 && head.cells(record).eq(["", "0"]))
            || (head.cells(record).skip(1).all(str::is_empty)
                && !is_time(first)
                && !is_number(first))
    };
    let start = (0..head.len()).find(|&record| !is_title(record))?;
    let rows = records(head, start);
    // The first value may be missing, and its row is still no header.
    let has_value = |row: &&Vec<&str>| row.last().is_some_and(|cell| is_number(cell));
    let (_, when) = rows.iter().find(has_value)?.split_last()?;
    let is_timed = is_time(rows[0][0]);
    let is_when = match when {
        [_] if is_timed => true,
        [_, time] => is_timed && (is_time(time) || counts_hours(&rows)),
        [_] if separator == b',' && rows.iter().all(|row| is_number(&row.join(","))) => {
            counts_up(&rows) && rows.len() >= TELLING_ROWS && !has_decimal_flag
        }
        [_] => counts_up(&rows),
        _ => false,
    };
    is_when.then_some((start, when.len() + 1))
}

/// Whether the second column numbers the periods of a day, and is no second demand.
fn counts_hours(rows: &[Vec<&str>]) -> bool {
    let first_day = rows.iter().take_while(|row| row.len() > 1 && row[0] == rows[0][0]);
    counts_up(&first_day.map(|row| vec![row[1]]).collect::<Vec<_>>())
}

/// Whether the first row holds different names that are numbers, such as those of buses, and
/// nothing else but a first heading for the times.
pub(super) fn is_row_of_names(head: &Grid, is_name: &dyn Fn(&str) -> bool) -> bool {
    let (rows, mut seen) = (records(head, 0), HashSet::new());
    let [first, _, ..] = &rows[..] else { return false };
    let mut names = first.iter().skip(usize::from(!first[0].contains(char::is_numeric)));
    first.len() > 1
        && names.all(|&cell| is_number(cell) && is_name(cell) && seen.insert(cell))
        && !counts_up(&rows)
}
