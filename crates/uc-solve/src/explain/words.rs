//! Figures and lists as a sentence gives them.

use crate::finish::round_to;

/// Rounds to what is worth reading, and never rounds a breach away.
pub(super) fn figure(value: f64) -> f64 {
    round_to(value, if value.abs() >= 0.1 { 3 } else { 6 })
}

pub(super) fn mw(value: f64) -> String {
    format!("{} MW", figure(value))
}

/// `a`, `a and b`, or `a, b and c`.
pub(super) fn list(parts: &[String]) -> String {
    match parts {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => parts.concat(),
    }
}

/// `1 unit`, or `2 units`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
