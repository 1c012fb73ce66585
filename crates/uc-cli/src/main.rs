//! The `uc` command: unit commitment from CSV files, with a proven bound.

// The library does the work, and uses the dependencies.
#![allow(unused_crate_dependencies)]

use std::process::ExitCode;

fn main() -> ExitCode {
    uc_cli::run(std::env::args_os()).into()
}
