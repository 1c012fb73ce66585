//! `uc qp`.

mod answer;

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use mbqp::mps::{self, Model};
use mbqp::{Event, Method, Problem, Settings, Solution};

use self::answer::Answer;
use super::Verdict;
use crate::args::{QpArgs, QpFormat, Scheme};
use crate::host::{Host, Terminal};
use crate::monitor::{Monitor, State};
use crate::terminal::shown;
use crate::{destination, terminal};

const MAX_FILE_BYTES: u64 = 512 << 20;

pub(crate) fn run(args: &QpArgs, started: Instant) -> Result<Verdict> {
    let (settings, model) = (settings(args)?, read(&args.file)?);
    for warning in &model.warnings {
        terminal::warn(format_args!("{}: {warning}", shown(&args.file)));
    }
    let problem = (&model.problem, model.maximize);
    let solution = solve(args, problem, settings, started, &Terminal::default())?;
    let answer = Answer::new(&model, &solution);
    match args.format {
        QpFormat::Table => terminal::print_lines(answer.table())?,
        QpFormat::Json => terminal::print(|out| writeln!(out, "{:#}", answer.json()))?,
    }
    Ok(solution.x.is_some().into())
}

pub(crate) fn settings(args: &QpArgs) -> Result<Settings> {
    let (search, mut settings) = (&args.search, Settings::default());
    settings.method = match search.scheme()? {
        None => Method::Auto,
        Some(Scheme::Fixed(rho)) => Method::FixedPenalty(rho),
        Some(Scheme::Increasing(rho)) => Method::IncreasingPenalty(rho),
    };
    settings.gap = args.gap.unwrap_or(settings.gap);
    settings.objective_cuts = search.objective_cuts.unwrap_or(0);
    Ok(settings)
}

/// Solves a problem. If it stands for a maximisation, progress is shown with that sign.
pub(crate) fn solve(
    args: &QpArgs,
    (problem, maximize): (&Problem, bool),
    mut settings: Settings,
    started: Instant,
    host: &dyn Host,
) -> Result<Solution> {
    let search = &args.search;
    if let Some(path) = &search.progress_log {
        destination::file(path, std::slice::from_ref(&args.file))?;
    }
    // Threads far beyond the cores gain nothing, and the result does not depend on their number.
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = search.threads.unwrap_or(cores).min(4 * cores);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.with_context(|| format!("cannot start {threads} threads"))?;

    let state = State { phase: "solve".to_owned(), ..State::default() };
    let shared = Mutex::new((Monitor::start(search, started, host)?, state));
    let observe = |event: Event| {
        let (monitor, state) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
        match event {
            Event::Iteration(iteration) => return monitor.update(state.clone(), &[iteration]),
            Event::Point { objective, .. } => state.cost = Some(as_written(maximize, objective)),
            Event::Bound(bound) => state.bound = Some(as_written(maximize, bound)),
            _ => {}
        }
        monitor.update(state.clone(), &[])
    };
    settings.time_limit = Some(search.time_limit.saturating_sub(started.elapsed()));
    let solution = pool
        .install(|| mbqp::solve_with(problem, &settings, observe))
        .with_context(|| shown(&args.file))?;
    let (monitor, _) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    let [objective, bound] =
        [solution.objective, solution.bound].map(|it| Some(as_written(maximize, it?)));
    monitor.finish(objective, bound);
    super::warn_if_unconverged(solution.penalty_report.and_then(|run| run.qp2_res), host);
    Ok(solution)
}

/// A value of the objective with the file's own sign.
fn as_written(maximize: bool, value: f64) -> f64 {
    // Adding 0 turns -0 into 0.
    (if maximize { -value } else { value }) + 0.0
}

fn read(path: &Path) -> Result<Model> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {}", shown(path)))?;
    let fits = bytes.len() as u64 <= MAX_FILE_BYTES;
    ensure!(fits, "{} is above the limit of {} MB", shown(path), MAX_FILE_BYTES >> 20);
    mps::parse(&bytes).with_context(|| shown(path))
}
