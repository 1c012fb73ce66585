//! Reads the case and the result that the flags name, and passes on the readers' warnings.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use uc_io::case::{self, FileReading, ReadError, ReadOptions, Source, TableFile};
use uc_io::result::{self, Recorded, ResultFile};
use uc_model::Case;

use crate::args::{CaseArgs, RuleArgs};
use crate::host::{Host, Terminal};
use crate::{cut_blocks, stretch};

/// A valid case, cut to the periods asked for.
pub(crate) struct Input {
    pub(crate) case: Case,
    pub(crate) source: Source,
    pub(crate) files: Vec<FileReading>,
    /// How the case was asked for, if it may be misread without some flags.
    doubted: Option<ReadOptions>,
}

/// A valid case, with what its outputs need to know of where it came from.
#[derive(Clone)]
pub struct Opened {
    /// The case.
    pub case: Case,
    /// Its name in a report. That is made to be sent, so this has none of the folders above it.
    pub name: Option<String>,
    /// The files that were read, which no output may replace.
    pub paths: Vec<PathBuf>,
    /// The folder that it was read from, if it is one.
    pub folder: Option<PathBuf>,
}

impl Input {
    pub(crate) fn read(args: &CaseArgs, rules: &RuleArgs) -> Result<Self> {
        Self::read_from(Self::source(args)?, args, rules, &Terminal::default())
    }

    pub(crate) fn read_from(
        source: Source,
        args: &CaseArgs,
        rules: &RuleArgs,
        host: &dyn Host,
    ) -> Result<Self> {
        let input = Self::read_as(source, args, rules, &Recorded::default(), host)?;
        cut_blocks::warnings(&input.case).for_each(|warning| host.warn(&warning));
        Ok(input)
    }

    pub(crate) fn source(args: &CaseArgs) -> Result<Source> {
        Ok(match (&args.case, args.generators.as_ref().zip(args.demand.as_ref())) {
            (Some(path), _) if !args.more.is_empty() => {
                Source::Scenarios([path].into_iter().chain(&args.more).cloned().collect())
            }
            (Some(path), _) => Source::from_arg(path)?,
            (None, Some((generators, demand))) => Source::files(generators, demand),
            (None, None) => bail!(
                "no case is given. Name a folder of CSV files, a workbook, a .json or .m file, or a \
                 built-in case such as ieee24, or give --generators FILE --demand FILE"
            ),
        })
    }

    fn options(args: &CaseArgs, rules: &RuleArgs, recorded: &Recorded) -> ReadOptions {
        let mut options = spelling(args);
        rules.apply(recorded.rules, &mut options);
        options.maps.clone_from(&args.map);
        options.step_minutes = args.step_minutes.or(recorded.step_minutes);
        (options.network, options.initial_state) =
            (args.network.clone(), args.initial_state.clone());
        let named =
            [("generators", &args.generators), ("demand", &args.demand), ("fuels", &args.fuels)];
        let named =
            named.into_iter().filter_map(|(it, path)| Some(TableFile::new(it, path.as_ref()?)));
        options.tables = named.chain(args.table.iter().cloned()).collect();
        (options.keep_rows, options.drop_rows) = (args.keep_rows.clone(), args.drop_rows.clone());
        options
    }

    fn read_as(
        source: Source,
        args: &CaseArgs,
        rules: &RuleArgs,
        recorded: &Recorded,
        host: &dyn Host,
    ) -> Result<Self> {
        let options = Self::options(args, rules, recorded);
        let mut args = args.clone();
        if args.from.is_some() || args.to.is_some() {
            // They are spelt as the tables are, which a flags file may settle.
            args.date_order = case::options_for(&source, &options)?.date_order;
        }
        // The case's first period if the stretch skips it, or why the flags name no stretch.
        let mut outcome = Ok(None);
        let loaded = case::read_part(&source, &options, |case| {
            let periods = stretch::select(case, &args, recorded);
            let chosen = periods.as_ref().map_or(0..case.periods(), Clone::clone);
            outcome = periods.map(|periods| (periods.start > 0).then(|| case.describe_period(0)));
            chosen
        });
        let warnings = loaded.as_ref().map_or_else(|error| &error.warnings, |it| &it.warnings);
        warnings.iter().for_each(|warning| host.report(warning));
        let loaded = loaded.map_err(|error| {
            let advice = error.suggests_flags().then(|| advice(&source, &options));
            Unreadable { error, advice }
        });
        let doubted = loaded.as_ref().is_ok_and(case::Loaded::suggests_flags).then_some(options);
        let has_state = args.initial_state.is_some()
            || matches!(&source, Source::Tables(all) if all.iter().any(|it| it.0 == "initial_state"));
        let (skipped, case::Loaded { case, files, .. }) = (outcome?, loaded?);
        if let Some(first) = skipped.filter(|_| !has_state) {
            host.warn(&format!(
                "{} begins from the case's own initial state, which is that before {first}. Give \
                 --initial-state FILE to begin from another.",
                case.describe_period(0)
            ));
        }
        Ok(Self { case, source, files, doubted })
    }

    /// A result, and its case under the settings that it records, unless flags give others.
    pub(crate) fn with_result(
        args: &CaseArgs,
        rules: &RuleArgs,
        path: &Path,
    ) -> Result<(Self, result::Loaded)> {
        let file = open_result(args, path)?;
        let (recorded, host) = (file.recorded()?, &Terminal::default());
        let mut input = Self::read_as(Self::source(args)?, args, rules, &recorded, host)?;
        let loaded = read_result(&file, &mut input.case, host)?;
        Ok((input, loaded))
    }

    /// The flags that the case seems to need, though it reads without them.
    pub(crate) fn advice(&self) -> String {
        self.doubted.as_ref().map_or(String::new(), |options| advice(&self.source, options))
    }

    /// The files that were read, which no output may replace.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.files.iter().map(|reading| PathBuf::from(&reading.file)).collect()
    }

    pub(crate) fn opened(self) -> Opened {
        let name = match &self.source {
            Source::Folder(path)
            | Source::Workbook(path)
            | Source::Pglib(path)
            | Source::Matpower(path) => path.file_name(),
            Source::BuiltIn(name) => Some(name.as_ref()),
            _ => None,
        };
        let name = name.map(|name| name.to_string_lossy().into_owned());
        let paths =
            if matches!(self.source, Source::Tables(_)) { Vec::new() } else { self.paths() };
        let folder = if let Source::Folder(path) = self.source { Some(path) } else { None };
        Opened { case: self.case, name, paths, folder }
    }
}

/// A case's faults, and the flags that may mend them.
#[derive(Debug)]
pub struct Unreadable {
    /// The faults.
    pub error: ReadError,
    /// The flags, as text.
    pub advice: Option<String>,
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.error)?;
        self.advice.iter().try_for_each(|advice| write!(f, "\n{advice}"))
    }
}

impl std::error::Error for Unreadable {}

/// The flags to suggest, as lines that are ready to paste.
fn advice(source: &Source, options: &ReadOptions) -> String {
    let place = match source {
        Source::Workbook(_) => "add them to the command or to a sheet named flags",
        Source::Tables(_) => "give them as keywords",
        _ => "add them to the command or to a file flags.txt beside the tables",
    };
    let lines = case::suggest_flags(source, options).join("\n");
    format!("\nThese flags may help. Check them, and {place}:\n\n{lines}")
}

/// The flags that settle how any file spells its text, numbers and dates.
fn spelling(args: &CaseArgs) -> ReadOptions {
    let mut options = ReadOptions::default();
    (options.decimal, options.date_order) = (args.decimal, args.date_order);
    options.encoding.clone_from(&args.encoding);
    options
}

/// Opens a result, or an on/off table.
pub(crate) fn open_result(args: &CaseArgs, path: &Path) -> Result<ResultFile> {
    Ok(ResultFile::open_with(path, &spelling(args))?)
}

/// Reads a result of the case. If it is that of a run which stopped early, the case is left open.
pub(crate) fn read_result(
    file: &ResultFile,
    case: &mut Case,
    host: &dyn Host,
) -> Result<result::Loaded> {
    let mut loaded = with_warnings(file.read(case), host)?;
    if ends_before(case, &loaded) {
        case.leave_open();
        // Its cost and prices are those of the finished blocks alone.
        loaded = with_warnings(file.read(case), host)?;
    }
    loaded.warnings.iter().for_each(|warning| host.report(warning));
    Ok(loaded)
}

/// Whether the result is the finished part of a rolling run that stopped early.
pub(crate) fn ends_before(case: &Case, result: &result::Loaded) -> bool {
    result.solution.horizons.iter().any(|window| window.kept.end > case.periods())
}

/// Sorts out `CASE [SCENARIO]... [RESULT]`. Beside `--generators` and `--demand`, the only name
/// given is the result, unless it is a folder that holds none.
pub(crate) fn split(args: &CaseArgs) -> (CaseArgs, Option<PathBuf>) {
    let mut args = args.clone();
    let is_case =
        |path: &PathBuf| path.is_dir() && !result::folder_files(path).iter().any(|it| it.exists());
    let has_tables = args.generators.is_some() && args.demand.is_some();
    let result =
        match args.more.is_empty() && has_tables && !args.case.as_ref().is_some_and(is_case) {
            true => args.case.take(),
            false => args.more.pop_if(|last| !case::is_scenario_file(last)),
        };
    (args, result)
}

/// Shows the warnings that came before a fault, since they may explain it.
pub(crate) fn with_warnings<T>(
    read: Result<T, ReadError>,
    host: &dyn Host,
) -> Result<T, ReadError> {
    read.inspect_err(|error| error.warnings.iter().for_each(|warning| host.report(warning)))
}
