//! Reads the bundle's mix of plans as on/off values, output and injections.

use uc_model::{Dispatch, Schedule};

use super::Bundle;
use crate::lagrange::Plan;

impl Bundle<'_> {
    /// Adds a schedule's own plans, so that some mix is sure to meet every link.
    pub(crate) fn include(&mut self, schedule: &Schedule) {
        let (lagrangian, timelines) =
            (self.lagrangian, schedule.timelines(self.lagrangian.model.case));
        let series = |of: &dyn Fn(&Dispatch) -> Vec<f64>| {
            schedule.dispatch.iter().flat_map(of).collect::<Vec<f64>>()
        };
        for (position, class) in lagrangian.classes.iter().enumerate() {
            for &item in &class.units {
                let (power_mw, reserve_mw) = (
                    series(&|d| d.power_mw[item].clone()),
                    series(&|d| d.reserve_mw[item].clone()),
                );
                let cost = timelines[item].costs.total();
                self.add(
                    position,
                    Plan { on: schedule.on[item].clone(), power_mw, reserve_mw, cost, net: cost },
                );
            }
            if class.units.is_empty() {
                let power_mw = series(&|dispatch| {
                    let plan = &dispatch.storage[class.store];
                    plan.discharge_mw
                        .iter()
                        .zip(&plan.charge_mw)
                        .map(|(out, into)| out - into)
                        .collect()
                });
                self.add(
                    position,
                    Plan { reserve_mw: vec![0.0; power_mw.len()], power_mw, ..Plan::default() },
                );
            }
        }
    }

    /// The mix's supply less demand, as `[scenario][bus][period]`.
    pub(crate) fn injections(&self) -> Vec<Vec<Vec<f64>>> {
        let mut net = self.lagrangian.model.demand.clone();
        net.iter_mut().flatten().flatten().for_each(|mw| *mw = -*mw);
        for (offer, mw) in self.lagrangian.offers.iter().zip(&self.taken) {
            net[offer.scenario][offer.bus][offer.period] += mw;
        }
        for (class, columns) in self.lagrangian.classes.iter().zip(&self.columns) {
            for column in columns {
                let at_bus = net.iter_mut().flat_map(|scenario| &mut scenario[class.bus]);
                at_bus
                    .zip(&column.plan.power_mw)
                    .for_each(|(sum, mw)| *sum += class.size() * column.share * mw);
            }
        }
        net
    }

    /// The share of each unit's mix that is on in each period, and the mix as a schedule, in which
    /// a unit has its main plan's states and the mean output of the plans with those states.
    ///
    /// Identical units take their class's plans in turn, so that few of them are left with a mix.
    pub(crate) fn commitment(&self) -> (Vec<Vec<f64>>, Schedule) {
        let case = self.lagrangian.model.case;
        let mut values = vec![vec![0.0; case.periods()]; case.generators.len()];
        let mut schedule = Schedule::idle(case);
        for (class, columns) in self.lagrangian.classes.iter().zip(&self.columns) {
            let mut columns: Vec<_> = columns.iter().collect();
            columns.sort_by_key(|column| {
                (column.plan.on.iter().filter(|&&on| !on).count(), &column.plan.on)
            });
            for (&item, turn) in class.units.iter().zip(0_u32..) {
                let mut reached = -f64::from(turn);
                let mut take = |share: f64| {
                    let from = reached.clamp(0.0, 1.0);
                    reached += share * class.size();
                    reached.clamp(0.0, 1.0) - from
                };
                let own: Vec<(f64, &Plan)> =
                    columns.iter().map(|column| (take(column.share), &column.plan)).collect();
                let Some(&(_, main)) = own.iter().max_by(|a, b| a.0.total_cmp(&b.0)) else {
                    continue;
                };
                let alike: f64 =
                    own.iter().filter(|part| part.1.on == main.on).map(|part| part.0).sum();
                schedule.on[item].clone_from(&main.on);
                for (share, plan) in own {
                    values[item]
                        .iter_mut()
                        .zip(&plan.on)
                        .for_each(|(value, &on)| *value += if on { share } else { 0.0 });
                    if plan.on == main.on {
                        let series = schedule
                            .dispatch
                            .iter_mut()
                            .flat_map(|dispatch| &mut dispatch.power_mw[item]);
                        series
                            .zip(&plan.power_mw)
                            .for_each(|(sum, mw)| *sum += mw * share / alike.max(1e-9));
                    }
                }
            }
        }
        (values, schedule)
    }
}
