//! Complemented mixed-integer rounding (Marchand and Wolsey).

use super::{Cut, Knapsack};

/// The deepest cut found by trying divisors, and then complementing binaries one at a time.
pub(super) fn best(knapsack: &Knapsack) -> Option<Cut> {
    let items = &knapsack.items;
    let fractional: Vec<usize> = (0..items.len())
        .filter(|&k| items[k].1.min(1.0 - items[k].1) > 1e-3 && items[k].0.abs() > 1e-6)
        .collect();
    let mut flipped: Vec<bool> = items.iter().map(|item| item.1 > 0.5).collect();
    let depth = |divisor: f64, flipped: &[bool]| {
        round(knapsack, divisor, flipped).map_or(f64::NEG_INFINITY, |cut| cut.depth(knapsack))
    };
    let deepest = |divisors: Vec<f64>| {
        divisors
            .into_iter()
            .map(|divisor| (depth(divisor, &flipped), divisor))
            .max_by(|a, b| a.0.total_cmp(&b.0))
    };
    let largest = items.iter().fold(1e-6_f64, |largest, item| largest.max(item.0.abs()));
    let sizes = fractional.iter().take(12).map(|&k| items[k].0.abs());
    let (_, divisor) = deepest(sizes.chain(fractional.first().map(|_| largest)).collect())?;
    let (mut reached, divisor) =
        deepest([1.0, 0.5, 0.25, 0.125].map(|part| part * divisor).to_vec())?;
    for &k in fractional.iter().take(30) {
        flipped[k] ^= true;
        let now = depth(divisor, &flipped);
        if now > reached { reached = now } else { flipped[k] ^= true }
    }
    round(knapsack, divisor, &flipped)
}

fn round(knapsack: &Knapsack, divisor: f64, flipped: &[bool]) -> Option<Cut> {
    let items = knapsack.items.iter().zip(flipped);
    let capacity =
        knapsack.capacity - items.clone().filter(|item| *item.1).map(|item| item.0.0).sum::<f64>();
    let (mut limit, fraction) =
        ((capacity / divisor).floor(), (capacity / divisor).rem_euclid(1.0));
    if !(0.01..0.99).contains(&fraction) || limit.abs() > 1e6 {
        return None;
    }
    let rounded = |a: f64| a.floor() + (a - a.floor() - fraction).max(0.0) / (1.0 - fraction);
    let weight = |(&(weight, _), &flipped): (&(f64, f64), &bool)| {
        if !flipped {
            return rounded(weight / divisor);
        }
        let complement = rounded(-weight / divisor);
        limit -= complement;
        -complement
    };
    let weights = items.map(weight).collect();
    Some(Cut { weights, rest_weight: 1.0 / (divisor * (1.0 - fraction)), limit })
}
