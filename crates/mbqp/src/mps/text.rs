//! From bytes to lines, fields and numbers.

/// Limits of this size or more mean "no limit".
const INFINITE: f64 = 1e20;

/// Where the six fields of the fixed format lie, in characters from 0. The numbers may run on
/// into the space after them.
const FIXED_FIELDS: [(usize, usize); 6] =
    [(1, 3), (4, 12), (14, 22), (24, 39), (39, 47), (49, usize::MAX)];

/// How a line divides into fields.
#[derive(Clone, Copy)]
pub(super) enum Layout {
    Free,
    Fixed,
}

/// The text with `\n` line ends: UTF-16, UTF-8 or, failing those, Latin-1.
pub(super) fn decode(bytes: &[u8]) -> Result<String, String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|pair| unit(*pair)).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes {
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] | [b'B', b'Z', b'h', ..] => {
            return Err("the file is compressed; unpack it first".to_owned());
        }
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(u16::from_be_bytes),
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => bytes.iter().map(|&byte| char::from(byte)).collect(),
        },
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The fields of a data line that are not blank, up to any `$` comment.
pub(super) fn fields(line: &str, layout: Layout) -> Result<Vec<&str>, String> {
    let Layout::Fixed = layout else {
        return Ok(line.split_whitespace().take_while(|field| *field != "$").collect());
    };
    let line = line.split_once(" $ ").map_or(line, |(data, _)| data);
    let offset = |position| line.char_indices().nth(position).map_or(line.len(), |(at, _)| at);
    let (mut fields, mut done) = (Vec::new(), 0);
    for (first, last) in FIXED_FIELDS {
        let (first, last) = (offset(first), offset(last));
        if !line[done..first].trim().is_empty() || line.contains('\t') {
            return Err("names hold spaces, so the format must be fixed, but this line's fields \
                        do not start in columns 2, 5, 15, 25, 40 and 50"
                .to_owned());
        }
        fields.extend(Some(line[first..last].trim()).filter(|field| !field.is_empty()));
        done = last;
    }
    Ok(fields)
}

/// A number that may be infinite.
pub(super) fn limit(field: &str) -> Result<f64, String> {
    number(field).map(|value| if value.abs() >= INFINITE { value * f64::INFINITY } else { value })
}

/// A number that must be finite.
pub(super) fn coefficient(field: &str) -> Result<f64, String> {
    let value = number(field)?;
    if value.is_finite() { Ok(value) } else { Err(format!("`{field}` must be finite")) }
}

fn number(field: &str) -> Result<f64, String> {
    // Fortran writes the exponent of a double with a D.
    let value = field.parse::<f64>().or_else(|_| field.replace(['D', 'd'], "e").parse());
    value.ok().filter(|value| !value.is_nan()).ok_or_else(|| format!("`{field}` is not a number"))
}
