//! The section `Parameters`: the periods, the penalties and the scenario.

use super::entry::{Clock, Entry, Keys};
use crate::case::ReadOptions;
use crate::case::json::Object;
use crate::case::limits::MAX_ROWS;
use crate::case::log::Log;

/// The keys that give the length of the case, with the minutes in a unit of each.
const HORIZONS: [(&str, f64); 3] =
    [("Time horizon (h)", 60.0), ("Time horizon (min)", 1.0), ("Time (h)", 60.0)];
const STEP: &str = "Time step (min)";
pub(super) const BALANCE_PENALTY: &str = "Power balance penalty ($/MW)";
const SHORTFALL_PENALTY: &str = "Reserve shortfall penalty ($/MW)";

const KEYS: Keys = Keys {
    read: &[
        "Version",
        HORIZONS[0].0,
        HORIZONS[1].0,
        HORIZONS[2].0,
        STEP,
        BALANCE_PENALTY,
        SHORTFALL_PENALTY,
        "Scenario name",
        "Scenario weight",
    ],
    without_effect: &["Base MVA", "Investment cost weight", "Flexiramp penalty ($/MW)"],
};

/// The newest version whose keys are known, as its first two numbers.
const NEWEST: (u32, u32) = (0, 5);

pub(super) struct Parameters {
    pub(super) clock: Clock,
    pub(super) shed_cost: Option<f64>,
    /// For the one reserve of a file from before version 0.3.
    pub(super) shortfall_cost: Option<f64>,
    pub(super) scenario: Option<String>,
    pub(super) weight: f64,
}

impl Parameters {
    pub(super) fn read(root: &Object, options: &ReadOptions, log: &mut Log) -> Option<Self> {
        let object = root.object("Parameters", log)?;
        let mut entry = Entry::new("", object, Clock { periods: 1, step_minutes: 60.0 });
        entry.expect_only(&KEYS, log);
        check_version(&entry, log);
        entry.clock = clock(&entry, log)?;
        entry.clock.step_minutes = options.step_minutes.unwrap_or(entry.clock.step_minutes);
        let weight = entry.number("Scenario weight", log).unwrap_or(1.0);
        if weight <= 0.0 {
            let fault = entry.object.at("Scenario weight", "is not above 0", "Raise it.");
            log.fault(fault.with_value(&weight.to_string()));
        }
        Some(Self {
            clock: entry.clock,
            shed_cost: entry.penalty(BALANCE_PENALTY, 1000.0, log),
            shortfall_cost: entry.penalty(SHORTFALL_PENALTY, -1.0, log),
            scenario: entry.text("Scenario name", log).map(str::to_owned),
            weight,
        })
    }
}

fn check_version(entry: &Entry, log: &mut Log) {
    let Some(version) = entry.given("Version").map(ToString::to_string) else { return };
    let mut numbers = version.trim_start_matches('v').split(['.', '-']).map(str::parse::<u32>);
    let problem = match (numbers.next(), numbers.next().unwrap_or(Ok(0))) {
        (Some(Ok(major)), Ok(minor)) if (major, minor) <= NEWEST => return,
        (Some(Ok(_)), Ok(_)) => "is newer than uc knows, and its keys may have other meanings",
        _ => "is not a version",
    };
    let remedy = format!("Write the file for a version up to {}.{}.", NEWEST.0, NEWEST.1);
    log.fault(entry.object.at("Version", problem, &remedy).with_value(&version));
}

fn clock(entry: &Entry, log: &mut Log) -> Option<Clock> {
    let step_minutes = entry.number(STEP, log).unwrap_or(60.0);
    let mut given = HORIZONS.into_iter().filter(|(key, _)| entry.given(key).is_some());
    let (key, unit) = given.next().unwrap_or(HORIZONS[0]);
    let length = entry.object.number(key, log);
    let periods = length * unit / step_minutes;
    let (key, value, problem, remedy) = if let Some((other, _)) = given.next() {
        (key, length, format!("is given beside {other}"), "Keep one of the two.")
    } else if step_minutes <= 0.0 {
        (STEP, step_minutes, "is not above 0".to_owned(), "Give the minutes in a step.")
    } else if periods.is_nan() {
        return None;
    } else if periods > MAX_ROWS as f64 {
        (key, length, format!("is past the limit of {MAX_ROWS} periods"), "Shorten it.")
    } else if periods < 0.5 || (periods - periods.round()).abs() > 1e-6 {
        let problem = format!("is not a whole number of steps of {step_minutes} minutes");
        (key, length, problem, "Correct it, or the time step.")
    } else {
        return Some(Clock { periods: periods.round() as usize, step_minutes });
    };
    log.fault(entry.object.at(key, &problem, remedy).with_value(&value.to_string()));
    None
}
