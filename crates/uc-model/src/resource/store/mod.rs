//! A store of energy.
//!
//! ```text
//! e(t) = keep·e(t−1) + gain·charge(t) − loss·discharge(t) + (inflow(t) − spill(t))
//! ```
//!
//! with `0 ≤ spill ≤ inflow`, `min_mwh ≤ e ≤ energy_mwh` and `e(T) ≥ final_mwh`. A cyclic store has
//! `e(0) = e(T)`. Unless it is `simultaneous`, only one of the two powers is above 0. The room for
//! reserve products is [`Store::room`].

mod reach;
mod response;
mod rows;
mod schedule;

use super::{
    Columns, Entry, Holdings, Interval, OwnPrices, PeriodRange, Plan, Ranges, Resource, Scope,
};
use crate::case::Member;
use crate::coupling::Site;
use crate::form::builder::Builder;
use crate::form::{ColumnKind, Label};
use crate::{Case, Schedule, Storage};
use reach::Reach;

/// A store in per-period terms.
pub(crate) struct Store {
    item: usize,
    bus: usize,
    periods: usize,
    probabilities: Vec<f64>,
    pub(crate) energy_mwh: f64,
    pub(crate) min_mwh: f64,
    pub(crate) charge_mw: f64,
    pub(crate) discharge_mw: f64,
    /// The share of its energy that lasts for one period.
    keep: f64,
    /// The MWh stored by charging at a MW for one period.
    gain: f64,
    /// The MWh drawn by discharging at a MW for one period.
    loss: f64,
    /// The MWh that flow in by themselves, by period.
    inflow: Vec<f64>,
    /// The cost of a MW for one period, if its scenario happens.
    charge_cost: f64,
    discharge_cost: f64,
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
            min_mwh,
            charge_mw,
            discharge_mw,
            charge_efficiency,
            discharge_efficiency,
            initial_mwh,
            final_mwh,
            inflow_mw: _,
            inflow_by_period: _,
            loss_per_h,
            charge_cost,
            discharge_cost,
            cyclic,
            simultaneous,
            final_max_mwh,
            closes_cycle: _,
        } = *given;
        let (hours, in_range) = (case.step_h(), |mwh: f64| mwh.clamp(0.0, energy_mwh));
        let final_mwh = in_range(final_mwh.unwrap_or(if cyclic { 0.0 } else { initial_mwh }));
        let mut store = Self {
            item,
            bus: bus(at),
            periods: case.periods(),
            probabilities: case.scenarios.iter().map(|scenario| scenario.probability).collect(),
            energy_mwh,
            min_mwh: in_range(min_mwh),
            charge_mw,
            discharge_mw,
            keep: (1.0 - loss_per_h).powf(hours).max(f64::MIN_POSITIVE),
            gain: hours * charge_efficiency,
            loss: hours / discharge_efficiency,
            inflow: (0..case.periods()).map(|t| hours * given.inflow_in(t).max(0.0)).collect(),
            charge_cost: hours * charge_cost,
            discharge_cost: hours * discharge_cost,
            initial_mwh: in_range(initial_mwh),
            final_mwh,
            final_max_mwh: final_max_mwh
                .map_or(energy_mwh, |mwh| in_range(mwh.max(final_mwh).max(min_mwh))),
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

    /// What these powers add to the energy in a period.
    fn energy_change(&self, charge_mw: f64, discharge_mw: f64) -> f64 {
        self.gain * charge_mw - self.loss * discharge_mw
    }

    /// The most that charging adds in a period.
    fn rise(&self) -> f64 {
        self.energy_change(self.charge_mw, 0.0)
    }

    /// The most that discharging draws.
    fn fall(&self) -> f64 {
        -self.energy_change(0.0, self.discharge_mw)
    }

    /// The MW for one period that this much stored energy gives the grid.
    pub(crate) fn power_from(&self, mwh: f64) -> f64 {
        mwh / self.loss
    }

    /// Whether charging and discharging at once wastes energy. If not, their difference does the same
    /// for no more cost.
    fn can_waste(&self) -> bool {
        self.gain < self.loss && self.charge_mw > 0.0 && self.discharge_mw > 0.0
    }

    /// The room for reserve products in period `t`, up and then down, if it gives `power_mw` to the
    /// grid and ends with this energy.
    #[inline]
    fn room(&self, t: usize, power_mw: f64, energy_mwh: f64) -> [f64; 2] {
        [
            (self.discharge_mw - power_mw).min((energy_mwh - self.floor(t)) / self.loss),
            (self.charge_mw + power_mw).min((self.energy_mwh - energy_mwh) / self.gain),
        ]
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
        Interval::new(-self.charge_mw, self.discharge_mw)
    }

    fn most_cost(&self) -> f64 {
        let in_period = self.charge_cost * self.charge_mw
            + self.discharge_cost * self.discharge_mw
            + self.holdings.most_cost(self.charge_mw + self.discharge_mw);
        in_period * self.periods as f64 * self.probabilities.iter().sum::<f64>()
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
