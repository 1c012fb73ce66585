//! What a unit does if it takes prices as given: its subproblem.
//!
//! ```text
//! minimise  cost − Σ_t (λ·power + μ·reserve + π·holdings + ν·on + σ·start + κ·fuel)(t)
//! ```
//!
//! over its own rules. A [`market`] is what one period pays. [`runs`] prices every run, with the output
//! within it from [`convex`], and [`path`] chains the runs into the best commitment. The two things
//! that are relaxed are in [`table`].

mod cell;
mod convex;
mod market;
mod path;
mod piece;
mod runs;
mod shares;
mod table;
mod view;

use std::cell::RefCell;

use super::Unit;
use crate::resource::{OwnPrices, Plan};
use cell::Cell;
use path::Paths;
use runs::Runs;
use table::Table;
use view::View;

#[derive(Default)]
struct Scratch {
    table: Table,
    /// What the unit earns in each period in which it is off. Empty for 0.
    offline: Vec<f64>,
    runs: Runs,
    paths: Paths,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

/// One unit facing prices, with some of its states decided.
#[derive(Debug, Clone, Copy)]
pub struct Subproblem<'a> {
    unit: &'a Unit,
    prices: OwnPrices<'a>,
    fixed: &'a [Option<bool>],
    /// A further cost of being on in each period, or empty.
    extra: &'a [f64],
    /// The same for a start.
    extra_start: &'a [f64],
}

impl<'a> Subproblem<'a> {
    pub(crate) fn new(unit: &'a Unit, prices: OwnPrices<'a>) -> Self {
        Self { unit, prices, fixed: &unit.forced, extra: &[], extra_start: &[] }
    }

    /// The same with these states decided. They must include the unit's forced states.
    pub fn with_states(self, fixed: &'a [Option<bool>]) -> Self {
        Self { fixed, ..self }
    }

    /// The same with a further cost of being on in each period.
    pub fn with_cost_of_being_on(self, extra: &'a [f64]) -> Self {
        Self { extra, ..self }
    }

    /// The same with a further cost of a start in each period.
    pub fn with_cost_of_starting(self, extra_start: &'a [f64]) -> Self {
        Self { extra_start, ..self }
    }

    /// What being on in period `t` costs beside the unit's own costs, and what a start then does.
    /// `offline` is what it earns while off, and so gives up.
    #[inline]
    fn further_costs(self, offline: &[f64], t: usize) -> (f64, f64) {
        let OwnPrices { on, start, power: _, reserve: _, fuel: _, products: _ } = self.prices;
        let at = |series: &[f64]| series.get(t).copied().unwrap_or(0.0);
        (at(self.extra) - at(on) + at(offline), at(self.extra_start) - at(start))
    }

    /// Each scenario's periods, in the order of a series of prices.
    fn cells(self) -> impl Iterator<Item = Cell<'a>> {
        let (Self { unit, prices, .. }, periods) = (self, self.fixed.len());
        unit.probabilities.iter().enumerate().flat_map(move |(s, &weight)| {
            (0..periods).map(move |t| Cell { unit, prices, t, at: s * periods + t, weight })
        })
    }

    fn views<'t>(self, table: &'t Table) -> impl Iterator<Item = View<'t>>
    where
        'a: 't,
    {
        let (unit, periods) = (self.unit, self.fixed.len());
        let prices = self.prices.power.chunks(periods).zip(self.prices.reserve.chunks(periods));
        let weights = unit.probabilities.iter().zip(prices).enumerate();
        weights.map(move |(s, (&weight, (energy, reserve)))| View {
            unit,
            weight,
            energy,
            reserve,
            table,
            first: s * periods,
        })
    }

    /// Does some work once the markets, and what the unit earns while off, are known.
    fn with_markets<T>(self, work: impl FnOnce(&mut Scratch) -> T) -> T {
        SCRATCH.with_borrow_mut(|scratch| {
            let (Scratch { table, offline, .. }, unit) = (&mut *scratch, self.unit);
            table.clear();
            offline.clear();
            if !(unit.has_plain_costs() && unit.holdings.is_empty()) {
                self.cells().for_each(|cell| table.push(cell, self.fixed[cell.t] == Some(false)));
            }
            if unit.holdings.iter().any(|holding| holding.offline_up() > 0.0) {
                offline.resize(self.fixed.len(), 0.0);
                for cell in self.cells() {
                    offline[cell.t] +=
                        table.shares.offline(cell).map(|it| it.margin * it.mw).sum::<f64>();
                }
            }
            work(scratch)
        })
    }

    /// The least net cost, without what the unit would earn if it were always off.
    fn solve(self, Scratch { table, offline, runs, paths }: &mut Scratch) -> f64 {
        paths.set_states(self.fixed);
        runs.price(self.views(table), self.fixed, &paths.until[0]);
        paths.solve(self.unit, runs, self.fixed, |t| self.further_costs(offline, t))
    }

    /// A shortcut: whether even its good periods, free of ramps, would not pay for a start. In a
    /// large fleet this settles half the units at a fraction of the cost.
    fn stays_off(self, Scratch { table, offline, .. }: &Scratch) -> bool {
        let Self { unit, fixed, prices: _, extra: _, extra_start: _ } = self;
        if unit.was_on || fixed.contains(&Some(true)) {
            return false;
        }
        let switching = unit.start_cost_range().least + unit.stop_cost.min(0.0);
        let (mut gain, mut cheapest_start) = (0.0, f64::INFINITY);
        for t in (0..fixed.len()).filter(|&t| fixed[t].is_none()) {
            let (on, start) = self.further_costs(offline, t);
            let net: f64 =
                self.views(table).map(|view| view.market(t, false, false).alone().1).sum();
            gain += (net + on).min(0.0);
            cheapest_start = cheapest_start.min(switching + start);
        }
        cheapest_start + gain > 0.0
    }

    /// The plan of least net cost. That cost is infinite if the decided states allow none.
    pub fn best(self) -> Plan {
        let (periods, zeros) = (self.fixed.len(), vec![0.0; self.prices.power.len()]);
        let mut plan = Plan { power_mw: zeros.clone(), reserve_mw: zeros, ..Plan::default() };
        self.with_markets(|scratch| {
            let stays_off = self.stays_off(scratch);
            if stays_off {
                (plan.on, plan.starts) = (vec![false; periods], vec![false; periods]);
            } else {
                plan.net = self.solve(scratch);
                plan.on = scratch.paths.states();
                plan.starts = self.unit.starts(&plan.on);
                self.dispatch(scratch, &mut plan);
            }
            if !self.unit.holdings.is_empty() || self.unit.cost.fuel.is_some() {
                self.share_out(scratch, &mut plan);
            } else if stays_off {
                return plan;
            }
            plan.net -= scratch.offline.iter().sum::<f64>();
            let paid = |costs: &[f64], happens: &[bool]| -> f64 {
                costs.iter().zip(happens).filter(|it| *it.1).map(|it| it.0).sum()
            };
            let further = paid(self.extra, &plan.on) + paid(self.extra_start, &plan.starts);
            Plan { cost: plan.net - further + self.prices.revenue(&plan), ..plan }
        })
    }

    /// Writes the best output under the plan's states, with all the plain reserve that it leaves.
    fn dispatch(self, Scratch { table, runs, .. }: &mut Scratch, plan: &mut Plan) {
        let (Plan { on, power_mw, reserve_mw, .. }, periods) = (plan, self.fixed.len());
        let series = power_mw.chunks_mut(periods).zip(reserve_mw.chunks_mut(periods));
        for (view, (power, reserve)) in self.views(table).zip(series) {
            let mut first = 0;
            for spell in on.chunk_by(|a, b| a == b) {
                if spell[0] {
                    runs.dispatch(view, first..first + spell.len(), power);
                }
                first += spell.len();
            }
            if self.unit.is_committable {
                (0..periods).for_each(|t| reserve[t] = self.unit.headroom(on, power, t));
            }
        }
    }

    /// Shares the room that the plan's output leaves among the holdings, and writes its fuel.
    fn share_out(self, Scratch { table, offline, .. }: &mut Scratch, plan: &mut Plan) {
        let (unit, Plan { on, power_mw, reserve_mw, held_mw, fuel_per_h, .. }) = (self.unit, plan);
        held_mw.extend(unit.holdings.iter().map(|it| (it.product, vec![0.0; power_mw.len()])));
        fuel_per_h.resize(if unit.cost.fuel.is_some() { power_mw.len() } else { 0 }, 0.0);
        for cell @ Cell { t, at, .. } in self.cells() {
            let mut hold = |holding: usize, mw: f64| held_mw[holding].1[at] = mw;
            if !on[t] {
                if !offline.is_empty() {
                    table.shares.offline(cell).for_each(|it| hold(it.holding, it.mw));
                }
                continue;
            }
            let (is_first, is_last) = (t == 0 || !on[t - 1], on.get(t + 1) != Some(&true));
            let output = power_mw[at] - unit.p_min;
            let above = unit.top_at(t, is_first, is_last) - output;
            let by_ramp = unit.headroom(on, &power_mw[at - t..], t);
            table.shares.set(cell, true);
            let rest = table.shares.share_out([above, by_ramp, output - unit.floor(t)], hold);
            reserve_mw[at] = if unit.is_committable { rest } else { 0.0 };
            if let Some(fuel) = fuel_per_h.get_mut(at) {
                *fuel = table.fuel_on_envelope(cell, unit.room_at(t, is_first, is_last), output);
            }
        }
    }

    /// For each period, how much the net cost rises if the unit must be off then, or on. One of
    /// each pair is 0.
    pub fn regrets(self) -> Vec<[f64; 2]> {
        self.with_markets(|scratch| {
            let (net, mut least) = (self.solve(scratch), scratch.paths.alternatives());
            least.iter_mut().flatten().for_each(|cost| *cost = (*cost - net).max(0.0));
            least
        })
    }

    /// The best output above the minimum in each scenario and period, if the unit were on then and
    /// had no ramps.
    pub fn pivots(self) -> Vec<f64> {
        self.with_markets(|Scratch { table, .. }| {
            let periods = 0..self.fixed.len();
            let views = self.views(table);
            views
                .flat_map(|view| {
                    periods.clone().map(move |t| view.market(t, false, false).alone().0)
                })
                .collect()
        })
    }
}
