//! Results as CSV tables.

mod commitment;
mod headings;
mod periods;
mod read;
mod sheet;
mod table;
mod tidy;
pub(super) mod totals;
mod write;

pub(super) use commitment::read_commitment;
pub(super) use read::read;
pub use write::write_csv;
