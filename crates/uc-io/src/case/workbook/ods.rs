//! OpenDocument's .ods files.
//!
//! The parser reads every sheet at once, and writes out each repeat of a row, a cell or a space.
//! So a survey first counts what they come to. Empty repeats after the last value cost nothing.

use std::collections::HashMap;
use std::ops::Range;

use calamine::{Data, Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::archive::{Archive, Bytes, attributes};
use super::trouble::Trouble;
use super::values::{Book, Mark, add, placed};
use crate::case::limits::{MAX_FILE_BYTES, MAX_SHEET_CELLS, MAX_SHEETS};
use crate::case::table::{Cells, Position};

/// The rows and columns past which the parser drops cells.
const LARGEST: Position = (1 << 20, 1 << 14);

/// What the parser does not tell of a sheet.
#[derive(Default)]
struct Notes {
    name: String,
    marks: HashMap<Position, Mark>,
    merges: Vec<(Position, Position)>,
    /// The rows and columns up to its last values.
    size: Position,
}

/// The cell that is open, with its repeats.
struct OpenCell {
    columns: Range<u32>,
    is_filled: bool,
    mark: Option<Mark>,
    text_bytes: usize,
}

#[derive(Default)]
struct Survey {
    sheets: Vec<Notes>,
    sheet: Option<Notes>,
    rows: Option<Range<u32>>,
    cell: Option<OpenCell>,
    next: Position,
    /// The cells that the finished sheets cover.
    covered: usize,
    text_bytes: usize,
}

fn count(stated: Option<String>) -> Result<u32, Trouble> {
    let count = stated.map_or(Ok(1), |it| it.parse::<u64>())?;
    Ok(count.min(u32::MAX.into()) as u32)
}

/// The next so many rows or columns.
fn advance(next: &mut u32, stated: Option<String>) -> Result<Range<u32>, Trouble> {
    let range = *next..next.saturating_add(count(stated)?.max(1));
    *next = range.end;
    Ok(range)
}

impl Survey {
    fn check(&mut self, event: &Event<'_>) -> Result<(), Trouble> {
        match (event, &mut self.cell) {
            (Event::Start(tag), _) => self.open(tag)?,
            (Event::End(tag), _) => match tag.name().as_ref() {
                "table:table-cell" | "table:covered-table-cell" => self.close_cell()?,
                "table:table-row" => self.rows = None,
                "table:table" => self.sheets.extend(self.sheet.take().inspect(|sheet| {
                    self.covered += sheet.size.0 as usize * sheet.size.1 as usize;
                })),
                _ => {}
            },
            (Event::Text(text), Some(cell)) => cell.text_bytes += text.len(),
            (_, Some(cell)) => cell.text_bytes += char::MAX.len_utf8(),
            (_, None) => {}
        }
        Ok(())
    }

    fn open(&mut self, tag: &BytesStart<'_>) -> Result<(), Trouble> {
        match (tag.name().as_ref(), &self.sheet, &self.rows, &mut self.cell) {
            ("manifest:encryption-data", ..) => return Err(Trouble::Password),
            ("table:table", None, ..) if self.sheets.len() >= MAX_SHEETS => {
                return Err(Trouble::TooLarge(format!("{MAX_SHEETS} sheets")));
            }
            ("table:table", None, ..) => {
                let [name] = attributes(tag, ["table:name"])?;
                let name = quick_xml::escape::unescape(&name.unwrap_or_default())?.into_owned();
                (self.sheet, self.next) = (Some(Notes { name, ..Notes::default() }), (0, 0));
            }
            ("table:table-row", Some(_), None, _) => {
                let [repeats] = attributes(tag, ["table:number-rows-repeated"])?;
                (self.rows, self.next.1) = (Some(advance(&mut self.next.0, repeats)?), 0);
            }
            ("table:table-cell" | "table:covered-table-cell", _, Some(rows), None) => {
                self.open_cell(tag, rows.start)?;
            }
            (
                name @ ("table:table"
                | "table:table-row"
                | "table:table-cell"
                | "table:covered-table-cell"),
                ..,
            ) => return Err(Trouble::Damaged(format!("{name} is out of place"))),
            ("text:s", .., Some(cell)) => {
                let [spaces] = attributes(tag, ["text:c"])?;
                cell.text_bytes = cell.text_bytes.saturating_add(count(spaces)? as usize);
            }
            // A formula that gives an empty text has a paragraph, though it may have no type.
            ("text:p", .., Some(cell)) if cell.mark == Some(Mark::Uncomputed) => {
                cell.mark = None;
            }
            _ => {}
        }
        Ok(())
    }

    fn open_cell(&mut self, tag: &BytesStart<'_>, row: u32) -> Result<(), Trouble> {
        let names = [
            "table:number-columns-repeated",
            "table:number-rows-spanned",
            "table:number-columns-spanned",
            "calcext:value-type",
            "office:value-type",
            "table:formula",
            "office:value",
            "office:string-value",
            "office:date-value",
            "office:time-value",
            "office:boolean-value",
        ];
        let [repeats, height, width, own_kind, kind, formula, values @ ..] =
            attributes(tag, names)?;
        let columns = advance(&mut self.next.1, repeats)?;
        let has_value = values.iter().any(Option::is_some);
        let mark = match (own_kind.as_deref(), kind.as_deref()) {
            (Some("error"), _) => Some(Mark::Error),
            _ if formula.is_some() && !has_value => Some(Mark::Uncomputed),
            (_, Some("percentage")) => Some(Mark::Percent),
            _ => None,
        };
        if let (Some(sheet), below @ 1.., 1) =
            (&mut self.sheet, count(height)?.saturating_sub(1), count(width)?)
        {
            sheet.merges.push(((row, columns.start), (row.saturating_add(below), columns.start)));
        }
        let is_filled = has_value || mark.is_some() || kind.is_some();
        let text_bytes = values.iter().chain([&formula]).flatten().map(String::len).sum();
        self.cell = Some(OpenCell { columns, is_filled, mark, text_bytes });
        Ok(())
    }

    fn close_cell(&mut self) -> Result<(), Trouble> {
        let cell = self.cell.take().filter(|cell| cell.is_filled);
        let (Some(sheet), Some(rows), Some(cell)) = (&mut self.sheet, &self.rows, cell) else {
            return Ok(());
        };
        sheet.size = (rows.end, sheet.size.1.max(cell.columns.end));
        if sheet.size.0 > LARGEST.0
            || sheet.size.1 > LARGEST.1
            || self.covered + sheet.size.0 as usize * sheet.size.1 as usize > MAX_SHEET_CELLS
        {
            return Err(Trouble::TooWide(sheet.name.clone(), (rows.end - 1, cell.columns.end - 1)));
        }
        let text_bytes = cell.text_bytes.saturating_mul(rows.len() * cell.columns.len());
        self.text_bytes = self.text_bytes.saturating_add(text_bytes);
        if self.text_bytes > MAX_FILE_BYTES {
            return Err(Trouble::TooLarge(format!("{} MiB of text", MAX_FILE_BYTES >> 20)));
        }
        if let Some(mark) = cell.mark {
            let in_row = |row| cell.columns.clone().map(move |column| ((row, column), mark));
            sheet.marks.extend(rows.clone().flat_map(in_row));
        }
        Ok(())
    }
}

pub(super) struct OdsBook {
    parser: Ods<Bytes>,
    sheets: Vec<Notes>,
}

impl OdsBook {
    pub(super) fn open(archive: Archive) -> Result<Self, Trouble> {
        let mut survey = Survey::default();
        let is_needed =
            |part: &str| ["mimetype", "meta-inf/manifest.xml", "content.xml"].contains(&part);
        let vetted = archive.vetted(is_needed, |event| survey.check(event))?;
        match Ods::new(vetted) {
            Err(calamine::OdsError::InvalidMime(_)) => Err(Trouble::NoWorkbook),
            parser => Ok(Self { parser: parser?, sheets: survey.sheets }),
        }
    }
}

impl Book for OdsBook {
    fn sheets(&self) -> &[calamine::Sheet] {
        self.parser.sheets_metadata()
    }

    fn read(&mut self, cells: &mut Cells) -> Result<(), Trouble> {
        let range = self.parser.worksheet_range(&cells.sheet)?;
        let notes = self.sheets.iter().rfind(|sheet| sheet.name == cells.sheet);
        let mut marks = notes.map(|notes| notes.marks.clone()).unwrap_or_default();
        for (at, data) in placed(&range) {
            add(cells, at, data, marks.remove(&at), false)?;
        }
        for (at, mark) in marks {
            add(cells, at, Data::Empty, Some(mark), false)?;
        }
        for &(first, last) in notes.iter().flat_map(|notes| &notes.merges) {
            cells.merge(first, last);
        }
        Ok(())
    }
}
