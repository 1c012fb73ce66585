//! Ctrl-C: the first asks the solve to stop, and a later one ends the process.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{io, thread};

use signal_hook::consts::SIGINT;
use signal_hook::flag;

/// What shells report for a process that Ctrl-C ended.
const STATUS: i32 = 130;
/// Wrappers such as `timeout` deliver one signal twice, so signals this close count as one.
const ECHO: Duration = Duration::from_millis(100);

pub(crate) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Takes Ctrl-C over for the rest of the process.
    pub(crate) fn watch() -> io::Result<Self> {
        let (asked, armed) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(false)));
        flag::register_conditional_shutdown(SIGINT, STATUS, armed.clone())?;
        flag::register(SIGINT, asked.clone())?;
        let first = Self(asked.clone());
        thread::Builder::new().spawn(move || {
            while !first.has_come() {
                thread::sleep(ECHO);
            }
            thread::sleep(ECHO);
            armed.store(true, Ordering::Relaxed);
        })?;
        Ok(Self(asked))
    }

    pub(crate) fn has_come(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
