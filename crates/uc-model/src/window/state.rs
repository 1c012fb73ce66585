//! The state between two windows, and how one run is brought to the state of another.
//!
//! Two states *meet* if the rest of the case has the same schedules from both, at the same costs.

use serde::{Deserialize, Serialize};

use crate::case::Past;
use crate::resource::store::Store;
use crate::tolerance::{ROUNDING, SAME_STATE_MW};
use crate::{Block, ByPeriod, Case, Generator, Schedule};

/// All that [`Case::advance`] changes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct State {
    units: Vec<UnitState>,
    energies_mwh: Vec<f64>,
    /// For each constraint, and then each budget.
    pasts: Vec<Past>,
}

/// A unit's three initial columns.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct UnitState {
    hours: Option<f64>,
    mw: Option<f64>,
    reserve_mw: f64,
}

impl State {
    /// The state before a case's first period.
    pub fn of(case: &Case) -> Self {
        let unit = |it: &Generator| UnitState {
            hours: it.initial_h,
            mw: it.initial_mw,
            reserve_mw: it.initial_reserve_mw,
        };
        let constraints = case.constraints.iter().map(|it| &it.carry);
        let carries = constraints.chain(case.budgets.iter().map(|it| &it.carry));
        Self {
            units: case.generators.iter().map(unit).collect(),
            energies_mwh: case.storage.iter().map(|store| store.initial_mwh).collect(),
            pasts: carries.map(|carry| carry.past.clone()).collect(),
        }
    }

    /// A guess at the state after some periods of a valid case, from which a schedule is likely: each
    /// unit that could be on has been for long, and each store is on its course.
    pub fn guess(case: &Case, periods: usize) -> Self {
        let mut state = Self::of(case);
        for (own, unit) in state.units.iter_mut().zip(&case.generators) {
            if unit.can_start || unit.initially_on() {
                *own = UnitState { hours: Some(f64::MAX), mw: None, reserve_mw: 0.0 };
            }
        }
        for (item, mwh) in state.energies_mwh.iter_mut().enumerate() {
            let store = Store::new(case, item, |_| 0);
            *mwh = store.on_course(periods).min(store.fullest(periods)).max(store.needed(periods));
        }
        state
    }

    /// Makes this the initial state of the case that it came from, or of a part of that.
    pub fn apply(&self, case: &mut Case) {
        for (unit, own) in case.generators.iter_mut().zip(&self.units) {
            (unit.initial_h, unit.initial_mw, unit.initial_reserve_mw) =
                (own.hours, own.mw, own.reserve_mw);
        }
        for (store, &mwh) in case.storage.iter_mut().zip(&self.energies_mwh) {
            store.begin_with(mwh);
        }
        case.carries_mut().zip(&self.pasts).for_each(|(carry, past)| carry.past.clone_from(past));
    }

    /// Whether the two meet, as states before the first period of `next`.
    pub fn meets(&self, other: &Self, next: &Case) -> bool {
        let is_same = |a: f64, b: f64| (a - b).abs() <= SAME_STATE_MW;
        let mut units = next.generators.iter().zip(self.units.iter().zip(&other.units));
        let of_unit = |(unit, (a, b)): (&Generator, (&UnitState, &UnitState))| {
            (a.hours_that_count(unit) - b.hours_that_count(unit)).abs() <= ROUNDING
                && a.mw.zip(b.mw).map_or(a.mw == b.mw, |(a, b)| is_same(a, b))
                && is_same(a.reserve_mw, b.reserve_mw)
        };
        let of_block = |(a, b): (&Block, &Block)| {
            is_same(a.carried, b.carried) && (a.min, a.max) == (b.min, b.max)
        };
        units.all(of_unit)
            && self.energies_mwh.iter().zip(&other.energies_mwh).all(|(&a, &b)| is_same(a, b))
            && self.first_blocks(next).iter().zip(&other.first_blocks(next)).all(of_block)
    }

    /// The block of each constraint and budget that `next` begins in, from this state.
    fn first_blocks(&self, next: &Case) -> Vec<Block> {
        let mut next = next.clone();
        self.apply(&mut next);
        let constraints = next.constraints.iter().map(|it| it.blocks(&next));
        let all = constraints.chain(next.budgets.iter().map(|it| it.blocks(&next)));
        all.filter_map(|blocks| blocks.into_iter().next()).collect()
    }

    /// Narrows a window, so that the last period of `kept` can take the place of its own. `kept` is
    /// a schedule of its first periods, which led to this state from some other.
    ///
    /// Each unit's last spell is fixed, as far as any rule remembers it, and so are the stores' last
    /// two energies. Where ramps can bind, the last two outputs are at least those of `kept`.
    pub fn steer(&self, window: &mut Case, kept: &Schedule) {
        let (periods, step_h, dispatch) = (window.periods(), window.step_h(), &kept.dispatch[0]);
        let end = kept.on[0].len();
        let last_two = end.saturating_sub(2)..end;
        let has_ramps = window.generators.iter().any(|unit| is_slow(unit, step_h));
        for (item, (unit, own)) in window.generators.iter_mut().zip(&self.units).enumerate() {
            let (on, is_on) = (&kept.on[item], kept.on[item][end - 1]);
            // With every last output held up, the balance also holds them down.
            let held_up =
                |&t: &usize| on[t] && if t + 1 == end { has_ramps } else { is_slow(unit, step_h) };
            for t in Vec::from_iter(last_two.clone().filter(held_up)) {
                let mw = (dispatch.power_mw[item][t] - SAME_STATE_MW)
                    .min(unit.p_max_mw)
                    .max(unit.least_mw(t));
                set(&mut unit.by_period.p_min_mw, periods, t, mw);
            }
            if !unit.committable {
                continue;
            }
            let remembered = ((memory_h(unit, is_on) / step_h).ceil() as usize).max(2);
            let spell = on.iter().rev().take_while(|&&state| state == is_on).count();
            for (t, &state) in on.iter().enumerate().rev().take(remembered.min(spell + 1)) {
                set(&mut unit.by_period.on, periods, t, state);
            }
            let is_too_high = |(mw, limit): (f64, f64)| mw + own.reserve_mw > limit + SAME_STATE_MW;
            if end < periods && own.mw.zip(unit.shutdown_limit_mw).is_some_and(is_too_high) {
                set(&mut unit.by_period.on, periods, end, true);
            }
        }
        for (store, plan) in window.storage.iter_mut().zip(&dispatch.storage) {
            for t in last_two.clone() {
                let mwh = plan.energy_mwh[t].clamp(0.0, store.energy_mwh);
                set(&mut store.by_period.min_mwh, periods, t, mwh);
                set(&mut store.by_period.energy_mwh, periods, t, mwh);
            }
        }
    }
}

impl UnitState {
    /// Its hours, as far as any rule remembers them. They are negative, or 0, for a unit that is off.
    fn hours_that_count(self, unit: &Generator) -> f64 {
        let hours = self.hours.unwrap_or(f64::MIN);
        if unit.committable {
            hours.clamp(-memory_h(unit, false), memory_h(unit, true))
        } else {
            0.0
        }
    }
}

/// The time on, or off, beyond which no rule tells one length of it from another.
fn memory_h(unit: &Generator, is_on: bool) -> f64 {
    let coldest = unit.startup_tiers.last().map_or(0.0, |tier| tier.after_h);
    if is_on { unit.min_up_h } else { unit.min_down_h.max(coldest) }
}

/// Whether a ramp keeps the unit from crossing its range in one period.
fn is_slow(unit: &Generator, step_h: f64) -> bool {
    let mut ramps = [unit.ramp_up_mw_per_h, unit.ramp_down_mw_per_h].into_iter().flatten();
    ramps.any(|ramp| ramp * step_h < unit.p_max_mw - unit.p_min_mw)
}

fn set<T: Clone>(series: &mut ByPeriod<T>, periods: usize, t: usize, value: T) {
    series.resize(periods, None);
    series[t] = Some(value);
}
