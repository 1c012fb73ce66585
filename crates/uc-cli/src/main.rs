//! The `uc` command: unit commitment from CSV files, with a proven bound.

mod args;
mod checkpoint;
mod commands;
mod cut_blocks;
mod destination;
mod input;
mod interrupt;
mod monitor;
mod stretch;
mod terminal;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use args::{Cli, Command};
use commands::{Verdict, check, completions, convert, export, qp, report, solve};

fn main() -> ExitCode {
    let started = Instant::now();
    match run(started) {
        Ok(Verdict::Yes) => ExitCode::SUCCESS,
        Ok(Verdict::No) => ExitCode::from(1),
        Err(error) => {
            match error.downcast_ref::<clap::Error>() {
                Some(usage) => terminal::tell(usage.to_string().trim_end()),
                None => terminal::tell(&format!("error: {error:#}")),
            }
            ExitCode::from(2)
        }
    }
}

fn run(started: Instant) -> anyhow::Result<Verdict> {
    let cli = match Cli::try_parse() {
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
