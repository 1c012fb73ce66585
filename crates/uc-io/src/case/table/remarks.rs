//! Tells comments and rows of units from rows of data.

use super::grid::Grid;
use super::number::is_number;
use super::unit::Unit;

/// Whether at least half of a record's filled cells are numbers.
pub(super) fn has_numbers(grid: &Grid, record: usize) -> bool {
    let filled = grid.cells(record).filter(|cell| !cell.is_empty()).count();
    2 * grid.cells(record).filter(|cell| is_number(cell)).count() >= filled
}

/// Whether a record starts with a `#` that is neither a name like `#3` nor a spreadsheet's error.
pub(super) fn is_comment(grid: &Grid, record: usize) -> bool {
    let Some(rest) = grid.cell(record, 0).strip_prefix('#') else { return false };
    let is_error = ["N/A", "REF!", "DIV/0!", "VALUE!", "NAME?", "NUM!", "NULL!"].contains(&rest);
    !is_error && !rest.starts_with(|c: char| c.is_ascii_digit())
}

/// Whether the cells after a record's first make a row of the table, of which `sample` is one.
pub(super) fn is_like_data(
    grid: &Grid,
    record: usize,
    width: usize,
    sample: Option<usize>,
) -> bool {
    let filled = || (1..width).filter(|&at| !grid.cell(record, at).is_empty());
    let is_text_there = |at| sample.is_none_or(|sample| !is_number(grid.cell(sample, at)));
    let is_full_of_text = filled().count() + 1 == width && filled().all(is_text_there);
    let has_figures = filled().any(|at| is_number(grid.cell(record, at)));
    width > 1 && grid.cells(record).len() >= width && (has_figures || is_full_of_text)
}

/// Whether a record holds only units, such as `-, MW, $/MWh`.
pub(super) fn is_units(grid: &Grid, record: usize) -> bool {
    grid.cells(record).all(|cell| matches!(cell, "" | "-") || Unit::parse(cell).is_some())
}
