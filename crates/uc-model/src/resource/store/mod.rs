//! A store of energy.
//!
//! Its one rule is `e(t) = e(t−1) + gain·charge(t) − loss·discharge(t)`, with `0 ≤ e ≤ energy_mwh`,
//! `e(T) ≥ final_mwh`, and only one of the two powers above 0. See [`Store::energy_change`].

mod response;
mod rows;

use super::{Columns, Entry, Interval, OwnPrices, PeriodRange, Plan, Ranges, Resource, Scope};
use crate::case::Member;
use crate::coupling::Site;
use crate::form::builder::Builder;
use crate::form::{ColumnKind, Label};
use crate::tolerance::SLACK_MW;
use crate::{Case, Schedule, Storage, StorageDispatch};

/// A store in per-period terms.
pub(crate) struct Store {
    item: usize,
    bus: usize,
    periods: usize,
    scenarios: usize,
    pub(crate) energy_mwh: f64,
    pub(crate) charge_mw: f64,
    pub(crate) discharge_mw: f64,
    /// The MWh stored by charging at a MW for one period.
    gain: f64,
    /// The MWh drawn by discharging at a MW for one period.
    loss: f64,
    pub(crate) initial_mwh: f64,
    /// The least energy after the last period.
    pub(crate) final_mwh: f64,
}

impl Store {
    /// An energy just outside the store's range counts as at the end of it, and a final energy just
    /// out of reach counts as the most that can be reached.
    pub(crate) fn new(case: &Case, item: usize, bus: impl Fn(&Option<String>) -> usize) -> Self {
        let Storage {
            name: _,
            bus: ref at,
            energy_mwh,
            charge_mw,
            discharge_mw,
            charge_efficiency,
            discharge_efficiency,
            initial_mwh,
            final_mwh,
            ..
        } = case.storage[item];
        let mut store = Self {
            item,
            bus: bus(at),
            periods: case.periods(),
            scenarios: case.scenarios.len(),
            energy_mwh,
            charge_mw,
            discharge_mw,
            gain: case.step_h() * charge_efficiency,
            loss: case.step_h() / discharge_efficiency,
            initial_mwh: initial_mwh.clamp(0.0, energy_mwh),
            final_mwh: final_mwh.unwrap_or(initial_mwh).clamp(0.0, energy_mwh),
        };
        if store.final_mwh <= store.fullest(store.periods) + SLACK_MW {
            store.final_mwh = store.final_mwh.min(store.fullest(store.periods));
        }
        store
    }

    /// The change of energy in a period with these powers.
    fn energy_change(&self, charge_mw: f64, discharge_mw: f64) -> f64 {
        self.gain * charge_mw - self.loss * discharge_mw
    }

    /// The most by which the energy can rise in a period.
    fn rise(&self) -> f64 {
        self.energy_change(self.charge_mw, 0.0)
    }

    /// The most by which it can fall.
    fn fall(&self) -> f64 {
        -self.energy_change(0.0, self.discharge_mw)
    }

    /// The most energy after this many periods.
    pub(crate) fn fullest(&self, periods: usize) -> f64 {
        self.energy_mwh.min(self.initial_mwh + periods as f64 * self.rise())
    }

    /// The least energy after this many periods from which the final energy can still be reached.
    pub(crate) fn needed(&self, periods: usize) -> f64 {
        (self.final_mwh - (self.periods - periods) as f64 * self.rise()).max(0.0)
    }

    /// The MW for one period that this much stored energy gives the grid.
    pub(crate) fn power_from(&self, mwh: f64) -> f64 {
        mwh / self.loss
    }

    /// The least and the most that it can give the grid in period `t`.
    pub(crate) fn power_range(&self, t: usize) -> Interval {
        let emptiest = (self.initial_mwh - t as f64 * self.fall()).max(0.0);
        let charge = (self.energy_mwh - emptiest) / self.gain;
        let discharge = self.power_from(self.fullest(t) - self.needed(t + 1));
        Interval::new(-charge.clamp(0.0, self.charge_mw), discharge.clamp(0.0, self.discharge_mw))
    }
}

impl Resource for Store {
    fn site(&self) -> Site {
        Site::at(self.bus, Some(Member::Store(self.item)))
    }

    fn formulate(&self, b: &mut Builder, scope: &Scope, entry: &mut Entry) {
        (0..self.scenarios).for_each(|s| rows::add(self, b, scope, s, entry));
    }

    fn respond(&self, prices: OwnPrices) -> Plan {
        response::best(self, prices)
    }

    fn ranges(&self, _: &[Vec<Option<bool>>]) -> Ranges {
        let range = |t: usize| PeriodRange::of_power(self.power_range(t));
        Ranges::Shared((0..self.periods).map(range).collect())
    }

    fn most_held(&self, _: &[usize], _: &super::PeriodRange) -> f64 {
        0.0
    }

    fn rating(&self) -> Interval {
        Interval::new(-self.charge_mw, self.discharge_mw)
    }

    fn most_cost(&self) -> f64 {
        0.0
    }

    fn decode(&self, scope: &Scope, columns: Columns, schedule: &mut Schedule) {
        for plan in schedule.dispatch.iter_mut().map(|it| &mut it.storage[self.item]) {
            for t in (0..self.periods).filter(|&t| scope.pinned_in(t).is_none()) {
                (plan.charge_mw[t], plan.discharge_mw[t]) = (0.0, 0.0);
            }
        }
        for column in columns.iter() {
            let plan = &mut schedule.dispatch[column.s].storage[self.item];
            match column.kind {
                ColumnKind::Charge => plan.charge_mw[column.t] = column.value,
                ColumnKind::Discharge => plan.discharge_mw[column.t] = column.value,
                _ => {}
            }
        }
    }

    fn complete(&self, schedule: &mut Schedule) {
        for dispatch in &mut schedule.dispatch {
            let StorageDispatch { charge_mw, discharge_mw, energy_mwh } =
                &mut dispatch.storage[self.item];
            let mut held = self.initial_mwh;
            for ((charge, discharge), energy) in
                charge_mw.iter_mut().zip(discharge_mw).zip(energy_mwh)
            {
                let both = charge.min(*discharge);
                (*charge, *discharge) = (*charge - both, *discharge - both);
                held += self.energy_change(*charge, *discharge);
                *energy = held;
            }
        }
    }

    fn plan_in(&self, schedule: &Schedule) -> Plan {
        let plans = schedule.dispatch.iter().map(|dispatch| &dispatch.storage[self.item]);
        let pairs = plans.flat_map(|plan| plan.discharge_mw.iter().zip(&plan.charge_mw));
        Plan { power_mw: pairs.map(|(out, into)| out - into).collect(), ..Plan::default() }
    }

    fn choice_in(&self, column: Label<ColumnKind>, schedule: &Schedule) -> Option<bool> {
        let plan = &schedule.dispatch[column.scenario? as usize].storage[self.item];
        let t = column.period as usize;
        (column.kind == ColumnKind::Charging).then(|| plan.charge_mw[t] >= plan.discharge_mw[t])
    }
}
