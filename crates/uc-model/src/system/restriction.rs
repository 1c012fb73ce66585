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

/// Power that a form may buy or sell at a unit's bus, in place of changing a decided state.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StandIn {
    /// The scenario.
    pub scenario: usize,
    /// The period.
    pub period: usize,
    /// What all of it gives. Negative in place of a stop.
    pub power_mw: f64,
    /// The cost of all of it.
    pub cost: f64,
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
    pub(super) injections: bool,
    pub(super) stand_ins: &'a [Vec<StandIn>],
    pub(super) dormant: &'a [bool],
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
            injections: false,
            stand_ins: &[],
            dormant: &[],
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

    /// The same with these stand-ins for each unit. A solution that takes any is no schedule.
    pub fn with_stand_ins(self, stand_ins: &'a [Vec<StandIn>]) -> Self {
        Self { stand_ins, ..self }
    }

    /// The same without the rows that are marked here. Their duals are 0.
    pub fn without_rows(self, dormant: &'a [bool]) -> Self {
        Self { dormant, ..self }
    }

    /// The same with one column for each bus's injection, on which the coupling rows then act, if there
    /// are enough line limits for that to pay.
    pub fn with_injections(self, injections: bool) -> Self {
        Self { injections, ..self }
    }

    /// The same with the implied capacity rows, from which the engine derives cuts.
    pub fn with_capacity_rows(self) -> Self {
        Self { capacity_rows: true, ..self }
    }
}
