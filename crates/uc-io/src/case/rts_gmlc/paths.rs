//! Finds files without regard to case, since the published pointers say `HYDRO` for `Hydro`.

use std::path::{Path, PathBuf};

use crate::case::folder;

/// The folder of source tables that `folder` is or holds, unless it is a case of our own.
pub(in crate::case) fn source_data(folder: &Path) -> Option<PathBuf> {
    let has = |folder: &Path, name| find(folder, name).is_some();
    let files = folder::list(folder).ok()?;
    if files.iter().any(|(_, table)| *table == Some("generators")) {
        None
    } else if has(folder, "timeseries_pointers.csv") || (has(folder, "gen.csv") && is_named(folder))
    {
        Some(folder.to_owned())
    } else {
        let inside = ["SourceData", "RTS_Data/SourceData"].into_iter();
        inside.filter_map(|path| find(folder, path)).find(|path| path.is_dir())
    }
}

fn is_named(folder: &Path) -> bool {
    folder.file_name().is_some_and(|name| name.eq_ignore_ascii_case("SourceData"))
}

/// What a path leads to from `folder`, with either kind of slash. The exact spelling wins.
pub(super) fn find(folder: &Path, path: &str) -> Option<PathBuf> {
    let exact = folder.join(path);
    if exact.exists() {
        return Some(exact);
    }
    path.split(['/', '\\']).try_fold(folder.to_owned(), |parent, name| {
        let exact = parent.join(name);
        if exact.exists() {
            return Some(exact);
        }
        let entries = std::fs::read_dir(parent).ok()?.flatten();
        entries.filter(|it| it.file_name().eq_ignore_ascii_case(name)).map(|it| it.path()).min()
    })
}
