//! Reads a case from JSON files, in the format that their keys show.

use std::path::{Path, PathBuf};

use uc_model::Case;

use super::decode::Text;
use super::json::{Json, Rest};
use super::tables::Reader;
use super::{Diagnostic, FileReading, ReadOptions, limits, pglib, ucjl};

/// Whether a file is one of UnitCommitment.jl's, and so can be among [`Source::Scenarios`].
///
/// [`Source::Scenarios`]: super::Source::Scenarios
pub fn is_scenario_file(path: impl AsRef<Path>) -> bool {
    let text = Text::read(path.as_ref(), &ReadOptions::default()).ok();
    let text = text.filter(|text| text.content.contains("\"Parameters\""));
    text.and_then(|text| Json::parse(&text).ok()).is_some_and(|(json, _)| ucjl::recognises(&json))
}

/// The case of one file, not yet validated.
pub(super) fn read(reader: &mut Reader, path: &Path, files: &mut Vec<FileReading>) -> Option<Case> {
    refuse_table_flags(reader)?;
    let (file, json) = parse(reader, path, files)?;
    if ucjl::recognises(&json) {
        reader.origins.namer = Some(Box::new(ucjl::path_of));
        return Some(ucjl::read(&file, &json, reader.options, &mut reader.log)?.case);
    }
    reader.origins.namer = Some(Box::new(pglib::path_of));
    pglib::read(&file, &json, reader.options, &mut reader.log)
}

/// The case that has a scenario for each file. Each is validated alone, so that faults name it.
pub(super) fn read_scenarios(
    reader: &mut Reader,
    paths: &[PathBuf],
    files: &mut Vec<FileReading>,
) -> Option<Case> {
    refuse_table_flags(reader)?;
    reader.origins.namer = Some(Box::new(ucjl::path_of));
    let mut scenarios = Vec::new();
    for path in paths {
        let name = path.to_string_lossy();
        let is_json = [".json", ".gz"].iter().any(|end| name.to_lowercase().ends_with(end));
        let parsed = if is_json || is_scenario_file(path) {
            Some(parse(reader, path, files)?)
        } else {
            None
        };
        let Reader { options, origins, log, .. } = reader;
        let Some((file, json)) = parsed.filter(|(_, json)| ucjl::recognises(json)) else {
            let problem = "is not a file of UnitCommitment.jl, so it cannot be one of several";
            log.fault(Diagnostic::new(&name, problem, "Give one case at a time."));
            return None;
        };
        let scenario = ucjl::read(&file, &json, options, log)?;
        origins.case_file = file;
        origins.validate(&scenario.case, |_| true, log);
        (log.fault_count() == 0).then_some(())?;
        let (items, periods) = (limits::items_of(&scenario.case), scenario.case.periods());
        log.keep(limits::check_size(&origins.case_file, items, periods, paths.len()))?;
        scenarios.push(scenario);
    }
    ucjl::merge(scenarios, &mut reader.log)
}

fn refuse_table_flags(reader: &mut Reader) -> Option<()> {
    let Some(flag) = reader.options.flag_for_tables() else { return Some(()) };
    let problem = format!("{flag} cannot be used with a JSON case");
    let remedy = "Write it as CSV files with uc convert, and use the flag on those.";
    reader.log.fault(Diagnostic::new(&reader.origins.case_file, problem, remedy));
    None
}

fn parse(reader: &mut Reader, path: &Path, files: &mut Vec<FileReading>) -> Option<(String, Json)> {
    let Reader { options, log, .. } = reader;
    let mut text = log.keep(Text::read(path, options))?;
    text.warning.take().into_iter().for_each(|warning| log.warn(warning));
    let (json, rest) = log.keep(Json::parse(&text))?;
    let is_ucjl = ucjl::recognises(&json);
    match rest {
        // UnitCommitment.jl stops at the end of the first value, and some of its files rely on that.
        Some(Rest { fault, is_only_braces: true }) if is_ucjl => log.warn(Diagnostic {
            problem: "is a closing brace too many, and is not read".into(),
            remedy: "Remove it.".into(),
            ..fault
        }),
        Some(rest) => log.fault(rest.fault),
        None => {}
    }
    let format =
        format!("{}, {}", text.encoding, if is_ucjl { ucjl::FORMAT } else { pglib::FORMAT });
    files.push(FileReading { file: text.file.clone(), format, columns: Vec::new() });
    Some((text.file, json))
}
