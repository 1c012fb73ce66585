//! What is said of columns that are not read, and of those that could mean two things.

use crate::support::*;

#[test]
fn harmless_columns_share_one_line_and_the_one_that_matters_has_its_own() {
    let text = "pmax,cost,owner,built,lat,Ramp capability,capital cost\n100,1,Acme,1990,52,20,9";
    let found = loaded(&[("generators.csv", text)]).warnings;
    assert_eq!(found.len(), 2, "{found:?}");
    says(&found[0], &["column Ramp capability", "limits no change of output", "ramp_mw_per_h"]);
    says(&found[1], &["4 columns are not used: \"owner\", \"built\", \"lat\", \"capital cost\""]);
}

#[test]
fn the_effect_of_an_unread_column_is_named() {
    let units = |heading, cell| ("generators.csv", format!("pmax,cost,{heading}\n100,1,{cell}"));
    let demand = |heading, cell| ("demand.csv", format!("load,{heading}\n50,{cell}"));
    let store = |heading, cell| {
        ("storage.csv", format!("energy,charge,discharge,{heading}\n40,5,5,{cell}"))
    };
    for (file, effect) in [
        (units("EcoMin", "30"), "may run down to 0 MW"),
        (units("minimum run time", "4"), "may stop after one period"),
        (units("up_time_before", "4"), "begins as off"),
        (units("in_service", "no"), "every unit is available"),
        (units("status", "0"), "every unit is available"),
        (units("start cost,status", "9,1"), "begins as off"),
        (units("qty", "3"), "each row is one unit"),
        (units("warm start cost", "80"), "cost of a start"),
        (units("Variable O&M", "2"), "no O&M cost"),
        (demand("wind", "9"), "renewables.csv"),
        (demand("upward reserve", "9"), "nothing to the reserve"),
        (store("standing_loss", "0.01"), "lose nothing"),
        (store("initial SOC", "0.5"), "begins empty"),
    ] {
        says(warnings(&[file]), &["is not read, so", effect]);
    }
    for file in [units("qty", "1"), units("in_service", "yes"), demand("wind", "0")] {
        says(warnings(&[file]), &["is not used"]);
    }
}

#[test]
fn a_bare_duration_or_ramp_is_in_doubt_unless_periods_are_hours() {
    let said = |units: &str, second| {
        let demand = format!("time,load\n0:00,5\n{second},5");
        warnings(&[("generators.csv", format!("pmax,cost,{units}")), ("demand.csv", demand)])
    };
    says(said("min up\n9,1,4", "0:15"), &["hours, not as periods of 15", "multiply it by 0.25"]);
    says(said("ramp\n9,1,4", "2:00"), &["per hour, not per period", "divide it by 2"]);
    for (units, second) in
        [("min up\n9,1,4", "1:00"), ("min_up_h\n9,1,4", "0:15"), ("min up\n9,1,4 h", "0:15")]
    {
        assert_eq!(said(units, second), "");
    }
}

#[test]
fn a_flag_or_a_share_is_in_doubt_unless_the_heading_has_a_unit() {
    let units = |heading| ("generators.csv", format!("pmax,cost,{heading}\n90,1,1\n90,1,-1"));
    let demand = |heading| ("demand.csv", format!("load,{heading}\n80,0.05"));
    let store = |heading| ("storage.csv", format!("energy,charge,discharge,{heading}\n40,5,5,0.5"));
    let output = |heading| ("generators.csv", format!("pmax,cost,initial_h,{heading}\n90,1,3,1"));
    for (doubtful, clear, doubt) in [
        (units("initial state"), units("initial_h"), "flag for on or off"),
        (demand("Reserves"), demand("reserve_mw"), "share of the demand"),
        (store("initial"), store("initial_mwh"), "share of energy_mwh"),
        (output("p0"), output("initial_mw"), "share of the capacity"),
    ] {
        says(warnings(&[doubtful]), &[doubt]);
        assert_eq!(warnings(&[clear]), "");
    }
    assert_eq!(warnings(&[("generators.csv", "pmax,cost,init\n90,1,1\n90,1,-4")]), "");
}

#[test]
fn a_share_of_the_capacity_is_not_dropped_quietly() {
    let units = "name,p_min_mw,p_max_mw,linear_cost,p_max_pu,p_min_pu\nA,0,1200,10,0.8,0.3";
    says(warnings(&[("generators.csv", units)]), &["its full p_max_mw", "raise the least output"]);
}
