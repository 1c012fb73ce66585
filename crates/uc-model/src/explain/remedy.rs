//! What would help a case that has no schedule.

use crate::{Balance, Case};

/// What would help, in the order in which it is said.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Remedy {
    Commitment,
    Time,
    Constraint,
    Budget,
    Product,
    /// For a coupling row that has no words of its own.
    Row,
    Shed,
    Surplus,
    Reserve,
    Lines,
    Security,
    Overload,
    Links,
    Island,
    InitialState,
    MustRun,
    FixedStates,
    StartsAndStops,
    Minimum,
    NotCommittable,
    UnitRules,
    Availability,
    MustTake,
    FinalEnergy,
    MostEnergy,
    MostFinalEnergy,
    LeastEnergy,
    Cycle,
}

impl Remedy {
    pub(super) fn sentence(self, case: &Case) -> Option<&'static str> {
        Some(match self {
            Self::Commitment => "Change the commitment, or solve without one to have it chosen.",
            Self::Time => "Raise --time-limit to have the periods and units named.",
            Self::Constraint => {
                "Widen the limits of the constraints named, or give them a violation_cost."
            }
            Self::Budget => "Widen the limits of the budgets named, or give them an overrun_cost.",
            Self::Product => {
                "Lower amount_mw of the reserve products named, widen their offers in \
                 reserve_offers.csv, or give them a shortfall_cost."
            }
            Self::Row => "Loosen the limits named.",
            Self::Shed if case.rules.shed_cost.is_some() => return None,
            Self::Shed => "To allow unserved demand, give it a price per MWh with --shed-cost.",
            Self::Surplus if case.rules.balance != Balance::Exact => return None,
            Self::Surplus if case.network.is_some() => {
                "On a network a surplus needs a place to go: lower a p_min_mw, or add storage."
            }
            Self::Surplus => "To allow supply above demand, use --balance at-least.",
            Self::Reserve => {
                "Lower reserve_mw, or add capacity. Only thermal units that are on hold reserve."
            }
            Self::Lines => "Raise the limits of the lines named, or add supply beyond them.",
            Self::Security => "Raise emergency_limit_mw, or solve without --security n-1.",
            Self::Overload => "To allow flow above a line's limits, give it an overload_cost.",
            Self::Links => "Raise max_mw or reverse_mw of the links named.",
            Self::Island => {
                "Each island has its own balance. Check that no line or link to it is missing, \
                 or out of service."
            }
            Self::InitialState => {
                "Check the initial state (initial_h, initial_mw) of the units named. \
                 A unit without one has been off for a long time."
            }
            Self::MustRun => "Clear must_run for a unit that may stop.",
            Self::FixedStates => "Free some of the states that are fixed in generators-on.csv.",
            Self::StartsAndStops => {
                "A unit that cannot start, or stop, needs a start-up or shut-down limit of at \
                 least its minimum."
            }
            Self::Minimum => "Lower the minimums in generators-p_min_mw.csv.",
            Self::NotCommittable => {
                "A unit that is not committable never stops: lower its p_min_mw, or make it \
                 committable."
            }
            Self::UnitRules => "Loosen one of the rules listed for the units named.",
            Self::Availability => "Check the outages and deratings in availability.csv.",
            Self::MustTake => {
                "Lower the must-take power of the renewables, so that they can be curtailed."
            }
            Self::FinalEnergy => {
                "Lower final_mwh in storage.csv. If it is empty, it equals initial_mwh."
            }
            Self::MostEnergy => "Raise its energy in storage-energy_mwh.csv.",
            Self::MostFinalEnergy => "Raise final_max_mwh in storage.csv.",
            Self::LeastEnergy => "Lower min_mwh in storage.csv, or give the store more energy.",
            Self::Cycle => "Clear cyclic in storage.csv for a store that may end at another level.",
        })
    }
}
