//! Figures that are given as shares of a capacity, or per MW of it.

use uc_model::Generator;

use crate::support::*;

#[test]
fn a_share_is_multiplied_by_its_own_rows_capacity() {
    type Get = fn(&Generator) -> Option<f64>;
    let least: Get = |unit| Some(unit.p_min_mw);
    let start: Get = |unit| Some(unit.startup_cost);
    let rise: Get = |unit| unit.ramp_up_mw_per_h;
    let columns: [(&str, &str, Get, f64); 13] = [
        ("p_min_pu", "0.3", least, 60.0),
        ("Pmin (%)", "30", least, 60.0),
        ("Pmin (%)", "30%", least, 60.0),
        ("p_min_pu", "30%", least, 60.0),
        ("p_min_mw", "30%", least, 60.0),
        ("pmin", "0.25%", least, 0.5),
        ("ramp_up_pu", "0.5", rise, 100.0),
        ("ramp up", "50%", rise, 100.0),
        ("ramp_up_mw_per_h", "50%", rise, 100.0),
        ("Ramp (%/min)", "2", rise, 240.0),
        ("shutdown_limit_pu", "0.5", |unit| unit.shutdown_limit_mw, 100.0),
        ("Start_cost_per_MW", "$80", start, 16000.0),
        ("start cost (EUR/kW)", "0.5", start, 100_000.0),
    ];
    for (heading, cell, get, expected) in columns {
        let text = format!("pmax,cost,{heading}\n50,1,\n200,1,{cell}");
        let found = loaded(&[("generators.csv", text)]);
        assert_eq!(get(&found.case.generators[1]), Some(expected), "{heading} {cell}");
        assert_eq!(found.warnings, []);
    }
}

#[test]
fn rows_may_give_mw_or_a_share() {
    let units =
        [("generators.csv", "pmax,cost,p_min_mw,p_min_pu\n200,1,30,\n200,1,,0.5\n200,1,7,0.5")];
    let found = loaded(&units);
    assert_eq!(
        Vec::from_iter(found.case.generators.iter().map(|it| it.p_min_mw)),
        [30.0, 100.0, 7.0]
    );
    says(warnings(&units), &["line 4, column p_min_pu", "also has \"p_min_mw\""]);
}

#[test]
fn a_profile_may_be_in_shares() {
    for text in ["period,B (pu)\n1,0.25\n2,", "period,B_pct\n1,25\n2,100", "period,B\n1,25%\n2,200"]
    {
        let found = loaded(&[("availability.csv", text)]);
        assert_eq!(found.case.generators[1].availability_mw, Some(vec![50.0, 200.0]));
        assert_eq!(found.warnings, []);
    }
    assert_eq!(loaded(SYSTEM).case.scenarios[0].renewable_mw, [[20.0, 10.0]]);
    refused("renewables.csv", "farm (pu)\n0.5\n1", &["p_max_mw in renewable_buses.csv"]);
}

#[test]
fn a_share_on_a_doubtful_scale_is_pointed_out() {
    says(warnings(&[("availability.csv", "B (pu)\n25\n100")]), &["far above it"]);
    let ramps = ("generators.csv", "pmax,cost,Ramp_Up_percentage\n200,1,0.4");
    says(warnings(&[ramps]), &["is read as percent"]);
    let quarters = ("demand.csv", "time,load\n0:00,5\n0:15,5");
    has_one_fault(&[ramps, quarters], &["unclear with periods of 15 minutes"]);
}
