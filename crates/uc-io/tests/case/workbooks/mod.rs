//! Workbooks, read and written.

mod damage;
mod reading;
mod writing;

use std::io::{Cursor, Read, Write};
use std::path::PathBuf;

use uc_io::case::{self, Loaded, ReadError, ReadOptions, Source};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

type Parts = Vec<(String, Vec<u8>)>;

const UNITS: (&str, &str) = ("generators", "name|p_max_mw|linear_cost\nA|100|10");
const LOAD: (&str, &str) = ("demand", "demand_mw\n50\n60");

fn sample(name: &str) -> Vec<u8> {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/case/workbooks");
    std::fs::read(folder.join(name)).unwrap()
}

/// Reads these bytes as a case. They show their format, whatever the name says.
fn read(bytes: &[u8]) -> Result<Loaded, ReadError> {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("case.xlsx"), bytes).unwrap();
    case::read(&Source::from_arg(dir.path().join("case.xlsx"))?, &ReadOptions::default())
}

fn warnings(loaded: &Loaded) -> String {
    loaded.warnings.iter().map(|warning| format!("{warning}\n")).collect()
}

/// An .xlsx file whose cells are separated by `|`. A number may be followed by `@` and its format,
/// `'` begins a text, and a formula is followed by `@` and its stored value.
fn book(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            for (column, cell) in (0..).zip(line.split('|')) {
                let (value, more) = cell.split_once('@').unwrap_or((cell, "General"));
                let format = rust_xlsxwriter::Format::new().set_num_format(more);
                let formula = rust_xlsxwriter::Formula::new(value).set_result(more);
                match value.parse::<f64>() {
                    Ok(number) => sheet.write_number_with_format(row, column, number, &format),
                    _ if value.starts_with('=') => sheet.write_formula(row, column, formula),
                    _ => sheet.write_string(row, column, value.trim_start_matches('\'')),
                }
                .unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}

fn unzip(bytes: &[u8]) -> Parts {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).unwrap();
    let part = |index| {
        let (mut file, mut content) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut content).unwrap();
        (file.name().unwrap().into_owned(), content)
    };
    (0..ZipArchive::new(Cursor::new(bytes)).unwrap().len()).map(part).collect()
}

fn zip(parts: &Parts) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, content) in parts {
        archive.start_file(name, stored).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// An archive with the first such text in one part replaced.
#[track_caller]
fn edited(bytes: &[u8], part: &str, from: &str, to: &str) -> Vec<u8> {
    let mut parts = unzip(bytes);
    let (_, content) = parts.iter_mut().find(|it| it.0.ends_with(part)).unwrap();
    let text = String::from_utf8(content.clone()).unwrap();
    assert!(text.contains(from), "{part} has no {from}");
    *content = text.replacen(from, to, 1).into();
    zip(&parts)
}
