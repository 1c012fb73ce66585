//! Follows `timeseries_pointers.csv`, which says what varies in time, and in which file.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use uc_model::Timestamp;

use super::file::File;
use super::files::Files;
use super::series::{Aligned, SeriesFile, Start};
use crate::case::log::Log;
use crate::case::tables::names::Names;
use crate::case::text::{quote, squash, suggest};
use crate::case::{Diagnostic, limits};

/// A column of a source table that a series may replace.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Parameter {
    Load,
    Most,
    Least,
    Inflow,
    Requirement,
}

const PARAMETERS: [(&str, Parameter); 5] = [
    ("MW Load", Parameter::Load),
    ("PMax MW", Parameter::Most),
    ("PMin MW", Parameter::Least),
    ("Natural_Inflow", Parameter::Inflow),
    ("Requirement", Parameter::Requirement),
];

struct Pointer {
    row: usize,
    /// Its position among the files of series.
    source: usize,
}

/// The day-ahead pointers, and the files that they name.
pub(super) struct Pointers {
    file: Rc<File>,
    /// Those that nothing has taken yet, by the key of their object's name.
    unused: HashMap<(Parameter, String), Pointer>,
    sources: Vec<Aligned>,
    /// The periods of the case, which are those of the first load.
    axis: Vec<Start>,
}

impl Pointers {
    pub(super) fn read(
        file: Rc<File>,
        files: &mut Files,
        step_seconds: u32,
        log: &mut Log,
    ) -> Option<Self> {
        for heading in ["Simulation", "Category", "Object", "Parameter", "Data File"] {
            file.needed(heading, log)?;
        }
        let (mut unused, mut sources, mut source_of) = (HashMap::new(), Vec::new(), HashMap::new());
        let (mut load, mut lost) = (None, HashSet::new());
        for row in 0..file.rows() {
            let Some(parameter) = day_ahead_parameter(&file, row, log) else { continue };
            let given = file.text(row, "Data File", log);
            let Some(path) = files.find(given) else {
                if lost.insert(given) {
                    let remedy = format!("Give its path from {}.", files.folder.to_string_lossy());
                    log.fault(file.at(row, "Data File", "there is no such file", &remedy));
                }
                continue;
            };
            let source = *source_of.entry(path).or_insert_with_key(|path| {
                let opened = files.open(path, log);
                sources.push(opened.and_then(|it| SeriesFile::read(it, step_seconds, log)));
                sources.len() - 1
            });
            load = load.or((parameter == Parameter::Load).then_some(source));
            let key = (parameter, Names::key(&file.id(row, "Object", log)));
            if let Some(first) = unused.insert(key, Pointer { row, source }) {
                let problem = format!("has this series on line {} too", file.table.line(first.row));
                log.fault(file.at(row, "Object", &problem, "Remove one of the two rows."));
            }
        }
        (log.fault_count() == 0).then_some(())?;
        let sources: Vec<SeriesFile> = sources.into_iter().collect::<Option<_>>()?;
        let Some(load) = load else {
            let problem = "points to no DAY_AHEAD series of MW Load, so the case has no periods";
            log.fault(file.about(problem, "Add a row for each area."));
            return None;
        };
        let axis = sources[load].axis(log);
        let size = limits::check_size(&file.table.file, sources.len(), axis.len(), 1);
        log.keep(size)?;
        let sources = sources.into_iter().map(|source| source.align(&axis, log)).collect();
        Some(Self { file, unused, sources, axis })
    }

    pub(super) fn periods(&self) -> usize {
        self.axis.len()
    }

    pub(super) fn times(&self) -> Vec<Timestamp> {
        self.axis.iter().map(|start| start.timestamp()).collect()
    }

    /// The series of an object, which its pointer and its column may call by any of these names.
    pub(super) fn take(
        &mut self,
        parameter: Parameter,
        names: &[&str],
        log: &mut Log,
    ) -> Option<Vec<f64>> {
        let found = names.iter().find_map(|it| self.unused.remove(&(parameter, Names::key(it))))?;
        Some(self.sources[found.source].values(names, log))
    }

    /// Drops the series of a unit that is left out.
    pub(super) fn forget(&mut self, name: &str) {
        for (_, parameter) in PARAMETERS {
            self.unused.remove(&(parameter, Names::key(name)));
        }
    }

    /// Reports the series that nothing took. Deleting a unit's row leaves such a pointer behind,
    /// but demand must never go missing.
    pub(super) fn report_unused(&self, log: &mut Log) {
        let mut unused: Vec<_> = self.unused.iter().map(|(key, it)| (it.row, key.0)).collect();
        unused.sort_by_key(|it| it.0);
        for (row, parameter) in unused {
            let at = |problem: &str| -> Diagnostic {
                self.file.at(row, "Object", problem, "Correct the name, or remove the row.")
            };
            match parameter {
                Parameter::Load => log.fault(at("no bus in bus.csv has this Area")),
                Parameter::Requirement => {
                    log.warn(at("is no product in reserves.csv, so it is not held"))
                }
                Parameter::Inflow => log.warn(at(
                    "is not the store of a CSP or STORAGE unit, so its inflow is not read",
                )),
                Parameter::Most | Parameter::Least => log
                    .warn(at("is no thermal unit or source in gen.csv, so its series is not read")),
            }
        }
    }
}

/// What a row replaces, unless it is for the real-time run or has a fault.
fn day_ahead_parameter(file: &File, row: usize, log: &mut Log) -> Option<Parameter> {
    match squash(file.text(row, "Simulation", log)).as_str() {
        "dayahead" => {}
        "realtime" => return None,
        _ => {
            let remedy = "Write DAY_AHEAD or REAL_TIME.";
            log.fault(file.at(row, "Simulation", "is no known simulation", remedy));
            return None;
        }
    }
    let (given, category) = (file.text(row, "Parameter", log), file.text(row, "Category", log));
    let Some(&(_, parameter)) = PARAMETERS.iter().find(|it| squash(it.0) == squash(given)) else {
        let names = PARAMETERS.map(|it| it.0);
        let remedy = suggest(given, names, &format!("Those that can are {}.", names.join(", ")));
        log.fault(file.at(row, "Parameter", "cannot vary in time", &remedy));
        return None;
    };
    if parameter == Parameter::Load && !["area", "region"].contains(&squash(category).as_str()) {
        let problem = format!("load is read by Area, and not by {}", quote(category));
        log.fault(file.at(row, "Category", &problem, "Give a series for each Area of bus.csv."));
    }
    Some(parameter)
}
