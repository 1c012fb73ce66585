//! First duals: from the merit order, then by normalised subgradient steps.
//!
//! With `g` a row's subgradient, that is its bound less its activity, each step is
//!
//! ```text
//! mean   ← mean + 0.4·(g − mean)
//! square ← square + 0.2·(g² − square)
//! λ      ← the admissible dual nearest to λ + step·gain·mean/√square
//! ```
//!
//! `step` falls geometrically, and `gain` grows while `g` keeps its sign, so that a price can run
//! up to scarcity. This is rough, but its time is linear in units, periods and scenarios.

use uc_model::decomposition::{Plan, Row};

use super::{Evaluation, Lagrangian};
use crate::progress::Control;

/// The first step, as a share of the usual price, and the share of that to which steps fall.
const FIRST_STEP: f64 = 0.2;
const STEP_FALL: f64 = 0.025;
/// The weight of the latest subgradient in its mean, and in its mean square.
const SMOOTHING: (f64, f64) = (0.4, 0.2);
/// What the gain is multiplied by when the sign stays, and when it turns; and its most.
const GAIN_FACTORS: (f64, f64) = (1.3, 0.5);
const MOST_GAIN: f64 = 300.0;
/// The on/off values are averaged over about this share of the steps.
const AVERAGED_SHARE: f64 = 0.15;

/// One row's recent subgradients.
#[derive(Clone, Copy)]
struct History {
    mean: f64,
    square: f64,
    gain: f64,
}

impl History {
    /// Takes in a subgradient, and returns `gain·mean/√square`.
    fn direction(&mut self, subgradient: f64) -> f64 {
        let factor = if subgradient * self.mean > 0.0 { GAIN_FACTORS.0 } else { GAIN_FACTORS.1 };
        self.gain = (self.gain * factor).clamp(1.0, MOST_GAIN);
        self.mean += SMOOTHING.0 * (subgradient - self.mean);
        let weight = if self.square == 0.0 { 1.0 } else { SMOOTHING.1 };
        self.square += weight * (subgradient * subgradient - self.square);
        self.gain * self.mean / (self.square.sqrt() + 1e-9)
    }
}

/// By how much free offers, such as renewables, can lower and raise a row's activity. At a price
/// of 0 they give whatever is wanted, so the Lagrangian has a kink there.
#[derive(Clone, Copy, Default)]
struct FreeRange {
    down: f64,
    up: f64,
}

impl FreeRange {
    fn of_rows(lagrangian: &Lagrangian, rows: &[Row]) -> Vec<Self> {
        let (system, mut ranges) = (lagrangian.system, vec![Self::default(); rows.len()]);
        // A free link's kink is where the prices at its ends meet, and not at 0.
        for resource in lagrangian.offers().filter(|&offer| system.is_supply(offer)) {
            for (row, range) in rows.iter().zip(&mut ranges) {
                let offers =
                    row.periods().filter_map(|t| system.offer(resource, row.scenario(), t));
                let width: f64 =
                    offers.filter(|it| it.cost == 0.0).map(|it| it.most_mw - it.least_mw).sum();
                let change = system.coefficients(row, resource).power * width;
                (range.down, range.up) = (range.down + change.min(0.0), range.up + change.max(0.0));
            }
        }
        ranges
    }

    fn subgradient(self, row: &Row, dual: f64, activity: f64) -> f64 {
        let (lower, upper) = row.bounds();
        match dual {
            0.0 => (lower - activity - self.up).max(0.0) + (upper - activity - self.down).min(0.0),
            _ if dual > 0.0 => lower - activity,
            _ => upper - activity,
        }
    }
}

/// What some steps lead to.
pub(crate) struct Ascent {
    pub(crate) best: Evaluation,
    /// How often each unit was on in each period, in the later steps.
    pub(crate) commitment: Vec<Vec<f64>>,
}

/// Takes some steps from these duals.
pub(crate) fn ascend(
    lagrangian: &Lagrangian,
    rows: &[Row],
    mut now: Evaluation,
    steps: usize,
    control: Control,
) -> Ascent {
    let (system, free) = (lagrangian.system, FreeRange::of_rows(lagrangian, rows));
    let mut histories = vec![History { mean: 0.0, square: 0.0, gain: 1.0 }; rows.len()];
    let mut best = now.clone();
    let states = |plan: &Plan| plan.on.iter().map(|&on| f64::from(on)).collect();
    let mut shares: Vec<Vec<f64>> = now.plans.iter().map(states).collect();
    for count in 0..steps {
        if control.is_over() || lagrangian.rules_out(best.bound, rows) {
            break;
        }
        let step = system.price_level() * FIRST_STEP * STEP_FALL.powf(count as f64 / steps as f64);
        let (activities, mut duals) = (lagrangian.activities(rows, &now), now.duals);
        for (r, (row, dual)) in rows.iter().zip(&mut duals).enumerate() {
            let direction = histories[r].direction(free[r].subgradient(row, *dual, activities[r]));
            let weight = row.scale() * system.case().scenarios[row.scenario()].probability;
            let next = row.admissible(*dual + weight * step * direction);
            let crosses_kink = free[r].up > free[r].down && next * *dual < 0.0;
            *dual = if crosses_kink { 0.0 } else { next };
        }
        now = lagrangian.evaluate(rows, duals);
        let states = now.plans.iter().flat_map(|plan| &plan.on);
        for (share, &on) in shares.iter_mut().flatten().zip(states) {
            *share += (f64::from(on) - *share) / (1.0 + AVERAGED_SHARE * steps as f64);
        }
        if now.bound > best.bound {
            best = now.clone();
        }
    }
    Ascent { commitment: lagrangian.spread(shares), best }
}
