//! What each row and column of a matrix form stands for.

/// A label for every row and column.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Index {
    /// One label for each row of `M`.
    pub rows: Vec<Label<RowKind>>,
    /// One label for each column of `M`.
    pub columns: Vec<Label<ColumnKind>>,
}

/// What one row or column stands for. All numbers are positions in the case, from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Label<Kind> {
    /// The rule or the variable.
    pub kind: Kind,
    /// The generator, store, line or other part of the case, as the kind says. 0 if it names none.
    pub item: u32,
    /// The period.
    pub period: u32,
    /// The scenario, or `None` for the commitment, which all scenarios share.
    pub scenario: Option<u32>,
    /// Tells apart labels that are otherwise equal: a cost segment, a second period or an outage.
    pub part: Option<u32>,
    /// For a violation, the kind of the row that is missed. `item` is then that row's.
    pub(super) missed: Option<RowKind>,
}

impl<Kind> Label<Kind> {
    pub(crate) fn new(kind: Kind, item: usize, period: usize) -> Self {
        Self {
            kind,
            item: item as u32,
            period: period as u32,
            scenario: None,
            part: None,
            missed: None,
        }
    }

    pub(crate) fn under(self, scenario: usize) -> Self {
        Self { scenario: Some(scenario as u32), ..self }
    }

    pub(crate) fn part(self, part: usize) -> Self {
        Self { part: Some(part as u32), ..self }
    }
}

/// The variables.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnKind {
    /// `y`: the generator starts.
    Start,
    /// `z`: the generator is on.
    On,
    /// `g`: the generator's output, in the thesis formulation.
    Output,
    /// The generator's output above its minimum, on the cost segment in `part`.
    Segment,
    /// The generator's reserve, where the other variables do not determine it.
    Reserve,
    /// The generator's start follows its stop `part` periods earlier; with no `part`, the stop
    /// before the first period.
    Restart,
    /// The power taken from a renewable.
    Renewable,
    /// The power taken from all renewables at a bus. Only the solver's own forms have it.
    PooledRenewables,
    /// The power that a store takes.
    Charge,
    /// The power that a store gives.
    Discharge,
    /// The energy that a store holds at the end of the period.
    Energy,
    /// A store with losses may charge (1) or discharge (0).
    Charging,
    /// The unserved demand at a bus.
    Shed,
    /// The amount by which a linking row is broken. Only the solver's own forms have it.
    Breach,
    /// The amount by which a row with a penalty is below its lower bound (`part` 0) or above its
    /// upper (1).
    Violation,
    /// What is held of a reserve product, by the provider at the position in `part`.
    Held,
    /// The same for a unit while it is off.
    HeldOffline,
    /// The generator's output is beyond the corner of its cost curve at which the segment in `part`
    /// begins.
    Beyond,
    /// The demand of a bid that is served.
    Bid,
    /// What a link sends from its `from_bus`.
    LinkForward,
    /// What a link sends from its `to_bus`.
    LinkReverse,
    /// A link with losses may send forward (1) or in reverse (0).
    SendsForward,
    /// What is paid for above a line's limits.
    Overload,
    /// The share of a [stand-in](crate::decomposition::StandIn) that is taken. Only the solver's own
    /// forms have it.
    StandIn,
    /// All that the resources at a bus give to the grid. Only the solver's own forms have it.
    Injection,
}

/// The rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RowKind {
    /// A generator that comes on starts.
    StartLogic,
    /// A generator's minimum up time.
    MinUp,
    /// A generator's minimum down time.
    MinDown,
    /// A generator must run while its initial state keeps it off.
    MustRun,
    /// A generator's start follows one stop.
    RestartOnce,
    /// A generator's stop is followed by one start; with `part`, the stop before the first period.
    StopOnce,
    /// A generator's least output, in the thesis formulation.
    MinOutput,
    /// A generator's most output plus reserve.
    MaxOutput,
    /// The most output on one of a generator's cost segments.
    SegmentLimit,
    /// A generator's ramp up.
    RampUp,
    /// A generator's ramp down.
    RampDown,
    /// A store's energy from one period to the next.
    EnergyBalance,
    /// A store charges only when it may.
    ChargeLimit,
    /// A store discharges only when it may.
    DischargeLimit,
    /// Supply meets demand. If there are several islands, `item` is the island and `part` its
    /// first bus.
    Balance,
    /// The reserve is held.
    Reserve,
    /// A line's limit; with `part`, after the outage of that line.
    Flow,
    /// The units that are on can cover demand and reserve. It is implied by the other rows, and
    /// only the solver's own forms have it, as a source of cuts.
    Capacity,
    /// One of the user's own constraints, in the block that begins in the period.
    Constraint,
    /// A reserve product is held.
    Product,
    /// A budget, in the block that begins in the period.
    Budget,
    /// A generator's least output, where that is raised, plus its downward reserve.
    Floor,
    /// A generator's most output plus all of its upward reserve.
    Headroom,
    /// The most that a generator holds of one product.
    HoldingLimit,
    /// The most that a generator holds with a response as quick as that of one product.
    Response,
    /// The most that a generator holds while it is off: of the product in `part`, or of all.
    Offline,
    /// The cost segment in `part` is full if the generator's output is beyond the next corner.
    SegmentFull,
    /// The cost segment in `part` is empty unless the output is beyond the corner before it.
    SegmentEmpty,
    /// A line's soft limit on a flow from its `from_bus`; with `part`, after the outage of that line.
    FlowForward,
    /// The same on a flow from its `to_bus`.
    FlowReverse,
    /// A link sends forward only when it may.
    ForwardLimit,
    /// A link sends in reverse only when it may.
    ReverseLimit,
    /// A renewable's upward reserve is within what it curtails.
    SourceUp,
    /// A renewable's downward reserve is within what it gives above its must-take level.
    SourceDown,
    /// A store's upward reserve is within its unused power.
    PowerUp,
    /// The same for its downward reserve.
    PowerDown,
    /// A store has the energy to give its upward reserve for a period.
    EnergyUp,
    /// A store has the room to take its downward reserve for a period.
    EnergyDown,
    /// A generator gives no more than the line in `part` can carry, and that only while it is on.
    /// It is implied by the line's limit, and only the solver's own forms have it.
    Outlet,
    /// An injection is the sum of its resources' power. Only the solver's own forms have it.
    Injection,
}

impl RowKind {
    /// Whether rows of this kind are coupling rows, which tie different resources together.
    pub fn is_linking(self) -> bool {
        use RowKind::*;
        match self {
            Balance | Reserve | Flow | Capacity | Constraint | Product | Budget => true,
            FlowForward | FlowReverse | Outlet => true,
            ForwardLimit | ReverseLimit | SourceUp | SourceDown | Injection => false,
            StartLogic | MinUp | MinDown | MustRun | RestartOnce | StopOnce | MinOutput
            | MaxOutput | SegmentLimit | RampUp | RampDown | EnergyBalance | ChargeLimit
            | DischargeLimit | Floor | Headroom | HoldingLimit | Response | Offline
            | SegmentFull | SegmentEmpty | PowerUp | PowerDown | EnergyUp | EnergyDown => false,
        }
    }

    /// Whether rows of this kind limit a line.
    pub(crate) fn is_flow(self) -> bool {
        matches!(self, Self::Flow | Self::FlowForward | Self::FlowReverse)
    }
}

impl Label<ColumnKind> {
    /// The column by which this row is missed. It is named after the row.
    pub(crate) fn violation_of(row: Label<RowKind>) -> Self {
        let Label { kind, item, period, scenario, part: _, missed: _ } = row;
        Self { kind: ColumnKind::Violation, item, period, scenario, part: None, missed: Some(kind) }
    }
}
