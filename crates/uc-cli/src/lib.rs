//! The `uc` command, as a function.

mod args;
mod checkpoint;
mod commands;
mod cut_blocks;
mod destination;
#[doc(hidden)]
pub mod embed;
mod host;
mod input;
mod interrupt;
mod monitor;
mod stretch;
mod terminal;

use std::ffi::OsString;
use std::time::Instant;

use clap::Parser;

use args::{Cli, Command};
use commands::{Verdict, check, completions, convert, export, qp, report, solve};

/// Runs the command with these arguments, of which the first is its own name, and gives its exit
/// status. It prints, and a solve takes Ctrl-C over for the rest of the process.
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    match dispatch(args.into_iter().collect(), Instant::now()) {
        Ok(Verdict::Yes) => 0,
        Ok(Verdict::No) => 1,
        Err(error) => {
            match error.downcast_ref::<clap::Error>() {
                Some(usage) => terminal::tell(usage.to_string().trim_end()),
                None => terminal::tell(&format!("error: {error:#}")),
            }
            2
        }
    }
}

fn dispatch(args: Vec<OsString>, started: Instant) -> anyhow::Result<Verdict> {
    let cli = match Cli::try_parse_from(args) {
        Err(help) if !help.use_stderr() => {
            return terminal::unless_closed(help.print()).map(|()| Verdict::Yes);
        }
        parsed => parsed?,
    };
    match &cli.command {
        Command::Solve(args) => solve::run(args, started),
        Command::Check(args) => check::run(args),
        Command::Export(args) => export::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Report(args) => report::run(args),
        Command::Qp(args) => qp::run(args, started),
        Command::Completions { shell } => completions::run(*shell),
    }
}
