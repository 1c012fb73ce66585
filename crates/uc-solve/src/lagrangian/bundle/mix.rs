//! Reads the bundle's mix of plans as on/off values, output and injections.

use uc_model::Schedule;
use uc_model::decomposition::Injections;
use uc_model::tolerance::SLACK_MW;

use super::{Bundle, Column, add};

pub(crate) struct Mix {
    /// The share of each unit's mix that is on in each period.
    pub(crate) commitment: Vec<Vec<f64>>,
    /// A unit has its main plan's states, and the mean output of the plans with those states.
    pub(crate) schedule: Schedule,
    /// Each unit and first period of a stretch that does not follow on from the one before.
    pub(crate) breaks: Vec<(usize, usize)>,
}

impl Bundle<'_> {
    /// Adds a schedule's own plans, so that some mix is sure to meet every row.
    pub(crate) fn include(&mut self, schedule: &Schedule) {
        let system = self.lagrangian.system;
        for (class, groups) in self.lagrangian.classes.iter().zip(&mut self.groups) {
            for &resource in class {
                add(system, &self.stretches, groups, resource, &system.plan_in(resource, schedule));
            }
        }
    }

    /// The plans must not have been cut.
    pub(crate) fn injections(&self) -> Injections {
        let classes = self.lagrangian.classes.iter().zip(&self.groups);
        let of_columns = classes.flat_map(|(class, groups)| {
            let columns = groups.iter().flat_map(|group| &group.columns);
            columns.map(|column| (class[0], class.len() as f64 * column.share, &column.plan))
        });
        let of_offers = self.taken.iter().map(|(resource, plan)| (*resource, 1.0, plan));
        self.lagrangian.system.injections(of_columns.chain(of_offers))
    }

    /// Identical units take their class's plans in turn, so that few of them are left with a mix.
    pub(crate) fn mix(&self) -> Mix {
        let case = self.lagrangian.system.case();
        let commitment = vec![vec![0.0; case.periods()]; case.generators.len()];
        let mut mix = Mix { commitment, schedule: Schedule::idle(case), breaks: Vec::new() };
        for (class, groups) in self.lagrangian.unit_classes().iter().zip(&self.groups) {
            for group in groups {
                let mut columns: Vec<_> = group.columns.iter().collect();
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
                    let own: Vec<_> = columns.iter().map(|&it| (take(it.share), it)).collect();
                    mix.enter(item, self.stretches[group.stretch].periods.start, &own);
                }
            }
        }
        mix
    }
}

impl Mix {
    /// Enters a unit's shares of the columns of the stretch that begins in period `first`.
    fn enter(&mut self, item: usize, first: usize, columns: &[(f64, &Column)]) {
        let Some(&(_, main)) = columns.iter().max_by(|a, b| a.0.total_cmp(&b.0)) else { return };
        let (periods, schedule) = (main.plan.on.len(), &mut self.schedule);
        let alike = || columns.iter().filter(|it| it.1.plan.on == main.plan.on);
        let total = alike().map(|it| it.0).sum::<f64>().max(1e-9);
        schedule.on[item][first..][..periods].copy_from_slice(&main.plan.on);
        for (share, column) in columns {
            let values = self.commitment[item][first..].iter_mut().zip(&column.plan.on);
            values.for_each(|(value, &on)| *value += if on { *share } else { 0.0 });
        }
        let mut follows_on =
            main.before.state.is_none_or(|(on, _)| schedule.on[item][first - 1] == on);
        for (s, dispatch) in schedule.dispatch.iter_mut().enumerate() {
            let (power, mut before) = (&mut dispatch.power_mw[item], 0.0);
            for (share, column) in alike() {
                let series =
                    power[first..][..periods].iter_mut().zip(&column.plan.power_mw[s * periods..]);
                series.for_each(|(sum, mw)| *sum += mw * share / total);
                before += column.before.power_mw.get(s).map_or(0.0, |mw| mw * share / total);
            }
            follows_on &=
                main.before.power_mw.is_empty() || (power[first - 1] - before).abs() <= SLACK_MW;
        }
        self.breaks.extend((!follows_on).then_some((item, first)));
    }
}
