//! Finds which of one unit's rules contradict each other.
//!
//! The unit is taken alone. Its best response to prices is exact, so an infinite one proves that it
//! has no plan. The case is then cut to the fewest periods that have none, and each rule in turn is
//! dropped if there is still none without it. What is left is a conflict with nothing to spare.

mod wording;

use super::remedy::Remedy;
use crate::form::Formulation;
use crate::resource::OwnPrices;
use crate::system::System;
use crate::{Case, Generator};

/// A sentence spells out at most this many of the periods that a rule concerns.
const MOST_PERIODS: usize = 3;

/// Rules of one unit or store that cannot all hold.
pub(super) struct Contradiction {
    /// The period by which that shows.
    pub(super) period: usize,
    /// What follows its name in a sentence.
    pub(super) text: String,
    pub(super) remedies: Vec<Remedy>,
}

/// Whether the unit has a rule whose conflicts may not show in its forced states or its reach.
pub(super) fn needs_search(unit: &Generator) -> bool {
    if !unit.committable {
        return unit.ramp_up_mw_per_h.or(unit.ramp_down_mw_per_h).is_some();
    }
    let has_series = !(unit.by_period.on.is_empty() && unit.by_period.p_min_mw.is_empty());
    has_series || !(unit.can_start && unit.can_stop)
}

/// The conflict among the unit's rules, or else between them and a commitment. This is a proof.
pub(super) fn find(
    case: &Case,
    unit: &Generator,
    commitment: Option<&[bool]>,
) -> Option<Contradiction> {
    let own = Trial { case, unit: without_costs(unit), periods: case.periods() };
    if own.fails() {
        return Some(own.narrowed().describe(false));
    }
    let states = commitment.filter(|_| unit.committable)?.iter().copied().map(Some).collect();
    let committed = own.with(|unit| unit.by_period.on = states);
    committed.fails().then(|| committed.narrowed().describe(true))
}

/// A unit that needs nothing else of the case.
fn without_costs(unit: &Generator) -> Generator {
    let mut unit = unit.clone();
    (unit.fuel, unit.cost_curve, unit.startup_tiers, unit.quadratic_cost) = Default::default();
    let series = &mut unit.by_period;
    (series.linear_cost, series.no_load_cost, series.startup_cost) = Default::default();
    unit
}

/// One unit, with some of its rules, in the first periods of the case.
#[derive(Clone)]
struct Trial<'a> {
    case: &'a Case,
    unit: Generator,
    periods: usize,
}

/// The least number up to `most` that passes a test which `most`, and all above that least, pass.
fn least(most: usize, passes: impl Fn(usize) -> bool) -> usize {
    let numbers: Vec<usize> = (0..most).collect();
    numbers.partition_point(|&number| !passes(number))
}

impl Trial<'_> {
    fn with(&self, change: impl FnOnce(&mut Generator)) -> Self {
        let mut trial = self.clone();
        change(&mut trial.unit);
        trial
    }

    fn cut_to(&self, periods: usize) -> Self {
        let cut = self.with(|unit| {
            unit.availability_mw.iter_mut().for_each(|series| series.truncate(periods));
            unit.by_period.on.truncate(periods);
            unit.by_period.p_min_mw.truncate(periods);
        });
        Self { periods, ..cut }
    }

    /// Asks a question of the system that has only this unit.
    fn alone(&self, ask: impl FnOnce(System) -> bool) -> bool {
        let mut case = Case::new(vec![self.unit.clone()], vec![0.0; self.periods]);
        case.step_minutes = self.case.step_minutes;
        System::new(&case, Formulation::default()).is_ok_and(ask)
    }

    /// Whether the unit has no plan.
    fn fails(&self) -> bool {
        let zeros = &vec![0.0; self.periods];
        let free = OwnPrices {
            power: zeros,
            reserve: zeros,
            on: &[],
            start: &[],
            fuel: &[],
            products: &[],
        };
        self.alone(|it| {
            it.unit(0).conflict.is_some() || it.resources.get(0).respond(free).net == f64::INFINITY
        })
    }

    fn narrowed(self) -> Self {
        let mut trial = self.cut_to(1 + least(self.periods - 1, |t| self.cut_to(t + 1).fails()));
        trial =
            trial.fewest(|unit| &mut unit.by_period.on).fewest(|unit| &mut unit.by_period.p_min_mw);
        // Outages stay, since they also excuse the unit from other rules.
        let rules: [fn(&mut Generator); 10] = [
            |unit| unit.must_run = false,
            |unit| unit.ramp_up_mw_per_h = None,
            |unit| unit.ramp_down_mw_per_h = None,
            |unit| unit.startup_limit_mw = None,
            |unit| unit.shutdown_limit_mw = None,
            |unit| unit.initial_reserve_mw = 0.0,
            |unit| unit.min_up_h = 0.0,
            |unit| unit.min_down_h = 0.0,
            |unit| unit.can_start = true,
            |unit| unit.can_stop = true,
        ];
        for drop in rules {
            trial = Some(trial.with(drop)).filter(Self::fails).unwrap_or(trial);
        }
        trial
    }

    /// Empties each entry of a series that the conflict does not need, as far as a sentence would
    /// spell them out. Each search finds the last one that is needed along with all that follow it.
    fn fewest<T: Copy>(mut self, series: fn(&mut Generator) -> &mut Vec<Option<T>>) -> Self {
        let (end, mut first) = (series(&mut self.unit).len(), 0);
        for _ in 0..=MOST_PERIODS {
            let keeping =
                |tail: usize| self.with(|unit| series(unit)[first..end - tail].fill(None));
            let tail = least(end - first, |tail| keeping(tail).fails());
            (self, first) = (keeping(tail), (end - tail + 1).min(end));
        }
        self
    }
}
