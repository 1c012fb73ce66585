//! Numbers as people read them.

/// With this many decimals and no separators, and never as `-0`.
pub(crate) fn plain(value: f64, decimals: usize) -> String {
    if value.abs() >= 1e15 {
        return format!("{value:.3e}");
    }
    let text = format!("{value:.decimals$}");
    match text.strip_prefix('-') {
        Some(rest) if rest.bytes().all(|b| b == b'0' || b == b'.') => rest.to_owned(),
        _ => text,
    }
}

/// With this many decimals, and commas between thousands.
pub(crate) fn grouped(value: f64, decimals: usize) -> String {
    let mut text = plain(value, decimals);
    let first = usize::from(text.starts_with('-'));
    let mut at = text.find('.').unwrap_or(text.len());
    while at > first + 3 {
        at -= 3;
        text.insert(at, ',');
    }
    text
}

pub(crate) fn whole(value: usize) -> String {
    grouped(value as f64, 0)
}

pub(crate) fn money(value: f64) -> String {
    grouped(value, 2)
}

/// Power, energy or time, with the decimals that its size deserves and no trailing zeros.
pub(crate) fn amount(value: f64) -> String {
    let decimals = match value.abs() {
        size if size >= 1000.0 => return grouped(value, 0),
        size if size >= 10.0 => 1,
        size if size >= 0.1 => 2,
        _ => 4,
    };
    grouped(value, decimals).trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// `1 unit`, `2 units`.
pub(crate) fn count(value: usize, noun: &str) -> String {
    format!("{} {noun}{}", whole(value), if value == 1 { "" } else { "s" })
}

/// A share, as a percentage. One that is small but not zero never reads as zero.
pub(crate) fn percent(fraction: f64) -> String {
    if fraction > 0.0 && fraction < 1e-6 {
        return "<0.0001%".to_owned();
    }
    format!("{}%", amount(fraction * 100.0))
}

/// `part / whole`, or 0 where there is no whole.
pub(crate) fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

pub(crate) fn mean(values: &[f64]) -> f64 {
    share(values.iter().sum(), values.len() as f64)
}

/// The least and the greatest value.
pub(crate) fn extent<'a>(values: impl IntoIterator<Item = &'a f64>) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), value: &f64| (low.min(*value), high.max(*value));
    values.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

/// `3 to 8`, or `3` if the least and the greatest look the same. `None` without values.
pub(crate) fn span(values: &[f64], show: fn(f64) -> String) -> Option<String> {
    let (low, high) = extent(values);
    let (from, to) = (show(low), show(high));
    (low <= high).then(|| if from == to { from } else { format!("{from} to {to}") })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_grouped_and_zero_has_no_sign() {
        assert_eq!(money(-1_234_567.891), "-1,234,567.89");
        assert_eq!(money(-123.0), "-123.00");
        assert_eq!(money(-0.001), "0.00");
        assert_eq!(money(2e20), "2.000e20");
    }

    #[test]
    fn amounts_keep_the_digits_that_matter() {
        let shown = [0.0, 0.0004, 2.4, 100.0, 999.99, 2670.4].map(amount);
        assert_eq!(shown, ["0", "0.0004", "2.4", "100", "1,000", "2,670"]);
        assert_eq!([0.0, 1e-9, 7e-5, 0.25].map(percent), ["0%", "<0.0001%", "0.007%", "25%"]);
    }
}
