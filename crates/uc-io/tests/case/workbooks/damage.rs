//! Workbooks that are damaged, or would unpack to too much.

use std::io::{Cursor, Read, Write};

use fastrand::Rng;

use super::{LOAD, UNITS, book, edited, read, sample, unzip, warnings, zip};
use crate::mutations::is_accepted;
use crate::support::says;

const SAMPLES: [&str; 3] = ["libreoffice.xlsx", "libreoffice.ods", "libreoffice.xls"];

#[track_caller]
fn refused(bytes: &[u8], parts: &[&str]) {
    says(read(bytes).unwrap_err(), parts);
}

fn compound(stream: &str, content: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(stream).unwrap().write_all(content).unwrap();
    file.into_inner().into_inner()
}

/// The records of the .xls sample.
fn records() -> Vec<u8> {
    let mut file = cfb::CompoundFile::open(Cursor::new(sample("libreoffice.xls"))).unwrap();
    let mut stream = Vec::new();
    file.open_stream("Workbook").unwrap().read_to_end(&mut stream).unwrap();
    stream
}

/// The .xls sample, with the start of the first record of one kind replaced.
fn with_record(kind: u16, start: &[u8]) -> Vec<u8> {
    let (mut stream, mut at) = (records(), 0);
    while stream[at..at + 2] != kind.to_le_bytes() {
        at += 4 + usize::from(u16::from_le_bytes([stream[at + 2], stream[at + 3]]));
    }
    stream[at + 4..][..start.len()].copy_from_slice(start);
    compound("Workbook", &stream)
}

#[test]
fn files_that_are_cut_short_or_locked_say_so() {
    for name in SAMPLES {
        let bytes = sample(name);
        refused(&bytes[..bytes.len() / 2], &["case.xlsx: the workbook is damaged or cut short"]);
    }
    let ods = sample("libreoffice.ods");
    refused(&edited(&ods, "content.xml", "</office:document-content>", ""), &["content.xml, byte"]);
    refused(&compound("Workbook", &records()[..3000]), &["the record at byte"]);
    let sheet = edited(&book(&[UNITS, LOAD]), "sheet1.xml", "<c r=\"C2\"", "<c t=\"?\" r=\"C2\"");
    refused(&sheet, &["sheet \"generators\"", "after B2"]);
    refused(b"name,p_max_mw\n", &["is not an .xlsx, .xls or .ods workbook"]);
    refused(&compound("EncryptedPackage", b"?"), &["password"]);
    let locked = "<manifest:encryption-data/></manifest:manifest>";
    refused(&edited(&ods, "manifest.xml", "</manifest:manifest>", locked), &["password"]);
}

#[test]
fn sizes_that_a_file_states_are_not_trusted() {
    let plain = book(&[UNITS, LOAD]);
    let wide = edited(&plain, "sheet1.xml", "ref=\"A1:C2\"", "ref=\"A1:XFD1048576\"");
    assert_eq!(read(&wide).unwrap().case, read(&plain).unwrap().case);
    let stray = "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row></sheetData>";
    let found = read(&edited(&plain, "sheet1.xml", "</sheetData>", stray)).unwrap();
    says(warnings(&found), &["cell XFD1048576"]);
    let texts = edited(&plain, "sharedStrings.xml", "uniqueCount=\"", "uniqueCount=\"9999999999");
    refused(&texts, &["limit of 2000000 different texts"]);
    let dimensions = [0, 0, 0, 0, 255, 255, 255, 127, 0, 0, 255, 255];
    assert_eq!(read(&with_record(0x200, &dimensions)).unwrap().case.generators.len(), 2);
    refused(&with_record(0xfd, &[255; 4]), &["sheet \"Read me\", cell CRXP65536", "5000000 cells"]);
}

#[test]
fn limits_apply_to_what_a_file_unpacks_to() {
    let plain = book(&[UNITS, LOAD]);
    // The size of each part, unpacked, is 24 bytes into its entry in the index.
    let mut bomb = plain.clone();
    for at in (0..plain.len()).filter(|&at| plain[at..].starts_with(b"PK\x01\x02")) {
        bomb[at + 27] = 0x40;
    }
    refused(&bomb, &["limit of 128 MiB, unpacked"]);
    let deep = format!("{}<sheetData>", "<a>".repeat(100));
    refused(&edited(&plain, "sheet1.xml", "<sheetData>", &deep), &["64 levels"]);
    let long = format!("<t>{}</t>", "x".repeat(1 << 20));
    let copies = book(&[("generators", &"long\n".repeat(200)), LOAD]);
    refused(&edited(&copies, "sharedStrings.xml", "<t>long</t>", &long), &["128 MiB of text"]);

    let with_row = |rows: u64, columns: u64, content: &str| {
        let row = format!(
            "<table:table-row table:number-rows-repeated=\"{rows}\"><table:table-cell \
             table:number-columns-repeated=\"{columns}\" {content}</table:table-cell>\
             </table:table-row><table:table-row "
        );
        edited(&sample("libreoffice.ods"), "content.xml", "<table:table-row ", &row)
    };
    assert!(read(&with_row(1_048_000, 16_384, ">")).is_ok());
    let number = "office:value-type=\"float\" office:value=\"1\">";
    refused(&with_row(1_000_000, 1000, number), &["sheet \"Read me\", cell ALL1000000"]);
    refused(&with_row(1 << 60, 1, number), &["5000000 cells"]);
    let spaces = "office:value-type=\"string\"><text:p><text:s text:c=\"999999\"/></text:p>";
    refused(&with_row(100, 100, spaces), &["128 MiB of text"]);
}

const PIECES: &str = "<|>|/|\"|&|0|9|99999999999|-1|1e308|NaN|A|XFD|é|</c>|<v>|<row>| t=\"s\"| t=\"e\"| s=\"3\"|\
    </table:table>|<table:table-row>| table:number-rows-repeated=\"999999\"|_x0000_";

/// Changes a few places, which in XML are mostly values.
fn mutate(bytes: &mut Vec<u8>, is_xml: bool, random: &mut Rng) {
    let pieces = Vec::from_iter(PIECES.split('|'));
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..bytes.len());
        if !is_xml {
            bytes[at] = [0, 255, random.u8(..)][random.usize(..3)];
            continue;
        }
        let digit = bytes[at..].iter().position(u8::is_ascii_digit).filter(|_| random.u8(..4) > 0);
        let at = at + digit.unwrap_or(0);
        bytes.splice(at..at + random.usize(..2), pieces[random.usize(..pieces.len())].bytes());
    }
}

#[test]
fn damaged_workbooks_are_read_or_refused() {
    let (mut random, stream) = (Rng::with_seed(15), records());
    for name in SAMPLES {
        let (whole, mut accepted) = (sample(name), 0);
        let parts = (!name.ends_with(".xls")).then(|| unzip(&whole));
        for round in 0..200 {
            let mut bytes = whole.clone();
            if round % 4 == 0 {
                mutate(&mut bytes, false, &mut random);
            } else if let Some(mut parts) = parts.clone() {
                let is_read = |part: &str| part.starts_with("xl/") || part == "content.xml";
                let read = Vec::from_iter(parts.iter_mut().filter(|part| is_read(&part.0)));
                mutate(&mut random.choice(read).unwrap().1, true, &mut random);
                bytes = zip(&parts);
            } else {
                let mut stream = stream.clone();
                mutate(&mut stream, false, &mut random);
                bytes = compound("Workbook", &stream);
            }
            accepted += usize::from(is_accepted(read(&bytes)));
        }
        assert!((20..190).contains(&accepted), "{accepted} damaged copies of {name} were read");
    }
}
