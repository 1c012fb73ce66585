//! What the window before tells a window of a rolling run.

use uc_model::{Prices, Solution};

/// The part that was kept of the last window. A resumed run has no more of it than that, and must go on
/// as an unbroken one does.
pub(crate) struct Precedent {
    /// As `[unit][period]`.
    on: Vec<Vec<bool>>,
    /// As `[line][period]`.
    pub(crate) flow_mw: Vec<Vec<f64>>,
    pub(crate) prices: Option<Prices>,
}

impl Precedent {
    pub(crate) fn of(kept: &Solution) -> Option<Self> {
        let schedule = kept.schedule.as_ref()?;
        Some(Self {
            on: schedule.on.clone(),
            flow_mw: schedule.dispatch[0].flow_mw.clone(),
            prices: kept.pricing.as_ref().map(|pricing| pricing.scenarios[0].clone()),
        })
    }

    /// Whether a unit would be on in this period, if the kept periods were repeated.
    pub(crate) fn is_on(&self, item: usize, t: usize) -> bool {
        self.on[item][t % self.on[item].len()]
    }
}
