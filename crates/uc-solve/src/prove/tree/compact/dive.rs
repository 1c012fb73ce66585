//! Rounds a core's solution unit by unit, from the largest to the smallest.
//!
//! After each decision the form is solved again, so that the smaller units make up for it. A decision
//! that costs much is compared with its opposite.

use std::ops::Range;

use super::core::Core;
use crate::engine::Work;
use crate::lp::Limits;
use crate::prove::tree::master::{Goal, Point};
use crate::prove::tree::setting::size_mw;

/// Each size is multiplied by a random factor up to `exp` of this, so that dives differ.
const NOISE: f64 = 0.3;
/// A decision is taken without a look at its opposite if it costs less than this many least rises.
const CHEAP: f64 = 2.0;
/// On/off values that are this near count as equal.
const SAME: f64 = 1e-5;

/// Returns no point if the value reaches the target first.
pub(super) fn dive(
    mut core: Core,
    goal: Goal,
    random: &mut fastrand::Rng,
) -> (Option<Point>, Work) {
    let setting = core.form.setting;
    let rank = |item| (size_mw(setting.unit(item)) * (NOISE * random.f64()).exp(), item);
    let mut order: Vec<(f64, usize)> = (0..setting.unit_classes).map(rank).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut work, mut first) = (0.0, 0);
    while !goal.ends(core.value) {
        let undecided = |k: usize| Some((k, undecided_stretch(&core, order[k].1)?));
        let Some((k, (periods, share))) = (first..order.len()).find_map(undecided) else {
            return (Some(core.point()), work + core.take_work());
        };
        // The larger units are whole, and stay as they are.
        for &(_, item) in &order[first..k] {
            let on: Vec<bool> = core.on(item).map(|value| value > 0.5).collect();
            core.decide(item, on.into_iter().enumerate());
        }
        first = k;
        let mut other = core.fork();
        core.decide(order[k].1, periods.clone().map(|t| (t, share > 0.5)));
        other.decide(order[k].1, periods.map(|t| (t, share <= 0.5)));
        keep_cheaper(&mut core, &mut other, goal);
        work += core.take_work() + other.take_work();
    }
    (None, work + core.take_work())
}

/// Solves the first of two children of one parent, and swaps them if it is dear and the other is cheaper.
///
/// The two are raised by turns, so that the dearer one is never solved to the end.
fn keep_cheaper<'a>(core: &mut Core<'a>, other: &mut Core<'a>, goal: Goal) {
    let ends_below = |core: &mut Core, cutoff: f64| {
        let cutoff = cutoff.min(goal.target);
        core.solve(Limits { cutoff, ..goal.limits() }) < cutoff
    };
    let (parent, mut rise) = (core.value, CHEAP * goal.least_rise);
    if ends_below(core, parent + rise) {
        return;
    }
    let mut is_solved = false;
    while !ends_below(other, core.value) {
        if is_solved || goal.ends(core.value) || !rise.is_normal() {
            return;
        }
        rise *= 2.0;
        is_solved = ends_below(core, other.value.max(parent + rise));
    }
    std::mem::swap(core, other);
}

/// The periods around a unit's most fractional value that have the same one, and that value.
fn undecided_stretch(core: &Core, item: usize) -> Option<(Range<usize>, f64)> {
    let doubt = |value: f64| value.min(1.0 - value);
    let fractional = core.on(item).enumerate().filter(|it| doubt(it.1) > SAME);
    let (middle, share) = fractional.max_by(|a, b| doubt(a.1).total_cmp(&doubt(b.1)))?;
    let values: Vec<f64> = core.on(item).collect();
    let ends = |&t: &usize| (values[t] - share).abs() > SAME;
    let first = (0..middle).rfind(ends).map_or(0, |t| t + 1);
    Some((first..(middle..values.len()).find(ends).unwrap_or(values.len()), share))
}
