//! Works out the flags that a case seems to need, by trying them.

use std::path::Path;

use uc_model::Case;

use super::error::Hint;
use super::flags::{self, Flags};
use super::text::printable;
use super::{ReadOptions, Source, options_for, read};

/// One flag may bring the need for the next to light, but only so many times.
const ROUNDS: usize = 6;
/// More periods than this are seldom solved at once.
const LONG: usize = 744;

/// The lines to add to the `flags.txt` of a case that does not read, or may be misread.
///
/// Each flag follows a comment that gives the reason for it. They are guesses for a person to
/// check, and there are none if nothing suggests itself. The case is read several times.
pub fn suggest_flags(source: &Source, options: &ReadOptions) -> Vec<String> {
    let folder = match source {
        Source::Folder(folder) => folder,
        Source::Files { generators, .. } => generators.parent().unwrap_or(Path::new("")),
        Source::Workbook(path) | Source::Matpower(path) => path.parent().unwrap_or(path),
        _ => Path::new(""),
    };
    let Ok(given) = options_for(source, options) else { return Vec::new() };
    let (mut hints, mut tried, mut case) = (Vec::<Hint>::new(), Vec::new(), None);
    for _ in 0..ROUNDS {
        let lines = Vec::from_iter(hints.iter().map(|it| flags::line(it.flag, &it.value)));
        let numbered = (1..).zip(lines.iter().map(String::as_str));
        let Ok(flags) = Flags::parse("", folder, numbered, &given) else { break };
        let mut found;
        (found, case) = match read(source, &flags.options) {
            Ok(loaded) => (loaded.hints, Some(loaded.case)),
            Err(error) => (error.hints, None),
        };
        found.retain(|hint| !tried.contains(hint));
        if found.is_empty() {
            break;
        }
        for hint in found {
            hints.retain(|older| !hint.replaces(older));
            tried.push(hint.clone());
            hints.push(hint);
        }
    }
    if !hints.is_empty() {
        hints.extend(case.as_ref().and_then(shortfall));
    }
    let lines = |hint: &Hint| [format!("# {}.", hint.reason), flags::line(hint.flag, &hint.value)];
    let long = case.map(|it| it.periods()).filter(|&it| it > LONG && !hints.is_empty());
    let note = long.map(|periods| {
        format!(
            "# {periods} periods are many for one horizon: solve with --to 24, or --horizon 24."
        )
    });
    hints.iter().flat_map(lines).chain(note).map(|line| printable(&line)).collect()
}

/// A case whose demand outgrows all its supply has no schedule unless some may go unserved.
fn shortfall(case: &Case) -> Option<Hint> {
    let units: f64 = case.generators.iter().map(|unit| unit.p_max_mw).sum();
    let firm = units + case.storage.iter().map(|store| store.discharge_mw).sum::<f64>();
    let scenario = case.scenarios.first().filter(|_| case.rules.shed_cost.is_none())?;
    let supply = |t: usize| firm + scenario.renewable_mw.iter().map(|it| it[t]).sum::<f64>();
    let short = (0..case.periods()).filter(|&t| scenario.demand_mw[t] > supply(t)).count();
    let reason = format!(
        "Demand is above all capacity in {short} of {} periods. Put your own cost per MWh unserved",
        case.periods()
    );
    (short > 0).then(|| Hint { flag: "shed-cost", value: "10000".to_owned(), reason })
}
