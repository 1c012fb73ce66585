//! `uc report`.

use std::path::Path;

use anyhow::{Context, Result};
use uc_io::result::Loaded;
use uc_model::{Case, Solution};
use uc_report::html::{self, HtmlOptions};

use super::{Verdict, check};
use crate::args::ReportArgs;
use crate::destination::{self, cannot_write};
use crate::host::{Host, Terminal};
use crate::input::{self, Input, Opened};
use crate::terminal::{self, count};

pub(crate) fn run(args: &ReportArgs) -> Result<Verdict> {
    let (case_args, result) = input::split(&args.case);
    let result = result.context(
        "no result is given. Name it after the case, or use uc solve CASE --report FILE.html",
    )?;
    let (input, loaded) = Input::with_result(&case_args, &args.rules, &result)?;
    destination::file(&args.out, &[input.paths(), destination::result_files(&result)].concat())?;
    warn_of_faults(&input.case, &loaded, &Terminal::default())?;
    let Opened { case, name, .. } = input.opened();
    write(&args.out, name.as_deref(), &case, &loaded.solution)?;
    Ok(Verdict::Yes)
}

/// Warns if a result that was read would fail the check.
pub(crate) fn warn_of_faults(case: &Case, result: &Loaded, host: &dyn Host) -> Result<()> {
    let faults = check::faults(case, result)?;
    if let Some(first) = faults.first() {
        let faults = count(faults.len(), "fault");
        host.warn(&format!("uc check finds {faults} in this result. The first: {first}"));
    }
    Ok(())
}

/// The HTML report of the case with this name.
pub fn page(name: Option<&str>, case: &Case, solution: &Solution) -> String {
    let mut options = HtmlOptions::default();
    if let Some(name) = name {
        options.title = format!("{}: {name}", options.title);
    }
    html::render(case, solution, &options)
}

pub(super) fn write(
    path: &Path,
    name: Option<&str>,
    case: &Case,
    solution: &Solution,
) -> Result<()> {
    let page = page(name, case, solution);
    uc_io::write_atomically(path, |out| out.write_all(page.as_bytes()))
        .or_else(terminal::forgive_closed)
        .with_context(cannot_write(path))
}
