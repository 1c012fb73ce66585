//! Reads the JSON files of the pglib-uc benchmark.

mod path;

use uc_model::{Case, CostPoint, Generator, Renewable, StartupTier};

pub(super) use self::path::path_of;
use super::json::{Json, Object};
use super::log::Log;
use super::{ReadOptions, limits, low_limits};

pub(super) const FORMAT: &str = "pglib-uc";

const CASE_KEYS: &[&str] =
    &["time_periods", "demand", "reserves", "thermal_generators", "renewable_generators"];
const RENEWABLE_KEYS: &[&str] = &["name", "power_output_minimum", "power_output_maximum"];
const UNIT_KEYS: &[&str] = &[
    "name",
    "must_run",
    "power_output_minimum",
    "power_output_maximum",
    "ramp_up_limit",
    "ramp_down_limit",
    "ramp_startup_limit",
    "ramp_shutdown_limit",
    "time_up_minimum",
    "time_down_minimum",
    "power_output_t0",
    "unit_on_t0",
    "time_up_t0",
    "time_down_t0",
    "startup",
    "piecewise_production",
    "shutdown_cost",
];

/// The case, not yet validated, or `None` after a fault that leaves nothing to validate.
pub(super) fn read(file: &str, json: &Json, options: &ReadOptions, log: &mut Log) -> Option<Case> {
    let root = Object::new(file, FORMAT, json, log)?;
    root.expect_only(CASE_KEYS, log);
    let periods = root.count("time_periods", log);
    let units = root.object("thermal_generators", log);
    let sources = root.object("renewable_generators", log);
    let units = units.filter(|_| !periods.is_nan())?;
    let periods = periods as usize;
    let items = units.entries.len() + sources.as_ref().map_or(0, |found| found.entries.len());
    log.keep(limits::check_size(file, items, periods, 1))?;

    let mut case = Case::new(Vec::new(), root.numbers("demand", periods, log));
    case.scenarios[0].reserve_mw = root.numbers("reserves", periods, log);
    case.step_minutes = options.step_minutes.unwrap_or(60.0);
    for (name, json) in units.entries {
        if let Some(unit) = units.child(name, json, log) {
            case.generators.push(generator(name, &unit, case.step_h(), log));
        }
    }
    let keys = ["ramp_startup_limit", "ramp_shutdown_limit", "power_output_minimum"];
    low_limits::apply(&mut case.generators, keys, file, log);
    let sources = sources?;
    for (name, json) in sources.entries {
        if let Some(source) = sources.child(name, json, log) {
            add_renewable(&mut case, name, &source, log);
        }
    }
    Some(case)
}

fn check_keys(name: &str, item: &Object, known: &[&str], log: &mut Log) {
    item.expect_only(known, log);
    if let Some(inner) = item.find("name").map(Json::to_string).filter(|inner| inner != name) {
        let problem = "differs from the key, which is used as the name";
        log.warn(item.at("name", problem, "Make the two agree.").with_value(&inner));
    }
}

fn generator(name: &str, item: &Object, step_h: f64, log: &mut Log) -> Generator {
    check_keys(name, item, UNIT_KEYS, log);
    let mut number = |key| item.number(key, log);
    let mut unit =
        Generator::new(name, number("power_output_minimum"), number("power_output_maximum"));
    unit.ramp_up_mw_per_h = Some(number("ramp_up_limit"));
    unit.ramp_down_mw_per_h = Some(number("ramp_down_limit"));
    unit.startup_limit_mw = Some(number("ramp_startup_limit"));
    unit.shutdown_limit_mw = Some(number("ramp_shutdown_limit"));
    unit.min_up_h = number("time_up_minimum");
    unit.min_down_h = number("time_down_minimum");
    if item.find("shutdown_cost").is_some() {
        unit.shutdown_cost = number("shutdown_cost");
    }
    unit.must_run = item.flag("must_run", log).unwrap_or(false);
    let points = item.pairs("piecewise_production", ["mw", "cost"], log);
    unit.cost_curve = points.iter().map(|&[mw, cost_per_h]| CostPoint { mw, cost_per_h }).collect();
    // The first tier also covers any shorter time off, so its lag has no effect.
    if let Some((first, later)) = item.pairs("startup", ["lag", "cost"], log).split_first() {
        unit.startup_cost = first[1];
        unit.startup_tiers =
            later.iter().map(|&[after_h, cost]| StartupTier { after_h, cost }).collect();
    }
    set_initial_state(&mut unit, item, step_h, log);
    unit
}

fn set_initial_state(unit: &mut Generator, item: &Object, step_h: f64, log: &mut Log) {
    let (up, down) = (item.count("time_up_t0", log), item.count("time_down_t0", log));
    let mw = item.number("power_output_t0", log);
    let Some(on) = item.flag("unit_on_t0", log) else { return };
    let (mut served, minimum) = if on { (up, unit.min_up_h) } else { (down, unit.min_down_h) };
    if served == 0.0 {
        // `initial_h` needs a sign, and half a period rounds down to none served. Our minimum
        // times are at least one period, so a minimum of 0 is met by counting that one as served.
        served = if minimum > 0.0 { step_h / 2.0 } else { step_h };
        if !on && minimum == 0.0 && !unit.startup_tiers.is_empty() {
            let problem = "0 cannot be modelled beside start-up tiers and a time_down_minimum of 0";
            log.fault(item.at("time_down_t0", problem, "Raise either of the two to 1."));
        }
    }
    unit.initial_h = Some(if on { served } else { -served });
    unit.initial_mw = on.then_some(mw);
    if !on && mw.abs() > 0.0 {
        let problem = "is not read, because unit_on_t0 says that the unit is off";
        let warning = item.at("power_output_t0", problem, "Set it to 0, or unit_on_t0 to 1.");
        log.warn(warning.with_value(&mw.to_string()));
    }
}

fn add_renewable(case: &mut Case, name: &str, item: &Object, log: &mut Log) {
    check_keys(name, item, RENEWABLE_KEYS, log);
    let least = item.numbers("power_output_minimum", case.periods(), log);
    let most = item.numbers("power_output_maximum", case.periods(), log);
    for (at, (low, high)) in least.iter().zip(&most).enumerate().filter(|(_, (l, h))| l > h) {
        let problem = format!("is above power_output_maximum, which is {high}");
        let key = format!("power_output_minimum[{at}]");
        log.fault(item.at(&key, &problem, "Lower it.").with_value(&low.to_string()));
    }
    let mut source = Renewable::new(name);
    source.must_take_mw = least.iter().any(|&mw| mw != 0.0).then_some(least);
    case.add_renewable(source, most);
}
