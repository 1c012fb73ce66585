//! A requirement that a schedule does not meet.

use crate::view::{TOLERANCE_MW, View};

/// One requirement that some scenario does not meet.
pub(crate) struct Miss {
    pub name: String,
    /// The expected sum over the periods.
    pub amount: f64,
    /// With a space before it, or empty.
    pub unit: &'static str,
    /// In order.
    pub periods: Vec<usize>,
}

impl Miss {
    /// From the power that is missed in each scenario and period, if there is any.
    pub(crate) fn of_power(view: &View, name: &str, missed_mw: &[&Vec<f64>]) -> Option<Self> {
        let is_missed = |&t: &usize| missed_mw.iter().any(|mw| mw[t] > TOLERANCE_MW);
        let periods: Vec<usize> = (0..view.case.periods()).filter(is_missed).collect();
        (!periods.is_empty()).then(|| {
            let amount = view.energy(&view.expected(missed_mw));
            Self { name: name.to_owned(), amount, unit: " MWh", periods }
        })
    }
}
