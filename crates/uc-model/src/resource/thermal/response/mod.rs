//! What a unit does if it takes prices as given: its exact subproblem.
//!
//! ```text
//! minimise  cost − Σ_t (λ·power + μ·reserve + ν·on + σ·start)(t)   over its own rules
//! ```
//!
//! [`runs`] prices every run, with the output within it from [`convex`], and [`path`] chains the
//! runs into the best commitment.

mod convex;
mod path;
mod runs;

use std::cell::RefCell;

use super::Unit;
use crate::resource::{OwnPrices, Plan};
use path::Paths;
use runs::{Runs, View};

thread_local! {
    static SCRATCH: RefCell<(Runs, Paths)> = RefCell::default();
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
    #[inline]
    fn further_costs(self, t: usize) -> (f64, f64) {
        let OwnPrices { on, start, .. } = self.prices;
        let at = |series: &[f64]| series.get(t).copied().unwrap_or(0.0);
        (at(self.extra) - at(on), at(self.extra_start) - at(start))
    }

    fn views(self) -> impl Iterator<Item = View<'a>> {
        let (unit, periods) = (self.unit, self.fixed.len());
        let prices = self.prices.power.chunks(periods).zip(self.prices.reserve.chunks(periods));
        let weights = unit.probabilities.iter().zip(prices);
        weights.map(move |(&weight, (energy, reserve))| View { unit, weight, energy, reserve })
    }

    fn solve<T>(self, read: impl FnOnce(f64, &mut Runs, &mut Paths) -> T) -> T {
        let extra = |t: usize| self.further_costs(t);
        SCRATCH.with_borrow_mut(|(runs, paths)| {
            paths.set_states(self.fixed);
            runs.price(self.views(), self.fixed, &paths.until[0]);
            read(paths.solve(self.unit, runs, self.fixed, extra), runs, paths)
        })
    }

    /// A shortcut: whether even its good periods, free of ramps, would not pay for a start. In a
    /// large fleet this settles half the units at a fraction of the cost.
    ///
    /// It knows that a unit which is off earns nothing.
    fn stays_off(self) -> bool {
        let Self { unit, fixed, prices, extra: _, extra_start: _ } = self;
        let OwnPrices { on: _, start: _, .. } = prices;
        if unit.was_on || fixed.contains(&Some(true)) {
            return false;
        }
        let switching = unit.start_costs().fold(f64::INFINITY, f64::min) + unit.stop_cost.min(0.0);
        let (mut gain, mut cheapest_start) = (0.0, f64::INFINITY);
        for t in (0..fixed.len()).filter(|&t| fixed[t].is_none()) {
            let (on, start) = self.further_costs(t);
            let net: f64 =
                self.views().map(|view| view.market(t).alone(unit, unit.room[t]).1).sum();
            gain += (net + on).min(0.0);
            cheapest_start = cheapest_start.min(switching + start);
        }
        cheapest_start + gain > 0.0
    }

    /// The plan of least net cost. That cost is infinite if the decided states allow none.
    pub fn best(self) -> Plan {
        let (periods, zeros) = (self.fixed.len(), vec![0.0; self.prices.power.len()]);
        let (mut power_mw, mut reserve_mw) = (zeros.clone(), zeros);
        if self.stays_off() {
            let (on, starts) = (vec![false; periods], vec![false; periods]);
            return Plan {
                on,
                starts,
                power_mw,
                reserve_mw,
                cost: 0.0,
                net: 0.0,
                ..Plan::default()
            };
        }
        self.solve(|net, runs, paths| {
            let on = paths.states();
            let series = power_mw.chunks_mut(periods).zip(reserve_mw.chunks_mut(periods));
            for (view, (power, reserve)) in self.views().zip(series) {
                let mut first = 0;
                for spell in on.chunk_by(|a, b| a == b) {
                    if spell[0] {
                        runs.dispatch(view, first..first + spell.len(), power);
                    }
                    first += spell.len();
                }
                (0..periods).for_each(|t| reserve[t] = self.unit.headroom(&on, power, t));
            }
            let plan = Plan {
                starts: self.unit.starts(&on),
                on,
                power_mw,
                reserve_mw,
                cost: 0.0,
                net,
                ..Plan::default()
            };
            let paid = |costs: &[f64], happens: &[bool]| -> f64 {
                costs.iter().zip(happens).filter(|it| *it.1).map(|it| it.0).sum()
            };
            let further = paid(self.extra, &plan.on) + paid(self.extra_start, &plan.starts);
            Plan { cost: net - further + self.prices.revenue(&plan), ..plan }
        })
    }

    /// For each period, how much the net cost rises if the unit must be off then, or on. One of
    /// each pair is 0.
    pub fn regrets(self) -> Vec<[f64; 2]> {
        self.solve(|net, _, paths| {
            let mut least = paths.alternatives();
            least.iter_mut().flatten().for_each(|cost| *cost = (*cost - net).max(0.0));
            least
        })
    }

    /// The best output above the minimum in each scenario and period, if the unit were on then and
    /// had no ramps.
    pub fn pivots(self) -> Vec<f64> {
        let output = |view: View<'a>| {
            (0..self.fixed.len()).map(move |t| view.market(t).alone(self.unit, self.unit.room[t]).0)
        };
        self.views().flat_map(output).collect()
    }
}
