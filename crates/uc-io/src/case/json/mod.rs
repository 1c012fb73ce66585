//! Reads the JSON of other tools' cases, with a path for each fault.

mod object;
mod tree;

pub(super) use self::object::Object;
pub(super) use self::tree::{Json, Rest};
