//! The rules for a case that is built in code.

use uc_model::{Balance, Case, Security};

use crate::support::*;

type Change = fn(&mut Case);

#[test]
fn each_fault_is_named() {
    let changes: &[(Change, &str)] = &[
        (|c| c.generators.clear(), "has no generators"),
        (|c| c.scenarios.clear(), "has no periods"),
        (|c| c.step_minutes = f64::NAN, "step_minutes"),
        (|c| c.scenarios[1].reserve_mw.clear(), "scenario \"hi\", reserve_mw: has 0 entries"),
        (|c| c.scenarios[1].renewable_mw.clear(), "one for each renewable"),
        (|c| c.scenarios[1].renewable_mw[0][1] = f64::INFINITY, "\"hi\", period 2"),
        (|c| c.scenarios[0].demand_mw[0] += 1.0, "demands sum to 30 MW"),
        (|c| c.scenarios[0].probability = 0.3, "sum to 0.9"),
        (|c| c.generators[0].startup_tiers.reverse(), "tier 2"),
        (|c| c.generators[0].linear_cost = 2e12, "limit of 1e12"),
        (|c| c.generators[0].initial_h = Some(0.0), "neither on nor off"),
        (|c| c.generators[0].bus = None, "has no bus"),
        (|c| c.generators[1].initial_mw = Some(5.0), "the unit is off"),
        (|c| c.generators[1].quadratic_cost = 1.0, "beside a cost curve"),
        (|c| c.generators[1].p_max_mw = 201.0, "ends below the maximum"),
        (|c| c.storage[0].bus = Some("x".into()), "no bus \"x\""),
        (|c| c.storage[0].charge_efficiency = 0.0, "charge_efficiency"),
        (|c| c.network.as_mut().unwrap().lines[0].reactance_pu = 0.0, "zero reactance"),
        (|c| c.network.as_mut().unwrap().lines[0].to_bus = "n".into(), "to itself"),
        (|c| c.rules.balance = Balance::AtLeast, "at-least cannot"),
        (|c| c.rules.shed_cost = Some(-1.0), "is negative"),
        (|c| (c.network, c.rules.security) = (None, Security::NMinus1), "n-1 needs a network"),
    ];
    let sound = loaded(FULL).case;
    for (change, message) in changes {
        let mut case = sound.clone();
        change(&mut case);
        says(case.validate().unwrap_err(), &[message]);
    }
}

#[test]
fn unusual_but_meaningful_data_is_valid() {
    let mut case = loaded(FULL).case;
    let unit = &mut case.generators[0];
    (unit.linear_cost, unit.no_load_cost, unit.startup_cost) = (-5.0, -1.0, 900.0);
    (unit.min_up_h, unit.initial_mw) = (1e9, Some(100.000_09));
    unit.availability_mw = Some(vec![5.0, 500.0]);
    case.generators[1].initial_mw = Some(0.0);
    case.generators[1].cost_curve[1].cost_per_h = 2500.0;
    case.network.as_mut().unwrap().lines[0].reactance_pu = -0.1;
    case.scenarios.push(case.scenarios[0].clone());
    case.scenarios[2].name = "third".into();
    case.scenarios.iter_mut().for_each(|scenario| scenario.probability = 0.333);
    assert_eq!(case.validate(), Ok(()));
}
