//! Runs work on its own threads, while the caller's thread hears how it goes and can stop it.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use mbqp::Iteration;

use crate::SolveError;

const REPORT_EVERY: Duration = Duration::from_millis(50);

/// What the solver is doing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Phase {
    /// Solving the relaxation, and raising the bound.
    #[default]
    Relax,
    /// Running the penalty continuation.
    Smooth,
    /// Making a rounded commitment feasible.
    Repair,
    /// Searching near the best schedule.
    Improve,
    /// Branching, to prove the gap or that there is no schedule.
    Prove,
    /// Working out prices.
    Price,
    /// Finding out why there is no schedule.
    Explain,
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Relax => "relax",
            Self::Smooth => "smooth",
            Self::Repair => "repair",
            Self::Improve => "improve",
            Self::Prove => "prove",
            Self::Price => "price",
            Self::Explain => "explain",
        })
    }
}

/// How a solve is going.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Progress {
    /// What the solver is doing.
    pub phase: Phase,
    /// The cost of the best schedule so far.
    pub cost: Option<f64>,
    /// The best proven bound so far.
    pub bound: Option<f64>,
    /// The iterations of one of the thesis's schemes since the last report.
    pub iterations: Vec<Iteration>,
}

impl Progress {
    /// The proven relative gap so far.
    pub fn gap(&self) -> Option<f64> {
        Some((self.cost? - self.bound?).max(0.0) / self.cost?.abs()).filter(|gap| gap.is_finite())
    }
}

/// Is told of progress about twenty times a second, and breaks to stop the solve.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(&Progress) -> ControlFlow<()>;

/// The line between the solver's threads and the caller's.
#[derive(Default)]
pub(crate) struct Channel {
    progress: Mutex<Progress>,
    stopped: AtomicBool,
}

/// A solve's view of the caller and the clock.
#[derive(Clone, Copy)]
pub(crate) struct Control<'a> {
    channel: &'a Channel,
    deadline: Option<Instant>,
}

impl Channel {
    /// A control whose time runs out after `limit`.
    pub(crate) fn control(&self, limit: Duration) -> Control<'_> {
        Control { channel: self, deadline: Instant::now().checked_add(limit) }
    }

    fn update<T>(&self, change: impl FnOnce(&mut Progress) -> T) -> T {
        change(&mut self.progress.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Control<'_> {
    /// Whether the caller has asked to stop.
    pub(crate) fn is_stopped(&self) -> bool {
        self.channel.stopped.load(Ordering::Relaxed)
    }

    /// Whether the caller has asked to stop, or the time is up.
    pub(crate) fn is_over(&self) -> bool {
        self.is_stopped() || self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// The time that is left.
    pub(crate) fn left(&self) -> Duration {
        self.deadline.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
    }

    /// The same control, with its time running out after `limit` if that is sooner.
    pub(crate) fn within(&self, limit: Duration) -> Self {
        self.channel.control(limit.min(self.left()))
    }

    pub(crate) fn update(&self, change: impl FnOnce(&mut Progress)) {
        self.channel.update(change);
    }

    pub(crate) fn enter(&self, phase: Phase) {
        self.update(|progress| progress.phase = phase);
    }
}

/// The threads of a solve.
pub(crate) struct Pool(rayon::ThreadPool);

impl Pool {
    pub(crate) fn new(threads: Option<usize>) -> Result<Self, SolveError> {
        // Threads far beyond the cores gain nothing, and the result does not depend on their number.
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = threads.unwrap_or(cores).min(4 * cores);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map(Self).map_err(|error| {
            SolveError::Request(format!("cannot start {threads} threads: {error}"))
        })
    }

    /// Does the work in the pool. The observer hears of it before, during and after.
    pub(crate) fn run<T: Send>(
        &self,
        observer: Observer,
        work: impl FnOnce(&Channel) -> T + Send,
    ) -> T {
        let channel = Channel::default();
        let mut report = || {
            let progress = channel
                .update(|now| Progress { iterations: std::mem::take(&mut now.iterations), ..*now });
            if observer(&progress).is_break() {
                channel.stopped.store(true, Ordering::Relaxed);
            }
        };
        report();
        let mut result = None;
        self.0.in_place_scope(|scope| {
            // The receiver wakes when the sender is dropped, however the work ends.
            let (sender, done) = mpsc::channel::<()>();
            scope.spawn(|_| {
                result = Some(work(&channel));
                drop(sender);
            });
            while done.recv_timeout(REPORT_EVERY) == Err(mpsc::RecvTimeoutError::Timeout) {
                report();
            }
        });
        report();
        result.expect("the scope ends only after the work has")
    }
}
