//! Thermal units.

use uc_model::check::TOLERANCE_MW;
use uc_model::{Case, Generator, StartupTier};

use super::curve::{COSTS, Curve, OUTPUTS};
use super::entry::{Entry, Keys, is_limit};
use super::offers;
use super::reserves::{ELIGIBILITY, PROVIDES};
use crate::case::Diagnostic;
use crate::case::log::Log;
use crate::case::text::quote_all;

pub(super) const DELAYS: &str = "Startup delays (h)";
pub(super) const START_COSTS: &str = "Startup costs ($)";
const STATUS: &str = "Initial status (h)";
const POWER: &str = "Initial power (MW)";

const KEYS: Keys = Keys {
    read: &[
        "Bus",
        "Type",
        OUTPUTS,
        COSTS,
        DELAYS,
        START_COSTS,
        "Shutdown cost ($)",
        "Minimum uptime (h)",
        "Minimum downtime (h)",
        "Ramp up limit (MW)",
        "Ramp down limit (MW)",
        "Startup limit (MW)",
        "Shutdown limit (MW)",
        STATUS,
        POWER,
        "Must run?",
        "Commitment status",
        ELIGIBILITY,
        PROVIDES,
        offers::INVESTMENT,
    ],
    // A file that has a flexiramp or a non-spinning product is refused for that.
    without_effect: &[
        "Provides non-spinning reserves?",
        "Provides flexible capacity?",
        "Non-spinning reserve capacity (MW)",
        "Minimum reactive power (MVAr)",
        "Maximum reactive power (MVAr)",
    ],
};

/// Adds a unit to the case. One that is only a free profile, as wind is in older files, is a source.
pub(super) fn add(
    entry: &Entry,
    bus: Option<String>,
    holds_reserve: bool,
    case: &mut Case,
    log: &mut Log,
) {
    entry.expect_only(&KEYS, log);
    entry.refuse_unless_zero(offers::INVESTMENT, "investment", log);
    let Some(curve) = Curve::read(entry, log) else { return };
    let (least, most) = (curve.least_mw(), curve.most_mw());
    let mut unit = offers::unit_between(entry, least, most);
    unit.bus = bus;
    set_limits(&mut unit, entry, log);
    set_starts(&mut unit, entry, log);
    set_initial_state(&mut unit, entry, log);
    set_fixed_states(&mut unit, entry, log);
    // An availability of 0 would stop a unit that has an on/off choice.
    let follows_profile = most.varies() && unit.must_run && unit.by_period.on.is_empty();
    let has_ramps = unit.ramp_up_mw_per_h.or(unit.ramp_down_mw_per_h).is_some();
    let starts_freely = unit.startup_cost == 0.0
        && unit.startup_tiers.is_empty()
        && unit.startup_limit_mw.is_none()
        && unit.initial_h.is_none_or(|hours| -hours >= unit.min_down_h);
    let is_always_on = unit.initially_on() || (starts_freely && !has_ramps);
    if follows_profile && is_always_on && curve.is_free() && !has_ramps && !holds_reserve {
        return offers::add_source(entry, unit.bus, least, most, case);
    }
    unit.committable = !(follows_profile && unit.initially_on());
    case.fuels.extend(curve.set_costs(entry, &mut unit, log));
    case.generators.push(unit);
}

fn set_limits(unit: &mut Generator, entry: &Entry, log: &mut Log) {
    unit.min_up_h = entry.number("Minimum uptime (h)", log).unwrap_or(1.0);
    unit.min_down_h = entry.number("Minimum downtime (h)", log).unwrap_or(1.0);
    let mut limit = |key| entry.number(key, log).filter(|&mw| is_limit(mw));
    unit.ramp_up_mw_per_h = limit("Ramp up limit (MW)").map(|mw| entry.clock.per_hour(mw));
    unit.ramp_down_mw_per_h = limit("Ramp down limit (MW)").map(|mw| entry.clock.per_hour(mw));
    unit.startup_limit_mw = limit("Startup limit (MW)");
    unit.shutdown_limit_mw = limit("Shutdown limit (MW)");
}

fn set_starts(unit: &mut Generator, entry: &Entry, log: &mut Log) {
    unit.shutdown_cost = entry.number("Shutdown cost ($)", log).unwrap_or(0.0);
    let [delays, costs] = [(DELAYS, 1.0), (START_COSTS, 0.0)].map(|(key, default)| {
        let items = entry.given(key).and_then(|_| entry.object.list(key, log));
        items.map_or(vec![default], |items| entry.object.as_numbers(key, items, items.len(), log))
    });
    if !entry.object.has_length(START_COSTS, &costs, delays.len(), log) {
        return;
    }
    let tiers = delays.iter().zip(&costs).map(|(&after_h, &cost)| StartupTier { after_h, cost });
    // A start before the first delay is in no category but the last, which is always allowed.
    let shortest_h = unit.min_down_h.max(entry.clock.step_minutes / 60.0);
    let may_be_early = delays.len() > 1 && delays[0] > shortest_h;
    unit.startup_cost = if may_be_early { costs[costs.len() - 1] } else { costs[0] };
    unit.startup_tiers = tiers.skip(usize::from(!may_be_early)).collect();
}

fn set_initial_state(unit: &mut Generator, entry: &Entry, log: &mut Log) {
    if entry.given(STATUS).or(entry.given(POWER)).is_none() {
        return;
    }
    let [hours, mw] = [STATUS, POWER].map(|key| entry.object.number(key, log));
    unit.initial_h = Some(hours);
    // Files put any figure here when nothing links the first period to it.
    let limits = [unit.ramp_up_mw_per_h, unit.ramp_down_mw_per_h, unit.shutdown_limit_mw];
    let is_in_range = (unit.p_min_mw..=unit.p_max_mw).contains(&mw);
    let is_kept = match hours > 0.0 {
        true => is_in_range || limits.iter().any(Option::is_some),
        false => mw.abs() > TOLERANCE_MW,
    };
    unit.initial_mw = is_kept.then_some(mw);
}

fn set_fixed_states(unit: &mut Generator, entry: &Entry, log: &mut Log) {
    let must_run = entry.flags("Must run?", log);
    unit.must_run = !must_run.is_empty() && must_run.iter().all(|&it| it == Some(true));
    let mut states = entry.flags("Commitment status", log);
    states.resize(entry.clock.periods, None);
    for (t, state) in states.iter_mut().enumerate() {
        match (must_run.get(t).copied().flatten(), *state) {
            (Some(true), Some(false)) => {
                let key = format!("Commitment status[{t}]");
                let problem = "keeps the unit off in a period in which it must run";
                log.fault(entry.object.at(&key, problem, "Make it null, or \"Must run?\" false."));
            }
            (Some(true), None) if !unit.must_run => *state = Some(true),
            _ => {}
        }
    }
    if states.iter().any(Option::is_some) {
        unit.by_period.on = states;
    }
}

pub(super) fn warn_of_unknown_states(case: &Case, file: &str, log: &mut Log) {
    let units = case.generators.iter().filter(|unit| unit.committable && unit.initial_h.is_none());
    let names: Vec<&String> = units.map(|unit| &unit.name).collect();
    if !names.is_empty() {
        let all = quote_all(names.iter());
        let problem = format!("has no initial conditions for {all}, which start long off");
        let remedy = format!("Give each {STATUS} and {POWER}, or use --initial-state FILE.");
        log.warn(Diagnostic::new(file, problem, remedy));
    }
}
