//! Figures and lists as a sentence gives them.

/// Rounds to what is worth reading, and never rounds a breach away.
pub(super) fn figure(value: f64) -> f64 {
    let scale = if value.abs() >= 0.1 { 1e3 } else { 1e6 };
    (value * scale).round() / scale + 0.0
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
