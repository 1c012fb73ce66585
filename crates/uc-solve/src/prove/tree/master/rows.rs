//! Which rows a master has. Reserve products bring many, of which most are slack. So in a case with
//! products, slack rows are left *dormant*, with a dual of 0, until a mix breaks them.

use super::{FIRST_WIDTH, KEPT, Master};
use crate::prove::simplex::Status;

/// The dual that a dormant row is likely to get, as a share of the usual price.
const LIKELY_PRICE: f64 = 0.3;

/// One of the case's rows, or of the node's own, by position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Case(usize),
    Node(usize),
}

impl Master<'_> {
    /// Adds one of the case's rows.
    pub(super) fn add_case_row(&mut self, r: usize) {
        let (setting, factor) = (self.setting, self.setting.factors[r]);
        let (row, entries) = (&setting.rows[r], self.columns.iter());
        let (lower, upper) = row.bounds();
        self.lp.add_row(
            (factor * lower, factor * upper),
            entries.map(|(j, it)| (*j, factor * it.activities[r])),
        );
        let probability = setting.system.case().scenarios[row.scenario()].probability;
        self.widths.push(probability * (FIRST_WIDTH * setting.price()));
        self.places.push(Place::Case(r));
    }

    /// Adds the dormant rows that the mix breaks by enough to raise the bound by `least_rise`, and
    /// returns whether there were any.
    pub(super) fn wake_broken_rows(&mut self, least_rise: f64) -> bool {
        if self.dormant.is_empty() {
            return false;
        }
        let mut activities = vec![0.0; self.dormant.len()];
        for (j, column) in &self.columns {
            let share = self.lp.value(*j);
            if share != 0.0 {
                activities
                    .iter_mut()
                    .zip(&self.dormant)
                    .for_each(|(sum, &r)| *sum += share * column.activities[r]);
                self.other_work += self.dormant.len() as f64;
            }
        }
        let known = self.places.len();
        let least_miss = KEPT.max(least_rise / (LIKELY_PRICE * self.setting.price()));
        for (r, activity) in std::mem::take(&mut self.dormant).into_iter().zip(activities) {
            let (lower, upper) = self.setting.rows[r].bounds();
            match (lower - activity).max(activity - upper) * self.setting.factors[r] > least_miss {
                true => self.add_case_row(r),
                false => self.dormant.push(r),
            }
        }
        self.places.len() > known
    }

    /// The rows of `lp`, less the slack ones that can be found again: the case's first, in order.
    pub(super) fn rows_to_keep(&self) -> Vec<usize> {
        let is_idle = |row: usize| match self.places[row] {
            Place::Case(r) => self.setting.may_rest[r] && self.node.duals.of_case[r] == 0.0,
            Place::Node(k) => self.node.rows[k].is_cut && self.node.duals.of_node[k] == 0.0,
        };
        let is_slack = |row: usize| self.lp.status(self.lp.row(row).activity) == Status::Basic;
        let mut kept: Vec<usize> =
            (0..self.places.len()).filter(|&row| !(is_idle(row) && is_slack(row))).collect();
        kept.sort_by_key(|&row| self.places[row]);
        kept
    }
}
