//! `uc solve`.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use uc_io::result;
use uc_model::{Case, Solution, Status};
use uc_report::table::{self, TableOptions};
use uc_solve::rolling::{Run, Windows};
use uc_solve::{Options, Progress};

use super::{Verdict, report};
use crate::args::{Format, SolveArgs};
use crate::checkpoint::{self, Checkpoint};
use crate::destination::{self, cannot_write};
use crate::input::{self, Input};
use crate::monitor::{Monitor, State};
use crate::terminal::{self, shown};

/// What there is to print and save.
struct Answer {
    solution: Solution,
    /// The periods that a rolling run finished, which may be fewer than the case has.
    part: Option<Case>,
    /// Why a rolling run could not go on.
    trouble: Option<anyhow::Error>,
}

impl From<Solution> for Answer {
    fn from(solution: Solution) -> Self {
        Self { solution, part: None, trouble: None }
    }
}

pub(crate) fn run(args: &SolveArgs, started: Instant) -> Result<Verdict> {
    let options = args.options()?;
    let input = Input::read(&args.case, &args.rules)?;
    let (case, table) = (&input.case, args.output.table(&input.case)?);
    ensure!(
        args.rolling.final_state.is_none() || case.scenarios.len() == 1,
        "--final-state needs a case without scenarios, since each ends with its own outputs"
    );
    let answer = if let Some(path) = &args.commitment {
        let on = input::commitment(&args.case, path, case)?;
        prepare(args, &input)?;
        uc_solve::dispatch(case, &on, &after_reading(&options, started))?.into()
    } else if let Some(horizon_h) = args.rolling.horizon {
        let windows = Windows::from_hours(case, horizon_h, args.rolling.lookahead.unwrap_or(0.0))?;
        roll(args, &input, windows, &options, started)?
    } else {
        prepare(args, &input)?;
        let mut monitor = Monitor::start(&args.search, started)?;
        let options = after_reading(&options, started);
        let solution = uc_solve::solve_with(case, &options, |now| observe(&mut monitor, now))?;
        monitor.finish(solution.cost, solution.bound);
        solution.into()
    };
    deliver(args, &input, answer, &table)
}

/// The options with the time that reading took counted against the limit.
fn after_reading(options: &Options, started: Instant) -> Options {
    let mut options = options.clone();
    options.time_limit = options.time_limit.saturating_sub(started.elapsed());
    options
}

fn observe(monitor: &mut Monitor, now: &Progress) -> ControlFlow<()> {
    let state = State { phase: now.phase.to_string(), cost: now.cost, bound: now.bound };
    monitor.update(state, &now.iterations)
}

/// Confirms that every output can be written, and that none replaces an input or another output.
fn prepare(args: &SolveArgs, input: &Input) -> Result<()> {
    let mut taken = input.paths();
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

fn roll(
    args: &SolveArgs,
    input: &Input,
    windows: Windows,
    options: &Options,
    started: Instant,
) -> Result<Answer> {
    let (case, out) = (&input.case, args.output.out.as_deref());
    let mut checkpoint = out.map(|folder| Checkpoint::new(folder, case, windows, options));
    let is_single = windows.horizon >= case.periods();
    let options = if is_single { after_reading(options, started) } else { options.clone() };
    let mut run = Run::new(case, windows, &options)?;
    if let Some(checkpoint) = checkpoint.as_ref().filter(|_| args.rolling.resume) {
        checkpoint.restore(&mut run)?;
        terminal::tell(&match run.finished().len() {
            0 => "No window is saved yet, so the run starts from the first.".to_owned(),
            saved => format!("Resuming with {saved} of {} windows saved.", run.windows()),
        });
    }
    prepare(args, input)?;
    let mut monitor = Monitor::start(&args.search, started)?;
    let mut trouble = None;
    while trouble.is_none() && run.finished().len() < run.windows() {
        monitor.enter_window(run.finished().len(), run.windows());
        let window = match run.solve_next(|now| observe(&mut monitor, now)) {
            Ok(Some(window)) if !monitor.is_interrupted() => window,
            Ok(_) => break,
            Err(error) if run.finished().is_empty() => return Err(error.into()),
            Err(error) => {
                trouble = Some(error.into());
                break;
            }
        };
        let saved = checkpoint.as_mut().map(|saved| saved.save(run.finished().len(), &window));
        trouble = saved.and_then(Result::err);
    }
    let outcome = run.finish()?;
    monitor.finish(outcome.solution.cost, outcome.solution.bound);
    Ok(Answer { solution: outcome.solution, part: Some(outcome.case), trouble })
}

/// Writes every output, whichever of the others fail.
fn deliver(
    args: &SolveArgs,
    input: &Input,
    answer: Answer,
    table: &TableOptions,
) -> Result<Verdict> {
    let (case, solution) = (answer.part.as_ref().unwrap_or(&input.case), &answer.solution);
    super::warn_if_unconverged(solution.penalty_report.as_ref().and_then(|run| run.qp2_res));
    let is_complete = matches!(solution.status, Status::Optimal | Status::Feasible);
    let save = |path: &Path| {
        let is_workbook = destination::is_workbook(path)?;
        let write = if is_workbook { result::write_workbook } else { result::write_folder };
        write(path, case, solution).with_context(cannot_write(path))
    };
    // Files come first, because a pager can hold standard output up for as long as it likes.
    let outcomes = [
        answer.trouble.map(Err),
        args.output.out.as_deref().map(save),
        args.rolling
            .final_state
            .as_deref()
            .map(|path| final_state(path, case, solution, is_complete)),
        args.output
            .report
            .as_deref()
            .map(|path| report::write(path, &input.source, case, solution)),
        Some(print(args.output.format, case, solution, table)),
    ];
    let failures: Vec<String> =
        outcomes.into_iter().flatten().filter_map(Result::err).map(|e| format!("{e:#}")).collect();
    if !failures.is_empty() {
        bail!(failures.join("\n  and "));
    }
    Ok(is_complete.into())
}

fn final_state(path: &Path, case: &Case, solution: &Solution, is_complete: bool) -> Result<()> {
    let Some(schedule) = solution.schedule.as_ref().filter(|_| is_complete) else {
        let path = shown(path);
        terminal::warn(format_args!("{path} is not written: no schedule reaches the last period"));
        return Ok(());
    };
    let mut next = case.clone();
    next.advance(schedule, case.periods())?;
    Ok(uc_io::case::write_initial_state(&next, path)?)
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
