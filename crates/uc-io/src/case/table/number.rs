//! Numbers as people and spreadsheets write them.

use unicode_normalization::UnicodeNormalization;

use super::unit::{Unit, is_currency};
use crate::case::DecimalMark;
use crate::case::text::squash;

/// What a cell is worth under each decimal mark, where it is well formed.
pub(super) struct Number {
    pub(super) point: Option<f64>,
    pub(super) comma: Option<f64>,
    /// A currency sign or unit beside the digits.
    pub(super) unit: Unit,
}

pub(super) fn is_number(cell: &str) -> bool {
    Number::parse(cell).is_some()
}

/// The answer in a cell, as a word or as 1 or 0.
pub(crate) fn yes_or_no(cell: &str) -> Option<bool> {
    match (squash(cell).as_str(), plain_value(cell)) {
        ("yes" | "y" | "true" | "t" | "on", _) | (_, Some(1.0)) => Some(true),
        ("no" | "n" | "false" | "f" | "off", _) | (_, Some(0.0)) => Some(false),
        _ => None,
    }
}

/// A cell's number under whichever decimal mark suits it, for telling 0 or 1 from the rest.
pub(in crate::case) fn plain_value(cell: &str) -> Option<f64> {
    Number::parse(cell).and_then(|number| number.point.or(number.comma))
}

impl Number {
    /// `None` if the cell is not a finite number under either mark.
    pub(super) fn parse(cell: &str) -> Option<Self> {
        if let Ok(value) = cell.parse::<f64>() {
            let comma = if cell.contains('.') { with_marks(cell, ',', '.') } else { Some(value) };
            let unit = Unit::default();
            return value.is_finite().then_some(Self { point: Some(value), comma, unit });
        }
        if cell.len() > 80 || !cell.contains(char::is_numeric) {
            return None;
        }
        let plain: String = cell.nfkc().map(|c| if "−–".contains(c) { '-' } else { c }).collect();
        let start = plain.find(|c: char| c.is_ascii_digit() || c == '.' || c == ',')?;
        let mut end = start;
        for (at, c) in plain[start..].char_indices() {
            let next = plain[start + at + c.len_utf8()..].chars().next();
            let in_exponent = plain[..start + at].ends_with(['e', 'E']);
            let goes_on = next.is_some_and(|n| n.is_ascii_digit());
            let fits = match c {
                '0'..='9' | '.' | ',' => true,
                ' ' | '\'' | '’' => goes_on,
                'e' | 'E' => goes_on || matches!(next, Some('+' | '-')),
                '+' | '-' => in_exponent,
                _ => false,
            };
            if !fits {
                break;
            }
            end = start + at + c.len_utf8();
        }
        let (mut before, digits, mut after) = (&plain[..start], &plain[start..end], &plain[end..]);
        let mut minus = before.matches('-').count();
        // Accountants write a negative as (5) or 5-.
        let opened = before.replacen('(', "", 1);
        if let Some(rest) = after.strip_suffix(')').filter(|_| opened != before) {
            (before, after, minus) = (&opened, rest, minus + 1);
        } else if let Some(rest) = after.strip_suffix('-') {
            (after, minus) = (rest, minus + 1);
        }
        let prefix = before.replace(['-', '+', ' '], "");
        let is_sign = |c: char| c.is_alphanumeric() || is_currency(c) || "/%^¢ ".contains(c);
        if minus > 1 || !prefix.chars().chain(after.chars()).all(is_sign) {
            return None;
        }
        // Only money comes before a number: "W1" and "H2" are names.
        if !prefix.is_empty() && prefix.len() < 3 && !prefix.chars().all(is_currency) {
            return None;
        }
        let unit = Unit::from_key(&super::unit::key(&(prefix + after)))?;
        let sign = if minus == 1 { -1.0 } else { 1.0 };
        let point = with_marks(digits, '.', ',').map(|value| sign * value);
        let comma = with_marks(digits, ',', '.').map(|value| sign * value);
        point.or(comma).map(|_| Self { point, comma, unit })
    }

    /// The mark that this cell proves its file to use.
    pub(super) fn evidence(&self) -> Option<DecimalMark> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }
}

/// The value, if any separators in the whole part stand between groups of three digits.
fn with_marks(text: &str, decimal: char, thousands: char) -> Option<f64> {
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let is_separator = |c| c == thousands || matches!(c, ' ' | '\'' | '’');
    if let Some(separator) = whole.chars().find(|&c| is_separator(c)) {
        let mut groups = whole.trim_start_matches(['-', '+']).split(separator);
        let leads = |g: &str| (1..=3).contains(&g.len()) && !g.starts_with('0');
        let follows = |g: &str| g.len() == 3 && g.bytes().all(|b| b.is_ascii_digit());
        if !groups.next().is_some_and(leads) || !groups.all(follows) {
            return None;
        }
    }
    let mut plain = whole.replace(is_separator, "");
    if text.contains(decimal) {
        plain = format!("{plain}.{fraction}");
    }
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}
