//! The survey of an .ods file's XML.
//!
//! The parser reads every sheet at once, and writes out each repeat of a row, a cell or a space.
//! So this first counts what they come to. Empty repeats after the last value cost nothing.

use std::collections::HashMap;
use std::ops::Range;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::archive::attributes;
use super::trouble::Trouble;
use super::values::Mark;
use crate::case::limits::{MAX_FILE_BYTES, MAX_SHEET_CELLS, MAX_SHEETS};
use crate::case::table::Position;

/// The rows and columns past which the parser drops cells.
const LARGEST: Position = (1 << 20, 1 << 14);

/// What the parser does not tell of a sheet.
#[derive(Default)]
pub(super) struct Notes {
    pub(super) name: String,
    pub(super) marks: HashMap<Position, Mark>,
    pub(super) merges: Vec<(Position, Position)>,
    /// Cells that show a text but state no value, which the parser takes for empty.
    pub(super) untyped: Vec<(Position, String)>,
    /// The rows and columns up to its last values.
    size: Position,
}

/// The cell that is open, with its repeats.
struct OpenCell {
    columns: Range<u32>,
    /// Whether the parser finds a value or a formula in it.
    is_filled: bool,
    mark: Option<Mark>,
    text_bytes: usize,
    /// What it shows, if it states no value.
    untyped: Option<String>,
    /// The tags that are open within it, and whether the first is a paragraph and not a comment.
    depth: usize,
    in_paragraph: bool,
}

impl OpenCell {
    fn take_in(&mut self, event: &Event<'_>) -> Result<(), Trouble> {
        let (text, bytes) = match event {
            Event::Start(tag) => {
                if self.depth == 0 {
                    self.in_paragraph = tag.name().as_ref() == "text:p";
                }
                self.depth += 1;
                // A formula that gives an empty text has a paragraph, though it may have no type.
                self.mark.take_if(|mark| self.in_paragraph && *mark == Mark::Uncomputed);
                match tag.name().as_ref() {
                    "text:s" => {
                        (" ".into(), count(attributes(tag, ["text:c"])?[0].take())? as usize)
                    }
                    "text:p" | "text:tab" | "text:line-break" => (" ".into(), 1),
                    _ => return Ok(()),
                }
            }
            Event::End(_) => {
                self.depth -= 1;
                return Ok(());
            }
            Event::Text(text) => (text.xml10_content(), text.len()),
            Event::GeneralRef(name) => {
                (unescape(&format!("&{};", &**name))?.into_owned().into(), 4)
            }
            _ => return Ok(()),
        };
        self.text_bytes = self.text_bytes.saturating_add(bytes);
        if let Some(shown) = self.untyped.as_mut().filter(|_| self.depth > 0 && self.in_paragraph) {
            shown.push_str(&text);
        }
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Survey {
    pub(super) sheets: Vec<Notes>,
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
    pub(super) fn check(&mut self, event: &Event<'_>) -> Result<(), Trouble> {
        if let Some(cell) = &mut self.cell
            && (cell.depth > 0 || !matches!(event, Event::End(_)))
        {
            cell.take_in(event)?;
        }
        match event {
            Event::Start(tag) => self.open(tag)?,
            Event::End(tag) => match tag.name().as_ref() {
                "table:table-cell" | "table:covered-table-cell" => self.close_cell()?,
                "table:table-row" => self.rows = None,
                "table:table" => self.sheets.extend(self.sheet.take().inspect(|sheet| {
                    self.covered += sheet.size.0 as usize * sheet.size.1 as usize;
                })),
                _ => {}
            },
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, tag: &BytesStart<'_>) -> Result<(), Trouble> {
        match (tag.name().as_ref(), &self.sheet, &self.rows, &self.cell) {
            ("manifest:encryption-data", ..) => return Err(Trouble::Password),
            ("table:table", None, ..) if self.sheets.len() >= MAX_SHEETS => {
                return Err(Trouble::TooLarge(format!("{MAX_SHEETS} sheets")));
            }
            ("table:table", None, ..) => {
                let [name] = attributes(tag, ["table:name"])?;
                let name = unescape(&name.unwrap_or_default())?.into_owned();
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
        let is_typed = has_value || kind.as_deref() == Some("string");
        let (is_filled, untyped) = (is_typed || mark.is_some(), (!is_typed).then(String::new));
        let text_bytes = values.iter().chain([&formula]).flatten().map(String::len).sum();
        self.cell = Some(OpenCell {
            columns,
            is_filled,
            mark,
            text_bytes,
            untyped,
            depth: 0,
            in_paragraph: false,
        });
        Ok(())
    }

    fn close_cell(&mut self) -> Result<(), Trouble> {
        let shows_text =
            |cell: &OpenCell| cell.untyped.as_ref().is_some_and(|it| !it.trim().is_empty());
        let cell = self.cell.take().filter(|cell| cell.is_filled || shows_text(cell));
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
        for row in rows.clone() {
            for column in cell.columns.clone() {
                sheet.marks.extend(cell.mark.map(|mark| ((row, column), mark)));
                sheet.untyped.extend(cell.untyped.clone().map(|text| ((row, column), text)));
            }
        }
        Ok(())
    }
}
