//! Names the JSON value that a fault of the case came from.

use uc_model::Case;
use uc_model::validate::{Fault, Subject};

use super::curve::{COSTS, OUTPUTS};
use super::offers::{LEAST, MOST};
use super::parameters::BALANCE_PENALTY;
use super::reserves::SPINNING;
use super::thermal::{DELAYS, START_COSTS};
use crate::case::text::shorten;

pub(in crate::case) fn path_of(case: &Case, fault: &Fault) -> String {
    let buses = case.network.as_ref().map_or(&[][..], |network| &network.buses);
    let (section, name) = match (fault.subject, fault.field) {
        (Subject::Generator(i), _) => ("Generators", &case.generators[i].name),
        (Subject::Renewable(i), _) => ("Generators", &case.renewables[i].name),
        (Subject::Fuel(i), _) => ("Generators", &case.fuels[i].name),
        (Subject::Storage(i), _) => ("Storage units", &case.storage[i].name),
        (Subject::Bid(i), _) => ("Price-sensitive loads", &case.bids[i].name),
        (Subject::Reserve(i), _) => ("Reserves", &case.reserves[i].name),
        (Subject::Bus(i), _) => ("Buses", &buses[i].name),
        (Subject::Line(i), _) => ("Transmission lines", &case.lines()[i].name),
        (Subject::Constraint(i), _) => ("Interfaces", &case.constraints[i].name),
        (_, "generators") => return "Generators".to_owned(),
        (_, "reserve_mw") => return format!("Reserves.{SPINNING}"),
        (_, "shed_cost") => return format!("Parameters.{BALANCE_PENALTY}"),
        (Subject::Case, _) => return "Parameters".to_owned(),
        _ => return "Buses".to_owned(),
    };
    let is_profiled = matches!(fault.subject, Subject::Generator(i) if case.generators[i].initial_h.is_none()
            && !case.generators[i].committable);
    let steps = 60.0 / case.step_minutes;
    match key_of(fault.field, is_profiled) {
        // The fault's value is the one for an hour.
        Some(key) if steps != 1.0 && is_per_step(key) && section != "Interfaces" => {
            format!("{section}.{}.{key} × {steps}", shorten(name))
        }
        Some(key) => format!("{section}.{}.{key}", shorten(name)),
        None => format!("{section}.{}", shorten(name)),
    }
}

fn is_per_step(key: &str) -> bool {
    key == COSTS || key.ends_with("($/MW)") || key.starts_with("Ramp")
}

fn key_of(field: &str, is_profiled: bool) -> Option<&'static str> {
    Some(match (field.trim_start_matches("by_period."), is_profiled) {
        ("must_take_mw", _) | ("p_min_mw", true) => LEAST,
        ("renewable_mw", _) | ("p_max_mw" | "availability_mw", true) => MOST,
        ("linear_cost", true) => "Cost ($/MW)",
        (field, _) => match field {
            "p_min_mw" | "p_max_mw" | "availability_mw" | "cost_curve.mw" => OUTPUTS,
            "linear_cost" | "no_load_cost" | "cost_curve.cost_per_h" => COSTS,
            "startup_cost" | "startup_tiers.cost" => START_COSTS,
            "startup_tiers.after_h" => DELAYS,
            "shutdown_cost" => "Shutdown cost ($)",
            "min_up_h" => "Minimum uptime (h)",
            "min_down_h" => "Minimum downtime (h)",
            "ramp_up_mw_per_h" => "Ramp up limit (MW)",
            "ramp_down_mw_per_h" => "Ramp down limit (MW)",
            "startup_limit_mw" => "Startup limit (MW)",
            "shutdown_limit_mw" => "Shutdown limit (MW)",
            "initial_h" => "Initial status (h)",
            "initial_mw" => "Initial power (MW)",
            "energy_mwh" => "Maximum level (MWh)",
            "min_mwh" => "Minimum level (MWh)",
            "initial_mwh" => "Initial level (MWh)",
            "final_mwh" => "Last period minimum level (MWh)",
            "final_max_mwh" => "Last period maximum level (MWh)",
            "charge_mw" => "Maximum charge rate (MW)",
            "discharge_mw" => "Maximum discharge rate (MW)",
            "charge_cost" => "Charge cost ($/MW)",
            "discharge_cost" => "Discharge cost ($/MW)",
            "charge_efficiency" => "Charge efficiency",
            "discharge_efficiency" => "Discharge efficiency",
            "loss_per_h" => "Loss factor",
            "max_mw" | "max_by_period" => "Demand (MW)",
            "value" | "value_by_period" => "Revenue ($/MW)",
            "amount_mw" | "amount_by_period" => "Amount (MW)",
            "shortfall_cost" => "Shortfall penalty ($/MW)",
            "counts_towards" => "Parent",
            "bus_demand_mw" => "Load (MW)",
            "to_bus" => "Target bus",
            "reactance_pu" => "Susceptance (S)",
            "limit_mw" | "limit_by_period" => "Normal flow limit (MW)",
            "emergency_limit_mw" | "emergency_by_period" => "Emergency flow limit (MW)",
            "overload_cost" | "violation_cost" => "Flow limit penalty ($/MW)",
            _ => return None,
        },
    })
}
