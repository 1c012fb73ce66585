//! Two demand forecasts. The thesis names its source of data, and gives no demand.

use std::ops::Range;

use fastrand::Rng;
use uc_model::Case;

use crate::instance::uniform;

/// The shares of [`Load::Wide`]. The lightest need only a small part of one unit.
const WIDE_LOAD: Range<f64> = 0.1..0.9;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Load {
    /// Consecutive hours of the IEEE 24-bus day, at the same share of the capacity.
    Ieee,
    /// An independent share of the capacity in each period.
    Wide,
}

impl Load {
    pub(crate) const ALL: [Self; 2] = [Self::Ieee, Self::Wide];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ieee => "IEEE load",
            Self::Wide => "wide load",
        }
    }

    /// Each period's forecast, as a share of the capacity.
    pub(crate) fn shares(self, case: &Case, periods: usize, random: &mut Rng) -> Vec<f64> {
        match self {
            Self::Ieee => {
                let capacity_mw: f64 = case.generators.iter().map(|unit| unit.p_max_mw).sum();
                let first = random.usize(..=case.periods() - periods);
                let hours = &case.scenarios[0].demand_mw[first..first + periods];
                hours.iter().map(|demand_mw| demand_mw / capacity_mw).collect()
            }
            Self::Wide => (0..periods).map(|_| uniform(random, WIDE_LOAD)).collect(),
        }
    }
}
