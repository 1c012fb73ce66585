//! How a schedule stands to the user's own constraints.

use std::collections::BTreeSet;

use uc_model::Constraint;

use crate::calendar::{duration, stretches};
use crate::number::{amount, count, extent, money, whole};
use crate::sheets::{Sheet, keep, or_dash};
use crate::text::list;
use crate::view::{TOLERANCE_MW, View, at_limit};

/// One constraint, over all its blocks and scenarios.
struct Standing<'a> {
    constraint: &'a Constraint,
    blocks: usize,
    values: Vec<f64>,
    /// The blocks in which some scenario is at a limit, or past it.
    at_limit: BTreeSet<usize>,
    /// The periods of the blocks in which some scenario misses a limit.
    missed_periods: BTreeSet<usize>,
    /// The expected sum of the amounts by which limits are missed.
    missed: f64,
}

fn standings<'a>(view: &View<'a>) -> Vec<Standing<'a>> {
    let case = view.case;
    let unmeasured = |constraint| Standing {
        constraint,
        blocks: 0,
        values: Vec::new(),
        at_limit: BTreeSet::new(),
        missed_periods: BTreeSet::new(),
        missed: 0.0,
    };
    let mut standings: Vec<Standing> = case.constraints.iter().map(unmeasured).collect();
    for (s, scenario) in case.scenarios.iter().enumerate() {
        for (standing, blocks) in standings.iter_mut().zip(view.schedule.constraint_values(case, s))
        {
            standing.blocks = blocks.len();
            for (index, (block, value)) in blocks.into_iter().enumerate() {
                standing.values.push(value);
                if at_limit(value, block.max) || at_limit(-value, -block.min) {
                    standing.at_limit.insert(index);
                }
                let missed = block.violation(value);
                if missed > TOLERANCE_MW {
                    standing.missed += scenario.probability * missed;
                    standing.missed_periods.extend(block.periods);
                }
            }
        }
    }
    standings
}

/// How many constraints are missed, and which, by how much and when. `None` if none is.
pub(crate) fn violations(view: &View, most: usize) -> Option<(String, String)> {
    let describe = |standing: &Standing| {
        let periods: Vec<usize> = standing.missed_periods.iter().copied().collect();
        let (name, when) = (&standing.constraint.name, stretches(view.case, &periods, 1));
        format!("{name} by {} in {when}", amount(standing.missed))
    };
    let missed: Vec<String> =
        standings(view).iter().filter(|it| it.missed > 0.0).map(describe).collect();
    (!missed.is_empty()).then(|| (count(missed.len(), "constraint"), list(&missed, most)))
}

/// A row for each constraint.
pub(crate) fn sheet(view: &View, most: usize, with_prices: bool) -> Option<Sheet> {
    let standings = standings(view);
    let mut shown: Vec<usize> = (0..standings.len()).collect();
    let tightness = |i: usize| {
        let Standing { missed, at_limit, blocks, .. } = &standings[i];
        if *missed > 0.0 { 2.0 + missed } else { at_limit.len() as f64 / (*blocks).max(1) as f64 }
    };
    let abridged =
        keep(&mut shown, most, "constraints: those missed or most at a limit", tightness);
    let prices = |i: usize| view.price(|prices| prices.constraints.get(i));
    let with_prices = with_prices && shown.iter().any(|&i| prices(i).is_some());
    let with_misses = standings.iter().any(|standing| standing.missed > 0.0);
    let row = |i: usize| {
        let Standing { constraint, blocks, values, at_limit, missed, .. } = &standings[i];
        let mut row = vec![
            constraint.name.clone(),
            constraint.every_h.map_or_else(|| "period".to_owned(), |hours| duration(hours * 60.0)),
            or_dash(constraint.min.map(amount)),
            or_dash(constraint.max.map(amount)),
            or_dash(span(values, amount)),
            format!("{} of {}", whole(at_limit.len()), whole(*blocks)),
        ];
        row.extend(with_misses.then(|| amount(*missed)));
        row.extend(with_prices.then(|| or_dash(prices(i).and_then(|it| span(&it, money)))));
        row
    };
    let mut header = vec!["Constraint", "Every", "Min", "Max", "Value", "At a limit"];
    header.extend(with_misses.then_some("Missed by"));
    header.extend(with_prices.then_some("Price"));
    let rows: Vec<_> = shown.into_iter().map(row).collect();
    (!rows.is_empty()).then_some(Sheet { title: "Constraints", header, rows, abridged })
}

/// `3 to 8`, or `3` if the least and the greatest look the same.
fn span(values: &[f64], show: fn(f64) -> String) -> Option<String> {
    let (low, high) = extent(values);
    let (from, to) = (show(low), show(high));
    (low <= high).then(|| if from == to { from } else { format!("{from} to {to}") })
}
