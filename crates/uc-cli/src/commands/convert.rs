//! `uc convert`.

use std::fs::canonicalize;

use anyhow::{Result, ensure};

use super::Verdict;
use crate::args::ConvertArgs;
use crate::input::Input;
use crate::terminal::shown;
use crate::{destination, terminal};

pub(crate) fn run(args: &ConvertArgs) -> Result<Verdict> {
    let input = Input::read(&args.case, &args.rules)?;
    if destination::is_workbook(&args.out)? {
        destination::file(&args.out, &input.paths())?;
        uc_io::case::write_workbook(&input.case, &args.out)?;
        terminal::print_lines([format!("Wrote {}", shown(&args.out))])?;
        return Ok(Verdict::Yes);
    }
    if let Some((out, case)) = canonicalize(&args.out).ok().zip(args.case.case.as_ref()) {
        ensure!(
            canonicalize(case).ok() != Some(out),
            "{} is the case's own folder, whose comments and unused columns would be lost; \
             choose another for --out",
            shown(&args.out)
        );
    }
    destination::folder(&args.out)?;
    let written = uc_io::case::write_with_rules(&input.case, &args.out)?;
    for path in &written.set_aside {
        let path = shown(path);
        terminal::warn(format_args!("an older file is not part of this case, and is now {path}"));
    }
    terminal::print_lines(written.files.iter().map(|path| format!("Wrote {}", shown(path))))?;
    Ok(Verdict::Yes)
}
