//! Finds out before any long work whether its results can be written.

use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, ensure};

use crate::terminal::shown;

pub(crate) fn cannot_write(path: &Path) -> impl FnOnce() -> String {
    move || format!("cannot write {}", shown(path))
}

/// Whether `--out` names a workbook and not a folder.
pub(crate) fn is_workbook(path: &Path) -> Result<bool> {
    uc_io::is_workbook_path(path).with_context(cannot_write(path))
}

/// Creates the folder if need be, and confirms that files can be made in it.
pub(crate) fn folder(path: &Path) -> Result<()> {
    let is_file = path.exists() && !path.is_dir();
    ensure!(!is_file, "cannot write into {}: it is a file, not a folder", shown(path));
    fs::create_dir_all(path).and_then(|()| probe(path)).with_context(cannot_write(path))
}

/// Confirms that the file can be made or replaced, and is none of `others`. It is left untouched.
pub(crate) fn file(path: &Path, others: &[PathBuf]) -> Result<()> {
    let names_folder = path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    ensure!(!names_folder, "cannot write {}: it is a folder, not a file", shown(path));
    if path.exists() && !path.is_file() {
        return Ok(());
    }
    let real = resolve(path).with_context(cannot_write(path))?;
    apart(path, others)?;
    probe(parent(&real)).with_context(cannot_write(path))
}

/// Confirms that the path is none of `others`, and lies in none of them.
pub(crate) fn apart(path: &Path, others: &[PathBuf]) -> Result<()> {
    let real = resolve(path).with_context(cannot_write(path))?;
    ensure!(
        !others.iter().any(|other| resolve(other).is_ok_and(|other| real.starts_with(other))),
        "cannot write {}: this command also reads or writes that file; choose another name",
        shown(path)
    );
    Ok(())
}

/// The files of a result, which is named by its file or its folder.
pub(crate) fn result_files(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() { uc_io::result::folder_files(path) } else { vec![path.to_owned()] }
}

/// The path without links, whether or not the file is there yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let name = path.file_name().unwrap_or_default();
    fs::canonicalize(path).or_else(|_| Ok(fs::canonicalize(parent(path))?.join(name)))
}

fn parent(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn probe(folder: &Path) -> io::Result<()> {
    tempfile::tempfile_in(folder).map(drop)
}
