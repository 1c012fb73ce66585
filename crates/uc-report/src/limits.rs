//! How a schedule stands to the budgets, and to the user's own constraints.

use std::collections::BTreeSet;

use uc_model::{Block, Commodity, Prices};

use crate::calendar::duration;
use crate::miss::Miss;
use crate::number::{amount, money, span, whole};
use crate::sheets::{Sheet, keep, or_dash};
use crate::view::{TOLERANCE_MW, View, at_limit};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Limits {
    Budgets,
    Constraints,
}

/// One budget or constraint, over all its blocks and scenarios.
#[derive(Default)]
struct Standing<'a> {
    name: &'a str,
    /// What a budget sums, and the unit of that.
    of: Option<(&'static str, &'static str)>,
    every_h: Option<f64>,
    limits: [Option<f64>; 2],
    blocks: usize,
    values: Vec<f64>,
    /// The blocks in which some scenario is at a limit, or past it.
    at_limit: BTreeSet<usize>,
    /// The periods of the blocks in which some scenario misses a limit.
    missed_periods: BTreeSet<usize>,
    /// The expected sum of the amounts by which limits are missed.
    missed: f64,
}

impl Standing<'_> {
    fn measure(&mut self, probability: f64, blocks: Vec<(Block, f64)>) {
        self.blocks = blocks.len();
        for (index, (block, value)) in blocks.into_iter().enumerate() {
            self.values.push(value);
            if at_limit(value, block.max) || at_limit(-value, -block.min) {
                self.at_limit.insert(index);
            }
            let missed = block.violation(value);
            if missed > TOLERANCE_MW {
                self.missed += probability * missed;
                self.missed_periods.extend(block.periods);
            }
        }
    }
}

fn describe(commodity: Commodity) -> (&'static str, &'static str) {
    match commodity {
        Commodity::Energy => ("MWh", " MWh"),
        Commodity::Co2 => ("CO2 t", " t"),
        _ => ("fuel", ""),
    }
}

impl Limits {
    fn standings<'a>(self, view: &View<'a>) -> Vec<Standing<'a>> {
        let case = view.case;
        let unmeasured = |name: &'a str, of, every_h, limits| Standing {
            name,
            of,
            every_h,
            limits,
            ..Standing::default()
        };
        let mut standings: Vec<Standing> = match self {
            Self::Budgets => (case.budgets.iter())
                .map(|it| unmeasured(&it.name, Some(describe(it.of)), it.every_h, [it.min, it.max]))
                .collect(),
            Self::Constraints => (case.constraints.iter())
                .map(|it| unmeasured(&it.name, None, it.every_h, [it.min, it.max]))
                .collect(),
        };
        for (s, scenario) in case.scenarios.iter().enumerate() {
            let values = match self {
                Self::Budgets => view.schedule.budget_values(case, s),
                Self::Constraints => view.schedule.constraint_values(case, s),
            };
            for (standing, blocks) in standings.iter_mut().zip(values) {
                standing.measure(scenario.probability, blocks);
            }
        }
        standings
    }

    fn prices(self, prices: &Prices) -> &[Vec<f64>] {
        if self == Self::Budgets { &prices.budgets } else { &prices.constraints }
    }

    /// Those whose limits are missed.
    pub(crate) fn misses(self, view: &View) -> Vec<Miss> {
        let miss = |standing: Standing| Miss {
            name: standing.name.to_owned(),
            amount: standing.missed,
            unit: standing.of.map_or("", |of| of.1),
            periods: standing.missed_periods.into_iter().collect(),
        };
        self.standings(view).into_iter().filter(|it| it.missed > 0.0).map(miss).collect()
    }

    /// A row for each.
    pub(crate) fn sheet(self, view: &View, most: usize, with_prices: bool) -> Option<Sheet> {
        let [title, noun, value, missed_by, whole_block] = match self {
            Self::Budgets => ["Budgets", "Budget", "Used", "Overrun", "case"],
            Self::Constraints => ["Constraints", "Constraint", "Value", "Missed by", "period"],
        };
        let standings = self.standings(view);
        let mut shown: Vec<usize> = (0..standings.len()).collect();
        let tightness = |i: usize| {
            let Standing { missed, at_limit, blocks, .. } = &standings[i];
            if *missed > 0.0 {
                2.0 + missed
            } else {
                at_limit.len() as f64 / (*blocks).max(1) as f64
            }
        };
        let which = format!("{}: those missed or most at a limit", title.to_lowercase());
        let abridged = keep(&mut shown, most, &which, tightness);
        let prices = |i: usize| view.price(|prices| self.prices(prices).get(i));
        let with_prices = with_prices && shown.iter().any(|&i| prices(i).is_some());
        let with_misses = standings.iter().any(|standing| standing.missed > 0.0);
        let row = |i: usize| {
            let it = &standings[i];
            let mut row = vec![it.name.to_owned()];
            row.extend(it.of.map(|of| of.0.to_owned()));
            row.push(it.every_h.map_or_else(|| whole_block.to_owned(), |h| duration(h * 60.0)));
            row.extend(it.limits.map(|limit| or_dash(limit.map(amount))));
            row.push(or_dash(span(&it.values, amount)));
            row.push(format!("{} of {}", whole(it.at_limit.len()), whole(it.blocks)));
            row.extend(with_misses.then(|| amount(it.missed)));
            row.extend(with_prices.then(|| or_dash(prices(i).and_then(|it| span(&it, money)))));
            row
        };
        let mut header = vec![noun];
        header.extend((self == Self::Budgets).then_some("Of"));
        header.extend(["Every", "Min", "Max", value, "At a limit"]);
        header.extend(with_misses.then_some(missed_by));
        header.extend(with_prices.then_some("Price"));
        let rows: Vec<_> = shown.into_iter().map(row).collect();
        (!rows.is_empty()).then_some(Sheet { title, header, rows, abridged })
    }
}
