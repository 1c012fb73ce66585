//! Resources: whatever gives or takes power. Each kind has a folder, and answers for itself.
//!
//! A kind is prepared once from the case, in per-period terms, by a constructor that takes its part
//! of the case apart in full. So a new field stops the build until the kind says what it means.

mod answer;
pub(crate) mod holding;
mod ledger;
pub(crate) mod offer;
mod range;
mod scope;
pub(crate) mod store;
pub(crate) mod thermal;

pub(crate) use answer::OwnPrices;
pub use answer::{Offer, Plan};
pub(crate) use holding::Holdings;
pub(crate) use ledger::{Entry, Ledger};
pub(crate) use range::{Interval, PeriodRange, Ranges};
pub(crate) use scope::{Columns, Scope};
pub use scope::{Pinned, Shedding};

use crate::Schedule;
use crate::coupling::Site;
use crate::form::builder::Builder;
use crate::form::{ColumnKind, Label};

/// What every kind of resource must answer. Everything else is derived from these answers.
///
/// No method that a proof rests on has a default, so a new kind cannot forget one.
pub(crate) trait Resource: Sync {
    /// Where coupling rows find it.
    fn site(&self) -> Site;

    /// Writes its columns, its own rows and its costs, and enters what it gives in every period.
    fn formulate(&self, b: &mut Builder, scope: &Scope, entry: &mut Entry);

    /// Its plan of least cost less revenue. The net cost must be no more than that of any plan that
    /// keeps its rules, and is infinite if there is none.
    fn respond(&self, prices: OwnPrices) -> Plan;

    /// Limits that its figures keep in each period, given these states of the thermal units.
    fn ranges(&self, states: &[Vec<Option<bool>>]) -> Ranges;

    /// The most that it can hold of these reserve products together, where it has this range.
    fn most_held(&self, products: &[usize], range: &PeriodRange) -> f64;

    /// Limits on its power, and on its power plus reserve, that hold in every period.
    fn rating(&self) -> Interval;

    /// At least as much as any of its plans costs.
    fn most_cost(&self) -> f64;

    /// Writes its part of a schedule, from the columns that [`Resource::formulate`] made.
    fn decode(&self, scope: &Scope, columns: Columns, schedule: &mut Schedule);

    /// Fills in what follows from its power: the most reserve that it can hold, or its energy.
    fn complete(&self, schedule: &mut Schedule);

    /// Its part of a schedule, as a plan with no revenue.
    fn plan_in(&self, schedule: &Schedule) -> Plan;

    /// Its offer in one period, if that is all there is to it in every period.
    fn offer(&self, _scenario: usize, _period: usize) -> Option<Offer> {
        None
    }

    /// The value in a schedule of one of its binaries, other than a unit's states.
    fn choice_in(&self, _column: Label<ColumnKind>, _schedule: &Schedule) -> Option<bool> {
        None
    }
}
