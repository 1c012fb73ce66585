//! A case as *resources* that answer for themselves, and the *coupling rows* between them.
//!
//! This is all that a solver needs of the model. A [`System`] offers:
//!
//! | For | Methods |
//! |---|---|
//! | A Lagrangian bound | [`rows`](System::rows), [`price_table`](System::price_table), [`respond`](System::respond), [`activities`](System::activities), [`ceiling`](System::ceiling) |
//! | A matrix form of part of the case | [`restrict`](System::restrict), and the [`Decoder`] that comes with it |
//! | Line limits, which are left out until broken | [`add_broken_rows`](System::add_broken_rows) |
//! | Heuristics on the commitment | [`unit`](System::unit), [`subproblem`](System::subproblem), [`need`](System::need), [`offer`](System::offer) |
//!
//! [`Diagnosis`] says why there is no schedule, and [`Targets`] what a window of a rolling run should
//! leave to the next, which is a [`State`]. Resources are known by number, and a number that is out of range panics.
//!
//! The Lagrangian at some duals is a lower bound on the cost:
//!
//! ```
//! use uc_model::decomposition::System;
//! use uc_model::{Case, Generator};
//!
//! let mut coal = Generator::new("coal", 0.0, 100.0);
//! coal.linear_cost = 10.0;
//! let case = Case::new(vec![coal], vec![60.0]);
//! let system = System::new(&case, Default::default())?;
//!
//! let prices = system.price_table(system.rows(), &[12.0]);
//! let (demand, _) = system.rows()[0].bounds();
//! assert_eq!(12.0 * demand + system.respond(&prices, 0).net, 520.0);
//! # Ok::<(), uc_model::form::FormError>(())
//! ```

pub use crate::coupling::{Coefficients, Row};
pub use crate::explain::Diagnosis;
pub use crate::resource::thermal::{Limits, Segment, Subproblem, Unit};
pub use crate::resource::{Offer, Pinned, Plan, Shedding};
pub use crate::system::{
    Breach, Decoder, Injections, Leeway, Need, PriceTable, Restriction, StandIn, StateValue, System,
};
pub use crate::targets::Targets;
pub use crate::window::State;
