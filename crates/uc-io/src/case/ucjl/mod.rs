//! Reads the JSON files of UnitCommitment.jl, of any version.
//!
//! Versions differ in which keys they have, and not in what a key means, so the keys decide how a
//! file is read. Its costs and ramps are for one step, and become ours for one hour.

mod curve;
mod entry;
mod grid;
mod offers;
mod parameters;
mod path;
mod reserves;
mod scenarios;
mod storage;
mod thermal;

use uc_model::Case;

use self::entry::{Entry, Keys};
use self::parameters::Parameters;
pub(super) use self::path::path_of;
use self::scenarios::ScenarioFile;
pub(super) use self::scenarios::merge;
use super::json::{Json, Object};
use super::log::Log;
use super::{ReadOptions, limits, low_limits};

pub(super) const FORMAT: &str = "UnitCommitment.jl";

const SECTIONS: Keys = Keys {
    read: &[
        "Parameters",
        "Buses",
        "Generators",
        "Storage units",
        "Price-sensitive loads",
        "Virtual transactions",
        "Reserves",
        "Transmission lines",
        "Branches",
        "Contingencies",
        "Interfaces",
    ],
    without_effect: &["SOURCE", "LICENSE", "Shunt devices"],
};

/// Whether a JSON file is of this format.
pub(super) fn recognises(json: &Json) -> bool {
    let Json::Object(entries) = json else { return false };
    let has = |keys: &[&str]| entries.iter().any(|(key, _)| keys.contains(&key.as_str()));
    has(&SECTIONS.read[..3]) && !has(&["thermal_generators"])
}

/// The case of one file, not yet validated, or `None` after a fault that leaves nothing to validate.
pub(super) fn read(
    file: &str,
    json: &Json,
    options: &ReadOptions,
    log: &mut Log,
) -> Option<ScenarioFile> {
    let root = Object::new(file, FORMAT, json, log)?;
    let parameters = Parameters::read(&root, options, log)?;
    let root = Entry::new("", root, parameters.clock);
    root.expect_only(&SECTIONS, log);
    let sizes = SECTIONS.read[1..].iter().map(|&section| match root.object.find(section) {
        Some(Json::Object(entries)) => entries.len(),
        _ => 0,
    });
    let (items, periods) = (sizes.sum(), parameters.clock.periods);
    log.keep(limits::check_series(file, items, periods))?;
    let present = ["Buses", "Generators"].map(|it| root.object.require(it, log).is_some());
    if present.contains(&false) {
        return None;
    }

    let mut case = Case::new(Vec::new(), vec![0.0; periods]);
    case.step_minutes = parameters.clock.step_minutes;
    case.rules.shed_cost = parameters.shed_cost;
    let buses = grid::read(&root, &mut case, log);
    let mut products = reserves::Products::read(&root, parameters.shortfall_cost, log);
    let faults = log.fault_count();
    for unit in root.section("Generators", log) {
        let bus = buses.of(&unit, log);
        match unit.choice("Type", &["thermal", "profiled"], log).unwrap_or("thermal") {
            "profiled" => offers::add_profiled(&unit, bus, &mut case, log),
            _ => {
                let holds_reserve = products.admit(&unit, log);
                thermal::add(&unit, bus, holds_reserve, &mut case, log);
            }
        }
    }
    if case.generators.is_empty() && !case.renewables.is_empty() && log.fault_count() == faults {
        let feature = "a system whose only units are free profiles";
        root.refuse("Generators", feature, "Add a thermal unit, or give one a cost.", log);
        return None;
    }
    thermal::warn_of_unknown_states(&case, file, log);
    let keys = ["Startup limit (MW)", "Shutdown limit (MW)", "the first point of the curve"];
    low_limits::apply(&mut case.generators, keys, file, log);
    products.add_to(&mut case);
    for store in root.section("Storage units", log) {
        case.storage.push(storage::read(&store, buses.of(&store, log), log));
    }
    offers::add_demand_side(&root, &buses, &mut case, log);
    log.keep(limits::check_size(file, limits::items_of(&case), periods, 1))?;
    let Parameters { scenario: name, weight, .. } = parameters;
    Some(ScenarioFile { file: file.to_owned(), name, weight, case })
}
