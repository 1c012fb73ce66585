//! One coupling row.

use std::ops::Range;
use std::sync::Arc;

use super::terms::Terms;
use crate::Case;
use crate::form::{Label, RowKind};

/// A rule that ties resources together: limits on a sum of their figures, over some periods of one
/// scenario.
#[derive(Debug, Clone)]
pub struct Row {
    /// Its name in a matrix form.
    pub(crate) label: Label<RowKind>,
    pub(crate) scenario: usize,
    pub(crate) periods: Range<usize>,
    pub(crate) terms: Arc<Terms>,
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    /// See [`Row::penalty`].
    pub(crate) penalty: Option<f64>,
    /// See [`Row::scale`].
    pub(crate) scale: f64,
    /// How hard the nearest schedule of an explanation tries to keep it. The balance has 1, and a
    /// row with less gives way first, and so is the one named.
    pub(crate) priority: f64,
}

/// A row that must hold, on the sum over all resources in one period.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Total {
    Power,
    Reserve,
}

impl Row {
    /// A row in MW that must hold, in the label's period.
    pub(crate) fn new(
        label: Label<RowKind>,
        scenario: usize,
        terms: &Arc<Terms>,
        (lower, upper): (f64, f64),
    ) -> Self {
        let period = label.period as usize;
        Self {
            label: label.under(scenario),
            scenario,
            periods: period..period + 1,
            terms: terms.clone(),
            lower,
            upper,
            penalty: None,
            scale: 1.0,
            priority: 1.0,
        }
    }

    /// The same row, which may be missed if there is a cost.
    ///
    /// That cost is for each of the row's own units, if its scenario happens. A row in MW that is
    /// priced per MWh must multiply it by the length of a period.
    pub(crate) fn with_penalty(self, case: &Case, cost: Option<f64>) -> Self {
        Self { penalty: cost.map(|cost| cost * case.scenarios[self.scenario].probability), ..self }
    }

    /// The scenario in which it holds.
    pub fn scenario(&self) -> usize {
        self.scenario
    }

    /// The periods that are summed.
    pub fn periods(&self) -> Range<usize> {
        self.periods.clone()
    }

    /// The least and the greatest value. One of them may be infinite.
    pub fn bounds(&self) -> (f64, f64) {
        (self.lower, self.upper)
    }

    /// The expected cost of each unit by which it is missed, or `None` if it must hold.
    pub fn penalty(&self) -> Option<f64> {
        self.penalty
    }

    /// About how many MW one unit of the row stands for: 1 for a row in MW, and a unit's size for
    /// a count of units. It sizes steps and prices, and a bound holds whatever it is.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// Whether it counts the holdings of reserve products.
    pub fn counts_products(&self) -> bool {
        !self.terms.products.is_empty()
    }

    /// Whether every schedule keeps it anyway, so that it only tightens a relaxation. Its dual is no
    /// part of any price.
    pub fn is_implied(&self) -> bool {
        self.label.kind == RowKind::Outlet
    }

    /// The nearest dual at which the Lagrangian is finite: positive only with a lower bound,
    /// negative only with an upper one, and no larger than the penalty.
    pub fn admissible(&self, dual: f64) -> f64 {
        let most = self.penalty().unwrap_or(f64::INFINITY);
        let side = |bound: f64| if bound.is_finite() { most } else { 0.0 };
        dual.min(side(self.lower)).max(-side(self.upper))
    }

    /// What the row limits, if it is a plain total. Shortcuts that know only totals ask this, and
    /// stand aside from any other row.
    pub(crate) fn total(&self) -> Option<Total> {
        let Self {
            periods,
            terms,
            penalty,
            upper,
            label: _,
            scenario: _,
            lower: _,
            scale: _,
            priority: _,
        } = self;
        let Terms { power, reserve, by_bus, products, named, overload, offset: _ } = &**terms;
        let is_plain =
            by_bus.is_empty() && products.is_empty() && named.is_empty() && overload.is_none();
        if periods.len() > 1 || penalty.is_some() || !is_plain {
            return None;
        }
        match (*power, *reserve) {
            (1.0, 0.0) => Some(Total::Power),
            (0.0, 1.0) if upper.is_infinite() => Some(Total::Reserve),
            _ => None,
        }
    }
}
