//! Finds a table's separator and header among titles, comments and rows of units.

use super::grid::Grid;
use super::headless;
use super::hours::Run;
use super::number::is_number;
use super::remarks::{has_numbers, is_comment, is_units};
use crate::case::calendar::is_time;
use crate::case::decode::Text;
use crate::case::text::squash;
use crate::case::{DecimalMark, Diagnostic, ReadOptions};

/// The separator of a table with one column, whose commas belong to its numbers.
pub(super) const NO_SEPARATOR: u8 = 0x1f;
/// How many rows may come before the header.
pub(super) const HEAD_ROWS: usize = 100;

pub(super) struct Layout {
    /// The byte after any `sep=` line.
    pub(super) start: usize,
    pub(super) separator: u8,
    /// The record that is the header, if there is one.
    pub(super) header: Option<usize>,
    /// The first record of data and the number of columns, in a series with times and no header.
    pub(super) series: Option<(usize, usize)>,
    /// Whether the header is made of numbers that are names, and so could also be data.
    pub(super) is_numbered: bool,
}

/// What is known of a table before it is read.
pub(super) struct Expected<'a> {
    /// Whether a cell is one of the table's own headings.
    pub(super) is_known: &'a dyn Fn(&str) -> bool,
    /// Whether a cell names a bus or a unit that may head a column.
    pub(super) is_name: &'a dyn Fn(&str) -> bool,
    /// Whether the first row is the header, even if no heading in it is known.
    pub(super) has_header: bool,
    /// Whether it is the demand, which may be a time and a value with no header.
    pub(super) is_demand: bool,
    /// Whether it may hold numbers, and is not just a list of names.
    pub(super) has_figures: bool,
}

pub(super) fn detect(
    text: &Text,
    options: &ReadOptions,
    expected: &Expected,
) -> Result<Layout, Diagnostic> {
    let (start, separators) = match declared_separator(&text.content) {
        Some((start, separator)) => (start, vec![separator]),
        None => (0, b",;\t|".to_vec()),
    };
    let mut best: Option<(Score, Layout, Grid)> = None;
    for separator in separators {
        let head = Grid::split(text, start, separator, HEAD_ROWS)?;
        let (score, layout) = judge(&head, start, separator, options, expected);
        if best.as_ref().is_none_or(|(top, ..)| score > *top) {
            best = Some((score, layout, head));
        }
    }
    let Some(((.., width @ 1..), mut layout, head)) = best else {
        // An unclosed quote also leaves no rows, and has its own message.
        Grid::split(text, start, b',', usize::MAX)?;
        return Err(is_empty(&text.file));
    };
    if layout.series.is_some() {
        return Ok(layout);
    }
    let is_wide = check_header(&head, &text.file, &layout, options, expected)?;
    let first = first_uncommented(&head);
    let has_comma_numbers = (first..head.len()).all(|record| !head.cell(record, 0).is_empty());
    if is_wide || (width == 1 && has_comma_numbers && start == 0) {
        layout.separator = NO_SEPARATOR;
    }
    Ok(layout)
}

/// The layout of rows that are already split into cells.
pub(super) fn detect_in(
    head: &Grid,
    file: &str,
    options: &ReadOptions,
    expected: &Expected,
) -> Result<Layout, Diagnostic> {
    let ((.., 1..), layout) = judge(head, 0, NO_SEPARATOR, options, expected) else {
        return Err(is_empty(file));
    };
    if layout.series.is_none() {
        check_header(head, file, &layout, options, expected)?;
    }
    Ok(layout)
}

fn is_empty(file: &str) -> Diagnostic {
    Diagnostic::new(file, "is empty", "Add a header and rows of data.")
}

fn first_uncommented(head: &Grid) -> usize {
    (0..head.len()).find(|&record| !is_comment(head, record)).unwrap_or(0)
}

/// The known headings, whether rows with none make sense, and the number of columns.
type Score = (usize, bool, usize);

/// The layout of the first rows under one separator, and how well it fits.
fn judge(
    head: &Grid,
    start: usize,
    separator: u8,
    options: &ReadOptions,
    expected: &Expected,
) -> (Score, Layout) {
    let Expected { is_known, is_name, has_header, is_demand, has_figures } = *expected;
    let (mut header, mut known) = find_header(head, is_known);
    // The hours of a day are a header too, though they look like data.
    let is_day = |&record: &usize| {
        let heads_names =
            || ["name", "unit", "generator"].contains(&&*squash(head.cell(record, 0)));
        head.cells(record).len() > 2
            && Run::among(head.cells(record)).is_some_and(|run| run.is_day || heads_names())
    };
    if known <= 1
        && !headless::is_row_of_names(head, is_name)
        && let Some(record) =
            (0..header.filter(|_| known > 0).unwrap_or(head.len().min(10))).find(is_day)
    {
        (header, known) = (Some(record), 1);
    }
    // In a list of names, one that is also a heading is no second header.
    if !has_figures && known > 0 {
        header = (0..head.len()).find(|&record| head.cells(record).any(is_known));
    }
    let first = header.or_else(|| (0..head.len()).find(|&record| !is_comment(head, record)));
    let is_numbered = header.is_none()
        && !(separator == b',' && options.decimal == Some(DecimalMark::Comma))
        && headless::is_row_of_names(head, is_name);
    let series = (is_demand && known == 0 && !is_numbered)
        .then(|| headless::series(head, separator, options.decimal.is_some()))
        .flatten();
    let header =
        if has_header || is_numbered { first } else { header.filter(|_| series.is_none()) };
    let score = (
        known,
        is_numbered || series.is_some(),
        first.map_or(0, |record| head.cells(record).len()),
    );
    (score, Layout { start, separator, header, series, is_numbered })
}

/// Refuses several columns with no header, unless they may be numbers with commas in them.
/// Returns whether they are.
fn check_header(
    head: &Grid,
    file: &str,
    layout: &Layout,
    options: &ReadOptions,
    expected: &Expected,
) -> Result<bool, Diagnostic> {
    let first = first_uncommented(head);
    let is_wide = layout.header.is_none() && head.cells(first).skip(1).any(|c| !c.is_empty());
    if is_wide && (layout.separator != b',' || options.decimal.is_none()) {
        let mut remedy = "Add a first row that names the columns.".to_owned();
        if expected.is_demand {
            remedy += " A bus that has a number is headed bus:1.";
        }
        if layout.separator == b',' && head.cells(first).len() == 2 {
            remedy += " Only if this is one column of numbers with commas in them, give --decimal \
                       point or --decimal comma.";
        }
        let fault = Diagnostic::new(file, "has no header", remedy);
        return Err(fault.on_line(head.line(first)).with_value(head.cell(first, 0)));
    }
    Ok(is_wide)
}

/// The separator that a first line such as `sep=;` declares, and where the next line starts.
fn declared_separator(content: &str) -> Option<(usize, u8)> {
    let line = content.split(['\n', '\r']).next()?;
    let (key, rest) = line.trim_start_matches('"').split_once('=')?;
    let separator = rest.bytes().next().filter(|byte| b",;\t| :".contains(byte))?;
    key.eq_ignore_ascii_case("sep").then_some((line.len(), separator))
}

/// The header, and how many of its cells are known names.
fn find_header(head: &Grid, is_known: &dyn Fn(&str) -> bool) -> (Option<usize>, usize) {
    let mut best = (None, 0);
    for record in 0..head.len() {
        let known = head.cells(record).filter(|cell| !cell.is_empty() && is_known(cell)).count();
        // In long form, a row of data may have a name such as load.
        if known > 0 && is_time(head.cell(record, 0)) && head.cells(record).any(is_number) {
            continue;
        }
        // A title or a group name may be a known name too. The header is then the next row.
        let follows = best.0.is_some_and(|above| above + 1 == record)
            && (best.1 < 2 || best.1 < head.cells(record - 1).len())
            && !is_units(head, record)
            && !is_comment(head, record)
            && !head.cells(record).any(is_number);
        if known > best.1 || (known == best.1 && follows) {
            best = (Some(record), known);
        }
    }
    if best.0.is_some() {
        return best;
    }
    let mut rows = (0..head.len()).filter(|&record| !is_comment(head, record));
    let Some(data) = rows.clone().find(|&record| has_numbers(head, record)) else {
        return (rows.next(), 0);
    };
    let above = rows.rfind(|&record| record < data && !is_units(head, record));
    (above, 0)
}
