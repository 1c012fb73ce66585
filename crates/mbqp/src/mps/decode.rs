//! From a file's bytes to its text: gzip, encodings and line ends.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;

/// The most that a gzip file may unpack to. A small file can otherwise fill the memory.
const MOST_UNPACKED_BYTES: u64 = 512 << 20;
const GZIP: &[u8] = b"\x1f\x8b";
/// How the packed files that are not read begin.
const OTHER_PACKINGS: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "zip"),
    (b"BZh", "bzip2"),
    (b"\xfd7zXZ", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"7z\xbc\xaf", "7z"),
    (b"\x1f\x9d", "compress"),
];

/// The text with `\n` line ends: UTF-16, UTF-8 or, failing those, Latin-1.
pub(super) fn text(bytes: &[u8]) -> Result<String, String> {
    let bytes = unpack(bytes, MOST_UNPACKED_BYTES)?;
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
        [1..=0x7f, 0, ..] => (UTF_16LE, 0),
        [0, 1..=0x7f, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let text = match encoding.decode_without_bom_handling(&bytes[mark..]) {
        (_, true) if encoding == UTF_8 => encoding_rs::mem::decode_latin1(&bytes[mark..]),
        (text, _) => text,
    };
    if text.trim().is_empty() {
        return Err("the file is empty".to_owned());
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn unpack(bytes: &[u8], most: u64) -> Result<Cow<'_, [u8]>, String> {
    let mut bytes = Cow::Borrowed(bytes);
    // A download can pack a packed file again.
    for _ in 0..2 {
        if bytes.starts_with(GZIP) {
            bytes = Cow::Owned(gunzip(&bytes, most)?);
        }
    }
    let is_tar = bytes.get(257..263).is_some_and(|mark| mark == b"ustar\0" || mark == b"ustar ");
    let packing = OTHER_PACKINGS.iter().find(|(mark, _)| bytes.starts_with(mark));
    match packing.map(|packing| packing.1).or((is_tar && bytes.contains(&0)).then_some("tar")) {
        Some(name) => {
            Err(format!("the file is packed with {name}; unpack it first, or use gzip alone"))
        }
        None => Ok(bytes),
    }
}

fn gunzip(bytes: &[u8], most: u64) -> Result<Vec<u8>, String> {
    let mut unpacked = Vec::new();
    MultiGzDecoder::new(bytes).take(most + 1).read_to_end(&mut unpacked).map_err(|error| {
        format!("the gzip data are damaged or cut short ({error}); fetch or pack the file again")
    })?;
    if unpacked.len() as u64 > most {
        return Err(format!("the file unpacks to more than the limit of {} MB", most >> 20));
    }
    Ok(unpacked)
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use flate2::{Compression, read::GzEncoder};

    #[test]
    fn the_limit_is_on_the_unpacked_size() {
        let mut packed = Vec::new();
        GzEncoder::new(&[b' '; 1 << 20][..], Compression::fast()).read_to_end(&mut packed).unwrap();
        assert_eq!(super::unpack(&packed, 1 << 20).unwrap().len(), 1 << 20);
        assert!(super::unpack(&packed, (1 << 20) - 1).unwrap_err().contains("limit"));
    }
}
