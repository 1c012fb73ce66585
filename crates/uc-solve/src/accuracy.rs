//! How exactly the search has its problems solved. What a schedule may miss a rule by is the model's
//! matter, and is in [`uc_model::tolerance`].

use uc_model::decomposition::System;
use uc_model::tolerance::ACCURACY_MW;

/// A share of a cost, and an amount of money. The larger of the two applies.
#[derive(Clone, Copy)]
pub(crate) struct Margin {
    share: f64,
    amount: f64,
}

impl Margin {
    pub(crate) fn of(self, cost: f64) -> f64 {
        (self.share * cost.abs()).max(self.amount)
    }
}

/// Costs that differ by this count as equal.
pub(crate) const SAME_COST: Margin = Margin { share: 1e-8, amount: 1e-6 };

/// No solve is exact, so a gap of 0 is read as this.
pub(crate) const LEAST_GAP: Margin = Margin { share: 2e-8, amount: 1e-6 };

/// How far the engine's cost of a point, or its bound, may be from the cost of an exact dispatch.
pub(crate) const ENGINE_ERROR: Margin = Margin { share: 1e-7, amount: 1e-5 };

/// The relative accuracy of a solve whose point only suggests a commitment.
pub(crate) const ROUGH: f64 = 1e-8;

/// The relative accuracy of a solve whose figures are shown, or compared with the best cost.
pub(crate) const FINE: f64 = 1e-9;

/// The relative accuracy that keeps the balance of a dispatch within [`ACCURACY_MW`].
pub(crate) fn of_dispatch(system: &System) -> f64 {
    (ACCURACY_MW / system.peak_mw().max(1.0)).clamp(1e-12, 1e-10)
}

/// The relative accuracy of the relaxation, if this gap is asked for.
pub(crate) fn of_relaxation(gap: f64) -> f64 {
    (0.03 * gap).clamp(1e-5, 2e-4)
}

/// A power below this is what an interior point leaves of 0.
pub(crate) const ZERO_MW: f64 = 1e-7;

/// An on/off value this near 0 or 1 counts as that value.
pub(crate) const WHOLE: f64 = 0.01;

/// The decimals to which prices are given, and then money.
pub(crate) const PRICE_DIGITS: i32 = 6;
pub(crate) const MONEY_DIGITS: i32 = 4;

pub(crate) fn round_to(value: f64, digits: i32) -> f64 {
    let scale = 10.0_f64.powi(digits);
    (value * scale).round() / scale + 0.0
}
