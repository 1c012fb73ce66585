//! The records of a text, stored compactly with their line numbers.

use std::io::Read;

use super::value::Kind;
use crate::case::Diagnostic;
use crate::case::decode::{Text, count_line_ends};
use crate::case::limits::{MAX_CELLS, MAX_ITEMS, MAX_ROWS};
use crate::case::text::trim;

/// A record put after the text. It goes missing if a quote is never closed.
const END: &str = "\n\u{4}";

/// Records that have some content. Offsets fit 32 bits because files are limited in size.
pub(super) struct Grid {
    text: String,
    /// Where each cell starts in `text`, and where the last ends.
    cell_starts: Vec<u32>,
    /// Each record's first cell, and one past the last's.
    record_starts: Vec<u32>,
    lines: Vec<u32>,
    /// The kind of each cell, unless all are text.
    kinds: Vec<Kind>,
}

impl Grid {
    pub(super) fn new() -> Self {
        let (text, lines, kinds) = Default::default();
        Self { text, cell_starts: vec![0], record_starts: vec![0], lines, kinds }
    }

    /// Splits up to `most` records, from byte `start` on.
    pub(super) fn split(
        text: &Text,
        start: usize,
        separator: u8,
        most: usize,
    ) -> Result<Self, Diagnostic> {
        let bytes = &text.content.as_bytes()[start..];
        let mut line = 1 + count_line_ends(&text.content.as_bytes()[..start]);
        let fault = |line, problem: String, remedy| {
            Diagnostic::new(&text.file, problem, remedy).on_line(line)
        };
        // The parser holds a whole record, so an endless one is refused before it starts.
        let is_wide = |row: &[u8]| row.iter().filter(|&&b| b == separator).count() > MAX_ITEMS;
        if bytes.split(|b| matches!(b, b'\n' | b'\r')).take(most).any(is_wide) {
            let problem = format!("has a row past the limit of {MAX_ITEMS} columns");
            return Err(Diagnostic::new(&text.file, problem, "Put each period on its own row."));
        }
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(separator)
            .from_reader(bytes.chain(END.as_bytes()));
        let mut grid = Self::new();
        let (mut record, mut counted) = (csv::StringRecord::new(), 0);
        while grid.len() < most {
            let mut begin = (reader.position().byte() as usize).min(bytes.len());
            begin += bytes[begin..].iter().take_while(|b| matches!(b, b'\n' | b'\r')).count();
            line += count_line_ends(&bytes[counted..begin]);
            counted = begin;
            if begin == bytes.len() {
                break;
            }
            let read = reader.read_record(&mut record);
            if read.is_err() || reader.position().byte() as usize == bytes.len() + END.len() {
                if most < usize::MAX {
                    break;
                }
                let problem = "a quote opens in this row and never closes".to_owned();
                return Err(fault(line, problem, "Close it, or remove it."));
            }
            if grid.cell_starts.len() + record.len() > MAX_CELLS || grid.len() > MAX_ROWS {
                let problem = format!("is past the limit of {MAX_ROWS} rows or {MAX_CELLS} cells");
                return Err(fault(line, problem, "Split the case into shorter stretches of time."));
            }
            grid.push(&record, line);
        }
        Ok(grid)
    }

    fn push(&mut self, record: &csv::StringRecord, line: usize) {
        if record.iter().all(|cell| trim(cell).is_empty()) {
            return;
        }
        for raw in record {
            // Fixed-width exports pad text with NULs.
            let cell = trim(raw.trim_end_matches('\0'));
            // After a separator and a space, the parser leaves the quotes on.
            match cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
                Some(inner) if raw.starts_with(' ') => self.text += &inner.replace("\"\"", "\""),
                _ => self.text += cell,
            }
            self.cell_starts.push(self.text.len() as u32);
        }
        self.end_record(line);
    }

    /// Adds a cell to the open record, and returns how many bytes of text there now are.
    pub(super) fn push_cell(&mut self, text: &str, kind: Kind) -> usize {
        self.text += text;
        self.cell_starts.push(self.text.len() as u32);
        self.kinds.push(kind);
        self.text.len()
    }

    pub(super) fn end_record(&mut self, line: usize) {
        self.record_starts.push(self.cell_starts.len() as u32 - 1);
        self.lines.push(line as u32);
    }

    pub(super) fn len(&self) -> usize {
        self.lines.len()
    }

    pub(super) fn line(&self, record: usize) -> usize {
        self.lines.get(record).map_or(1, |&line| line as usize)
    }

    pub(super) fn cells(&self, record: usize) -> impl ExactSizeIterator<Item = &str> {
        let (first, end) = (self.record_starts[record], self.record_starts[record + 1]);
        (first as usize..end as usize).map(|cell| self.text_of(cell))
    }

    pub(super) fn cell(&self, record: usize, column: usize) -> &str {
        let cell = self.record_starts[record] as usize + column;
        if cell < self.record_starts[record + 1] as usize { self.text_of(cell) } else { "" }
    }

    pub(super) fn kind(&self, record: usize, column: usize) -> Kind {
        let cell = self.record_starts[record] as usize + column;
        let is_there = cell < self.record_starts[record + 1] as usize;
        self.kinds.get(cell).filter(|_| is_there).map_or(Kind::Text, |&kind| kind)
    }

    fn text_of(&self, cell: usize) -> &str {
        &self.text[self.cell_starts[cell] as usize..self.cell_starts[cell + 1] as usize]
    }
}
