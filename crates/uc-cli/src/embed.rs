//! The commands for the Python package, whose keywords are flags. It is no part of the stable API.
//!
//! Nothing here prints: all goes to the [`Host`].

use std::ffi::OsString;
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, anyhow};
use clap::{Args, Command, FromArgMatches};
use uc_io::case::Source;
use uc_io::result::ResultFile;
use uc_model::{Case, Solution};
use uc_solve::Options;
use uc_solve::rolling::Windows;

use crate::args::{CheckArgs, QpArgs, SolveArgs};
pub use crate::commands::convert::write as write_case;
pub use crate::commands::report::page;
pub use crate::commands::solve::search::Answer;
use crate::commands::solve::{outputs, search};
use crate::commands::{check, qp, report};
pub use crate::host::Host;
use crate::input::{self, Input};
pub use crate::input::{Opened, Unreadable};
use crate::stretch;

fn parse<T: Args + FromArgMatches>(flags: &[OsString]) -> Result<T> {
    let command = T::augment_args(Command::new("uc").no_binary_name(true));
    let parsed = command.try_get_matches_from(flags).and_then(|it| T::from_arg_matches(&it));
    // What follows the first paragraph is the command's usage.
    parsed.map_err(|error| {
        let text = error.to_string();
        let first = text.split("\n\n").next().unwrap_or_default();
        anyhow!("{}", first.trim_start_matches("error: ").trim_end())
    })
}

/// Reads the case that these flags name, or else the tables, under these flags.
pub fn read(flags: &[OsString], tables: Option<Source>, host: &dyn Host) -> Result<Opened> {
    let CheckArgs { case: args, rules } = parse(flags)?;
    let source = tables.map_or_else(|| Input::source(&args), Ok)?;
    Ok(Input::read_from(source, &args, &rules, host)?.opened())
}

/// What the case has, and its demand and capacity, in a few lines.
pub fn summary(case: &Case) -> String {
    check::summary(case)
}

/// A saved result, and the part of the case that it is for, under the rules that it records.
pub fn load(case: &Case, path: &Path, host: &dyn Host) -> Result<(Case, Solution)> {
    let args = parse::<CheckArgs>(&[])?.case;
    let file = input::open_result(&args, path)?;
    let recorded = file.recorded()?;
    let mut case = case.window(stretch::select(case, &args, &recorded)?)?;
    case.rules = recorded.rules.unwrap_or(case.rules);
    case.validate()?;
    let loaded = input::read_result(&file, &mut case, host)?;
    report::warn_of_faults(&case, &loaded, host)?;
    Ok((case, loaded.solution))
}

/// Solves a mixed-binary QP under the flags of `uc qp`.
pub fn solve_qp(
    problem: &mbqp::Problem,
    flags: &[OsString],
    host: &dyn Host,
) -> Result<mbqp::Solution> {
    let args: QpArgs = parse(&[flags, &["the problem".into()]].concat())?;
    qp::solve(&args, (problem, false), qp::settings(&args)?, Instant::now(), host)
}

/// The flags of `uc solve`, but for those that name the case.
pub struct Request(SolveArgs);

impl Request {
    /// Refuses what the command would.
    pub fn parse(flags: &[OsString]) -> Result<Self> {
        parse(flags).map(Self)
    }

    /// The case under the rules that the flags give, unless it has those already.
    pub fn with_rules(&self, input: &Opened) -> Result<Option<Opened>> {
        let rules = self.0.rules.over(input.case.rules);
        if rules == input.case.rules {
            return Ok(None);
        }
        let mut input = input.clone();
        input.case.rules = rules;
        input.case.validate()?;
        Ok(Some(input))
    }

    /// How to solve.
    pub fn options(&self) -> Result<Options> {
        self.0.options()
    }

    /// The windows, if the run is to roll.
    pub fn windows(&self, case: &Case) -> Result<Option<Windows>> {
        self.0.rolling.windows(case)
    }

    /// Solves the case. `plan` stands in for the file that `--commitment` names.
    pub fn solve(
        &self,
        input: &Opened,
        plan: Option<ResultFile>,
        host: &dyn Host,
    ) -> Result<Answer> {
        search::answer(&self.0, &self.options()?, input, plan, Instant::now(), host)
    }

    /// Confirms that the files which the flags name can be written.
    pub fn prepare(&self, input: &Opened) -> Result<()> {
        outputs::prepare(&self.0, input)
    }

    /// Writes those files, and gives the failures.
    pub fn write(
        &self,
        input: &Opened,
        solution: &Solution,
        host: &dyn Host,
    ) -> Vec<anyhow::Error> {
        outputs::write(&self.0, input.name.as_deref(), &input.case, solution, host)
    }

    /// The summary and the Gantt table.
    pub fn table(&self, case: &Case, solution: &Solution) -> Result<String> {
        Ok(uc_report::table::render(case, solution, &self.0.output.table(case)?))
    }
}
