//! The `uc` binary, run as a user runs it.

mod check;
mod constraints;
mod files;
mod manual;
mod matpower;
mod qp;
mod rolling;
#[cfg(unix)]
mod signals;
mod solve;
mod stored;
mod stretch;
mod support;
mod usage;
mod workbooks;
