//! The JSON result.

mod constraints;
mod dispatch;
mod document;
mod layout;
mod other_lines;
mod parse;
mod read;
mod values;
mod write;

pub(super) use parse::recorded;
pub(super) use read::{read, read_commitment};
pub use write::write_json;
