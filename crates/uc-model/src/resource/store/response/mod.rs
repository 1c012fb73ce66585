//! A store's best response to prices, by dynamic programming on its energy.
//!
//! A store that may go only one way may here share a period between both, as in the relaxation of its
//! rows: `charge/charge_mw + discharge/discharge_mw ≤ 1`. With `g` the net cost of a period,
//!
//! ```text
//! W(t, y) = min V(t−1, e′)  over  y − inflow(t) ≤ keep·e′ ≤ y
//! V(t, e) = min over both powers of  W(t, e − gain·charge + loss·discharge) + g(t, charge, discharge, e)
//! ```
//!
//! All are convex and piecewise linear. `g` depends on `e` only through the room for reserve, so
//! [`merge`] serves while no holding earns anything, and [`corners`] otherwise. [`cycle`] ties the
//! two ends of a cyclic store.

mod corners;
mod cycle;
mod hull;
mod lines;
mod merge;

use super::Store;
use crate::Direction;
use crate::resource::holding::{Holding, Tranche, fill, rank};
use crate::resource::{Interval, OwnPrices, Plan};
use crate::tolerance::STEP_ROUNDING;

/// A period may move an energy this many times by rounding: to a limit, to a corner, and by its sums.
const ROUNDED_STEPS: f64 = 4.0;

/// What a store faces in one period of one scenario.
struct Market {
    /// The cost less revenue of a MW of each power.
    charge: f64,
    discharge: f64,
    /// The holdings that make no loss, up and then down, the best first.
    tranches: [Vec<Tranche>; 2],
}

/// What the recurrence starts from, and ends with.
#[derive(Clone, Copy)]
struct Ends {
    /// The energies that it may start with.
    start: Interval,
    /// The cost of each MWh by which it ends above its start.
    price: f64,
}

/// A store's two powers in one period, and its energy at the end.
#[derive(Debug, Clone, Copy, Default)]
struct Move {
    charge_mw: f64,
    discharge_mw: f64,
    energy_mwh: f64,
}

/// What a store does in one scenario.
struct Path {
    start_mwh: f64,
    moves: Vec<Move>,
}

impl Market {
    fn new(store: &Store, prices: OwnPrices, s: usize, t: usize) -> Self {
        let (cell, weight) = (s * store.periods + t, store.probabilities[s]);
        let ranked = |direction: Direction| {
            let (margin, mut ranked) = (|it: &Holding| it.margin(prices, cell, weight), Vec::new());
            rank(&store.holdings.terms, direction, f64::INFINITY, margin, &mut ranked);
            ranked
        };
        Self {
            charge: weight * store[t].charge_cost + prices.power[cell],
            discharge: weight * store[t].discharge_cost - prices.power[cell],
            tranches: [ranked(Direction::Up), ranked(Direction::Down)],
        }
    }

    /// The size of its prices, for a MW.
    fn size(&self) -> f64 {
        let margins: f64 = self.tranches.iter().flatten().map(|it| it.margin).sum();
        self.charge.abs().max(self.discharge.abs()) + margins
    }

    fn pays_for_holding(&self) -> bool {
        self.tranches.iter().flatten().any(|it| it.margin > 0.0 && it.mw > 0.0)
    }

    /// What is best held beside a move in period `t`. Holdings that earn nothing fill what is left.
    #[inline]
    fn held(&self, store: &Store, t: usize, step: Move) -> impl Iterator<Item = Tranche> {
        let [up, down] = store.room(t, step.power_mw(), step.energy_mwh);
        fill(&self.tranches[0], up).chain(fill(&self.tranches[1], down))
    }

    /// `g`: the cost less revenue of a move in period `t`.
    #[inline]
    fn net(&self, store: &Store, t: usize, step: Move) -> f64 {
        let earned: f64 = self.held(store, t, step).map(|it| it.margin * it.mw).sum();
        self.charge * step.charge_mw + self.discharge * step.discharge_mw - earned
    }
}

impl Move {
    fn power_mw(self) -> f64 {
        self.discharge_mw - self.charge_mw
    }

    /// The move that lies this share of the way to another.
    fn towards(self, other: Self, share: f64) -> Self {
        let mix = |from: f64, to: f64| from + share * (to - from);
        Self {
            charge_mw: mix(self.charge_mw, other.charge_mw),
            discharge_mw: mix(self.discharge_mw, other.discharge_mw),
            energy_mwh: mix(self.energy_mwh, other.energy_mwh),
        }
    }
}

impl Path {
    fn net(&self, store: &Store, markets: &[Market]) -> f64 {
        self.moves.iter().enumerate().map(|(t, &step)| markets[t].net(store, t, step)).sum()
    }
}

fn best_path(store: &Store, markets: &[Market], ends: Ends) -> Path {
    match markets.iter().any(Market::pays_for_holding) {
        true => corners::best(store, markets, ends),
        false => merge::best(store, markets, ends),
    }
}

/// The limits on the energy after period `t`, widened to meet the energies that can be reached.
/// The store has a plan, so only rounding can have parted the two.
fn limits_meeting(store: &Store, t: usize, reached: Interval) -> Interval {
    let Interval { least, most } = store.energy_limits(t);
    Interval::new(least.min(reached.most), most.max(reached.least))
}

/// The size of the energies in the recurrence's step for period `t`.
fn span_mwh(store: &Store, t: usize) -> f64 {
    store.size_mwh + store[t].rise() + store[t].fall()
}

/// How `W(t, ·)` came from `V(t−1, ·)`.
#[derive(Clone, Copy)]
struct Spill {
    /// The energies that `V(t−1, ·)` allows, and the one at which it is least.
    before: Interval,
    cheapest: f64,
}

impl Spill {
    /// The best energy before period `t`, if this much is to be there once the inflow is in.
    ///
    /// Dividing by `keep` magnifies rounding, so that is given to the cheaper side.
    fn energy_before(self, store: &Store, t: usize, mwh: f64) -> f64 {
        let doubt = if store[t].keep < 1.0 {
            ROUNDED_STEPS * STEP_ROUNDING * span_mwh(store, t)
        } else {
            0.0
        };
        let (least, most) = (mwh - store[t].inflow - doubt, mwh + doubt);
        let best = self.cheapest.max(least / store[t].keep).min(most / store[t].keep);
        best.max(self.before.least).min(self.before.most)
    }
}

pub(super) fn best(store: &Store, prices: OwnPrices) -> Plan {
    let (terms, zeros) = (&store.holdings.terms, vec![0.0; prices.power.len()]);
    let held_mw = terms.iter().map(|own| (own.product, zeros.clone())).collect();
    let mut plan = Plan { power_mw: zeros, held_mw, ..Plan::default() };
    if !store.has_plan() {
        return Plan { net: f64::INFINITY, ..plan };
    }
    let mut unproven = 0.0;
    for (s, weight) in store.probabilities.iter().enumerate() {
        let markets: Vec<_> =
            (0..store.periods).map(|t| Market::new(store, prices, s, t)).collect();
        let path = if store.cyclic {
            let (path, bound) = cycle::best(store, &markets);
            unproven += (path.net(store, &markets) - bound).max(0.0);
            path
        } else {
            let start = Interval::new(store.initial_mwh, store.initial_mwh);
            best_path(store, &markets, Ends { start, price: 0.0 })
        };
        for (t, &step) in path.moves.iter().enumerate() {
            let cell = s * store.periods + t;
            let mut cost = store[t].cost(step.charge_mw, step.discharge_mw);
            plan.power_mw[cell] = step.power_mw();
            for Tranche { holding, mw, margin: _ } in markets[t].held(store, t, step) {
                plan.held_mw[holding].1[cell] = mw;
                cost += terms[holding].cost * mw;
            }
            plan.cost += weight * cost;
        }
    }
    plan.net = plan.cost - prices.revenue(&plan) - unproven;
    plan
}
