//! Excel's .xls files, which are a stream of records in a compound file.
//!
//! The parser reads every sheet at once, and trusts the sizes and the chains of sectors that a file
//! states. So it is given a new compound file, whose records have been surveyed. Those that would
//! only make it set memory aside are blanked.

use std::collections::HashMap;
use std::io::{Cursor, Read, Write};

use calamine::{Data, Reader, Xls};
use cfb::CompoundFile;

use super::archive::Bytes;
use super::trouble::Trouble;
use super::values::{Book, Mark, add, placed};
use super::xls_records::{Notes, Survey};
use crate::case::limits::MAX_FILE_BYTES;
use crate::case::table::Cells;

pub(super) struct XlsBook {
    parser: Xls<Bytes>,
    sheets: HashMap<String, Notes>,
    /// Each text that cells share, by its number.
    texts: HashMap<u32, Data>,
    has_results: bool,
}

impl XlsBook {
    pub(super) fn open(bytes: Vec<u8>) -> Result<Self, Trouble> {
        let mut stream = records(bytes)?;
        let survey = Survey::of(&mut stream)?;
        let mut vetted = CompoundFile::create_with_version(cfb::Version::V3, Bytes::default())?;
        let mut copy = vetted.create_stream("Workbook")?;
        copy.write_all(&stream).and_then(|()| copy.flush())?;
        drop(copy);
        let mut parser = Xls::new(vetted.into_inner())?;

        let mut texts = HashMap::new();
        let sheets: HashMap<_, _> = parser.sheet_names().into_iter().zip(survey.sheets).collect();
        for (name, notes) in &sheets {
            let range = parser.worksheet_range(name)?;
            for &(at, number) in &notes.first_texts {
                texts.extend(range.get_value(at).map(|text| (number, text.clone())));
            }
        }
        Ok(Self { parser, sheets, texts, has_results: survey.has_results })
    }
}

/// The stream of records. An .xlsx file with a password is a compound file too.
fn records(bytes: Vec<u8>) -> Result<Vec<u8>, Trouble> {
    let mut file = CompoundFile::open(Cursor::new(bytes))?;
    if file.exists("EncryptedPackage") {
        return Err(Trouble::Password);
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let mut stream = Vec::new();
    let found = file.open_stream(name.ok_or(Trouble::NoWorkbook)?)?;
    found.take(MAX_FILE_BYTES as u64).read_to_end(&mut stream)?;
    Ok(stream)
}

impl Book for XlsBook {
    fn sheets(&self) -> &[calamine::Sheet] {
        self.parser.sheets_metadata()
    }

    fn read(&mut self, cells: &mut Cells) -> Result<(), Trouble> {
        let (name, is_1904) = (cells.sheet.clone(), self.parser.has_1904_epoch());
        let Some(notes) = self.sheets.get(&name) else { return Ok(()) };
        for (at, data) in placed(&self.parser.worksheet_range(&name)?) {
            // xlwt and others store an empty text for every formula.
            let mark =
                notes.marks.get(&at).filter(|&&it| it != Mark::Uncomputed || !self.has_results);
            add(cells, at, data, mark.copied(), is_1904)?;
        }
        for (at, number) in &notes.other_texts {
            let missing = || Trouble::Damaged(format!("its text number {number} is missing"));
            add(cells, *at, self.texts.get(number).ok_or_else(missing)?.clone(), None, is_1904)?;
        }
        for merge in self.parser.merge_cells_by_sheet_name(&name)? {
            cells.merge(merge.start, merge.end);
        }
        Ok(())
    }
}
