//! What becomes of a case's two ends when it is solved a part at a time.

use super::WindowError;
use crate::case::{Past, Unfinished};
use crate::resource::store::Store;
use crate::{Case, Storage};

impl Case {
    /// This valid case as a rolling run solves it. A schedule of that is one of this case.
    ///
    /// No window sees both ends of a cycle. So each cyclic store begins with its `initial_mwh`, or its
    /// `min_mwh` or `final_mwh` if that is more, and must end with exactly as much. It is an error
    /// if it could close a cycle only from another energy.
    pub fn for_rolling(&self) -> Result<Self, WindowError> {
        let mut case = self.clone();
        case.storage.iter_mut().for_each(fix_cycle);
        for (item, given) in self.storage.iter().enumerate().filter(|it| it.1.cyclic) {
            let [free, fixed] = [self, &case].map(|case| Store::new(case, item, |_| 0));
            if free.has_plan() && !fixed.has_plan() {
                let remedy = between(free.needed(0).max(free.least_final_mwh()), free.fullest(0));
                return Err(WindowError::Cycle { name: given.name.clone(), remedy });
            }
        }
        // What came before the case does not count against a budget for the whole of it.
        for budget in case.budgets.iter_mut().filter(|budget| budget.every_h.is_none()) {
            budget.carry.past = Past::NO_TOTAL;
        }
        Ok(case)
    }

    /// Makes this the first part of a longer case, by dropping what only an end asks: each store's
    /// final energy, and the limits of a constraint's or a budget's unfinished block. A cyclic store
    /// begins as in [`Case::for_rolling`].
    pub fn leave_open(&mut self) {
        for store in &mut self.storage {
            fix_cycle(store);
            (store.final_mwh, store.final_max_mwh) = (Some(0.0), None);
            store.closes_cycle = false;
        }
        self.carries_mut().for_each(|carry| carry.unfinished = Unfinished::Open);
    }
}

fn fix_cycle(store: &mut Storage) {
    if std::mem::take(&mut store.cyclic) {
        let least = store.min_mwh.max(store.final_mwh.unwrap_or(0.0));
        let level = store.initial_mwh.max(least).min(store.energy_mwh);
        (store.initial_mwh, store.final_mwh, store.final_max_mwh) =
            (level, Some(level), Some(level));
        store.closes_cycle = true;
    }
}

/// A range of energies in words, to five decimals, which is within the slack.
fn between(least: f64, most: f64) -> String {
    let [least, most] = [least, most].map(|mwh| (mwh * 1e5).round() / 1e5);
    if least < most { format!("from {least} to {most} MWh") } else { format!("of {most} MWh") }
}
