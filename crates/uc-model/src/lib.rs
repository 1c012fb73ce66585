//! Unit-commitment cases, schedules, the checker, and the sparse form `Mx + s = q`.
//!
//! This crate reads no file and solves nothing. Build a [`Case`], turn it into a
//! [`form::MatrixForm`], and test any [`Schedule`] against it with [`check::check`].
//!
//! Series are indexed from 0. Tables of series are `[unit][period]`, in the case's order.

mod case;
pub mod check;
pub mod form;
mod schedule;
mod solution;
mod timeline;
mod tolerance;
pub mod validate;

pub use case::{
    Balance, Bus, Case, CostPoint, Date, Generator, Line, Network, Renewable, Rules, Scenario,
    Security, StartupTier, Storage, Timestamp, WindowError,
};
/// The crate of the sparse matrices in [`form`], so that callers can name the same version of it.
pub use nalgebra_sparse;
pub use schedule::{Dispatch, Schedule, StorageDispatch};
pub use solution::{
    Explanation, Finding, Horizon, PenaltyReport, PriceKind, Prices, Pricing, Settlement, Solution,
    Status, StopReason,
};
pub use timeline::{Costs, Spell, Timeline};
