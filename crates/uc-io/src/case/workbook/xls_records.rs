//! The survey of an .xls file's records. Each is a kind and a length of two bytes, and its data.

use std::collections::{HashMap, HashSet};

use super::trouble::Trouble;
use super::values::{Mark, is_percent};
use crate::case::limits::{MAX_SHEET_CELLS, MAX_SHEETS};
use crate::case::table::Position;

// The kinds of record, by their names in the format's specification.
const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000a;
const LBL: u16 = 0x0018;
const FILE_PASS: u16 = 0x002f;
const CONTINUE: u16 = 0x003c;
const BOUND_SHEET: u16 = 0x0085;
const MUL_RK: u16 = 0x00bd;
const R_STRING: u16 = 0x00d6;
const XF: u16 = 0x00e0;
const SST: u16 = 0x00fc;
const LABEL_SST: u16 = 0x00fd;
const DIMENSIONS: u16 = 0x0200;
const NUMBER: u16 = 0x0203;
const LABEL: u16 = 0x0204;
const BOOL_ERR: u16 = 0x0205;
const STRING: u16 = 0x0207;
const RK: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const BOF: u16 = 0x0809;

/// The bytes of shared text. Each of its records counts as full, since many short ones are slow.
const MAX_SHARED_BYTES: usize = 32 << 20;
const FULL_RECORD: usize = 8224;

/// What the parser does not tell of a sheet.
#[derive(Default)]
pub(super) struct Notes {
    pub(super) marks: HashMap<Position, Mark>,
    /// The first cell to use each shared text, with the text's number.
    pub(super) first_texts: Vec<(Position, u32)>,
    /// The other cells that use one. They are blanked, or the parser would copy it for each.
    pub(super) other_texts: Vec<(Position, u32)>,
    /// The rows and columns up to its last values.
    size: Position,
}

#[derive(Default)]
pub(super) struct Survey {
    /// In the order of the workbook's list.
    pub(super) sheets: Vec<Notes>,
    /// Whether any formula has a stored value other than an empty text.
    pub(super) has_results: bool,
    /// Where the records of each sheet start, and its name.
    listed: Vec<(usize, String)>,
    /// The sheet whose records these are.
    current: Option<usize>,
    /// Whether texts have a byte that says how wide their letters are, as they do since Excel 97.
    is_unicode: bool,
    percent_formats: HashSet<u16>,
    /// The number format of each style.
    styles: Vec<u16>,
    used_texts: HashSet<u32>,
    shared_bytes: usize,
    cells: usize,
    covered: usize,
}

fn bytes<const N: usize>(data: &[u8], at: usize) -> Result<[u8; N], Trouble> {
    let found = data.get(at..).and_then(<[u8]>::first_chunk).copied();
    found.ok_or_else(|| Trouble::Damaged("it is too short".to_owned()))
}

fn word(data: &[u8], at: usize) -> Result<u16, Trouble> {
    bytes(data, at).map(u16::from_le_bytes)
}

impl Survey {
    pub(super) fn of(stream: &mut [u8]) -> Result<Self, Trouble> {
        // The built-in formats 0% and 0.00%.
        let mut survey = Self { percent_formats: [9, 10].into(), ..Self::default() };
        // Records come in runs from BOF to EOF: the workbook's own, then one for each sheet.
        let mut end = survey.run(stream, 0)?;
        let mut order: Vec<usize> = (0..survey.listed.len()).collect();
        order.sort_by_key(|&sheet| survey.listed[sheet].0);
        for sheet in order {
            if survey.listed[sheet].0 < end {
                return Err(Trouble::Damaged("two of its sheets overlap".to_owned()));
            }
            survey.current = Some(sheet);
            end = survey.run(stream, survey.listed[sheet].0)?;
        }
        Ok(survey)
    }

    /// Surveys a run, but for those of charts within it, and returns where it ends.
    fn run(&mut self, stream: &mut [u8], mut at: usize) -> Result<usize, Trouble> {
        let (mut depth, mut continued) = (0, 0);
        loop {
            let start = at;
            let mut step = || {
                let kind = word(stream, start)?;
                at += 4 + usize::from(word(stream, start + 2)?);
                bytes::<0>(stream, at)?;
                continued = if kind == CONTINUE { continued } else { kind };
                let (head, data) = stream[start..at].split_at_mut(4);
                match (kind, depth) {
                    (BOF, 0) if start == 0 => {
                        (self.is_unicode, depth) = (word(data, 0)? >= 0x600, 1);
                    }
                    (BOF, _) => depth += 1,
                    (_, 0) => return Err(Trouble::Damaged("no sheet starts there".to_owned())),
                    (EOF, _) => depth -= 1,
                    _ if continued == SST => self.shared_bytes += data.len().max(FULL_RECORD),
                    _ if self.current.is_none() => self.workbook_record(kind, head, data)?,
                    (_, 1) => self.sheet_record(kind, head, data)?,
                    _ => {}
                }
                Ok(())
            };
            step().map_err(|it| it.at(|| format!("the record at byte {start}")))?;
            if self.shared_bytes > MAX_SHARED_BYTES {
                return Err(Trouble::TooLarge(format!("{} MiB of text", MAX_SHARED_BYTES >> 20)));
            }
            if depth == 0 {
                return Ok(at);
            }
        }
    }

    fn text(&self, data: &[u8]) -> String {
        match data.split_first().filter(|_| self.is_unicode) {
            Some((width, rest)) if width & 1 == 1 => encoding_rs::UTF_16LE.decode(rest).0.into(),
            Some((_, rest)) => encoding_rs::mem::decode_latin1(rest).into(),
            None => encoding_rs::mem::decode_latin1(data).into(),
        }
    }

    fn workbook_record(&mut self, kind: u16, head: &mut [u8], data: &[u8]) -> Result<(), Trouble> {
        match kind {
            FILE_PASS => return Err(Trouble::Password),
            BOUND_SHEET if self.listed.len() == MAX_SHEETS => {
                return Err(Trouble::TooLarge(format!("{MAX_SHEETS} sheets")));
            }
            BOUND_SHEET => {
                let name = self.text(data.get(7..).unwrap_or_default());
                self.listed.push((u32::from_le_bytes(bytes(data, 0)?) as usize, name));
                self.sheets.push(Notes::default());
            }
            FORMAT => {
                let code = data.get(3 + usize::from(self.is_unicode)..).unwrap_or_default();
                if is_percent(&self.text(code)) {
                    self.percent_formats.insert(word(data, 0)?);
                }
            }
            XF => self.styles.push(word(data, 2)?),
            LBL => head[..2].fill(0),
            _ => {}
        }
        Ok(())
    }

    fn sheet_record(&mut self, kind: u16, head: &mut [u8], data: &mut [u8]) -> Result<(), Trouble> {
        // A record of cells has a row, a column, and then a style and a value for each.
        let count = match kind {
            FORMULA | R_STRING | LABEL_SST | NUMBER | LABEL | BOOL_ERR | RK => 1,
            MUL_RK => data.len().saturating_sub(6) / 6,
            _ => 0,
        };
        self.cells += count + usize::from(kind == STRING);
        if self.cells > MAX_SHEET_CELLS {
            return Err(Trouble::TooLarge(format!("{MAX_SHEET_CELLS} cells")));
        }
        if kind == DIMENSIONS {
            head[..2].fill(0);
        }
        let Some(sheet) = self.current.filter(|_| count > 0) else { return Ok(()) };
        let (notes, at) = (&mut self.sheets[sheet], (word(data, 0)?.into(), word(data, 2)?.into()));
        let (before, last): (_, Position) = (notes.size, (at.0, at.1 + count as u32 - 1));
        notes.size = (before.0.max(last.0 + 1), before.1.max(last.1 + 1));
        let area = |size: Position| size.0 as usize * size.1 as usize;
        self.covered += area(notes.size) - area(before);
        if self.covered > MAX_SHEET_CELLS {
            return Err(Trouble::TooWide(self.listed[sheet].1.clone(), last));
        }
        for cell in 0..count {
            let format = self.styles.get(usize::from(word(data, 4 + 6 * cell)?));
            if format.is_some_and(|format| self.percent_formats.contains(format)) {
                notes.marks.insert((at.0, at.1 + cell as u32), Mark::Percent);
            }
        }
        if kind == LABEL_SST {
            let number = u32::from_le_bytes(bytes(data, 6)?);
            if self.used_texts.insert(number) {
                notes.first_texts.push((at, number));
            } else {
                notes.other_texts.push((at, number));
                head[..2].fill(0);
            }
        } else if kind == FORMULA {
            if let [3, .., 0xff, 0xff] = bytes::<8>(data, 6)? {
                notes.marks.insert(at, Mark::Uncomputed);
            } else {
                self.has_results = true;
            }
            // Only the value is wanted, so the length of the formula itself becomes 0.
            word(data, 20)?;
            data[20..22].fill(0);
        }
        Ok(())
    }
}
