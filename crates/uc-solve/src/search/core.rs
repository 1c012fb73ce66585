//! Which states are near the margin, and so worth leaving open.

use uc_model::Schedule;
use uc_model::form::internal::Pinned;
use uc_model::form::{ColumnKind, Index};

use crate::lagrange::{Evaluation, Lagrangian};

/// An on/off value further than this from both 0 and 1 is undecided.
const FRACTIONAL: f64 = 0.01;

/// What the prices say about every unit and period.
pub(super) struct Guide {
    /// The Lagrangian bound at those prices.
    pub(super) bound: f64,
    /// How much any schedule with the unit off then, or on, must cost above that bound.
    pub(super) regrets: Vec<Vec<[f64; 2]>>,
    /// The relaxation's on/off values.
    pub(super) commitment: Vec<Vec<f64>>,
    /// A schedule near the relaxation's, whose output suits the units that are not near the margin.
    pub(super) mix: Option<Schedule>,
    /// Each unit's best output when on, if any cost is quadratic.
    pub(super) pivots: Option<Vec<Vec<f64>>>,
    pub(super) evaluation: Evaluation,
    /// The regret of going against the prices, for every state that is not forced, in rising order.
    ladder: Vec<f64>,
}

impl Guide {
    pub(super) fn new(
        lagrangian: &Lagrangian,
        evaluation: Evaluation,
        commitment: Vec<Vec<f64>>,
        mix: Option<Schedule>,
    ) -> Self {
        let regrets = lagrangian.for_each_unit(&evaluation.prices, |unit| unit.regrets());
        let quadratic = lagrangian.model.units.iter().any(|unit| unit.quadratic > 0.0);
        let pivots =
            quadratic.then(|| lagrangian.for_each_unit(&evaluation.prices, |unit| unit.pivots()));
        let against = regrets.iter().flatten().map(|[off, on]| off.max(*on));
        let mut ladder: Vec<f64> = against.filter(|regret| regret.is_finite()).collect();
        ladder.sort_unstable_by(f64::total_cmp);
        Self { bound: evaluation.bound, regrets, commitment, mix, pivots, evaluation, ladder }
    }

    /// Pins the mix's output, if there is a mix, except where it is free.
    pub(super) fn pin<'a>(&'a self, free: &'a [Vec<bool>]) -> Option<Pinned<'a>> {
        self.mix.as_ref().map(|schedule| Pinned {
            schedule,
            periods: 0..schedule.on[0].len(),
            free,
        })
    }

    /// How many states have a regret of at most this.
    pub(super) fn count(&self, regret: f64) -> usize {
        self.ladder.partition_point(|&rung| rung <= regret)
    }

    /// The regret that leaves about this many states open; infinite if that is all of them.
    pub(super) fn regret_for(&self, count: usize) -> f64 {
        self.ladder.get(count).copied().unwrap_or(f64::INFINITY)
    }

    /// Decides every state whose opposite has more regret than this.
    ///
    /// Also returns a bound on all schedules that go against any of those decisions.
    pub(super) fn core(&self, regret: f64) -> (Vec<Vec<Option<bool>>>, f64) {
        let decide =
            |&[off, on]: &[f64; 2]| (off.max(on) > regret.min(f64::MAX)).then_some(on < off);
        let states = self.regrets.iter().map(|unit| unit.iter().map(decide).collect()).collect();
        (states, self.bound + self.regret_for(self.count(regret)))
    }

    /// As [`Guide::core`], and with every state open that the relaxation does not agree on.
    pub(super) fn core_with_relaxation(&self, count: usize) -> Vec<Vec<Option<bool>>> {
        let mut states = self.core(self.regret_for(count)).0;
        for (state, value) in states.iter_mut().flatten().zip(self.commitment.iter().flatten()) {
            state.take_if(|on| (f64::from(u8::from(*on)) - value).abs() > FRACTIONAL);
        }
        states
    }

    /// How many of the relaxation's values are fractional.
    pub(super) fn fractional(&self) -> usize {
        self.commitment
            .iter()
            .flatten()
            .filter(|&&value| value.min(1.0 - value) > FRACTIONAL)
            .count()
    }
}

/// The on/off values, as `[unit][period]`, at a point of the form that has these states decided.
pub(super) fn fractions(states: &[Vec<Option<bool>>], index: &Index, x: &[f64]) -> Vec<Vec<f64>> {
    let value = |&state: &Option<bool>| f64::from(u8::from(state == Some(true)));
    let mut values: Vec<Vec<f64>> =
        states.iter().map(|unit| unit.iter().map(value).collect()).collect();
    for (label, &value) in
        index.columns.iter().zip(x).filter(|column| column.0.kind == ColumnKind::On)
    {
        values[label.item as usize][label.period as usize] = value;
    }
    values
}
