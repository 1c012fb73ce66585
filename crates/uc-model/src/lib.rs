//! Unit-commitment cases, schedules, the checker, and the sparse form `Mx + s = q`.
//!
//! This crate reads no file and solves nothing. Build a [`Case`], turn it into a
//! [`form::MatrixForm`], and test any [`Schedule`] against it with [`check::check`]. A solver works
//! through [`decomposition`].
//!
//! Series are indexed from 0. Tables of series are `[unit][period]`, in the case's order.
//!
//! Cases and solutions have serde's traits, so that they can pass between processes. That encoding
//! changes from release to release: to store them, use `uc-io`.

mod by_type;
mod case;
pub mod check;
mod costs;
mod coupling;
pub mod decomposition;
mod explain;
pub mod form;
mod grid;
mod resource;
mod schedule;
mod solution;
mod status;
mod stitch;
mod system;
mod targets;
mod timeline;
pub mod tolerance;
mod usage;
pub mod validate;
mod window;

pub use by_type::TypeTotal;
pub use case::{
    Balance, Bid, Block, Budget, Bus, ByPeriod, Case, Commodity, Constraint, CostPoint, Date,
    Direction, Fuel, FuelPoint, FuelUse, Generator, GeneratorSeries, Line, Link, Member, Network,
    Provider, Quantity, Renewable, Reserve, ReserveOffer, Rules, Scenario, Security, StartupTier,
    Storage, StoragePeriod, StorageSeries, Term, Timestamp,
};
pub use costs::Costs;
/// The crate of the sparse matrices in [`form`], so that callers can name the same version of it.
pub use nalgebra_sparse;
pub use schedule::{Dispatch, Schedule, StorageDispatch};
pub use solution::{
    Explanation, Finding, Horizon, PenaltyReport, PriceKind, Prices, Pricing, Settlement, Solution,
};
pub use status::{Status, StopReason};
pub use timeline::{Spell, Timeline};
pub use window::WindowError;
