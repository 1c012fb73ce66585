//! Users' text on its way into cells and messages.

use std::borrow::Cow;
use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

/// A name as a CSV cell that a spreadsheet shows as text, and that [`unescape_cell`] restores.
///
/// Most names are unchanged. One that would be taken for a formula, a comment or a total, or that
/// has control characters or space at either end, gets a leading apostrophe; its unprintable
/// characters are then spelt `\u{1b}`. Quoting is left to the CSV writer.
pub(crate) fn escape_cell(name: &str) -> Cow<'_, str> {
    let plain = !name.starts_with(['=', '+', '-', '@', '\'', '#'])
        && trim(name) == name
        && !name.contains(unprintable)
        && !is_total(name);
    if plain {
        return Cow::Borrowed(name);
    }
    let end = name.trim_end_matches(is_padding).len();
    let mut cell = String::from("'");
    for (at, c) in name.char_indices() {
        if unprintable(c) || c == '\\' || at >= end {
            let _ = write!(cell, "{}", c.escape_unicode());
        } else {
            cell.push(c);
        }
    }
    Cow::Owned(cell)
}

/// The name that [`escape_cell`] turned into this cell. Any other cell is unchanged.
pub(crate) fn unescape_cell(cell: &str) -> Cow<'_, str> {
    let decode = || {
        let mut pieces = cell.strip_prefix('\'')?.split("\\u{");
        let mut name = pieces.next()?.to_owned();
        for piece in pieces {
            let (code, rest) = piece.split_once('}')?;
            name.push(char::from_u32(u32::from_str_radix(code, 16).ok()?)?);
            name.push_str(rest);
        }
        (escape_cell(&name) == cell).then_some(name)
    };
    decode().map_or(Cow::Borrowed(cell), Cow::Owned)
}

/// Names as one cell, which [`split_list`] takes apart again.
pub(super) fn join_list(names: &[String]) -> String {
    let item = |name: &String| escape_cell(name).replace('\\', "\\\\").replace('|', "\\|");
    names.iter().map(item).collect::<Vec<_>>().join("|")
}

/// The names that `|` separates in a cell. In a name, `\|` is a bar and `\\` a backslash.
pub(super) fn split_list(cell: &str) -> Vec<String> {
    let (mut items, mut item, mut chars) = (Vec::new(), String::new(), cell.chars().peekable());
    while let Some(c) = chars.next() {
        match c {
            '\\' => item.push(chars.next_if(|next| matches!(next, '|' | '\\')).unwrap_or(c)),
            '|' => items.push(std::mem::take(&mut item)),
            _ => item.push(c),
        }
    }
    items.push(item);
    let items = items.iter().map(|item| trim(item)).filter(|item| !item.is_empty());
    items.map(|item| unescape_cell(item).into_owned()).collect()
}

/// Control characters, and those that break lines or reverse the direction of text.
fn unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

/// The text without visible or invisible space at its ends.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(is_padding)
}

/// Whether a label marks a row or column of sums.
pub(super) fn is_total(label: &str) -> bool {
    let label = label.trim_end_matches(':');
    ["total", "totals", "sum", "grand total"].iter().any(|word| word.eq_ignore_ascii_case(label))
}

/// The text with unprintable characters spelt out, so that it is safe on a terminal.
pub(super) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if unprintable(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// The start of a text that may be too long for a message.
pub(super) fn shorten(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// Users' text as a message quotes it.
pub(super) fn quote(text: &str) -> String {
    format!("\"{}\"", printable(&shorten(text)))
}

/// The first few of some texts, quoted, and how many more there are.
pub(crate) fn quote_all(texts: impl ExactSizeIterator<Item = impl AsRef<str>>) -> String {
    const SHOWN: usize = 8;
    let more = texts.len().saturating_sub(SHOWN);
    let shown = texts.take(SHOWN).map(|text| quote(text.as_ref())).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// The letters and digits of a name in lower case, so that spelling variants compare equal.
pub(crate) fn squash(text: &str) -> String {
    text.nfkc().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The candidate most like `name`, if any is alike enough to have been meant.
pub(super) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    // The caps keep a file of many long unknown names from taking quadratic time.
    let name = squash(&shorten(name));
    let mut best = (0.5, None);
    for candidate in candidates.into_iter().take(2000) {
        let likeness = strsim::normalized_damerau_levenshtein(&name, &squash(&shorten(candidate)));
        if likeness > best.0 || (likeness == best.0 && best.1.is_none()) {
            best = (likeness, Some(candidate));
        }
    }
    best.1
}

/// The nearest candidate, if at most one letter in five differs.
pub(super) fn misspelt<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let name = squash(&shorten(name));
    nearest(&name, candidates).filter(|near| {
        let near = squash(near);
        5 * strsim::damerau_levenshtein(&name, &near) <= name.chars().count().max(near.len())
    })
}

/// A remedy that asks whether the nearest candidate was meant, or else is `otherwise`.
pub(super) fn suggest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    otherwise: &str,
) -> String {
    nearest(name, candidates)
        .map_or_else(|| otherwise.to_owned(), |found| format!("Did you mean {}?", quote(found)))
}
