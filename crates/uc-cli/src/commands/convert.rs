//! `uc convert`.

use std::fs::canonicalize;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::Verdict;
use crate::args::ConvertArgs;
use crate::host::{Host, Terminal};
use crate::input::{Input, Opened};
use crate::terminal::shown;
use crate::{destination, terminal};

pub(crate) fn run(args: &ConvertArgs) -> Result<Verdict> {
    let input = Input::read(&args.case, &args.rules)?;
    let files = write(&input.opened(), &args.out, &Terminal::default())?;
    terminal::print_lines(files.iter().map(|path| format!("Wrote {}", shown(path))))?;
    Ok(Verdict::Yes)
}

/// Writes the case, and gives the files that it made.
pub fn write(input: &Opened, out: &Path, host: &dyn Host) -> Result<Vec<PathBuf>> {
    if destination::is_workbook(out)? {
        destination::file(out, &input.paths)?;
        uc_io::case::write_workbook(&input.case, out)?;
        return Ok(vec![out.to_owned()]);
    }
    let is_own = |out: PathBuf| {
        input.folder.iter().any(|path| canonicalize(path).is_ok_and(|path| path == out))
    };
    ensure!(
        !canonicalize(out).is_ok_and(is_own),
        "{} is the case's own folder, whose comments and unused columns would be lost; \
         choose another for --out",
        shown(out)
    );
    destination::folder(out)?;
    let written = uc_io::case::write_with_rules(&input.case, out)?;
    for path in &written.set_aside {
        host.warn(&format!("an older file is not part of this case, and is now {}", shown(path)));
    }
    Ok(written.files)
}
