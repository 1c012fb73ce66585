//! `uc report`.

use std::path::Path;

use anyhow::{Context, Result};
use uc_io::case::Source;
use uc_model::{Case, Solution};
use uc_report::html::{self, HtmlOptions};

use super::{Verdict, check};
use crate::args::ReportArgs;
use crate::destination::{self, cannot_write};
use crate::input::{self, Input};
use crate::terminal::{self, count};

pub(crate) fn run(args: &ReportArgs) -> Result<Verdict> {
    let (case_args, result) = input::split(&args.case);
    let result = result.context(
        "no result is given. Name it after the case, or use uc solve CASE --report FILE.html",
    )?;
    let (input, loaded) = Input::with_result(&case_args, &args.rules, &result)?;
    destination::file(&args.out, &[input.paths(), destination::result_files(&result)].concat())?;
    let faults = check::faults(&input.case, &loaded)?;
    if let Some(first) = faults.first() {
        let faults = count(faults.len(), "fault");
        terminal::warn(format_args!("uc check finds {faults} in this result. The first: {first}"));
    }
    write(&args.out, &input.source, &input.case, &loaded.solution)?;
    Ok(Verdict::Yes)
}

pub(super) fn write(path: &Path, source: &Source, case: &Case, solution: &Solution) -> Result<()> {
    let mut options = HtmlOptions::default();
    // The report is made to be sent, so it names the case without the folders above it.
    let name = match source {
        Source::Folder(path)
        | Source::Workbook(path)
        | Source::Pglib(path)
        | Source::Matpower(path) => path.file_name(),
        Source::BuiltIn(name) => Some(name.as_ref()),
        _ => None,
    };
    if let Some(name) = name {
        options.title = format!("{}: {}", options.title, name.to_string_lossy());
    }
    let page = html::render(case, solution, &options);
    uc_io::write_atomically(path, |out| out.write_all(page.as_bytes()))
        .or_else(terminal::forgive_closed)
        .with_context(cannot_write(path))
}
