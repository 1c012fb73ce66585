//! Reads the case and the result that the flags name, and passes on the readers' warnings.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use uc_io::case::{self, FileReading, ReadError, ReadOptions, Source};
use uc_io::result::{self, Recorded, ResultFile};
use uc_model::Case;

use crate::args::{CaseArgs, RuleArgs};
use crate::{cut_blocks, stretch, terminal};

/// A valid case, cut to the periods asked for.
pub(crate) struct Input {
    pub(crate) case: Case,
    pub(crate) source: Source,
    pub(crate) files: Vec<FileReading>,
}

impl Input {
    pub(crate) fn read(args: &CaseArgs, rules: &RuleArgs) -> Result<Self> {
        let input = Self::read_as(args, rules, &Recorded::default())?;
        cut_blocks::warnings(&input.case).for_each(terminal::warn);
        Ok(input)
    }

    fn read_as(args: &CaseArgs, rules: &RuleArgs, recorded: &Recorded) -> Result<Self> {
        let source = match (&args.case, args.generators.as_ref().zip(args.demand.as_ref())) {
            (Some(path), None) if !args.more.is_empty() => {
                Source::Scenarios([path].into_iter().chain(&args.more).cloned().collect())
            }
            (Some(path), None) => Source::from_arg(path)?,
            (None, Some((generators, demand))) => Source::files(generators, demand),
            (Some(_), Some(_)) => bail!("give CASE, or --generators and --demand, but not both"),
            (None, None) => bail!(
                "no case is given. Name a folder of CSV files, a pglib-uc file or a built-in case \
                 such as ieee24, or give --generators FILE --demand FILE"
            ),
        };
        let mut options = spelling(args);
        rules.apply(recorded.rules, &mut options);
        options.maps.clone_from(&args.map);
        options.step_minutes = args.step_minutes.or(recorded.step_minutes);
        (options.network, options.initial_state) =
            (args.network.clone(), args.initial_state.clone());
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
        let (skipped, case::Loaded { case, files, .. }) = (outcome?, loaded?);
        if let Some(first) = skipped.filter(|_| args.initial_state.is_none()) {
            terminal::warn(format_args!(
                "{} begins from the case's own initial state, which is that before {first}. Give \
                 --initial-state FILE to begin from another.",
                case.describe_period(0)
            ));
        }
        Ok(Self { case, source, files })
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

    /// The files that were read, which no output may replace.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.files.iter().map(|reading| PathBuf::from(&reading.file)).collect()
    }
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

/// Sorts out `CASE [SCENARIO]... [RESULT]`. Beside `--generators`, the only name given is the result.
pub(crate) fn split(args: &CaseArgs) -> (CaseArgs, Option<PathBuf>) {
    let mut args = args.clone();
    let result = match args.more.is_empty() && args.generators.is_some() {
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
