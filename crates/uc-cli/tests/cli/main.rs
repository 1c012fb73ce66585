//! The `uc` binary, run as a user runs it.

mod check;
mod files;
mod qp;
mod rolling;
#[cfg(unix)]
mod signals;
mod solve;
mod support;
mod usage;
