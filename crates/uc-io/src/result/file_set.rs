//! Files that replace their earlier versions together.

use std::io::{self, Write};
use std::path::Path;

use crate::write_atomically;

/// Files waiting in a hidden folder. Dropping the set leaves the real folder as it was.
pub(crate) struct FileSet<'a> {
    folder: &'a Path,
    waiting: tempfile::TempDir,
    names: Vec<&'static str>,
}

impl<'a> FileSet<'a> {
    pub(crate) fn new(folder: &'a Path) -> io::Result<Self> {
        std::fs::create_dir_all(folder)?;
        let waiting = tempfile::Builder::new().prefix(".uc-").tempdir_in(folder)?;
        Ok(Self { folder, waiting, names: Vec::new() })
    }

    pub(crate) fn add(
        &mut self,
        name: &'static str,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        self.names.push(name);
        write_atomically(&self.waiting.path().join(name), fill).map_err(about(name))
    }

    /// Removes those of `family` that are not in the set, then moves the set into place in order.
    pub(crate) fn publish(self, family: &[&'static str]) -> io::Result<()> {
        for name in family.iter().filter(|name| !self.names.contains(name)) {
            match std::fs::remove_file(self.folder.join(name)) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                outcome => outcome.map_err(about(name))?,
            }
        }
        self.names.iter().try_for_each(|name| {
            std::fs::rename(self.waiting.path().join(name), self.folder.join(name))
                .map_err(about(name))
        })
    }
}

fn about(name: &str) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{name}: {error}"))
}
