//! Shows a unit-commitment result to people: as text for a terminal, and as one HTML file.
//!
//! Both renderers return a `String` and print nothing. They take any [`uc_model::Solution`],
//! including one from another solver that has no bound, prices or flows. If the solution does not
//! fit the case, the output says so in place of the schedule.
//!
//! ```
//! use uc_model::{Case, Generator, Schedule, Solution, Status};
//! use uc_report::table::{self, TableOptions};
//!
//! let case = Case::new(vec![Generator::new("coal", 20.0, 100.0)], vec![0.0, 80.0]);
//! let mut schedule = Schedule::idle(&case);
//! schedule.on[0][1] = true;
//! schedule.dispatch[0].power_mw[0][1] = 80.0;
//! let mut solution = Solution::new(Status::Feasible);
//! solution.schedule = Some(schedule);
//!
//! let mut options = TableOptions::default();
//! options.ascii = true;
//! assert!(table::render(&case, &solution, &options).contains("^###"));
//! ```

mod calendar;
mod facts;
pub mod html;
mod limits;
mod lines;
mod miss;
mod number;
mod products;
mod rows;
mod shape;
mod sheets;
mod stack;
pub mod table;
mod text;
mod trade;
mod type_totals;
mod types;
mod view;

pub use stack::{Band, stack};
pub use text::sanitize;
