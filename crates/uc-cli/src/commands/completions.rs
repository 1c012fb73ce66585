//! `uc completions`.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use super::Verdict;
use crate::args::Cli;
use crate::terminal;

pub(crate) fn run(shell: Shell) -> Result<Verdict> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "uc", &mut script);
    terminal::print(|out| out.write_all(&script))?;
    Ok(Verdict::Yes)
}
