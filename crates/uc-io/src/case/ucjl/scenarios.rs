//! Joins the cases of several files, each of them one scenario.
//!
//! A case's scenarios differ in their loads, in what its free sources have, and in one reserve that
//! must be held and is open to every unit. Any other difference between the files is refused.

use std::collections::HashSet;

use uc_model::{Case, Renewable};

use super::parameters::BALANCE_PENALTY;
use super::reserves::plain_amounts;
use crate::case::Diagnostic;
use crate::case::log::Log;
use crate::case::text::{printable, shorten};

/// What one file gives.
pub(in crate::case) struct ScenarioFile {
    pub(super) file: String,
    pub(super) name: Option<String>,
    pub(super) weight: f64,
    pub(in crate::case) case: Case,
}

/// One case with a scenario for each of these valid ones.
pub(in crate::case) fn merge(mut files: Vec<ScenarioFile>, log: &mut Log) -> Option<Case> {
    move_reserve(&mut files);
    let (first, others) = files.split_first()?;
    let faults = log.fault_count();
    others.iter().for_each(|other| compare(first, other, log));
    if log.fault_count() > faults {
        return None;
    }
    let mut case = first.case.clone();
    for (k, source) in case.renewables.iter_mut().enumerate() {
        source.must_take_mw = must_take(&files, k, log);
    }
    let total: f64 = files.iter().map(|it| it.weight).sum();
    let mut names = HashSet::new();
    case.scenarios.clear();
    for (k, ScenarioFile { file, name, weight, case: own }) in files.into_iter().enumerate() {
        let mut scenario = own.scenarios.into_iter().next()?;
        scenario.name = name.unwrap_or_else(|| format!("s{}", k + 1));
        scenario.probability = weight / total;
        if !names.insert(scenario.name.clone()) {
            let fault = Diagnostic::new(&file, "another file has this name", "Give each its own.");
            log.fault(fault.in_column("Parameters.Scenario name").with_value(&scenario.name));
        }
        case.scenarios.push(scenario);
    }
    (log.fault_count() == faults).then_some(case)
}

/// Makes a product whose amount differs among the files each scenario's own reserve, if it can be.
fn move_reserve(files: &mut [ScenarioFile]) {
    let differs = |k: usize| {
        let [first, others @ ..] = &*files else { return false };
        others.iter().any(|it| it.case.reserves.get(k) != first.case.reserves.get(k))
    };
    let Some(k) = (0..files.first().map_or(0, |it| it.case.reserves.len())).find(|&k| differs(k))
    else {
        return;
    };
    let amounts = |ScenarioFile { case, .. }: &ScenarioFile| {
        let product = case.reserves.get(k)?;
        let is_parent =
            case.reserves.iter().any(|it| it.counts_towards.as_ref() == Some(&product.name));
        plain_amounts(product, case.periods()).filter(|_| !is_parent)
    };
    let Some(all) = files.iter().map(amounts).collect::<Option<Vec<_>>>() else { return };
    for (ScenarioFile { case, .. }, amounts) in files.iter_mut().zip(all) {
        case.reserves.remove(k);
        case.scenarios[0].reserve_mw = amounts;
    }
}

/// What must be taken of a source. A scenario that has less gives all that it has.
fn must_take(files: &[ScenarioFile], k: usize, log: &mut Log) -> Option<Vec<f64>> {
    let least = |it: &ScenarioFile, t: usize| {
        it.case.renewables[k].must_take_mw.as_ref().map_or(0.0, |series| series[t])
    };
    let highest = |t| files.iter().map(|it| least(it, t)).fold(0.0, f64::max);
    let taken: Vec<f64> = (0..files[0].case.periods()).map(highest).collect();
    for it in files {
        let available = &it.case.scenarios[0].renewable_mw[k];
        if (0..taken.len()).any(|t| taken[t].min(available[t]) != least(it, t)) {
            let problem = "uc cannot model a minimum power that differs among scenarios, unless the \
                           lower ones equal their maximum";
            let fault = Diagnostic::new(&it.file, problem, "Give every file the same minimum.");
            let name = shorten(&it.case.renewables[k].name);
            log.fault(fault.in_column(&format!("Generators.{name}")));
        }
    }
    taken.iter().any(|&mw| mw > 0.0).then_some(taken)
}

/// The name of the first item in which two lists differ.
fn difference<'a, T>(
    (ours, theirs): (&'a [T], &'a [T]),
    name: fn(&T) -> &String,
    is_same: fn(&T, &T) -> bool,
) -> Option<&'a String> {
    let at = (0..ours.len().max(theirs.len()))
        .find(|&k| !ours.get(k).zip(theirs.get(k)).is_some_and(|(a, b)| is_same(a, b)))?;
    theirs.get(at).or(ours.get(at)).map(name)
}

fn compare(first: &ScenarioFile, other: &ScenarioFile, log: &mut Log) {
    let (a, b) = (&first.case, &other.case);
    let mut refuse = |place: String| {
        let problem = format!(
            "differs from {}, and uc cannot model scenarios that differ in this",
            printable(&first.file)
        );
        let remedy = "Let the files differ only in loads, in the power of profiled units that cost \
                      nothing, and in the amount of one hard reserve that every unit may hold; and \
                      list everything in the same order.";
        log.fault(Diagnostic::new(&other.file, problem, remedy).in_column(&place));
    };
    if (a.periods(), a.step_minutes) != (b.periods(), b.step_minutes) {
        return refuse("Parameters.Time horizon (h)".into());
    }
    if a.rules.shed_cost != b.rules.shed_cost {
        refuse(format!("Parameters.{BALANCE_PENALTY}"));
    }
    let [grid_a, grid_b] = [a, b].map(|case| case.network.as_ref());
    if grid_a.map(|it| &it.contingencies) != grid_b.map(|it| &it.contingencies) {
        refuse("Contingencies".into());
    }
    let [buses_a, buses_b] = [grid_a, grid_b].map(|grid| grid.map_or(&[][..], |it| &it.buses));
    let is_same_source = |a: &Renewable, b: &Renewable| (&a.name, &a.bus) == (&b.name, &b.bus);
    for (section, name) in [
        ("Buses", difference((buses_a, buses_b), |it| &it.name, PartialEq::eq)),
        ("Generators", difference((&a.generators, &b.generators), |it| &it.name, PartialEq::eq)),
        ("Generators", difference((&a.fuels, &b.fuels), |it| &it.name, PartialEq::eq)),
        ("Generators", difference((&a.renewables, &b.renewables), |it| &it.name, is_same_source)),
        ("Storage units", difference((&a.storage, &b.storage), |it| &it.name, PartialEq::eq)),
        ("Price-sensitive loads", difference((&a.bids, &b.bids), |it| &it.name, PartialEq::eq)),
        ("Reserves", difference((&a.reserves, &b.reserves), |it| &it.name, PartialEq::eq)),
        ("Transmission lines", difference((a.lines(), b.lines()), |it| &it.name, PartialEq::eq)),
        ("Interfaces", difference((&a.constraints, &b.constraints), |it| &it.name, PartialEq::eq)),
    ] {
        if let Some(name) = name {
            refuse(format!("{section}.{}", shorten(name)));
        }
    }
}
