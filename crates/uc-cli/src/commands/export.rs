//! `uc export`.

use anyhow::{Context, Result};
use uc_io::export::{write_matrix_market, write_mps};
use uc_io::write_atomically;
use uc_model::form::MatrixForm;

use super::Verdict;
use crate::args::{ExportArgs, ModelFormat};
use crate::destination::{self, cannot_write};
use crate::input::Input;
use crate::terminal::{self, count, shown};

pub(crate) fn run(args: &ExportArgs) -> Result<Verdict> {
    let input = Input::read(&args.case, &args.rules)?;
    let (case, path) = (&input.case, &args.out);
    let form = MatrixForm::new(case, args.formulation.into())?;
    match args.format {
        ModelFormat::Mps => {
            destination::file(path, &input.paths())?;
            write_atomically(path, |out| write_mps(out, case, &form))
        }
        ModelFormat::Mtx => {
            destination::folder(path)?;
            write_matrix_market(path, case, &form)
        }
    }
    .or_else(terminal::forgive_closed)
    .with_context(cannot_write(path))?;
    // Not on standard output, which may be where the model went.
    terminal::tell(&format!(
        "Wrote {}: {}, {} ({} binary)",
        shown(path),
        count(form.q.len(), "row"),
        count(form.c.len(), "column"),
        form.binary.iter().filter(|&&binary| binary).count()
    ));
    Ok(Verdict::Yes)
}
