//! Shows how a solve is going, and stops it on Ctrl-C.

use std::fs::File;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use indicatif::HumanDuration;
use mbqp::Iteration;
use serde_json::json;

use crate::args::SearchArgs;
use crate::destination::cannot_write;
use crate::host::Host;
use crate::terminal::money;

/// A solve that ends sooner than this shows no bar, which would only flicker.
const QUIET: Duration = Duration::from_millis(200);

/// Where a solve stands.
#[derive(Clone, PartialEq, Default)]
pub(crate) struct State {
    pub(crate) phase: String,
    pub(crate) cost: Option<f64>,
    pub(crate) bound: Option<f64>,
}

impl State {
    pub(crate) fn gap(&self) -> Option<f64> {
        let (cost, bound) = (self.cost?, self.bound?);
        Some(if cost == bound { 0.0 } else { ((cost - bound) / cost).abs() })
            .filter(|gap| gap.is_finite())
    }

    fn describe(&self) -> String {
        let cost = self.cost.map(|cost| format!("  best {}", money(cost)));
        let gap = self.gap().map(|gap| format!("  gap {:.3}%", 100.0 * gap));
        format!("{:7}{}{}", self.phase, cost.unwrap_or_default(), gap.unwrap_or_default())
    }
}

/// The place of the present window in a rolling run.
struct Place {
    finished: usize,
    total: usize,
    /// When this process began its first window, and how many were finished by then.
    origin: (Instant, usize),
    left: Option<Duration>,
}

/// The progress bar, the trace, the progress log and Ctrl-C.
pub(crate) struct Monitor<'a> {
    started: Instant,
    limit: Duration,
    host: &'a dyn Host,
    trace: bool,
    iterations: usize,
    log: Option<(PathBuf, io::Result<File>)>,
    place: Option<Place>,
    last: State,
}

impl<'a> Monitor<'a> {
    pub(crate) fn start(args: &SearchArgs, started: Instant, host: &'a dyn Host) -> Result<Self> {
        host.watch().context("cannot watch for Ctrl-C")?;
        let log = match &args.progress_log {
            Some(path) => {
                Some((path.clone(), Ok(File::create(path).with_context(cannot_write(path))?)))
            }
            None => None,
        };
        let (limit, trace, last) = (args.time_limit, args.trace, State::default());
        Ok(Self { started, limit, host, trace, iterations: 0, log, place: None, last })
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.host.is_interrupted()
    }

    /// Notes that the window after these `finished` ones begins.
    pub(crate) fn enter_window(&mut self, finished: usize, total: usize) {
        let origin = self.place.as_ref().map_or((Instant::now(), finished), |place| place.origin);
        let solved = finished - origin.1;
        let left = (solved > 0)
            .then(|| origin.0.elapsed().mul_f64((total - finished) as f64 / solved as f64));
        self.place = (total > 1).then_some(Place { finished, total, origin, left });
        self.last = State::default();
    }

    /// Shows the state, and says whether to go on.
    pub(crate) fn update(&mut self, state: State, iterations: &[Iteration]) -> ControlFlow<()> {
        if self.trace {
            iterations.iter().for_each(|iteration| self.trace_iteration(iteration));
        }
        if state != self.last {
            self.record(&state);
            self.last = state;
        }
        if self.started.elapsed() >= QUIET && !self.trace {
            self.draw();
        }
        if self.is_interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Logs the final figures and clears the bar. A log that failed earns only a warning, since
    /// the result matters more.
    pub(crate) fn finish(mut self, cost: Option<f64>, bound: Option<f64>) {
        self.place = None;
        self.record(&State { phase: "done".to_owned(), cost, bound });
        self.host.clear();
        if let Some((path, Err(error))) = &self.log {
            self.host.warn(&format!("{}: {error}", cannot_write(path)()));
        }
        if self.is_interrupted() {
            self.host.warn("stopped by Ctrl-C; this is the best result so far");
        }
    }

    fn record(&mut self, state: &State) {
        let seconds = self.started.elapsed().as_secs_f64();
        let window = self.place.as_ref().map(|place| place.finished + 1);
        if self.trace {
            let window = window.map(|number| format!("window {number}  ")).unwrap_or_default();
            self.host.tell(format!("# {seconds:.3} s  {window}{}", state.describe()).trim_end());
        }
        let State { phase, cost, bound } = state;
        let mut line = json!({"seconds": seconds, "phase": phase, "cost": cost, "bound": bound});
        if let Some(number) = window {
            line["window"] = number.into();
        }
        if let Some((_, log)) = &mut self.log
            && let Ok(file) = log
            && let Err(error) = file.write_all(format!("{line}\n").as_bytes())
        {
            *log = Err(error);
        }
    }

    fn trace_iteration(&mut self, now: &Iteration) {
        let host = self.host;
        let row = |first: &str, cells: [String; 7]| {
            host.tell(&format!("{first:>5}{}", cells.map(|cell| format!(" {cell:>10}")).concat()));
        };
        if self.iterations == 0 {
            row(
                "iter",
                ["mu", "eta", "rho", "step", "primal_res", "dual_res", "i_res"].map(From::from),
            );
        }
        self.iterations += 1;
        let figures = [now.mu, now.eta, now.rho, now.step, now.primal_residual, now.dual_residual];
        let cell = |i: usize| figures.get(i).copied().or(now.integrality_residual);
        let cells = std::array::from_fn(|i| cell(i).map_or("-".to_owned(), |x| format!("{x:.3e}")));
        row(&self.iterations.to_string(), cells);
    }

    fn draw(&self) {
        let elapsed = self.started.elapsed();
        let (share, clock) = match &self.place {
            Some(Place { finished, total, left, .. }) => {
                let left = left.map(|left| format!(", {:#} left", HumanDuration(left)));
                let clock = format!("window {}/{total}{}", finished + 1, left.unwrap_or_default());
                (*finished as f64 / *total as f64, clock)
            }
            None => (elapsed.div_duration_f64(self.limit), format!("{} s", elapsed.as_secs())),
        };
        self.host.draw(
            share.min(1.0),
            match self.is_interrupted() {
                true => "stopping; press Ctrl-C again to quit with no result".to_owned(),
                false => format!("{clock}  {}", self.last.describe()),
            },
        );
    }
}

impl Drop for Monitor<'_> {
    fn drop(&mut self) {
        self.host.clear();
    }
}
