//! Solves a case under the flags of `uc solve`: whole, or a window at a time.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::sync::Arc;

use anyhow::{Context, Result};
use pyo3::prelude::*;
use uc_cli::embed::{Answer, Host, Request};
use uc_io::result::ResultFile;
use uc_solve::rolling::{Run, Step, Windows};

use crate::case::Case;
use crate::error::raised;
use crate::host;
use crate::pack::{pack, unpack};
use crate::result::Outcome;

/// Solves, and writes the files that the flags name. `plan` is the text of an on/off table.
#[pyfunction]
pub(crate) fn solve(
    case: &Case,
    flags: Vec<OsString>,
    plan: Option<String>,
    listener: &Bound<'_, PyAny>,
) -> PyResult<Outcome> {
    let input = case.0.clone();
    host::run(listener, move |host| {
        let request = Request::parse(&flags)?;
        let input = request.with_rules(&input)?.map_or(input, Arc::new);
        let plan = plan.map(|text| ResultFile::from_text("commitment", text));
        let Answer { solution, part, trouble } = request.solve(&input, plan, host)?;
        trouble.iter().for_each(|error| host.warn(&format!("{error:#}")));
        Ok(written(&request, Outcome::new(input, part, solution), host))
    })
}

/// A file that fails at this point earns only a warning, since an error would lose the result.
fn written(request: &Request, outcome: Outcome, host: &dyn Host) -> Outcome {
    let failures = request.write(&outcome.input, &outcome.solution, host);
    failures.iter().for_each(|error| host.warn(&format!("{error:#}")));
    outcome
}

fn windows(request: &Request, case: &uc_model::Case) -> Result<Windows> {
    request.windows(case)?.context("a run in steps needs --horizon")
}

/// Refuses flags that no case could be solved under.
#[pyfunction]
pub(crate) fn confirm(flags: Vec<OsString>) -> PyResult<()> {
    Request::parse(&flags).and_then(|request| request.options()).map(drop).map_err(raised)
}

/// Confirms that a run can begin, and its files be written. Gives the case under the run's rules,
/// and the number of windows.
#[pyfunction]
pub(crate) fn prepare(
    py: Python<'_>,
    case: &Case,
    flags: Vec<OsString>,
) -> PyResult<(Case, usize)> {
    let prepare = || {
        let request = Request::parse(&flags)?;
        let input = request.with_rules(&case.0)?.map_or_else(|| case.0.clone(), Arc::new);
        let count = match request.windows(&input.case)? {
            Some(windows) => Run::new(&input.case, windows, &request.options()?)?.windows(),
            None => 1,
        };
        request.prepare(&input)?;
        anyhow::Ok((Case(input), count))
    };
    host::quietly(py, prepare)
}

/// Solves one window: see [`Step::solve`]. Gives the step, whether it has a schedule, and whether
/// it has met `other`.
#[pyfunction]
pub(crate) fn solve_step(
    py: Python<'_>,
    case: &Case,
    flags: Vec<OsString>,
    position: usize,
    before: Option<&[u8]>,
    other: Option<&[u8]>,
) -> PyResult<(Vec<u8>, bool, bool)> {
    let solve = || {
        let (request, case) = (Request::parse(&flags)?, &case.0.case);
        let [before, other] = [before, other].map(|bytes| bytes.map(unpack::<Step>).transpose());
        let (before, other, options) = (before?, other?, request.options()?);
        let run = (case, windows(&request, case)?, &options);
        let step = Step::solve(run, position, [before.as_ref(), other.as_ref()], |_| {
            ControlFlow::Continue(())
        })?;
        anyhow::Ok((pack(&step)?, step.has_schedule(), step.has_met()))
    };
    host::quietly(py, solve)
}

/// Checks the first steps of a run, joins them, and writes the files that the flags name.
#[pyfunction]
pub(crate) fn join(
    case: &Case,
    flags: Vec<OsString>,
    steps: Vec<Vec<u8>>,
    listener: &Bound<'_, PyAny>,
) -> PyResult<Outcome> {
    let input = case.0.clone();
    host::run(listener, move |host| {
        let request = Request::parse(&flags)?;
        let mut run = Run::new(&input.case, windows(&request, &input.case)?, &request.options()?)?;
        for bytes in steps {
            unpack::<Step>(&bytes)?.join(&mut run)?;
        }
        let joined = run.finish()?;
        Ok(written(&request, Outcome::new(input, Some(joined.case), joined.solution), host))
    })
}
