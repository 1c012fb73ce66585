//! What the relaxation says about each state, and so which states are worth leaving open.
//!
//! A state's *regret* is how much the unit's least net cost rises if it must have that state. Every
//! schedule with the state then costs at least the Lagrangian bound plus its regret. A *core* is the
//! case with every state decided whose opposite has more than some regret.

use uc_model::Schedule;
use uc_model::decomposition::Pinned;

use super::Cell;
use crate::accuracy::WHOLE;
use crate::lagrangian::{Evaluation, Lagrangian};

/// What the prices say about every unit and period.
pub(crate) struct Relaxation {
    /// The Lagrangian bound at those prices.
    pub(crate) bound: f64,
    /// How much any schedule with the unit off then, or on, must cost above that bound.
    pub(crate) regrets: Vec<Vec<[f64; 2]>>,
    /// The relaxation's on/off values.
    pub(crate) commitment: Vec<Vec<f64>>,
    /// A schedule near the relaxation's, whose output suits the units that are not near the margin.
    pub(crate) mix: Option<Schedule>,
    /// Where a unit's output in that schedule may break its rules.
    pub(crate) breaks: Vec<Cell>,
    /// Each unit's best output when on, if any cost is quadratic.
    pub(crate) pivots: Option<Vec<Vec<f64>>>,
    pub(crate) evaluation: Evaluation,
    /// The core that the values come from. Empty if they come from none.
    pub(crate) states: Vec<Vec<Option<bool>>>,
    /// The regret of going against the prices, for every state that is not forced, in rising order.
    sorted_regrets: Vec<f64>,
}

impl Relaxation {
    pub(crate) fn new(
        lagrangian: &Lagrangian,
        evaluation: Evaluation,
        commitment: Vec<Vec<f64>>,
        mix: Option<Schedule>,
    ) -> Self {
        let regrets = lagrangian.for_each_unit(&evaluation.prices, |unit| unit.regrets());
        let quadratic = lagrangian.system.units().any(|unit| unit.is_quadratic());
        let pivots =
            quadratic.then(|| lagrangian.for_each_unit(&evaluation.prices, |unit| unit.pivots()));
        let against = regrets.iter().flatten().map(|[off, on]| off.max(*on));
        let mut sorted_regrets: Vec<f64> = against.filter(|regret| regret.is_finite()).collect();
        sorted_regrets.sort_unstable_by(f64::total_cmp);
        Self {
            bound: evaluation.bound,
            regrets,
            commitment,
            mix,
            breaks: Vec::new(),
            pivots,
            evaluation,
            states: Vec::new(),
            sorted_regrets,
        }
    }

    /// Pins the mix's output, if there is a mix, except where it is free.
    pub(crate) fn pin<'a>(&'a self, free: &'a [Vec<bool>]) -> Option<Pinned<'a>> {
        self.mix.as_ref().map(|schedule| Pinned::new(schedule, 0..schedule.on[0].len(), free))
    }

    /// How many states have a regret of at most this.
    pub(crate) fn count(&self, regret: f64) -> usize {
        self.sorted_regrets.partition_point(|&other| other <= regret)
    }

    /// The regret that leaves about this many states open; infinite if that is all of them.
    pub(crate) fn regret_for(&self, count: usize) -> f64 {
        self.sorted_regrets.get(count).copied().unwrap_or(f64::INFINITY)
    }

    /// Decides every state whose opposite has more regret than this.
    ///
    /// Also returns a bound on all schedules that go against any of those decisions.
    pub(crate) fn core(&self, regret: f64) -> (Vec<Vec<Option<bool>>>, f64) {
        let decide =
            |&[off, on]: &[f64; 2]| (off.max(on) > regret.min(f64::MAX)).then_some(on < off);
        let states = self.regrets.iter().map(|unit| unit.iter().map(decide).collect()).collect();
        (states, self.bound + self.regret_for(self.count(regret)))
    }

    /// As [`Relaxation::core`], and with every state open that the relaxation does not agree on.
    pub(crate) fn core_with_fractions(&self, count: usize) -> Vec<Vec<Option<bool>>> {
        let mut states = self.core(self.regret_for(count)).0;
        for (state, value) in states.iter_mut().flatten().zip(self.commitment.iter().flatten()) {
            state.take_if(|on| (f64::from(*on) - value).abs() > WHOLE);
        }
        states
    }

    /// How many of the relaxation's values are fractional.
    pub(crate) fn fractional(&self) -> usize {
        self.commitment.iter().flatten().filter(|&&value| value.min(1.0 - value) > WHOLE).count()
    }
}
