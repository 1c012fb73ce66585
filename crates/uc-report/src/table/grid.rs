//! Tables of figures that fit the page.

use super::page::{BOLD, DIM, PLAIN, Page};
use crate::sheets::Sheet;

const GAP: usize = 2;

/// Columns that do not fit continue below, where the first column is repeated.
pub(super) fn write_sheet(page: &mut Page, sheet: &Sheet) {
    let header: Vec<String> = sheet.header.iter().map(|text| (*text).to_owned()).collect();
    let rows = || [&header].into_iter().chain(&sheet.rows);
    let measure = |column: usize| rows().map(|row| page.measure(&row[column])).max().unwrap_or(0);
    let mut widths: Vec<usize> = (0..header.len()).map(measure).collect();
    let widest = widths[1..].iter().max().map_or(0, |widest| widest + GAP);
    widths[0] = widths[0].min(page.width * 2 / 5).min(page.width.saturating_sub(widest).max(2));
    let room = page.width - widths[0];
    widths[1..].iter_mut().for_each(|width| *width = (*width + GAP).min(room));

    page.blank();
    page.paragraph(sheet.title, BOLD);
    let mut first = 1;
    while first < widths.len() {
        let fits = |end: &usize| widths[first..*end].iter().sum::<usize>() <= room;
        let end = (first + 1..=widths.len()).take_while(fits).last().unwrap_or(first + 1);
        for (index, row) in rows().enumerate() {
            let style = if index == 0 { DIM } else { PLAIN };
            page.left(&row[0], widths[0], style);
            for column in first..end {
                page.space(1);
                page.right(&row[column], widths[column] - 1, style);
            }
            page.end_line();
        }
        first = end;
        if first < widths.len() {
            page.blank();
        }
    }
    if let Some(note) = &sheet.abridged {
        page.paragraph(note, DIM);
    }
}
