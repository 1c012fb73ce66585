//! Results as CSV tables.

pub(super) mod blocks;
mod commitment;
mod coverage;
pub(super) mod grid;
mod headings;
mod periods;
pub(super) mod products;
mod read;
mod sheet;
mod table;
mod tidy;
pub(super) mod totals;
pub(super) mod types;
mod write;

pub(super) use commitment::read_commitment;
pub(super) use read::read;
pub(super) use sheet::{Rows, write_rows};
pub(super) use write::schedule;
pub use write::write_csv;
