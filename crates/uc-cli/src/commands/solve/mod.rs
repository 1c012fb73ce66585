//! `uc solve`.

pub(crate) mod outputs;
pub(crate) mod search;

use std::time::Instant;

use anyhow::{Result, bail};
use uc_io::result;
use uc_model::{Case, Solution};
use uc_report::table::{self, TableOptions};

use self::search::Answer;
use super::Verdict;
use crate::args::{Format, SolveArgs};
use crate::host::Terminal;
use crate::input::Input;
use crate::terminal;

pub(crate) fn run(args: &SolveArgs, started: Instant) -> Result<Verdict> {
    let (options, host) = (args.options()?, &Terminal::default());
    let input = Input::read(&args.case, &args.rules)?.opened();
    let table = args.output.table(&input.case)?;
    let Answer { solution, part, trouble } =
        search::answer(args, &options, &input, None, started, host)?;
    let case = part.as_ref().unwrap_or(&input.case);
    // Files come first, because a pager can hold standard output up for as long as it likes.
    let mut failures = Vec::from_iter(trouble);
    failures.extend(outputs::write(args, input.name.as_deref(), case, &solution, host));
    failures.extend(print(args.output.format, case, &solution, &table).err());
    if !failures.is_empty() {
        bail!(
            failures.iter().map(|error| format!("{error:#}")).collect::<Vec<_>>().join("\n  and ")
        );
    }
    Ok(outputs::is_complete(&solution).into())
}

fn print(format: Format, case: &Case, solution: &Solution, table: &TableOptions) -> Result<()> {
    if let Some(why) = solution.explanation.as_ref().filter(|_| format == Format::Csv) {
        // The CSV table has no place for it.
        terminal::tell(format!("Status: {}\n{why}", solution.status).trim_end());
    }
    terminal::print(|out| match format {
        Format::Table => out.write_all(table::render(case, solution, table).as_bytes()),
        Format::Json => result::write_json(out, case, solution),
        Format::Csv => result::write_csv(out, case, solution),
    })
}
