//! Unpacks the zip archive of an .xlsx or .ods file within limits, and walks its XML.
//!
//! The parser of workbooks trusts the sizes and counts that a file states. So it never sees the
//! user's archive, but a new one of just the parts that have been checked.

use std::io::{Cursor, Read, Write};

use quick_xml::events::{BytesStart, Event};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::trouble::Trouble;
use crate::case::limits::{MAX_FILE_BYTES, MAX_XML_DEPTH};

pub(super) type Bytes = Cursor<Vec<u8>>;

pub(super) struct Archive(ZipArchive<Bytes>);

impl Archive {
    pub(super) fn open(bytes: Vec<u8>) -> Result<Self, Trouble> {
        let place = || "the index at the end of its archive".to_owned();
        ZipArchive::new(Cursor::new(bytes)).map(Self).map_err(|it| Trouble::from(it).at(place))
    }

    pub(super) fn has(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        self.0.file_names().flatten().any(|name| is_wanted(&name.to_lowercase()))
    }

    /// An archive of the parts whose names, in lower case, are wanted. `check` sees all their XML.
    pub(super) fn vetted(
        mut self,
        is_wanted: impl Fn(&str) -> bool,
        mut check: impl FnMut(&Event<'_>) -> Result<(), Trouble>,
    ) -> Result<Bytes, Trouble> {
        let mut vetted = ZipWriter::new(Cursor::new(Vec::new()));
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        let names = self.0.file_names().map(|name| name.unwrap_or_default().into_owned());
        let mut parts: Vec<(usize, String)> = names.enumerate().collect();
        parts.retain(|(_, name)| is_wanted(&name.to_lowercase()));
        // An encrypted .ods file says so in its manifest, which this puts before its content.
        parts.sort_by(|a, b| a.1.cmp(&b.1));
        let mut room = MAX_FILE_BYTES;
        for (index, name) in parts {
            let part = self.unpack(index, room).map_err(|it| it.at(|| name.clone()))?;
            room -= part.len();
            walk(&name, &part, &mut check)?;
            vetted.start_file(name, stored)?;
            vetted.write_all(&part)?;
        }
        Ok(Cursor::new(vetted.finish()?.into_inner()))
    }

    fn unpack(&mut self, index: usize, room: usize) -> Result<Vec<u8>, Trouble> {
        if self.0.by_index_raw(index)?.encrypted() {
            return Err(Trouble::Password);
        }
        let (part, mut bytes) = (self.0.by_index(index)?, Vec::new());
        // The stated size gives a quick answer, but may be false.
        if part.size() > room as u64 || part.take(room as u64 + 1).read_to_end(&mut bytes)? > room {
            return Err(Trouble::TooLarge(format!("{} MiB, unpacked", MAX_FILE_BYTES >> 20)));
        }
        Ok(bytes)
    }
}

/// Passes on each event of a part, which must be whole and not too deep. `<a/>` gives two.
fn walk(
    name: &str,
    part: &[u8],
    check: &mut impl FnMut(&Event<'_>) -> Result<(), Trouble>,
) -> Result<(), Trouble> {
    let mut reader = quick_xml::Reader::from_reader(part);
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0;
    let mut read_all = || loop {
        let event = reader.read_event()?;
        match event {
            Event::Start(_) if depth == MAX_XML_DEPTH => {
                return Err(Trouble::TooLarge(format!("{MAX_XML_DEPTH} levels of XML in {name}")));
            }
            Event::Start(_) => depth += 1,
            Event::End(_) => depth -= 1,
            Event::Eof if depth > 0 => return Err(Trouble::Damaged("it ends early".to_owned())),
            Event::Eof => return Ok(()),
            _ => {}
        }
        check(&event)?;
    };
    read_all().map_err(|it| it.at(|| format!("{name}, byte {}", reader.buffer_position())))
}

/// The values of these attributes of a tag, as they are written.
pub(super) fn attributes<const N: usize>(
    tag: &BytesStart<'_>,
    names: [&str; N],
) -> Result<[Option<String>; N], Trouble> {
    let mut values = [const { None }; N];
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute?;
        if let Some(at) = names.iter().position(|name| *name == attribute.key.as_ref())
            && values[at].replace(attribute.value.into_owned()).is_some()
        {
            return Err(Trouble::Damaged(format!("{} is given twice", names[at])));
        }
    }
    Ok(values)
}
