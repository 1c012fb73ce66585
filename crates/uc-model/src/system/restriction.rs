//! The part of a case that a form leaves open.

use crate::coupling::Row;
use crate::resource::{Pinned, Shedding};

/// How far a form may miss the coupling rows that must hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Leeway {
    /// Not at all.
    #[default]
    None,
    /// By the [slack](crate::tolerance::SLACK_MW), at the price of a breach. A bound on this form
    /// covers every schedule that a solve may return.
    Slack,
    /// By any amount, at the price of a breach.
    Priced,
    /// By any amount, with no other cost: the form finds the schedule nearest to being feasible.
    LeastBreach,
}

/// A case with some states decided, and perhaps some output.
#[derive(Debug, Clone, Copy)]
pub struct Restriction<'a> {
    pub(super) states: &'a [Vec<Option<bool>>],
    pub(super) rows: &'a [Row],
    pub(super) pinned: Option<&'a Pinned<'a>>,
    pub(super) shedding: &'a Shedding,
    pub(super) leeway: Leeway,
    pub(super) pivots: Option<&'a [Vec<f64>]>,
    pub(super) capacity_rows: bool,
}

impl<'a> Restriction<'a> {
    /// The case under these rows, with these states decided, as `[unit][period]`. The states must
    /// include each unit's forced states.
    pub fn new(states: &'a [Vec<Option<bool>>], rows: &'a [Row]) -> Self {
        Self {
            states,
            rows,
            pinned: None,
            shedding: Shedding::ALL,
            leeway: Leeway::None,
            pivots: None,
            capacity_rows: false,
        }
    }

    /// The same with this output decided too.
    pub fn with_pinned(self, pinned: Option<&'a Pinned<'a>>) -> Self {
        Self { pinned, ..self }
    }

    /// The same with no other demand shed. Any that is pinned must be among it.
    pub fn with_shedding(self, shedding: &'a Shedding) -> Self {
        Self { shedding, ..self }
    }

    /// The same with this leeway.
    pub fn with_leeway(self, leeway: Leeway) -> Self {
        Self { leeway, ..self }
    }

    /// The same with quadratic costs tightened around each unit's
    /// [pivots](crate::decomposition::Subproblem::pivots).
    pub fn with_pivots(self, pivots: Option<&'a [Vec<f64>]>) -> Self {
        Self { pivots, ..self }
    }

    /// The same with the implied capacity rows, from which the engine derives cuts.
    pub fn with_capacity_rows(self) -> Self {
        Self { capacity_rows: true, ..self }
    }
}
