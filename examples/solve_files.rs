//! Reads a case, solves it, and prints the Gantt table.
//!
//! `cargo run --release --example solve_files -- [FOLDER | PGLIB.json | BUILT-IN NAME]`

use std::error::Error;
use std::process::ExitCode;

use uc_io::case::{self, ReadOptions, Source};
use uc_report::table::{self, TableOptions};
use uc_solve::Options;

fn run() -> Result<(), Box<dyn Error>> {
    let name = std::env::args_os().nth(1).unwrap_or_else(|| "ieee24".into());
    let loaded = case::read(&Source::from_arg(name)?, &ReadOptions::default())?;
    for warning in &loaded.warnings {
        eprintln!("warning: {warning}");
    }
    let solution = uc_solve::solve(&loaded.case, &Options::default())?;
    print!("{}", table::render(&loaded.case, &solution, &TableOptions::default()));
    Ok(())
}

fn main() -> ExitCode {
    // An error's `Display` form gives the file, the line and the remedy.
    run()
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
