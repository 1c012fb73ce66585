//! The files that a solve writes.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use uc_io::result;
use uc_model::{Case, Solution, Status};

use crate::args::SolveArgs;
use crate::checkpoint;
use crate::commands::report;
use crate::destination::{self, cannot_write};
use crate::host::Host;
use crate::input::Opened;
use crate::terminal::shown;

/// Confirms that every output can be written, and that none replaces an input or another output.
pub(crate) fn prepare(args: &SolveArgs, input: &Opened) -> Result<()> {
    ensure!(
        args.rolling.final_state.is_none() || input.case.scenarios.len() == 1,
        "--final-state needs a case without scenarios, since each ends with its own outputs"
    );
    let mut taken = input.paths.clone();
    taken.extend(args.commitment.iter().flat_map(|path| destination::result_files(path)));
    if let Some(out) = &args.output.out {
        if destination::is_workbook(out)? {
            result::fits_workbook(&input.case).with_context(cannot_write(out))?;
            destination::file(out, &taken)?;
            taken.push(out.clone());
        } else {
            destination::folder(out)?;
            let files = result::folder_files(out);
            files.iter().try_for_each(|path| destination::apart(path, &taken))?;
            taken.extend(files);
        }
        taken.extend(args.rolling.horizon.map(|_| checkpoint::folder(out)));
    }
    for path in [&args.output.report, &args.search.progress_log].into_iter().flatten() {
        destination::file(path, &taken)?;
        taken.push(path.clone());
    }
    let Some(state) = &args.rolling.final_state else { return Ok(()) };
    // A chain of runs may keep its state in one file, but a workbook may hold other sheets.
    if !destination::is_workbook(state)? {
        taken.retain(|path| Some(path) != args.case.initial_state.as_ref());
    }
    destination::file(state, &taken)
}

/// Whether there is a schedule for every period.
pub(super) fn is_complete(solution: &Solution) -> bool {
    matches!(solution.status, Status::Optimal | Status::Feasible)
}

/// Writes every file, whichever of the others fail, and gives the failures.
pub(crate) fn write(
    args: &SolveArgs,
    name: Option<&str>,
    case: &Case,
    solution: &Solution,
    host: &dyn Host,
) -> Vec<anyhow::Error> {
    let save = |path: &Path| {
        let is_workbook = destination::is_workbook(path)?;
        let write = if is_workbook { result::write_workbook } else { result::write_folder };
        write(path, case, solution).with_context(cannot_write(path))
    };
    let outcomes = [
        args.output.out.as_deref().map(save),
        args.rolling.final_state.as_deref().map(|path| final_state(path, case, solution, host)),
        args.output.report.as_deref().map(|path| report::write(path, name, case, solution)),
    ];
    outcomes.into_iter().flatten().filter_map(Result::err).collect()
}

fn final_state(path: &Path, case: &Case, solution: &Solution, host: &dyn Host) -> Result<()> {
    let Some(schedule) = solution.schedule.as_ref().filter(|_| is_complete(solution)) else {
        let path = shown(path);
        host.warn(&format!("{path} is not written: no schedule reaches the last period"));
        return Ok(());
    };
    let mut next = case.clone();
    next.advance(schedule, case.periods())?;
    Ok(uc_io::case::write_initial_state(&next, path)?)
}
