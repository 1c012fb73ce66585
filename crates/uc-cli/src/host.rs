//! Whoever runs a command: a terminal, or a program that embeds it.

use std::io;
use std::sync::OnceLock;

use indicatif::{ProgressBar, ProgressStyle};
use uc_io::case::Diagnostic;

use crate::interrupt::Interrupt;
use crate::terminal;

const BAR_STEPS: u64 = 1000;

/// Where messages and progress go, and where a request to stop comes from.
pub trait Host: Sync {
    /// Passes on a line of a trace, or a remark.
    fn tell(&self, message: &str);
    /// Passes on a warning.
    fn warn(&self, warning: &str);
    /// Passes on a reader's warning.
    fn report(&self, warning: &Diagnostic) {
        self.warn(&warning.to_string());
    }
    /// A solve begins, which the user may want to stop.
    fn watch(&self) -> io::Result<()>;
    /// Whether the user has asked to stop.
    fn is_interrupted(&self) -> bool;
    /// Shows the share of the time or the windows that is used, and how the solve stands.
    fn draw(&self, share: f64, message: String);
    /// Takes that away again.
    fn clear(&self);
}

/// Standard error, and Ctrl-C.
#[derive(Default)]
pub(crate) struct Terminal {
    interrupt: OnceLock<Interrupt>,
    bar: OnceLock<ProgressBar>,
}

impl Host for Terminal {
    fn tell(&self, message: &str) {
        terminal::tell(message);
    }

    fn warn(&self, warning: &str) {
        terminal::warn(warning);
    }

    fn watch(&self) -> io::Result<()> {
        Interrupt::watch().map(|interrupt| _ = self.interrupt.set(interrupt))
    }

    fn is_interrupted(&self) -> bool {
        self.interrupt.get().is_some_and(Interrupt::has_come)
    }

    fn draw(&self, share: f64, message: String) {
        // The bar hides itself unless standard error is a terminal.
        let bar = self.bar.get_or_init(|| {
            let style = ProgressStyle::with_template("[{bar:12}] {wide_msg}");
            ProgressBar::new(BAR_STEPS)
                .with_style(style.expect("it is valid").progress_chars("=> "))
        });
        bar.update(|bar| bar.set_pos((share * BAR_STEPS as f64) as u64));
        bar.set_message(message);
    }

    fn clear(&self) {
        self.bar.get().into_iter().for_each(ProgressBar::finish_and_clear);
    }
}
