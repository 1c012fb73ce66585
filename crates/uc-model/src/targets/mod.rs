//! What a window of a rolling run should leave to the rest of the case.
//!
//! The case asks for a store's energy only at its own end, and for a constraint's or a budget's sum
//! only at the end of a block. A window that asked nothing would use up all three, and one that asked
//! for too much might have no schedule where the case has one. So each has two targets:
//!
//! | | Wanted | Needed |
//! |---|---|---|
//! | A store's least energy | On the straight line from its initial energy to its final one | The least from which it can keep its minimum and reach its final energy |
//! | Its most energy, if it must close a cycle or its maximum falls | What half its power can bring down in time | What its whole power can |
//! | A constraint's unfinished block | Its share of the limits, widened to whole starts or periods on | The limits, less the most that the later periods could do for them |
//! | A budget's unfinished block | The window's share of what is left | The same |

mod blocks;

use crate::case::{Members, Unfinished};
use crate::resource::store::Store;
use crate::{Block, Case, Schedule, Storage};

/// A store whose energy must come down is wanted to need no more than this share of its power for that,
/// since the demand may not take it all.
const CLOSING_POWER: f64 = 0.5;

#[derive(Debug, Clone, Copy)]
struct Target {
    wanted: f64,
    /// Every schedule of the whole case keeps this.
    needed: f64,
}

/// The targets for a figure's least and greatest value.
type Limits = [Target; 2];

impl Target {
    fn at(self, given_way: f64) -> f64 {
        match given_way > 0.0 && self.gives_way() {
            true => self.wanted + given_way * (self.needed - self.wanted),
            false => self.wanted,
        }
    }

    fn gives_way(self) -> bool {
        self.wanted != self.needed
    }

    /// Lets it give way no further than to this value.
    fn stop_at(&mut self, value: f64) {
        self.needed = value.max(self.wanted.min(self.needed)).min(self.wanted.max(self.needed));
    }
}

/// The targets at the end of one window.
#[derive(Debug, Clone)]
pub struct Targets {
    stores: Vec<Limits>,
    /// For each constraint and then each budget, if its last block is unfinished.
    blocks: Vec<Option<Limits>>,
    spare_mwh: f64,
    is_rationed: bool,
}

impl Targets {
    /// The targets for `window`, which is a valid part of `whole` that ends before it does. `whole`
    /// is as [`Case::for_rolling`] gives it.
    pub fn new(whole: &Case, window: &Case) -> Self {
        let end = window.first_period - whole.first_period + window.periods();
        let (mut stores, mut spare_mwh) = (Vec::new(), 0.0);
        for item in 0..whole.storage.len() {
            let [store, now] = [whole, window].map(|case| Store::new(case, item, |_| 0));
            let needed = store.needed(end);
            let [roomy, most] = [CLOSING_POWER, 1.0].map(|power| store.most_allowed(end, power));
            let reached = now.fullest(window.periods());
            let wanted = store.on_course(end).min(reached).min(roomy).max(needed);
            spare_mwh += store[end - 1].power_from(wanted - needed) * whole.step_h();
            let most = Target { wanted: roomy.max(wanted), needed: most.max(wanted) };
            stores.push([Target { wanted, needed }, most]);
        }
        let (cut, members) = (blocks::Cut { whole, window, end }, Members::new(whole));
        let constraints = (0..whole.constraints.len()).map(|it| cut.of_constraint(it, &members));
        let budgets = (0..whole.budgets.len()).map(|item| cut.of_budget(item));
        let is_reservoir = |store: &Storage| {
            store.final_max_mwh.is_some() || (0..whole.periods()).any(|t| store.inflow_in(t) > 0.0)
        };
        let is_rationed = !whole.budgets.is_empty() || whole.storage.iter().any(is_reservoir);
        Self { stores, blocks: constraints.chain(budgets).collect(), spare_mwh, is_rationed }
    }

    /// Whether anything is wanted beyond what is needed.
    pub fn can_give_way(&self) -> bool {
        let all = self.stores.iter().chain(self.blocks.iter().flatten());
        all.flatten().any(|target| target.gives_way())
    }

    /// The energy that the stores can give the grid by giving way in full.
    pub fn spare_mwh(&self) -> f64 {
        self.spare_mwh
    }

    /// Whether the case has a budget, a store with inflow or a cycle to close. What one window takes
    /// of those, later ones may not be able to put back.
    pub fn is_rationed(&self) -> bool {
        self.is_rationed
    }

    /// Sets the window's targets: those wanted at 0, those needed at 1, or a mix of the two.
    pub fn apply(&self, window: &mut Case, given_way: f64) {
        let at = |limits: Limits| limits.map(|target| target.at(given_way));
        for (store, &limits) in window.storage.iter_mut().zip(&self.stores) {
            let [least, most] = at(limits);
            store.final_mwh = Some(least);
            let is_limited = store.final_max_mwh.is_some() || most < store.energy_mwh;
            store.final_max_mwh = is_limited.then_some(most);
        }
        for (carry, limits) in window.carries_mut().zip(&self.blocks) {
            if let Some([min, max]) = limits.map(at) {
                let is_limited = min.is_finite() || max.is_finite();
                carry.unfinished =
                    if is_limited { Unfinished::Within { min, max } } else { Unfinished::Open };
            }
        }
    }

    /// The same targets, but giving way only as far as this schedule of the window made them.
    pub fn as_far_as(&self, window: &Case, schedule: &Schedule) -> Self {
        let (mut window, mut targets) = (window.clone(), self.clone());
        self.apply(&mut window, 0.0);
        let last_sum = |blocks: Vec<(Block, f64)>| blocks.last().map(|block| block.1);
        let sums = schedule.constraint_values(&window, 0).into_iter();
        let sums = sums.chain(schedule.budget_values(&window, 0)).map(last_sum);
        let energies = schedule.dispatch[0].storage.iter().map(|it| it.energy_mwh.last().copied());
        let stores = targets.stores.iter_mut().map(Some);
        let all = stores.chain(targets.blocks.iter_mut().map(Option::as_mut));
        for (limits, value) in all.zip(energies.chain(sums)).filter_map(|it| it.0.zip(it.1)) {
            limits.iter_mut().for_each(|target| target.stop_at(value));
        }
        targets
    }
}
