//! Standard output and standard error, written without panics and without users' control codes.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};
use uc_report::sanitize;

/// Writes a result to standard output. A reader that has gone away is not an error.
pub(crate) fn print(fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(Quiet(io::stdout().lock()));
    unless_closed(fill(&mut out).and_then(|()| out.flush()))
}

/// Prints each line, made safe for a terminal.
pub(crate) fn print_lines(lines: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
    print(|out| lines.into_iter().try_for_each(|line| writeln!(out, "{}", sanitize(line.as_ref()))))
}

pub(crate) fn unless_closed(outcome: io::Result<()>) -> Result<()> {
    outcome.or_else(forgive_closed).context("cannot write to standard output")
}

pub(crate) fn forgive_closed(error: io::Error) -> io::Result<()> {
    if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) }
}

/// Swallows a closed pipe where it happens, because some writers hide the kind of an error.
struct Quiet<W>(W);

impl<W: Write> Write for Quiet<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).or_else(|error| forgive_closed(error).map(|()| bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().or_else(forgive_closed)
    }
}

/// Writes a message of one or more lines to standard error.
pub(crate) fn tell(message: &str) {
    let text: String = message.split('\n').map(|line| format!("{}\n", sanitize(line))).collect();
    // There is nowhere left to report a failure to report.
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(crate) fn warn(warning: impl Display) {
    tell(&format!("warning: {}", sanitize(&warning.to_string())));
}

/// A path as messages show it.
pub(crate) fn shown(path: &Path) -> String {
    sanitize(&path.to_string_lossy()).into_owned()
}

/// `1 period`, or `24 periods`.
pub(crate) fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}

/// An amount to two decimals, with commas between thousands.
pub(crate) fn money(amount: f64) -> String {
    let mut text = format!("{:.2}", amount.abs());
    let point = text.find('.').unwrap_or(0);
    for at in (1..point).rev().filter(|at| (point - at).is_multiple_of(3)) {
        text.insert(at, ',');
    }
    if amount <= -0.005 { format!("-{text}") } else { text }
}
