//! What a master's solution says of the units' states.

use super::Master;
use crate::prove::tree::row::{Column, Mix};

/// A smaller share of a plan is rounding error.
const LEAST_SHARE: f64 = 1e-9;

/// A master's solution, to be made into a schedule.
pub(in crate::prove::tree) struct Point {
    pub(in crate::prove::tree) value: f64,
    /// The on/off values, as `[unit][period]`.
    pub(in crate::prove::tree) commitment: Vec<Vec<f64>>,
}

impl Point {
    pub(in crate::prove::tree) fn rounded(&self) -> Vec<Vec<bool>> {
        self.commitment.iter().map(|unit| unit.iter().map(|&value| value > 0.5).collect()).collect()
    }
}

impl Master<'_> {
    /// The thermal units' plans in the mix, each with the number of members that follow it.
    pub(in crate::prove::tree) fn shares(&self) -> impl Iterator<Item = (&Column, f64)> {
        let shares = self.columns.iter().map(|(j, column)| (&**column, self.lp.value(*j)));
        shares.filter(|(column, share)| {
            *share > LEAST_SHARE && column.class < self.setting.unit_classes
        })
    }

    pub(in crate::prove::tree) fn mix(&self) -> Mix {
        let zeros = vec![vec![0.0; self.setting.periods()]; self.setting.unit_classes];
        let mut mix = Mix { on: zeros.clone(), starts: zeros };
        for (column, share) in self.shares() {
            add(&mut mix.on[column.class], share, &column.on);
            add(&mut mix.starts[column.class], share, &column.starts);
        }
        mix
    }

    /// The members of a class take its plans in turn, from the plan that is on for longest.
    pub(in crate::prove::tree) fn point(&self) -> Point {
        let setting = self.setting;
        let mut commitment = vec![vec![0.0; setting.periods()]; setting.system.units().len()];
        let mut shares: Vec<_> = self.shares().collect();
        let time_off = |column: &Column| column.on.iter().filter(|&&on| !on).count();
        shares.sort_by_key(|(column, _)| (column.class, time_off(column), &column.on));
        for own in shares.chunk_by(|a, b| a.0.class == b.0.class) {
            let mut given = 0.0;
            for (column, share) in own {
                for (k, &item) in setting.classes[column.class].iter().enumerate() {
                    let part_of = |total: f64| (total - k as f64).clamp(0.0, 1.0);
                    add(&mut commitment[item], part_of(given + share) - part_of(given), &column.on);
                }
                given += share;
            }
        }
        Point { value: self.value(), commitment }
    }
}

fn add(sums: &mut [f64], share: f64, series: &[bool]) {
    sums.iter_mut().zip(series).for_each(|(sum, &is)| *sum += share * f64::from(is));
}
