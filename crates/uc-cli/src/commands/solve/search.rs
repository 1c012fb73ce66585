//! Finds the answer that the flags ask for: a dispatch, one horizon, or a rolling run.

use std::ops::ControlFlow;
use std::time::Instant;

use anyhow::Result;
use uc_io::result::ResultFile;
use uc_model::{Case, Solution};
use uc_solve::rolling::{Run, Windows};
use uc_solve::{Options, Progress};

use super::outputs::prepare;
use crate::args::SolveArgs;
use crate::checkpoint::Checkpoint;
use crate::commands::warn_if_unconverged;
use crate::host::Host;
use crate::input::{self, Opened};
use crate::monitor::{Monitor, State};

/// What there is to print and save.
pub struct Answer {
    /// The solution.
    pub solution: Solution,
    /// The periods that a rolling run finished, which may be fewer than the case has.
    pub part: Option<Case>,
    /// Why a rolling run could not go on.
    pub trouble: Option<anyhow::Error>,
}

impl From<Solution> for Answer {
    fn from(solution: Solution) -> Self {
        Self { solution, part: None, trouble: None }
    }
}

/// `plan` stands in for the file that `--commitment` names.
pub(crate) fn answer(
    args: &SolveArgs,
    options: &Options,
    input: &Opened,
    plan: Option<ResultFile>,
    started: Instant,
    host: &dyn Host,
) -> Result<Answer> {
    let case = &input.case;
    let answer: Answer = if let Some(path) = &args.commitment {
        let plan = plan.map_or_else(|| input::open_result(&args.case, path), Ok)?;
        let on = input::with_warnings(plan.commitment(case), host)?;
        prepare(args, input)?;
        uc_solve::dispatch(case, &on, &after_reading(options, started))?.into()
    } else if let Some(windows) = args.rolling.windows(case)? {
        roll(args, input, windows, options, started, host)?
    } else {
        prepare(args, input)?;
        let mut monitor = Monitor::start(&args.search, started, host)?;
        let options = after_reading(options, started);
        let solution = uc_solve::solve_with(case, &options, |now| observe(&mut monitor, now))?;
        monitor.finish(solution.cost, solution.bound);
        solution.into()
    };
    warn_if_unconverged(answer.solution.penalty_report.and_then(|run| run.qp2_res), host);
    Ok(answer)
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

fn roll(
    args: &SolveArgs,
    input: &Opened,
    windows: Windows,
    options: &Options,
    started: Instant,
    host: &dyn Host,
) -> Result<Answer> {
    let (case, out) = (&input.case, args.output.out.as_deref());
    let mut checkpoint = out.map(|folder| Checkpoint::new(folder, case, windows, options));
    let is_single = windows.horizon >= case.periods();
    let options = if is_single { after_reading(options, started) } else { options.clone() };
    let mut run = Run::new(case, windows, &options)?;
    if let Some(checkpoint) = checkpoint.as_ref().filter(|_| args.rolling.resume) {
        checkpoint.restore(&mut run)?;
        host.tell(&match run.finished().len() {
            0 => "No window is saved yet, so the run starts from the first.".to_owned(),
            saved => format!("Resuming with {saved} of {} windows saved.", run.windows()),
        });
    }
    prepare(args, input)?;
    let mut monitor = Monitor::start(&args.search, started, host)?;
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
