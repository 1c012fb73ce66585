//! Opens the data set's files, and remembers them to say how they were read.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::file::File;
use super::paths;
use crate::case::decode::Text;
use crate::case::log::Log;
use crate::case::table::Table;
use crate::case::text::squash;
use crate::case::{Diagnostic, FileReading, ReadOptions, limits};

/// Headings that show which row is the header, by their letters.
const KEYS: &str = "busid area uid frombus tobus genuid unittype storage simulation object \
                    reserveproduct direction simulationparameters dayahead year month day period";

pub(super) struct Files<'a> {
    pub(super) folder: &'a Path,
    options: &'a ReadOptions,
    opened: Vec<Rc<File>>,
}

impl<'a> Files<'a> {
    pub(super) fn new(folder: &'a Path, options: &'a ReadOptions) -> Self {
        Self { folder, options, opened: Vec::new() }
    }

    pub(super) fn required(&mut self, name: &str, log: &mut Log) -> Option<Rc<File>> {
        if self.find(name).is_none() {
            let (folder, remedy) = (self.folder.to_string_lossy(), "Copy it from RTS-GMLC.");
            log.fault(Diagnostic::new(&folder, format!("has no {name}"), remedy));
        }
        self.optional(name, log)
    }

    pub(super) fn optional(&mut self, name: &str, log: &mut Log) -> Option<Rc<File>> {
        let file = self.open(&self.find(name)?, log)?;
        log.keep(limits::check_size(&file.table.file, file.rows(), 1, 1)).map(|()| file)
    }

    pub(super) fn find(&self, path: &str) -> Option<PathBuf> {
        paths::find(self.folder, path).filter(|path| path.is_file())
    }

    pub(super) fn open(&mut self, path: &Path, log: &mut Log) -> Option<Rc<File>> {
        let text = log.keep(Text::read(path, self.options))?;
        let is_key = |cell: &str| KEYS.split(' ').any(|key| key == squash(cell));
        let mut table = match Table::parse_headed(text, self.options, &is_key) {
            Ok(table) => table,
            Err(error) => {
                error.faults.into_iter().for_each(|fault| log.fault(fault));
                return None;
            }
        };
        table.warnings.drain(..).for_each(|warning| log.warn(warning));
        self.opened.push(Rc::new(File::new(table, self.options, log)));
        self.opened.last().cloned()
    }

    /// Whether every table had the columns that were needed of it.
    pub(super) fn are_complete(&self) -> bool {
        self.opened.iter().all(|file| file.is_complete.get())
    }

    pub(super) fn readings(&self) -> impl Iterator<Item = FileReading> {
        self.opened.iter().map(|file| file.reading())
    }
}
