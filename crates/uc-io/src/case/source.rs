//! Where a case comes from.

use std::fmt;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::text::{printable, suggest};
use super::{Diagnostic, ReadError, workbook};

/// The files of a case. It prints as the user named it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// A folder of CSV files.
    Folder(PathBuf),
    /// A JSON file of pglib-uc or of UnitCommitment.jl, which may be gzipped.
    Pglib(PathBuf),
    /// Files of UnitCommitment.jl, each of them one scenario.
    Scenarios(Vec<PathBuf>),
    /// An .xlsx, .xls or .ods file with a sheet for each table.
    Workbook(PathBuf),
    /// A whole MATPOWER case. Its demand is the table `demand` among
    /// [`ReadOptions::tables`](super::ReadOptions::tables), or else one period at its own loads.
    Matpower(PathBuf),
    /// A case that is compiled in, by name.
    BuiltIn(String),
    /// Tables in memory, each with its name and its CSV text. Messages call each by that name, which
    /// is a case file's without `.csv`, or `initial_state`.
    Tables(Vec<(String, String)>),
    /// Two CSV files of any name. Make one with [`Source::files`].
    #[non_exhaustive]
    Files {
        /// Stands in for `generators.csv`.
        generators: PathBuf,
        /// Stands in for `demand.csv`.
        demand: PathBuf,
    },
}

impl Source {
    /// A folder, a workbook, a JSON or MATPOWER file, or a built-in case. A path that exists wins over a built-in name.
    pub fn from_arg(arg: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = arg.as_ref();
        let shown = path.to_string_lossy();
        let fault = |problem: &str, remedy: &str| Diagnostic::new(&shown, problem, remedy).into();
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match (std::fs::metadata(path), extension.as_str()) {
            (Ok(found), _) if found.is_dir() => Ok(Self::Folder(path.to_owned())),
            (Ok(_), "csv" | "tsv") => Err(fault(
                "one table is not a whole case",
                "Give its folder, or --generators FILE --demand FILE.",
            )),
            (Ok(_), "m") => Ok(Self::Matpower(path.to_owned())),
            (Ok(_), "mat") => Err(fault(
                "MATLAB's binary files are not read",
                "Write the case as a .m file, with MATPOWER's savecase.",
            )),
            (Ok(_), _) if workbook::is_named_as_workbook(path) => {
                Ok(Self::Workbook(path.to_owned()))
            }
            (Ok(_), _) => Ok(Self::Pglib(path.to_owned())),
            (Err(error), _) => match uc_data::find(&shown) {
                Some(case) => Ok(Self::BuiltIn(case.name.to_owned())),
                None if error.kind() == ErrorKind::NotFound => Err(not_found(path).into()),
                None => Err(fault(&format!("cannot be opened: {error}"), "Check the path.")),
            },
        }
    }

    /// A case of just these two tables.
    pub fn files(generators: impl Into<PathBuf>, demand: impl Into<PathBuf>) -> Self {
        Self::Files { generators: generators.into(), demand: demand.into() }
    }
}

/// The fault for a name that is nothing, with the nearest built-in case or neighbouring file.
pub(super) fn not_found(path: &Path) -> Diagnostic {
    let built_in: Vec<&str> = uc_data::CASES.iter().map(|case| case.name).collect();
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let entries = std::fs::read_dir(parent.unwrap_or(Path::new("."))).into_iter().flatten();
    let mut neighbours: Vec<String> =
        entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    neighbours.sort();
    let candidates = built_in.iter().copied().chain(neighbours.iter().map(String::as_str));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let guess = suggest(
        &name,
        candidates,
        "Give a folder of CSV files, a workbook, or a .json or .m file.",
    );
    Diagnostic::new(
        &path.to_string_lossy(),
        "no such file, folder or built-in case",
        format!("{guess} The built-in cases are {}.", built_in.join(", ")),
    )
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |path: &Path| printable(&path.to_string_lossy());
        match self {
            Self::Scenarios(paths) => match &paths[..] {
                [first, second] => write!(f, "{} and {}", shown(first), shown(second)),
                [first, rest @ ..] => write!(f, "{} and {} more files", shown(first), rest.len()),
                [] => f.write_str("no file"),
            },
            Self::Folder(path)
            | Self::Workbook(path)
            | Self::Pglib(path)
            | Self::Matpower(path) => f.write_str(&shown(path)),
            Self::Tables(_) => f.write_str("the case"),
            Self::BuiltIn(name) => f.write_str(&printable(name)),
            Self::Files { generators, demand } => {
                write!(f, "{} and {}", shown(generators), shown(demand))
            }
        }
    }
}
