//! The reserve products that a source holds.
//!
//! ```text
//! source_up:    p + Σ upward holdings   ≤ most
//! source_down:  p − Σ downward holdings ≥ least
//! ```
//!
//! With `U` and `D` the most that the holdings of each direction earn in some room, a period earns
//! `(price − cost)·p + U(most − p) + D(p − least)`. That is concave and piecewise linear, so it is
//! greatest at an end of the range, or where a holding becomes full.

use super::Supply;
use crate::Direction;
use crate::form::builder::{Builder, Var};
use crate::form::{Label, RowKind};
use crate::resource::holding::{Holding, Tranche, fill, rank};
use crate::resource::{Entry, Interval, OwnPrices, Plan, Scope};

impl Supply {
    /// Writes its holdings in one period, in which it gives `mw`.
    pub(super) fn add_holdings(
        &self,
        b: &mut Builder,
        scope: &Scope,
        entry: &mut Entry,
        (s, t): (usize, usize),
        mw: Var,
    ) {
        let (Interval { least, most }, holdings) = (self.range[s][t], &self.holdings);
        let rules = [
            (Direction::Up, RowKind::SourceUp, 1.0, most),
            (Direction::Down, RowKind::SourceDown, -1.0, -least),
        ];
        for (direction, kind, sign, limit) in rules {
            let mut needs_row = false;
            for (k, own) in
                holdings.terms.iter().enumerate().filter(|it| it.1.direction == direction)
            {
                let held = match scope.pinned_in(t) {
                    Some(schedule) => Var::known(holdings.series(schedule, k, s)[t]),
                    None => {
                        let label = holdings.label(k, s, t, false);
                        let held = b.continuous(label, 0.0, own.most_mw.min(most - least));
                        b.row.add(1.0, held);
                        needs_row = true;
                        held
                    }
                };
                holdings.enter(b, entry, k, (s, t), self.probabilities[s], held);
            }
            if needs_row {
                b.row.add(sign, mw);
                b.at_most(Label::new(kind, self.parts[0].item, t).under(s), limit);
            }
        }
    }

    /// Its best power and holdings, as a plan with its cost.
    pub(super) fn best_with_holdings(&self, prices: OwnPrices) -> Plan {
        let (terms, cells) = (&self.holdings.terms, prices.power.len());
        let mut held_mw: Vec<_> = terms.iter().map(|it| (it.product, vec![0.0; cells])).collect();
        let (mut up, mut down, mut power_mw, mut held_cost) =
            (Vec::new(), Vec::new(), Vec::new(), 0.0);
        for (cell, (s, t, range)) in self.cells().enumerate() {
            let weight = self.probabilities[s];
            let margin = |holding: &Holding| holding.margin(prices, cell, weight);
            rank(terms, Direction::Up, f64::INFINITY, margin, &mut up);
            rank(terms, Direction::Down, f64::INFINITY, margin, &mut down);
            let mw = best_power(range, prices.power[cell] - weight * self.costs[t], &up, &down);
            for tranche in fill(&up, range.most - mw).chain(fill(&down, mw - range.least)) {
                held_mw[tranche.holding].1[cell] = tranche.mw;
                held_cost += weight * terms[tranche.holding].cost * tranche.mw;
            }
            power_mw.push(mw);
        }
        let plan = self.plan(power_mw);
        Plan { held_mw, cost: plan.cost + held_cost, ..plan }
    }
}

/// The power that earns most, if each MW of it earns `margin`.
fn best_power(range: Interval, margin: f64, up: &[Tranche], down: &[Tranche]) -> f64 {
    let Interval { least, most } = range;
    let earnings = |mw: f64| {
        let held = fill(up, most - mw).chain(fill(down, mw - least));
        margin * mw + held.map(|it| it.margin * it.mw).sum::<f64>()
    };
    let mut best = (earnings(least), least);
    let mut consider = |mw: f64| {
        let earned = earnings(mw);
        best = if earned > best.0 { (earned, mw) } else { best };
    };
    consider(most);
    for (tranches, mut mw, sign) in [(up, most, -1.0), (down, least, 1.0)] {
        for tranche in fill(tranches, most - least) {
            mw += sign * tranche.mw;
            consider(mw.clamp(least, most));
        }
    }
    best.1
}
