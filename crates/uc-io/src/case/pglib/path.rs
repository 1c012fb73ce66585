//! Names the JSON value that a fault of the case came from.

use uc_model::Case;
use uc_model::validate::{Fault, Subject};

use crate::case::text::shorten;

pub(in crate::case) fn path_of(case: &Case, fault: &Fault) -> String {
    let entry = fault.entry.unwrap_or(0);
    let key = match fault.field {
        "generators" => "thermal_generators".to_owned(),
        "demand_mw" => format!("demand[{entry}]"),
        "reserve_mw" => format!("reserves[{entry}]"),
        "must_take_mw" => format!("power_output_minimum[{entry}]"),
        "renewable_mw" => format!("power_output_maximum[{entry}]"),
        "cost_curve.mw" => format!("piecewise_production[{entry}].mw"),
        "cost_curve.cost_per_h" => format!("piecewise_production[{entry}].cost"),
        "startup_cost" => "startup[0].cost".to_owned(),
        "startup_tiers.after_h" => format!("startup[{}].lag", entry + 1),
        "startup_tiers.cost" => format!("startup[{}].cost", entry + 1),
        "p_min_mw" => "power_output_minimum".to_owned(),
        "p_max_mw" => "power_output_maximum".to_owned(),
        "ramp_up_mw_per_h" => "ramp_up_limit".to_owned(),
        "ramp_down_mw_per_h" => "ramp_down_limit".to_owned(),
        "startup_limit_mw" => "ramp_startup_limit".to_owned(),
        "shutdown_limit_mw" => "ramp_shutdown_limit".to_owned(),
        "min_up_h" => "time_up_minimum".to_owned(),
        "min_down_h" => "time_down_minimum".to_owned(),
        "initial_mw" => "power_output_t0".to_owned(),
        other => other.to_owned(),
    };
    match fault.subject {
        Subject::Generator(i) => {
            format!("thermal_generators.{}.{key}", shorten(&case.generators[i].name))
        }
        Subject::Renewable(i) => {
            format!("renewable_generators.{}.{key}", shorten(&case.renewables[i].name))
        }
        _ => key,
    }
}
