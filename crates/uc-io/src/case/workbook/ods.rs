//! OpenDocument's .ods files.

use calamine::{Data, Ods, Reader};

use super::archive::{Archive, Bytes};
use super::ods_survey::{Notes, Survey};
use super::trouble::Trouble;
use super::values::{Book, add, placed};
use crate::case::table::Cells;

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
        let Some(notes) = self.sheets.iter().rfind(|sheet| sheet.name == cells.sheet) else {
            return Err(Trouble::Damaged("its name cannot be read".to_owned()));
        };
        let mut marks = notes.marks.clone();
        let untyped = notes.untyped.iter().map(|(at, text)| (*at, Data::String(text.clone())));
        for (at, data) in placed(&range).chain(untyped) {
            add(cells, at, data, marks.remove(&at), false)?;
        }
        for (at, mark) in marks {
            add(cells, at, Data::Empty, Some(mark), false)?;
        }
        notes.merges.iter().for_each(|&(first, last)| cells.merge(first, last));
        Ok(())
    }
}
