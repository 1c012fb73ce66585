//! Writes that leave either the old file or the whole new one.

use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Writes `path` through a temporary file beside it, which is renamed once it is safely on disk.
///
/// If `fill` or the disk fails, a file that was already there is untouched. A device or a pipe,
/// such as `/dev/stdout`, cannot be replaced and is written directly.
pub fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let existing = std::fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        let mut device = BufWriter::new(std::fs::File::create(path)?);
        fill(&mut device)?;
        return device.flush();
    }
    // Follow a symbolic link, so that the link survives the rename.
    let path = std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // `create_new` gives the usual permissions, where a plain temporary file would be private.
    let mut file = tempfile::Builder::new()
        .prefix(".uc-")
        .make_in(folder, |name| std::fs::File::create_new(name))?;
    let mut writer = BufWriter::new(file.as_file_mut());
    fill(&mut writer)?;
    writer.flush()?;
    drop(writer);
    if let Some(found) = existing {
        file.as_file().set_permissions(found.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&path).map_err(|failure| failure.error)?;
    Ok(())
}
