//! Keeps users' names as plain text, and measures them as a terminal does.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

/// Makes text safe to print on one line of a terminal.
///
/// Control characters (so every escape sequence and line break), and the invisible characters
/// that reorder or hide text, are spelt out. Everything else is kept.
///
/// ```
/// assert_eq!(uc_report::sanitize("Süd\x1b[2J\n"), r"Süd\u{1b}[2J\n");
/// ```
pub fn sanitize(text: &str) -> Cow<'_, str> {
    spell_out(text, is_hidden)
}

/// Like [`sanitize`], but also spells out every character beyond ASCII.
pub(crate) fn sanitize_ascii(text: &str) -> Cow<'_, str> {
    spell_out(text, |c| !c.is_ascii() || c.is_control())
}

/// The joiners U+200C and U+200D are not listed, because several scripts need them.
fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{fff9}'..='\u{fffb}')
}

fn spell_out(text: &str, unwanted: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.chars().any(&unwanted) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::new();
    for c in text.chars() {
        if unwanted(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    Cow::Owned(safe)
}

/// The number of terminal columns that the text takes.
pub(crate) fn width(text: &str) -> usize {
    text.width()
}

/// Cuts the text to `most` columns. The middle goes, since names often differ only at the end.
pub(crate) fn shorten(text: &str, most: usize, mark: char) -> String {
    if width(text) <= most {
        return text.to_owned();
    }
    let room = most.saturating_sub(1);
    let cuts = || text.char_indices().map(|(at, _)| at);
    let head = cuts().map(|at| &text[..at]).take_while(|head| width(head) <= room / 2).last();
    let head = head.unwrap_or("");
    let left = room - width(head);
    let tail = cuts().rev().map(|at| &text[at..]).take_while(|tail| width(tail) <= left).last();
    format!("{head}{mark}{}", tail.unwrap_or(""))
}

/// Joins the first `most` items with commas, and counts the rest.
pub(crate) fn list<T: AsRef<str>>(items: &[T], most: usize) -> String {
    let shown: Vec<&str> = items.iter().take(most).map(AsRef::as_ref).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        rest => format!("{} and {} more", shown.join(", "), crate::number::whole(rest)),
    }
}
