//! Runs work on a thread of its own, while the caller's thread keeps Python informed.
//!
//! Python handles signals only on its main thread, and only when it is asked to.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use uc_cli::embed::Host;
use uc_io::case::Diagnostic;

use crate::error::{Fault, fault, plain, raised};

const LOOK_EVERY: Duration = Duration::from_millis(50);
/// As much as a process's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Each is a call of the listener's method of that name.
enum Message {
    Tell(String),
    Warn(Fault),
    Draw(f64, String),
    Clear,
}

#[derive(Default)]
struct Flags {
    /// Whether the work has anything to give if it is stopped.
    is_watching: AtomicBool,
    is_interrupted: AtomicBool,
}

/// The work's end of the line to the caller.
struct Line(Sender<Message>, Arc<Flags>);

impl Line {
    fn send(&self, message: Message) {
        // A caller who has left needs to know nothing more.
        _ = self.0.send(message);
    }
}

impl Host for Line {
    fn tell(&self, message: &str) {
        self.send(Message::Tell(message.to_owned()));
    }

    fn warn(&self, warning: &str) {
        self.send(Message::Warn(plain(warning.to_owned())));
    }

    fn report(&self, warning: &Diagnostic) {
        self.send(Message::Warn(fault(warning)));
    }

    fn watch(&self) -> io::Result<()> {
        self.1.is_watching.store(true, Ordering::Relaxed);
        Ok(())
    }

    fn is_interrupted(&self) -> bool {
        self.1.is_interrupted.load(Ordering::Relaxed)
    }

    fn draw(&self, share: f64, message: String) {
        self.send(Message::Draw(share, message));
    }

    fn clear(&self) {
        self.send(Message::Clear);
    }
}

fn deliver(listener: &Bound<'_, PyAny>, message: Message) -> PyResult<()> {
    match message {
        Message::Tell(text) => listener.call_method1("tell", (text,)),
        Message::Warn(warning) => listener.call_method1("warn", (warning,)),
        Message::Draw(share, text) => listener.call_method1("draw", (share, text)),
        Message::Clear => listener.call_method0("clear"),
    }
    .map(drop)
}

/// A pool of one thread, within which a solve makes its own.
///
/// Rayon's global pool would pass a Dask worker's threads, and hang in a process that is forked.
fn own_thread() -> PyResult<ThreadPool> {
    ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build().map_err(raised)
}

/// Does work that has nothing to report, without the GIL.
pub(crate) fn quietly<T: Send, E: Into<anyhow::Error> + Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, E> + Send,
) -> PyResult<T> {
    let thread = own_thread()?;
    py.detach(|| thread.install(work)).map_err(raised)
}

/// Does the work without the GIL, and passes its messages to the listener.
///
/// The first Ctrl-C asks a solve to stop, which then returns as usual. A second one, or any other
/// exception, is raised at once, and the work is left to end by itself.
pub(crate) fn run<T: Send + 'static>(
    listener: &Bound<'_, PyAny>,
    work: impl FnOnce(&dyn Host) -> anyhow::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (py, flags, (sender, receiver)) = (listener.py(), Arc::<Flags>::default(), mpsc::channel());
    let (line, receiver) = (Line(sender, flags.clone()), Mutex::new(receiver));
    let (thread, (ending, end)) = (own_thread()?, mpsc::channel());
    thread.spawn(move || {
        _ = ending.send(panic::catch_unwind(AssertUnwindSafe(|| work(&line))));
    });
    let next = || receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(LOOK_EVERY);
    loop {
        let outcome = match py.detach(next) {
            Ok(message) => deliver(listener, message).and_then(|()| py.check_signals()),
            Err(RecvTimeoutError::Timeout) => py.check_signals(),
            Err(RecvTimeoutError::Disconnected) => break,
        };
        if let Err(error) = outcome {
            let is_first = !flags.is_interrupted.swap(true, Ordering::Relaxed);
            let can_stop = is_first && flags.is_watching.load(Ordering::Relaxed);
            if !(can_stop && error.is_instance_of::<PyKeyboardInterrupt>(py)) {
                return Err(error);
            }
        }
    }
    let outcome = end.recv().expect("the work hangs up only once it has sent its outcome");
    outcome.unwrap_or_else(|panic| panic::resume_unwind(panic)).map_err(raised)
}
