//! Splits a line of text into flags and their values, and writes one.
//!
//! A line is much as a shell would take it. But a value runs on to the next flag, so spaces need
//! no quotes, and a backslash is itself, so Windows paths need none either.

use crate::case::text::trim;

/// A flag, without its dashes, and its value.
pub(super) struct Pair {
    pub(super) flag: String,
    pub(super) value: String,
    /// A spreadsheet takes dashes for a formula, so a line's first flag may go without.
    pub(super) has_dashes: bool,
}

/// The flags of a line, or `None` if a quote is never closed.
pub(super) fn split(line: &str) -> Option<Vec<Pair>> {
    let mut pairs: Vec<Pair> = Vec::new();
    let mut rest = trim(line);
    while !rest.is_empty() && !rest.starts_with('#') && rest != "\\" {
        // Word processors turn two hyphens into a dash.
        let has_dashes = rest.starts_with("--") || rest.starts_with(['–', '—']);
        if has_dashes || pairs.is_empty() {
            let named = rest.trim_start_matches(['-', '–', '—']);
            let end = named.find(|c: char| c.is_whitespace() || c == '=').unwrap_or(named.len());
            pairs.push(Pair { flag: named[..end].to_owned(), value: String::new(), has_dashes });
            let after = named[end..].trim_start();
            rest = after.strip_prefix('=').unwrap_or(after).trim_start();
        } else if let Some(Pair { value, .. }) = pairs.last_mut() {
            if !value.is_empty() {
                value.push(' ');
            }
            rest = take_word(rest, value)?.trim_start();
        }
    }
    Some(pairs)
}

/// Moves the first word of `text` to `value`, and returns the rest. A quote opens only at the
/// start of a word or after `=`, so that an apostrophe is a letter.
fn take_word<'a>(mut text: &'a str, value: &mut String) -> Option<&'a str> {
    let mut may_open = true;
    while let Some(c) = text.chars().next().filter(|c| !c.is_whitespace()) {
        text = &text[c.len_utf8()..];
        let quotes = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
        match quotes.into_iter().find(|&(open, _)| may_open && open == c) {
            Some((_, close)) => {
                let (quoted, rest) = text.split_once(close)?;
                value.push_str(quoted);
                text = rest;
            }
            None => {
                value.push(c);
                may_open = c == '=';
            }
        }
    }
    Some(text)
}

/// A flag as both a flags file and a shell read it.
pub(in crate::case) fn line(flag: &str, value: &str) -> String {
    let is_plain = value.chars().all(|c| c.is_alphanumeric() || "_-+=./:,".contains(c));
    let needs_single = value.contains(['"', '$', '`', '!']) && !value.contains('\'');
    let quote = match (is_plain && !value.starts_with("--"), needs_single) {
        (true, _) => "",
        (false, true) => "'",
        (false, false) => "\"",
    };
    format!("--{flag} {quote}{value}{quote}")
}
