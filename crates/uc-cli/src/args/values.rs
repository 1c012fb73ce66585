//! Parsers for flags that take a number.

use std::time::Duration;

fn number(text: &str, allowed: impl Fn(f64) -> bool, wanted: &str) -> Result<f64, String> {
    text.trim().parse().ok().filter(|&value| allowed(value)).ok_or(format!("give {wanted}"))
}

pub(super) fn positive(text: &str) -> Result<f64, String> {
    number(text, |value| value > 0.0 && value.is_finite(), "a number above 0")
}

pub(super) fn not_negative(text: &str) -> Result<f64, String> {
    number(text, |value| value >= 0.0 && value.is_finite(), "a number that is 0 or more")
}

pub(super) fn gap(text: &str) -> Result<f64, String> {
    let (digits, whole) = text.trim().strip_suffix('%').map_or((text, 1.0), |rest| (rest, 100.0));
    let wanted = "a fraction from 0 to 1, such as 0.001, or a percentage, such as 0.1%";
    Ok(number(digits, |value| (0.0..=whole).contains(&value), wanted)? / whole)
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = number(text, |value| value >= 0.0, "a number of seconds, or inf for no limit")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub(super) fn threads(text: &str) -> Result<usize, String> {
    at_least(text, 1)
}

pub(super) fn width(text: &str) -> Result<usize, String> {
    // Beyond this, a line of padding would take memory for no reader's sake.
    at_least(text, 20).map(|width| width.min(1_000_000))
}

fn at_least(text: &str, least: usize) -> Result<usize, String> {
    let value = text.trim().parse().ok().filter(|&value| value >= least);
    value.ok_or(format!("give a whole number that is {least} or more"))
}

/// A cost of unserved demand, or none at all.
#[derive(Clone, Copy)]
pub(crate) struct ShedCost(pub(super) Option<f64>);

pub(super) fn shed_cost(text: &str) -> Result<ShedCost, String> {
    match text {
        "none" => Ok(ShedCost(None)),
        _ => not_negative(text).map(|cost| ShedCost(Some(cost))),
    }
}
