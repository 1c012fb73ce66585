//! A store of energy.
//!
//! ```text
//! e(t) = keep·e(t−1) + gain·charge(t) − loss·discharge(t) + (inflow(t) − spill(t))
//! ```
//!
//! with `0 ≤ spill ≤ inflow`, `min_mwh ≤ e ≤ energy_mwh` and `e(T) ≥ final_mwh`. A cyclic store has
//! `e(0) = e(T)`. Unless it is `simultaneous`, only one of the two powers is above 0. The room for
//! reserve products is [`Store::room`]. Every figure may vary in time: `store[t]` has a [`Period`]'s.

mod period;
mod reach;
mod response;
mod rows;
mod schedule;

use std::ops::Index;

use super::{
    Columns, Entry, Holdings, Interval, OwnPrices, PeriodRange, Plan, Ranges, Resource, Scope,
};
use crate::case::Member;
use crate::coupling::Site;
use crate::form::builder::Builder;
use crate::form::{ColumnKind, Label};
use crate::{Case, Schedule, Storage};
use period::Period;
use reach::Reach;

/// A store in per-period terms.
pub(crate) struct Store {
    item: usize,
    bus: usize,
    periods: usize,
    probabilities: Vec<f64>,
    /// Its sizes, which no period passes.
    size_mwh: f64,
    rating: Interval,
    by_period: Vec<Period>,
    /// The energy before the first period, unless it is cyclic.
    pub(crate) initial_mwh: f64,
    /// The least energy after the last period, beside `min_mwh`.
    pub(crate) final_mwh: f64,
    /// The most energy after the last period.
    final_max_mwh: f64,
    pub(crate) cyclic: bool,
    simultaneous: bool,
    holdings: Holdings,
    reach: Reach,
}

impl Store {
    /// A store that holds no reserve. An energy just outside its range counts as at the end of it,
    /// and a limit just out of reach counts as the nearest that can be reached.
    pub(crate) fn new(case: &Case, item: usize, bus: impl Fn(&Option<String>) -> usize) -> Self {
        let given = &case.storage[item];
        let Storage {
            name: _,
            bus: ref at,
            kind: _,
            energy_mwh,
            min_mwh: _,
            charge_mw,
            discharge_mw,
            charge_efficiency: _,
            discharge_efficiency: _,
            initial_mwh,
            final_mwh,
            inflow_mw: _,
            inflow_by_period: _,
            loss_per_h: _,
            charge_cost: _,
            discharge_cost: _,
            by_period: _,
            cyclic,
            simultaneous,
            final_max_mwh,
            closes_cycle: _,
        } = *given;
        let in_range = |mwh: f64| mwh.clamp(0.0, energy_mwh);
        let by_period: Vec<_> =
            (0..case.periods()).map(|t| Period::new(given, t, case.step_h())).collect();
        let last = by_period[case.periods() - 1];
        let final_mwh = in_range(final_mwh.unwrap_or(if cyclic { 0.0 } else { initial_mwh }));
        let mut store = Self {
            item,
            bus: bus(at),
            periods: case.periods(),
            probabilities: case.scenarios.iter().map(|scenario| scenario.probability).collect(),
            size_mwh: energy_mwh,
            rating: Interval::new(-charge_mw, discharge_mw),
            by_period,
            initial_mwh: in_range(initial_mwh),
            final_mwh,
            final_max_mwh: final_max_mwh
                .map_or(energy_mwh, |mwh| in_range(mwh.max(final_mwh).max(last.min_mwh))),
            cyclic,
            simultaneous,
            holdings: Holdings::default(),
            reach: Reach::default(),
        };
        store.find_reach();
        store
    }

    /// The same store as a provider of reserve products.
    pub(crate) fn holding(self, holdings: Holdings) -> Self {
        Self { holdings, ..self }
    }

    /// The room for reserve products in period `t`, up and then down, if it gives `power_mw` to the
    /// grid and ends with this energy.
    #[inline]
    fn room(&self, t: usize, power_mw: f64, energy_mwh: f64) -> [f64; 2] {
        let now = &self[t];
        [
            (now.discharge_mw - power_mw).min((energy_mwh - self.floor(t)) / now.loss),
            (now.charge_mw + power_mw).min((self.ceiling(t) - energy_mwh) / now.gain),
        ]
    }
}

impl Index<usize> for Store {
    type Output = Period;

    #[inline]
    fn index(&self, t: usize) -> &Period {
        &self.by_period[t]
    }
}

impl Resource for Store {
    fn site(&self) -> Site {
        Site::at(self.bus, Some(Member::Store(self.item)))
    }

    fn formulate(&self, b: &mut Builder, scope: &Scope, entry: &mut Entry) {
        (0..self.probabilities.len()).for_each(|s| rows::add(self, b, scope, s, entry));
    }

    fn respond(&self, prices: OwnPrices) -> Plan {
        response::best(self, prices)
    }

    fn ranges(&self, _: &[Vec<Option<bool>>]) -> Ranges {
        Ranges::Shared((0..self.periods).map(|t| self.range(t)).collect())
    }

    fn most_held(&self, products: &[usize], range: &PeriodRange) -> f64 {
        self.holdings.most_of(products, range.product_room)
    }

    fn rating(&self) -> Interval {
        self.rating
    }

    fn most_cost(&self) -> f64 {
        let in_period = |now: &Period| {
            now.cost(now.charge_mw, now.discharge_mw)
                + self.holdings.most_cost(now.charge_mw + now.discharge_mw)
        };
        self.by_period.iter().map(in_period).sum::<f64>() * self.probabilities.iter().sum::<f64>()
    }

    fn decode(&self, scope: &Scope, columns: Columns, schedule: &mut Schedule) {
        schedule::decode(self, scope, columns, schedule);
    }

    fn complete(&self, schedule: &mut Schedule) {
        (0..schedule.dispatch.len()).for_each(|s| schedule::complete(self, schedule, s));
    }

    fn plan_in(&self, schedule: &Schedule) -> Plan {
        schedule::plan_in(self, schedule)
    }

    fn choice_in(&self, column: Label<ColumnKind>, schedule: &Schedule) -> Option<bool> {
        let (s, t) = (column.scenario? as usize, column.period as usize);
        let plan = &schedule.dispatch[s].storage[self.item];
        (column.kind == ColumnKind::Charging).then(|| plan.charge_mw[t] >= plan.discharge_mw[t])
    }
}
