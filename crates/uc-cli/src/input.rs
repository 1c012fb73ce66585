//! Reads the case and the result that the flags name, and passes on the readers' warnings.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use uc_io::case::{self, FileReading, ReadError, ReadOptions, Source, TableFile};
use uc_io::result::{self, Recorded, ResultFile};
use uc_model::Case;

use crate::args::{CaseArgs, RuleArgs};
use crate::{cut_blocks, stretch, terminal};

/// A valid case, cut to the periods asked for.
pub(crate) struct Input {
    pub(crate) case: Case,
    pub(crate) source: Source,
    pub(crate) files: Vec<FileReading>,
    /// How the case was asked for, if it may be misread without some flags.
    doubted: Option<ReadOptions>,
}

impl Input {
    pub(crate) fn read(args: &CaseArgs, rules: &RuleArgs) -> Result<Self> {
        let input = Self::read_as(args, rules, &Recorded::default())?;
        cut_blocks::warnings(&input.case).for_each(terminal::warn);
        Ok(input)
    }

    /// What to read, and how.
    fn request(
        args: &CaseArgs,
        rules: &RuleArgs,
        recorded: &Recorded,
    ) -> Result<(Source, ReadOptions)> {
        let source = match (&args.case, args.generators.as_ref().zip(args.demand.as_ref())) {
            (Some(path), _) if !args.more.is_empty() => {
                Source::Scenarios([path].into_iter().chain(&args.more).cloned().collect())
            }
            (Some(path), _) => Source::from_arg(path)?,
            (None, Some((generators, demand))) => Source::files(generators, demand),
            (None, None) => bail!(
                "no case is given. Name a folder of CSV files, a workbook, a .json or .m file, or a \
                 built-in case such as ieee24, or give --generators FILE --demand FILE"
            ),
        };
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
        Ok((source, options))
    }

    fn read_as(args: &CaseArgs, rules: &RuleArgs, recorded: &Recorded) -> Result<Self> {
        let (source, options) = Self::request(args, rules, recorded)?;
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
        warnings.iter().for_each(terminal::warn);
        let loaded = loaded.map_err(|error| match error.suggests_flags() {
            true => anyhow!("{error}\n{}", advice(&source, &options)),
            false => error.into(),
        });
        let doubted = loaded.as_ref().is_ok_and(case::Loaded::suggests_flags).then_some(options);
        let (skipped, case::Loaded { case, files, .. }) = (outcome?, loaded?);
        if let Some(first) = skipped.filter(|_| args.initial_state.is_none()) {
            terminal::warn(format_args!(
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
        let file = ResultFile::open_with(path, &spelling(args))?;
        let recorded = file.recorded()?;
        let mut input = Self::read_as(args, rules, &recorded)?;
        let mut loaded = file.read(&input.case).map_err(with_warnings)?;
        if input.ends_before(&loaded) {
            input.case.leave_open();
            // Its cost and prices are those of the finished blocks alone.
            loaded = file.read(&input.case).map_err(with_warnings)?;
        }
        loaded.warnings.iter().for_each(terminal::warn);
        Ok((input, loaded))
    }

    /// Whether the result is the finished part of a rolling run that stopped early.
    pub(crate) fn ends_before(&self, result: &result::Loaded) -> bool {
        result.solution.horizons.iter().any(|window| window.kept.end > self.case.periods())
    }

    /// The flags that the case seems to need, though it reads without them.
    pub(crate) fn advice(&self) -> String {
        self.doubted.as_ref().map_or(String::new(), |options| advice(&self.source, options))
    }

    /// The files that were read, which no output may replace.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.files.iter().map(|reading| PathBuf::from(&reading.file)).collect()
    }
}

/// The flags to suggest, as lines that are ready to paste.
fn advice(source: &Source, options: &ReadOptions) -> String {
    let place = match source {
        Source::Workbook(_) => "a sheet named flags",
        _ => "a file flags.txt beside the tables",
    };
    let lines = case::suggest_flags(source, options).join("\n");
    format!(
        "\nThese flags may help. Check them, and add them to the command or to {place}:\n\n{lines}"
    )
}

/// The flags that settle how any file spells its text, numbers and dates.
fn spelling(args: &CaseArgs) -> ReadOptions {
    let mut options = ReadOptions::default();
    (options.decimal, options.date_order) = (args.decimal, args.date_order);
    options.encoding.clone_from(&args.encoding);
    options
}

/// Reads an on/off table for the case.
pub(crate) fn commitment(args: &CaseArgs, path: &Path, case: &Case) -> Result<Vec<Vec<bool>>> {
    Ok(ResultFile::open_with(path, &spelling(args))?.commitment(case).map_err(with_warnings)?)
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
fn with_warnings(error: ReadError) -> ReadError {
    error.warnings.iter().for_each(terminal::warn);
    error
}
