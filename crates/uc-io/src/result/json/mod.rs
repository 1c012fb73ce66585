//! The JSON result.

mod blocks;
mod dispatch;
mod document;
mod grid;
mod layout;
mod other_lines;
mod parse;
mod part;
mod read;
mod reserves;
mod totals;
mod values;
mod write;

pub(super) use parse::recorded;
pub(super) use read::{read, read_commitment};
pub use write::write_json;
