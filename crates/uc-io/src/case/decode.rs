//! Turns a file into text: gunzip, byte-order marks and code pages.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::limits::MAX_FILE_BYTES;
use super::{Diagnostic, ReadOptions};

/// The first bytes of .xlsx and .ods files, and those of .xls files.
pub(super) const ZIP_ARCHIVE: &[u8] = b"PK\x03\x04";
pub(super) const COMPOUND_FILE: &[u8] = &[0xd0, 0xcf, 0x11, 0xe0];

/// The text of a file.
#[derive(Debug, Clone)]
pub(crate) struct Text {
    /// The path, as messages show it.
    pub(crate) file: String,
    pub(crate) content: String,
    pub(super) encoding: &'static str,
    /// Set if the encoding had to be assumed.
    pub(crate) warning: Option<Diagnostic>,
}

impl Text {
    pub(crate) fn embedded(file: String, content: &str) -> Self {
        Self { file, content: content.to_owned(), encoding: UTF_8.name(), warning: None }
    }

    pub(crate) fn read(path: &Path, options: &ReadOptions) -> Result<Self, Diagnostic> {
        Self::from_bytes(path.to_string_lossy().into_owned(), &read_bytes(path)?, options)
    }

    pub(super) fn from_bytes(
        file: String,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Result<Self, Diagnostic> {
        let text = decode(file, bytes, chosen_encoding(options)?)?;
        check_size(&text.file, text.content.len())?;
        Ok(text)
    }
}

/// The bytes of a file, after gunzip.
pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let file = path.to_string_lossy();
    let unreadable =
        |error| Diagnostic::new(&file, format!("cannot be read: {error}"), "Check the path.");
    let stored = std::fs::File::open(path).map_err(unreadable)?;
    let mut bytes = read_capped(stored).map_err(unreadable)?;
    if bytes.starts_with(&[0x1f, 0x8b]) && bytes.len() <= MAX_FILE_BYTES {
        bytes = read_capped(flate2::read::MultiGzDecoder::new(&bytes[..])).map_err(|error| {
            let problem = format!("the gzip data is damaged: {error}");
            Diagnostic::new(&file, problem, "Fetch or compress the file again.")
        })?;
    }
    check_size(&file, bytes.len())?;
    Ok(bytes)
}

/// The encoding that `--encoding` names.
pub(super) fn chosen_encoding(
    options: &ReadOptions,
) -> Result<Option<&'static Encoding>, Diagnostic> {
    let Some(label) = &options.encoding else { return Ok(None) };
    // Python's and Windows's names for these are not among the web's labels.
    let known = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "cp874" => "windows-874",
        "latin-1" => "latin1",
        _ => label,
    };
    Encoding::for_label_no_replacement(known.as_bytes()).map(Some).ok_or_else(|| {
        let remedy = "Give a label such as windows-1252, windows-1251, shift_jis or gbk.";
        Diagnostic::new("--encoding", "no such encoding", remedy).with_value(label)
    })
}

fn read_capped(reader: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn check_size(file: &str, bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    let problem = format!("holds more than the limit of {} MiB of text", MAX_FILE_BYTES >> 20);
    Err(Diagnostic::new(file, problem, "Split the case into shorter stretches of time."))
}

fn decode(
    file: String,
    bytes: &[u8],
    chosen: Option<&'static Encoding>,
) -> Result<Text, Diagnostic> {
    if bytes.starts_with(ZIP_ARCHIVE) || bytes.starts_with(COMPOUND_FILE) {
        let problem = "is a workbook or an archive, not text";
        return Err(Diagnostic::new(
            &file,
            problem,
            "Give a text file here. A workbook given as the case must end in .xlsx, .xls or .ods.",
        ));
    }
    if bytes.starts_with(&[0xff, 0xfe, 0, 0]) || bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        return Err(Diagnostic::new(&file, "is UTF-32 text", "Save it as UTF-8."));
    }
    let (marked, bytes) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(encoding), &bytes[length..]),
        None => (unmarked_utf16(bytes), bytes),
    };
    let known = marked.or_else(|| str::from_utf8(bytes).is_ok().then_some(UTF_8)).or(chosen);
    let encoding = known.unwrap_or(WINDOWS_1252);
    let (content, damaged) = encoding.decode_without_bom_handling(bytes);
    let locate = |message: Diagnostic, odd: fn(char) -> bool| {
        let at = content.find(odd).unwrap_or(0);
        let start = content[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let line = content[start..].split(['\n', '\r']).next().unwrap_or_default();
        message.on_line(1 + count_line_ends(&content.as_bytes()[..at])).with_value(line)
    };
    let remedy = "Save the file as UTF-8, or name its encoding with --encoding LABEL.";
    if damaged {
        let fault = Diagnostic::new(&file, format!("is not {} text", encoding.name()), remedy);
        return Err(locate(fault, |c| c == char::REPLACEMENT_CHARACTER));
    }
    let warning = known.is_none().then(|| {
        let problem = "is not UTF-8 and was read as windows-1252, which may garble names";
        locate(Diagnostic::new(&file, problem, remedy), |c| !c.is_ascii())
    });
    // DOS programs end a file with Ctrl-Z.
    let content = content.trim_end_matches('\u{1a}').to_owned();
    Ok(Text { file, content, encoding: encoding.name(), warning })
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(512)];
    let zeros = |first| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(first, _)| zeros(first) > head.len() / 4 && zeros(1 - first) <= head.len() / 16)
        .map(|(_, encoding)| encoding)
}

/// Counts LF, CRLF and bare CR.
pub(super) fn count_line_ends(bytes: &[u8]) -> usize {
    let ends = |at: usize| match bytes[at] {
        b'\r' => bytes.get(at + 1) != Some(&b'\n'),
        byte => byte == b'\n',
    };
    (0..bytes.len()).filter(|&at| ends(at)).count()
}
