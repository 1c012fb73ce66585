//! Excel's .xlsx and .xlsm files, whose sheets are read cell by cell when they are asked for.

use std::collections::HashSet;

use calamine::{Data, DataRef, Reader, Xlsx, XlsxError};
use quick_xml::events::Event;

use super::archive::{Archive, Bytes, attributes};
use super::trouble::Trouble;
use super::values::{Book, Mark, add, is_percent};
use crate::case::Diagnostic;
use crate::case::limits::{MAX_ITEMS, MAX_ROWS, MAX_SHEET_CELLS, MAX_SHEETS};
use crate::case::table::{Cells, Position, cell_name};

/// The tags that cost time or memory, what they are, and how many there may be.
const COUNTED: [(&[&str], &str, usize); 5] = [
    (&["si"], "different texts", MAX_ROWS),
    (&["c"], "cells", MAX_SHEET_CELLS),
    (&["sheet"], "sheets", MAX_SHEETS),
    (&["xf", "font", "fill", "border", "numFmt"], "styles", MAX_ITEMS),
    (&["Relationship", "definedName", "mergeCell"], "links, names and merges", MAX_ROWS),
];
/// The tags whose text the parser copies for each use, and the most bytes that each may have.
const COPIED: [(&str, usize); 3] = [("numFmt", 2000), ("name", 500), ("Relationship", 20_000)];

/// What a walk through the XML finds.
#[derive(Default)]
struct Survey {
    counts: [usize; COUNTED.len()],
    has_merges: bool,
    /// Whether the workbook asks to be calculated when it is opened.
    is_stale: bool,
}

impl Survey {
    fn check(&mut self, event: &Event<'_>) -> Result<(), Trouble> {
        let Event::Start(tag) = event else { return Ok(()) };
        let name = tag.local_name().into_inner();
        match name {
            "v" | "row" => return Ok(()),
            "mergeCell" => self.has_merges = true,
            "calcPr" => {
                let [asks] = attributes(tag, ["fullCalcOnLoad"])?;
                self.is_stale = matches!(asks.as_deref(), Some("1" | "true"));
            }
            "sst" => {
                // The parser sets aside room for as many as are stated.
                let ([stated], (_, what, most)) = (attributes(tag, ["uniqueCount"])?, COUNTED[0]);
                if stated.and_then(|it| it.parse::<f64>().ok()).is_some_and(|it| it > most as f64) {
                    return Err(Trouble::TooLarge(format!("{most} {what}")));
                }
            }
            _ => {}
        }
        for ((tags, what, most), count) in COUNTED.iter().zip(&mut self.counts) {
            *count += usize::from(tags.contains(&name));
            if *count > *most {
                return Err(Trouble::TooLarge(format!("{most} {what}")));
            }
        }
        match COPIED.iter().find(|it| it.0 == name && tag.attributes_raw().len() > it.1) {
            Some((_, most)) => Err(Trouble::TooLarge(format!("{most} bytes in a tag {name}"))),
            None => Ok(()),
        }
    }
}

/// Whether a part, by its name in lower case, may bear on the values of cells.
pub(super) fn is_needed(part: &str) -> bool {
    let is_ours =
        ["workbook", "sheet", "sharedstrings", "styles"].iter().any(|it| part.contains(it));
    part.ends_with(".rels") || (is_ours && part.ends_with(".xml"))
}

pub(super) struct XlsxBook {
    parser: Xlsx<Bytes>,
    survey: Survey,
}

impl XlsxBook {
    pub(super) fn open(archive: Archive) -> Result<Self, Trouble> {
        let mut survey = Survey::default();
        let vetted = archive.vetted(is_needed, |event| survey.check(event))?;
        Ok(Self { parser: Xlsx::new(vetted)?, survey })
    }

    /// The cells that are shown as percentages.
    fn percentages(&mut self, sheet: &str) -> Result<HashSet<Position>, Trouble> {
        let mut reader = self.parser.worksheet_cells_reader(sheet)?;
        let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
        let styles: Vec<bool> =
            formats.map(|format| format.is_some_and(|it| is_percent(&it.format_code))).collect();
        let (mut found, has_any) = (HashSet::new(), styles.contains(&true));
        while has_any && let Some((cell, style)) = reader.next_cell_with_style_id()? {
            if styles.get(style) == Some(&true) && *cell.get_value() != DataRef::Empty {
                found.insert(cell.get_position());
            }
        }
        Ok(found)
    }
}

impl Book for XlsxBook {
    fn sheets(&self) -> &[calamine::Sheet] {
        self.parser.sheets_metadata()
    }

    fn read(&mut self, cells: &mut Cells) -> Result<(), Trouble> {
        let (sheet, is_1904) = (cells.sheet.clone(), self.parser.has_1904_epoch());
        let (mut last, percentages) = (None, self.percentages(&sheet));
        let mut reader = self.parser.worksheet_cells_reader(&sheet)?;
        let mut zeros = Vec::new();
        let mut is_computed = !self.survey.is_stale;
        while let Some(cell) =
            reader.next_cell_with_formula_metadata().map_err(|it| unreadable(it, cells, last))?
        {
            let (at, data) = (cell.pos, Data::from(cell.value));
            last = Some(at);
            let is_percent = percentages.as_ref().is_ok_and(|found| found.contains(&at));
            let mut mark = is_percent.then_some(Mark::Percent);
            match &data {
                _ if cell.formula.is_none() => {}
                Data::Empty => mark = Some(Mark::Uncomputed),
                _ if is_zero(&data) => {
                    zeros.push((at, data, mark));
                    continue;
                }
                _ => is_computed = true,
            }
            add(cells, at, data, mark, is_1904)?;
        }
        drop(reader);
        percentages?;
        // XlsxWriter and others store 0 for every formula, and ask for a calculation on opening.
        for (at, data, mark) in zeros {
            add(cells, at, data, if is_computed { mark } else { Some(Mark::Uncomputed) }, is_1904)?;
        }
        if self.survey.has_merges {
            let merges = self.parser.merge_cells_by_sheet_name(&sheet)?;
            merges.iter().for_each(|merge| cells.merge(merge.start, merge.end));
        }
        Ok(())
    }
}

/// The parser does not say where it stopped, but that is just after the last cell that it gave.
fn unreadable(cause: XlsxError, cells: &Cells, last: Option<Position>) -> Trouble {
    let place =
        last.map_or("the first cell".into(), |at| format!("the cell after {}", cell_name(at)));
    match cause {
        XlsxError::CellError(error) => {
            let fault =
                Diagnostic::new(&cells.file, format!("{place} is an error"), "Mend or clear it.");
            Trouble::fault(fault.with_value(&error))
        }
        cause => Trouble::from(cause).at(|| place),
    }
}

fn is_zero(data: &Data) -> bool {
    match data {
        Data::Float(number) => *number == 0.0,
        Data::DateTime(time) => time.as_f64() == 0.0,
        _ => false,
    }
}
