//! The rules that the checker knows.

/// A rule that a schedule can break. Amounts are in MW unless stated.
///
/// A running unit's "reserve" includes the upward products that it holds; in a ramp, only those with
/// no response time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A figure is NaN or infinite. The amount is infinite.
    NotFinite,
    /// A unit that must run is off. The amount is the period's length in hours.
    MustRun,
    /// A unit is on during its outage. The amount is the period's length in hours.
    Outage,
    /// A unit stops too soon after starting. The amount is the hours still owed.
    MinUp,
    /// A unit starts too soon after stopping. The amount is the hours still owed.
    MinDown,
    /// A unit that is off gives power or reserve.
    OutputWhileOff,
    /// Output is below the unit's minimum.
    MinOutput,
    /// Output plus reserve is above the unit's maximum.
    MaxOutput,
    /// Output plus reserve is above what the unit has available in the period.
    Derating,
    /// A unit's reserve is below zero.
    NegativeReserve,
    /// Output above the minimum, plus reserve, rises too fast.
    RampUp,
    /// Output above the minimum falls too fast.
    RampDown,
    /// Output plus reserve is too high in the first period of a run.
    StartupLimit,
    /// Output plus reserve was too high just before a stop. The period is the first one off.
    ShutdownLimit,
    /// A renewable gives less than must be taken, or less than zero.
    RenewableMin,
    /// A renewable gives more than it has.
    RenewableMax,
    /// Supply, with any shed demand, is below demand and the bids that are served. If the grid has
    /// islands, each has a balance, which is named by its first bus.
    Shortfall,
    /// Supply is above demand, where the balance must be exact.
    Surplus,
    /// Less reserve is held than is required.
    Reserve,
    /// Demand is shed, but the case has no shed cost.
    ShedNotAllowed,
    /// Shed demand is below zero, or above the demand at its bus.
    ShedRange,
    /// A store's charging power is outside its range.
    Charge,
    /// A store's discharging power is outside its range.
    Discharge,
    /// A store charges and discharges at once. The amount is the smaller of the two.
    BothDirections,
    /// Stored energy is outside its range. The amount is in MWh.
    EnergyRange,
    /// Stored energy does not follow from the period before. The amount is in MWh.
    EnergyBalance,
    /// A store ends with too little energy, or with too much to close its cycle. The amount is in MWh.
    FinalEnergy,
    /// A flow in the intact grid is above the line's limit plus its overload.
    LineLimit,
    /// The schedule gives a flow that differs from the one its injections cause.
    FlowMismatch,
    /// A flow after another line's outage is above the line's emergency limit plus its overload.
    EmergencyLimit,
    /// One of the user's constraints is outside its limits, and has no violation cost. The amount
    /// is in its own unit, and the period is the first of its block.
    Constraint,
    /// A unit that is not committable is off. The amount is the period's length in hours.
    AlwaysOn,
    /// A unit is not in the state that is fixed for it. The value is its state, as 1 or 0.
    FixedState,
    /// A unit that cannot start does so. The amount is 1.
    CannotStart,
    /// A unit that cannot stop does so, outside an outage. The amount is 1.
    CannotStop,
    /// A unit that is not committable holds spinning reserve that is no product.
    ReserveNotOffered,
    /// What a provider holds of a product is below zero, or above its offer.
    Offer,
    /// A unit that is off holds more of a product than it offers offline, or holds any in an outage.
    OfflineOffer,
    /// All that a unit holds while it is off is above its available capacity.
    OfflineCapacity,
    /// A store or a source holds more upward reserve than it has power to spare.
    UpwardReserve,
    /// Downward reserve is above what its provider could take back.
    DownwardReserve,
    /// A unit's products with at most some response time are above what it can ramp in that time.
    /// The product is one with that time.
    ResponseTime,
    /// A store lacks the energy to sustain its upward reserve for a period. The amount is in MWh.
    ReserveEnergy,
    /// A store lacks the room to sustain its downward reserve for a period. The amount is in MWh.
    ReserveRoom,
    /// Less of a product is held than its amount, and it has no shortfall cost.
    Product,
    /// A budget is outside its limits, and has no overrun cost. The amount is in its own unit, and
    /// the period is the first of its block.
    Budget,
    /// A link sends more than its limit in that direction.
    LinkLimit,
    /// A bid is served below zero, or above its maximum.
    BidRange,
    /// A line's overload is below zero, or the line has one and no overload cost.
    Overload,
}
