//! Writes a case, or just its initial state, as clean CSV files or a workbook.

mod columns;
mod constraints;
mod fleet;
mod grid;
mod series;
mod system;
mod workbook;

use std::io;
use std::path::{Path, PathBuf};

use uc_model::Case;
use uc_model::validate::InvalidCase;

use self::columns::Columns;
pub use self::workbook::write_workbook;
use super::text::printable;
use super::workbook::write::{is_workbook_path, pack};
use super::{flags, folder};
use crate::{DataTable, write_atomically};

/// Why a case was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The case has faults, so it could not be read back.
    #[error(transparent)]
    Invalid(#[from] InvalidCase),
    /// The file system refused.
    #[error("cannot write {}: {cause}", printable(&path.to_string_lossy()))]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
}

/// What [`write()`] did to a folder.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Written {
    /// The files of the case.
    pub files: Vec<PathBuf>,
    /// The new names of older case files, which would have been read as part of this case.
    pub set_aside: Vec<PathBuf>,
}

fn failed(path: &Path) -> impl FnOnce(io::Error) -> WriteError {
    |cause| WriteError::Io { path: path.to_owned(), cause }
}

fn tables(case: &Case) -> impl Iterator<Item = (&'static str, Columns<'_>)> {
    let tables = [
        fleet::tables(case),
        grid::tables(case),
        system::tables(case),
        series::tables(case),
        constraints::tables(case),
    ];
    tables.into_iter().flatten()
}

/// The tables that [`write()`] writes, with their names escaped as in the files.
pub fn to_tables(case: &Case) -> Result<Vec<DataTable>, InvalidCase> {
    case.validate()?;
    Ok(tables(case).map(|(name, columns)| columns.in_memory(name)).collect())
}

/// Writes a case as a folder of CSV files that reads back as exactly the same case.
///
/// The folder is created if need be. Nothing in it changes until every new file is on disk. Files
/// of the same name are then replaced, and any other case file gets `.bak` added to its name.
/// The case's [`Rules`](uc_model::Rules) are options and not data, so they are not stored.
pub fn write(case: &Case, folder: impl AsRef<Path>) -> Result<Written, WriteError> {
    write_folder(case, folder.as_ref(), &[])
}

/// As [`write()`], and keeps any rules that are not the defaults in the folder's `flags.txt`.
pub fn write_with_rules(case: &Case, folder: impl AsRef<Path>) -> Result<Written, WriteError> {
    write_folder(case, folder.as_ref(), &flags::of_rules(&case.rules))
}

fn write_folder(case: &Case, folder: &Path, flag_lines: &[String]) -> Result<Written, WriteError> {
    case.validate()?;
    std::fs::create_dir_all(folder).map_err(failed(folder))?;
    let staging =
        tempfile::Builder::new().prefix(".uc-").tempdir_in(folder).map_err(failed(folder))?;
    let mut moves = Vec::new();
    for (table, columns) in tables(case) {
        let name = format!("{table}.csv");
        let (staged, path) = (staging.path().join(&name), folder.join(&name));
        if path.is_dir() {
            return Err(failed(&path)(io::ErrorKind::IsADirectory.into()));
        }
        write_atomically(&staged, |out| columns.write(out)).map_err(failed(&path))?;
        moves.push((staged, path));
    }
    let flags_text: String = flag_lines.iter().map(|line| format!("{line}\n")).collect();
    if !flag_lines.is_empty() {
        let (staged, path) = (staging.path().join(flags::FILE), folder.join(flags::FILE));
        if path.is_dir() {
            return Err(failed(&path)(io::ErrorKind::IsADirectory.into()));
        }
        write_atomically(&staged, |out| out.write_all(flags_text.as_bytes()))
            .map_err(failed(&path))?;
        moves.push((staged, path));
    }
    // Flags are typed by hand, so other ones are kept even where new ones take their name.
    let old_flags = flags::find(folder)
        .filter(|path| !std::fs::read(path).is_ok_and(|bytes| bytes == flags_text.as_bytes()));
    let mut written = Written::default();
    for (old, table) in folder::list(folder).map_err(failed(folder))? {
        let is_old_table = table.is_some() && !moves.iter().any(|(_, path)| *path == old);
        if is_old_table || old_flags.as_ref() == Some(&old) {
            let mut name = old.clone().into_os_string();
            while std::fs::symlink_metadata(&name).is_ok() {
                name.push(".bak");
            }
            std::fs::rename(&old, &name).map_err(failed(&old))?;
            written.set_aside.push(name.into());
        }
    }
    for (staged, path) in moves {
        std::fs::rename(&staged, &path).map_err(failed(&path))?;
        written.files.push(path);
    }
    Ok(written)
}

/// Writes the state before the case's first period, for [`initial_state`] to lay over a case.
/// It is a workbook if the name ends in `.xlsx`.
///
/// [`initial_state`]: super::ReadOptions::initial_state
pub fn write_initial_state(case: &Case, path: impl AsRef<Path>) -> Result<(), WriteError> {
    let (units, stores, path) = (&case.generators, &case.storage, path.as_ref());
    let mut table = Columns::new(units.len() + stores.len());
    table.text("name", |i| units.get(i).map_or_else(|| &stores[i - units.len()].name, |u| &u.name));
    table.numbers("initial_h", |i| units.get(i)?.initial_h);
    table.numbers("initial_mw", |i| units.get(i)?.initial_mw);
    table.numbers("initial_reserve_mw", |i| Some(units.get(i)?.initial_reserve_mw));
    table.optional("initial_mwh", |i| Some(stores[i.checked_sub(units.len())?].initial_mwh));
    let write = |out: &mut dyn io::Write| match is_workbook_path(path)? {
        true => out.write_all(&pack(vec![table.sheet(folder::INITIAL_STATE)?])?),
        false => table.write(out),
    };
    write_atomically(path, write).map_err(failed(path))
}
