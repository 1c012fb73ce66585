//! What a unit does if it takes prices as given: its exact subproblem.

use std::cell::RefCell;

use uc_model::form::internal::{Model, Unit};

use super::PriceTable;
use super::path::Paths;
use super::runs::{Runs, View};

thread_local! {
    static SCRATCH: RefCell<(Runs, Paths)> = RefCell::default();
}

/// A schedule for one unit or store. Series run by scenario, and then by period.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Plan {
    pub(crate) on: Vec<bool>,
    pub(crate) power_mw: Vec<f64>,
    pub(crate) reserve_mw: Vec<f64>,
    /// Its expected cost.
    pub(crate) cost: f64,
    /// That cost less its revenue, at the prices that it answers.
    pub(crate) net: f64,
}

/// One unit facing prices, with some of its states decided.
#[derive(Clone, Copy)]
pub(crate) struct Subproblem<'a> {
    pub(crate) model: &'a Model<'a>,
    pub(crate) prices: &'a PriceTable,
    pub(crate) unit: &'a Unit,
    pub(crate) fixed: &'a [Option<bool>],
    /// A further cost of being on in each period, or empty.
    pub(crate) extra: &'a [f64],
}

impl<'a> Subproblem<'a> {
    pub(crate) fn new(model: &'a Model, prices: &'a PriceTable, item: usize) -> Self {
        let unit = &model.units[item];
        Self { model, prices, unit, fixed: &unit.forced, extra: &[] }
    }

    fn views(self) -> impl Iterator<Item = View<'a>> {
        self.model.case.scenarios.iter().enumerate().map(move |(s, scenario)| View {
            unit: self.unit,
            weight: scenario.probability,
            energy: self.prices.energy(self.unit.bus, s),
            reserve: self.prices.reserve(s),
        })
    }

    fn solve<T>(self, read: impl FnOnce(f64, &mut Runs, &mut Paths) -> T) -> T {
        SCRATCH.with_borrow_mut(|(runs, paths)| {
            paths.set_states(self.fixed);
            runs.price(self.views(), self.fixed, &paths.until[0]);
            read(paths.solve(self.unit, runs, self.fixed, self.extra), runs, paths)
        })
    }

    /// Whether even its good periods, free of ramps, would not pay for a start. In a large fleet
    /// this settles half the units at a fraction of the cost.
    fn stays_off(self) -> bool {
        let unit = self.unit;
        if unit.was_on || !self.extra.is_empty() || self.fixed.contains(&Some(true)) {
            return false;
        }
        let start = unit.start_costs().fold(f64::INFINITY, f64::min);
        let net = |t: usize| {
            self.views().map(|view| view.market(t).alone(unit, unit.room[t]).1).sum::<f64>()
        };
        let gain: f64 = (0..self.fixed.len()).map(|t| net(t).min(0.0)).sum();
        start + unit.stop_cost.min(0.0) + gain > 0.0
    }

    /// The plan of least net cost. That cost is infinite if the decided states allow none.
    pub(crate) fn best(self) -> Plan {
        if self.stays_off() {
            let (periods, scenarios) = (self.fixed.len(), self.model.case.scenarios.len());
            let zeros = vec![0.0; periods * scenarios];
            let on = vec![false; periods];
            return Plan { on, power_mw: zeros.clone(), reserve_mw: zeros, ..Plan::default() };
        }
        self.solve(|net, runs, paths| {
            let (on, periods) = (paths.states(), self.fixed.len());
            let mut power_mw = vec![0.0; periods * self.model.case.scenarios.len()];
            let mut reserve_mw = power_mw.clone();
            let mut revenue = 0.0;
            let series = power_mw.chunks_mut(periods).zip(reserve_mw.chunks_mut(periods));
            for (view, (power, reserve)) in self.views().zip(series) {
                let mut first = 0;
                for spell in on.chunk_by(|a, b| a == b) {
                    if spell[0] {
                        runs.dispatch(view, first..first + spell.len(), power);
                    }
                    first += spell.len();
                }
                for t in (0..periods).filter(|&t| on[t]) {
                    reserve[t] = self.unit.headroom(&on, power, t);
                    revenue += view.energy[t] * power[t] + view.reserve[t] * reserve[t];
                }
            }
            Plan { on, power_mw, reserve_mw, cost: net + revenue, net }
        })
    }

    /// For each period, how much the net cost rises if the unit must be off then, or on. One of
    /// each pair is 0.
    pub(crate) fn regrets(self) -> Vec<[f64; 2]> {
        self.solve(|net, _, paths| {
            let mut least = paths.alternatives();
            least.iter_mut().flatten().for_each(|cost| *cost = (*cost - net).max(0.0));
            least
        })
    }

    /// The best output above the minimum in each scenario and period, if the unit were on then and
    /// had no ramps.
    pub(crate) fn pivots(self) -> Vec<f64> {
        let output = |view: View<'a>| {
            (0..self.fixed.len()).map(move |t| view.market(t).alone(self.unit, self.unit.room[t]).0)
        };
        self.views().flat_map(output).collect()
    }
}
