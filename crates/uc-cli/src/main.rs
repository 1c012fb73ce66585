//! The `uc` command.
fn main() {}
