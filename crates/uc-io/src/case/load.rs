//! The steps from a source to a valid case.

use std::ops::Range;
use std::path::Path;

use uc_model::{Case, Network};

use super::decode::{Text, chosen_encoding};
use super::error::Hint;
use super::flags::Flags;
use super::folder::Folder;
use super::log::Log;
use super::tables::{Reader, lost_costs, state};
use super::{Diagnostic, FileReading, ReadError, ReadOptions, Source};
use super::{json_case, matpower, rts_gmlc, source, table, time, varying};

/// A valid case, and how it was read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// The case.
    pub case: Case,
    /// What was left unread or assumed. Show these to the user.
    pub warnings: Vec<Diagnostic>,
    /// How each file and each of its columns was read.
    pub files: Vec<FileReading>,
    pub(super) hints: Vec<Hint>,
}

impl Loaded {
    /// Whether [`suggest_flags`](super::suggest_flags) has any for this case.
    pub fn suggests_flags(&self) -> bool {
        !self.hints.is_empty()
    }
}

/// Reads whatever [`Source::from_arg`] takes, with the default options, and drops any warnings.
pub fn open(arg: impl AsRef<Path>) -> Result<Case, ReadError> {
    Ok(read(&Source::from_arg(arg)?, &ReadOptions::default())?.case)
}

/// Reads and validates a case. The error lists every fault that one pass can find.
///
/// A `flags.txt` in the case's folder, or beside its table of generators, adds to `options`.
pub fn read(source: &Source, options: &ReadOptions) -> Result<Loaded, ReadError> {
    read_part(source, options, |case| 0..case.periods())
}

/// As [`read`], for only the periods at the positions that `choose` picks.
///
/// A gap in the times, or a missing value in a series, is no fault outside those periods.
/// `choose` sees the whole case before it is validated, and should rely only on its periods and
/// their times. The part keeps the case's initial state, as in [`Case::window`].
pub fn read_part(
    source: &Source,
    options: &ReadOptions,
    choose: impl FnOnce(&Case) -> Range<usize>,
) -> Result<Loaded, ReadError> {
    let flags = Flags::of(source, options)?;
    let mut outcome = check_options(&flags.options)
        .and_then(|()| read_with_step_of(None, source, &flags.options, Box::new(choose)));
    let warnings = match &mut outcome {
        Ok(loaded) => {
            loaded.files.splice(..0, flags.reading());
            &mut loaded.warnings
        }
        Err(error) => {
            error.faults.iter_mut().for_each(|fault| flags.locate(fault));
            &mut error.warnings
        }
    };
    warnings.iter_mut().for_each(|warning| flags.locate(warning));
    warnings.splice(..0, flags.warnings);
    outcome
}

/// The options that [`read`] follows: these, and what the source's flags file adds to them.
pub fn options_for(source: &Source, options: &ReadOptions) -> Result<ReadOptions, ReadError> {
    Ok(Flags::of(source, options)?.options)
}

type Choose<'a> = Box<dyn FnOnce(&Case) -> Range<usize> + 'a>;

/// Reads with the step of `stretch`, or else of all the times. Much that is read depends on the
/// step, so it starts again if the periods chosen turn out to have their own.
fn read_with_step_of(
    stretch: Option<Range<usize>>,
    source: &Source,
    options: &ReadOptions,
    choose: Choose<'_>,
) -> Result<Loaded, ReadError> {
    let mut reader = Reader::new(options);
    reader.stretch.clone_from(&stretch);
    reader.origins.case_file = source.to_string();
    let mut files = Vec::new();
    let grid = options.network.as_ref().and_then(|path| {
        let text = read_text(&mut reader, path, "MATPOWER", &mut files)?;
        matpower::read(&text, options.rules.security, &mut reader.origins, &mut reader.log)
    });
    if let Some(grid) = &grid {
        reader.lines_left_out.clone_from(&grid.lines_left_out);
        reader.constant_mw.clone_from(&grid.shunt_mw);
    }
    let network = grid.map(|grid| grid.network);
    let mut case = read_source(&mut reader, source, network, &mut files);
    let mut part = None;
    if let Some(case) = &mut case {
        case.rules = options.rules_over(case.rules);
        if let Some(path) = &options.initial_state {
            state::overlay(&mut reader, path, case);
        }
        files.extend(reader.finish_sheets(case));
        let Reader { origins, unread, log, constant_mw, .. } = &mut reader;
        let whole = 0..case.periods();
        let periods = if log.fault_count() == 0 { choose(case) } else { whole.clone() };
        let has_own_step = |times: &[_]| time::own_step(times, &periods).is_some();
        if stretch.is_none() && periods != whole && case.times.as_deref().is_some_and(has_own_step)
        {
            return read_with_step_of(
                Some(periods.clone()),
                source,
                options,
                Box::new(|_| periods),
            );
        }
        log.settle(&periods);
        clear_outside(case, &periods);
        origins.validate(case, |fault| !unread.contains(&fault.field), log);
        if log.fault_count() == 0 && constant_mw.iter().any(|&mw| mw != 0.0) {
            matpower::add_shunts(case, constant_mw);
            clear_outside(case, &periods);
            origins.validate(case, |_| true, log);
        }
        if log.fault_count() == 0 {
            lost_costs::check_carbon_price(case, log);
        }
        part = Some(periods).filter(|periods| *periods != whole);
    }
    let hints = reader.log.hints.clone();
    let warnings = reader.log.finish()?;
    // A step that gives no case logs why, except for the look-up of a built-in name.
    let mut case = case.ok_or_else(|| source::not_found(Path::new(&source.to_string())))?;
    if let Some(periods) = part {
        case = case.window(periods).map_err(|error| {
            Diagnostic::new(&source.to_string(), error.to_string(), "Ask for other periods.")
        })?;
    }
    Ok(Loaded { case, warnings, files, hints })
}

/// Zeroes the periods that are to be cut off. Validation comes before the cut, so that its faults
/// point to the right rows, and must find none there.
fn clear_outside(case: &mut Case, periods: &Range<usize>) {
    let derated = case.generators.iter_mut().filter_map(|unit| unit.availability_mw.as_mut());
    let taken = case.renewables.iter_mut().filter_map(|source| source.must_take_mw.as_mut());
    let by_scenario = case.scenarios.iter_mut().flat_map(|scenario| {
        let totals = [&mut scenario.demand_mw, &mut scenario.reserve_mw].into_iter();
        totals.chain(scenario.bus_demand_mw.iter_mut().flatten()).chain(&mut scenario.renewable_mw)
    });
    for series in derated.chain(taken).chain(by_scenario) {
        let outside = series.iter_mut().enumerate().filter(|(t, _)| !periods.contains(t));
        outside.for_each(|(_, mw)| *mw = 0.0);
    }
    for column in &varying::NUMBERS {
        let values = (column.series_mut)(case).into_iter().flat_map(|it| it.iter_mut().enumerate());
        values.filter(|(t, _)| !periods.contains(t)).for_each(|(_, value)| *value = None);
    }
}

fn check_options(options: &ReadOptions) -> Result<(), ReadError> {
    let mut log = Log::default();
    table::check_maps(options, &mut log);
    log.keep(chosen_encoding(options));
    if let Some(step) = options.step_minutes.filter(|step| !(1.0 / 60.0..=1e6).contains(step)) {
        let remedy = "Give a step from one second to 1e6 minutes.";
        let fault = Diagnostic::new("--step-minutes", "is not a usable length", remedy);
        log.fault(fault.with_value(&step.to_string()));
    }
    log.finish().map(drop)
}

fn read_source(
    reader: &mut Reader,
    source: &Source,
    network: Option<Network>,
    files: &mut Vec<FileReading>,
) -> Option<Case> {
    let mut folder = match source {
        Source::Folder(path) => match rts_gmlc::source_data(path) {
            Some(tables) => return rts_gmlc::read(reader, &tables, files),
            None => Folder::scan(path, reader.options, &mut reader.log)?,
        },
        Source::Files { generators, demand } => Folder::of_files(generators, demand),
        Source::Workbook(path) => Folder::of_workbook(path, reader.options, &mut reader.log)?,
        Source::Matpower(path) => {
            let text = read_text(reader, path, "MATPOWER", files)?;
            return matpower::whole::read(reader, &text);
        }
        Source::Tables(tables) => Folder::of_tables(source, tables, &mut reader.log)?,
        Source::BuiltIn(name) => Folder::built_in(uc_data::find(name)?),
        Source::Pglib(path) => return json_case::read(reader, path, files),
        Source::Scenarios(paths) => return json_case::read_scenarios(reader, paths, files),
    };
    folder.name_tables(reader.options, &mut reader.log);
    Some(reader.read_folder(&folder, network))
}

/// Reads a file that is not a table.
fn read_text(
    reader: &mut Reader,
    path: &Path,
    format: &str,
    files: &mut Vec<FileReading>,
) -> Option<Text> {
    let mut text = reader.log.keep(Text::read(path, reader.options))?;
    if let Some(warning) = text.warning.take() {
        reader.log.warn(warning);
    }
    let format = format!("{}, {format}", text.encoding);
    files.push(FileReading { file: text.file.clone(), format, columns: Vec::new() });
    Some(text)
}
