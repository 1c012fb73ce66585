//! Turns a solution vector back into a schedule.

use super::model::{Model, Restriction};
use super::{ColumnKind, Index};
use crate::{Dispatch, Schedule};

impl Model<'_> {
    /// The schedule at `x`, a point of the restriction's form. Binaries are rounded.
    pub fn decode(&self, restriction: &Restriction, index: &Index, x: &[f64]) -> Schedule {
        let case = self.case;
        let free = restriction.free_periods(case);
        let mut schedule =
            restriction.pinned.map_or_else(|| Schedule::idle(case), |p| p.schedule.clone());
        for (on, decided) in schedule.on.iter_mut().zip(restriction.on) {
            on.iter_mut().zip(decided).for_each(|(on, state)| *on = state.unwrap_or(false));
        }
        for (label, value) in index.columns.iter().zip(x).filter(|c| c.0.kind == ColumnKind::On) {
            schedule.on[label.item as usize][label.period as usize] = *value > 0.5;
        }
        // Begin from the least of everything, which is also the value of what has no column.
        let mut taken = Vec::new();
        for dispatch in &mut schedule.dispatch {
            for (item, unit) in self.units.iter().enumerate() {
                for t in
                    free.clone().filter(|&t| restriction.pinned.is_none_or(|p| p.free[item][t]))
                {
                    dispatch.power_mw[item][t] =
                        if schedule.on[item][t] { unit.p_min } else { 0.0 };
                }
            }
            let stores = dispatch.storage.iter_mut();
            let flows = stores.flat_map(|store| [&mut store.charge_mw, &mut store.discharge_mw]);
            flows.chain(&mut dispatch.shed_mw).for_each(|series| series[free.clone()].fill(0.0));
            taken.push(vec![vec![0.0; case.periods()]; self.pools.len()]);
        }
        let pool = |bus: usize| self.pools.partition_point(|pool| pool.bus < bus);
        for (label, &value) in index.columns.iter().zip(x) {
            let (item, t) = (label.item as usize, label.period as usize);
            let s = label.scenario.unwrap_or(0) as usize;
            let dispatch = &mut schedule.dispatch[s];
            match label.kind {
                ColumnKind::Segment if schedule.on[item][t] => dispatch.power_mw[item][t] += value,
                ColumnKind::Output if schedule.on[item][t] => dispatch.power_mw[item][t] = value,
                ColumnKind::Charge => dispatch.storage[item].charge_mw[t] = value,
                ColumnKind::Discharge => dispatch.storage[item].discharge_mw[t] = value,
                ColumnKind::Shed => dispatch.shed_mw[item][t] = value,
                ColumnKind::PooledRenewables => {
                    let (least, most) = self.pools[pool(item)].range[s][t];
                    taken[s][pool(item)][t] = (value - least) / (most - least);
                }
                _ => {}
            }
        }
        for (s, dispatch) in schedule.dispatch.iter_mut().enumerate() {
            // The sources at a bus are curtailed in the same proportion.
            for (item, &bus) in self.renewable_bus.iter().enumerate() {
                for t in free.clone() {
                    let (least, most) = self.renewable_range(s, item, t);
                    dispatch.renewable_mw[item][t] =
                        least + taken[s][pool(bus)][t] * (most - least);
                }
            }
            self.complete(&schedule.on, dispatch, s);
        }
        schedule
    }

    /// Derives reserve, stored energy and flows from the power of each source.
    ///
    /// Units share the required reserve in proportion to their headroom, and hold no more: reserve
    /// held in the last period would bind a later shut-down.
    pub fn complete(&self, on: &[Vec<bool>], dispatch: &mut Dispatch, s: usize) {
        let case = self.case;
        let required: Vec<f64> =
            case.scenarios[s].reserve_mw.iter().map(|mw| mw.max(0.0)).collect();
        let mut total = vec![0.0; required.len()];
        for (item, unit) in self.units.iter().enumerate() {
            for (t, reserve) in dispatch.reserve_mw[item].iter_mut().enumerate() {
                *reserve = unit.headroom(&on[item], &dispatch.power_mw[item], t);
                total[t] += *reserve;
            }
        }
        for series in &mut dispatch.reserve_mw {
            for t in (0..series.len()).filter(|&t| total[t] > required[t]) {
                series[t] *= required[t] / total[t];
            }
        }
        for (item, (store, plan)) in case.storage.iter().zip(&mut dispatch.storage).enumerate() {
            let mut held = self.store_ends(item).0;
            for t in 0..required.len() {
                let both = plan.charge_mw[t].min(plan.discharge_mw[t]);
                plan.charge_mw[t] -= both;
                plan.discharge_mw[t] -= both;
                held += plan.charge_mw[t] * store.charge_efficiency * case.step_h();
                held -= plan.discharge_mw[t] / store.discharge_efficiency * case.step_h();
                plan.energy_mwh[t] = held;
            }
        }
        if let Some(grid) = &self.grid {
            dispatch.flow_mw = grid.flows(&self.injections(dispatch, s));
        }
    }

    /// Supply less demand, as `[bus][period]`.
    pub fn injections(&self, dispatch: &Dispatch, s: usize) -> Vec<Vec<f64>> {
        let mut net = dispatch.shed_mw.clone();
        let mut add = |bus: usize, sign: f64, series: &[f64]| {
            net[bus].iter_mut().zip(series).for_each(|(sum, mw)| *sum += sign * mw);
        };
        self.demand[s].iter().enumerate().for_each(|(bus, mw)| add(bus, -1.0, mw));
        self.units.iter().zip(&dispatch.power_mw).for_each(|(unit, mw)| add(unit.bus, 1.0, mw));
        for (&bus, mw) in self.renewable_bus.iter().zip(&dispatch.renewable_mw) {
            add(bus, 1.0, mw);
        }
        for (&bus, plan) in self.storage_bus.iter().zip(&dispatch.storage) {
            add(bus, 1.0, &plan.discharge_mw);
            add(bus, -1.0, &plan.charge_mw);
        }
        net
    }

    /// Supply less demand at `x`, a point of a relaxation with nothing pinned, as
    /// `[scenario][bus][period]`.
    pub fn relaxed_injections(
        &self,
        restriction: &Restriction,
        index: &Index,
        x: &[f64],
    ) -> Vec<Vec<Vec<f64>>> {
        let mut net = self.demand.clone();
        net.iter_mut().flatten().flatten().for_each(|mw| *mw = -*mw);
        // In the thesis formulation the minimum is part of the output variable.
        let whole_output = index.columns.iter().any(|label| label.kind == ColumnKind::Output);
        let minimum = |item: usize| if whole_output { 0.0 } else { self.units[item].p_min };
        for (s, net) in net.iter_mut().enumerate() {
            for (item, decided) in restriction.on.iter().enumerate() {
                for t in (0..decided.len()).filter(|&t| decided[t] == Some(true)) {
                    net[self.units[item].bus][t] += minimum(item);
                }
            }
            for pool in &self.pools {
                for (t, range) in pool.range[s].iter().enumerate().filter(|(_, r)| r.0 == r.1) {
                    net[pool.bus][t] += range.0;
                }
            }
        }
        for (label, &value) in index.columns.iter().zip(x) {
            let (item, t) = (label.item as usize, label.period as usize);
            let (bus, mw) = match label.kind {
                ColumnKind::On => (self.units[item].bus, minimum(item) * value),
                ColumnKind::Segment | ColumnKind::Output => (self.units[item].bus, value),
                ColumnKind::PooledRenewables | ColumnKind::Shed => (item, value),
                ColumnKind::Charge => (self.storage_bus[item], -value),
                ColumnKind::Discharge => (self.storage_bus[item], value),
                _ => continue,
            };
            match label.scenario {
                Some(s) => net[s as usize][bus][t] += mw,
                None => net.iter_mut().for_each(|net| net[bus][t] += mw),
            }
        }
        net
    }
}
