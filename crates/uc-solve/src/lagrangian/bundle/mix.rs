//! Reads the bundle's mix of plans as on/off values, output and injections.

use uc_model::Schedule;
use uc_model::decomposition::{Injections, Plan};

use super::Bundle;

impl Bundle<'_> {
    /// Adds a schedule's own plans, so that some mix is sure to meet every row.
    pub(crate) fn include(&mut self, schedule: &Schedule) {
        let lagrangian = self.lagrangian;
        for (position, class) in lagrangian.classes.iter().enumerate() {
            class
                .iter()
                .for_each(|&it| self.add(position, lagrangian.system.plan_in(it, schedule)));
        }
    }

    pub(crate) fn injections(&self) -> Injections {
        let classes = self.lagrangian.classes.iter().zip(&self.columns);
        let of_columns = classes.flat_map(|(class, columns)| {
            columns.iter().map(|column| (class[0], class.len() as f64 * column.share, &column.plan))
        });
        let of_offers = self.taken.iter().map(|(resource, plan)| (*resource, 1.0, plan));
        self.lagrangian.system.injections(of_columns.chain(of_offers))
    }

    /// The share of each unit's mix that is on in each period, and the mix as a schedule, in which
    /// a unit has its main plan's states and the mean output of the plans with those states.
    ///
    /// Identical units take their class's plans in turn, so that few of them are left with a mix.
    pub(crate) fn commitment(&self) -> (Vec<Vec<f64>>, Schedule) {
        let case = self.lagrangian.system.case();
        let mut values = vec![vec![0.0; case.periods()]; case.generators.len()];
        let mut schedule = Schedule::idle(case);
        for (class, columns) in self.lagrangian.unit_classes().iter().zip(&self.columns) {
            let mut columns: Vec<_> = columns.iter().collect();
            columns.sort_by_key(|column| {
                (column.plan.on.iter().filter(|&&on| !on).count(), &column.plan.on)
            });
            for (&item, turn) in class.iter().zip(0_u32..) {
                let mut reached = -f64::from(turn);
                let mut take = |share: f64| {
                    let from = reached.clamp(0.0, 1.0);
                    reached += share * class.len() as f64;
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
