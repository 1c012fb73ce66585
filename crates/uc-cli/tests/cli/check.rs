//! `uc check`.

use crate::support::{DEMAND, Desk, GENERATORS, assert_has};

#[test]
fn a_case_shows_how_each_column_was_read() {
    let desk = Desk::new();
    desk.write("day/generators.csv", "Unit,Pmax (kW),marginal_cost,colour\nA,150000,10,red\n");
    let printed = desk.run("check day", 0);
    assert_has(&printed.out, "-> p_max_mw, divided by 1000");
    assert_has(&printed.out, "valid: 1 unit, 4 periods of 60 minutes");
    assert_has(&printed.err, "column colour: is not used");
    desk.write("day/generators.csv", GENERATORS.replace("30,100", "300,100"));
    desk.refuses("check day", "line 2, column p_min_mw");
}

#[test]
fn every_form_of_our_result_passes() {
    let desk = Desk::new();
    desk.run("solve day --out day", 0);
    for args in [
        "day day",
        "day day/result.json",
        "day day/schedule.csv",
        "--generators day/generators.csv --demand day/demand.csv day/result.json",
    ] {
        let printed = desk.run(&format!("check {args}"), 0);
        assert_has(&printed.out, "Recomputed cost: 5200.00\nOK");
        assert_eq!(printed.err, "");
    }
}

#[test]
fn a_result_brings_its_carbon_price_and_its_holdings() {
    let desk = Desk::new();
    desk.write("day/generators.csv", "name,type,p_max_mw,heat_rate,fuel\nA,coal,200,10,lump\n");
    desk.write("day/fuels.csv", "name,price,co2_t\nlump,2,0.1\n");
    desk.write("day/reserves.csv", "name,amount_mw\nspin,20\n");
    desk.run("solve day --carbon-price 4 --out day", 0);
    // 350 MWh at 20 for fuel, with a tonne each.
    for args in ["day", "day/schedule.csv --carbon-price 4"] {
        let out = desk.run(&format!("check day {args}"), 0).out;
        assert_has(&out, "carbon at 4 per tonne.\nRecomputed cost: 8400.00\nOK");
    }
    assert_has(&desk.run("check day day --carbon-price 0", 1).out, "schedule costs 7,000.00");
    desk.run("report day day --out day.html", 0);
    assert_has(&desk.read("day.html"), "<td>carbon</td><td>1,400.00</td>");
}

#[test]
fn broken_rules_and_false_claims_are_listed() {
    let desk = Desk::new();
    let result = |claims: &str, gas_mw: &str| {
        let coal = r#""coal": {"on": [1,1,1,1], "power_mw": [60,100,100,40]}"#;
        let gas = format!(r#""gas": {{"on": [0,1,1,0], "power_mw": [{gas_mw}]}}"#);
        desk.write("r.json", format!(r#"{{{claims} "generators": {{{coal}, {gas}}}}}"#));
    };
    result("", "0,5,20,0");
    let out = desk.run("check day r.json", 1).out;
    assert_has(&out, "gas, period 2 (2026-03-01 23:00): output is 5 MW");
    assert_has(&out, "Recomputed cost: 4200.00\nFAILED: 2 faults");
    result(r#""cost": 5000,"#, "0,30,20,0");
    assert_has(&desk.run("check day r.json", 1).out, "claims a cost of 5,000.00");
    result(r#""cost": 5200.004, "bound": 5201,"#, "0,30,20,0");
    assert_has(&desk.run("check day r.json", 1).out, "lower bound of 5,201.00");
    assert_has(&desk.run("report day r.json --out r.html", 0).err, "finds 1 fault in");
}

#[test]
fn the_result_gives_rules_step_and_stretch_unless_flags_do() {
    let desk = Desk::new();
    desk.write("day/demand.csv", "demand_mw\n60\n130\n120\n40\n");
    desk.run("solve day --shed-cost 20 --step-minutes 30 --from 2 --to 3 --out r", 0);
    assert_has(&desk.run("check day r", 0).out, "Recomputed cost: 1500.00");
    assert_has(&desk.run("check day r --shed-cost none", 1).out, "FAILED");
    assert_has(&desk.run("check day r --step-minutes 60", 1).out, "Recomputed cost: 3000.00");
    desk.refuses("check day r --to 4", "the case has 3 periods");
    desk.run("report day r --out r.html", 0);
    assert_has(&desk.read("r.html"), "1,500.00");
    desk.write("day/demand.csv", "demand_mw\n60\n");
    desk.refuses("check day r", "the result is for 2 periods from period 2");
}

#[test]
fn a_result_without_a_schedule_does_not_pass() {
    let desk = Desk::new();
    desk.write("day/demand.csv", DEMAND.replace("130", "999"));
    desk.run("solve day --out r", 1);
    assert_has(&desk.run("check day r", 1).out, "no schedule to check; it is infeasible");
}

#[test]
fn a_flag_that_seems_to_be_missing_is_named() {
    let desk = Desk::new();
    desk.run("solve day --from 2 --to 3 --out part", 0);
    desk.refuses("check day part/schedule.csv", "give --from 2 --to 3");
    desk.run("solve day --shed-cost 20 --out shed", 0);
    assert_has(&desk.run("check day shed/schedule.csv", 1).out, "solved with --shed-cost");
    let lines = r#""lines": {"L1": {"flow_mw": [0, 0, 0, 0]}}"#;
    let unit = r#"{"on": [0, 0, 0, 0], "power_mw": [0, 0, 0, 0]}"#;
    desk.write(
        "r.json",
        format!(r#"{{{lines}, "generators": {{"coal": {unit}, "gas": {unit}}}}}"#),
    );
    desk.refuses("check day r.json", "solved with --network");
}

#[test]
fn a_result_with_a_line_that_is_now_left_out_gets_its_verdict() {
    let desk = Desk::new();
    desk.write("grid/generators.csv", "name,bus,p_max_mw,linear_cost\nfar,n,90,10\n");
    desk.write("grid/demand.csv", "period,bus:s\n1,60\n");
    let lines = |state: &str| {
        let rows = format!("T-1,n,s,0.1,50,{state}\nT1,n,s,0.1,50,yes\n");
        desk.write("grid/lines.csv", format!("name,from,to,x,limit_mw,in_service\n{rows}"));
    };
    lines("yes");
    desk.write("both.json", desk.json("solve grid", 0).to_string());
    lines("no");
    let printed = desk.run("check grid both.json", 1);
    assert_has(&printed.err, "out of service: \"T-1\".");
    assert_has(&printed.out, "T1");
    assert_has(&printed.out, "FAILED");
}

#[test]
fn suggested_flags_are_ready_to_paste_and_convert_keeps_the_rules() {
    let desk = Desk::new();
    desk.write(
        "own/plants.csv",
        "Unit,Nameplate MW,Min Power,cost,startup_cost\ncoal,100,0.3,10,0\ngas,80,0.125,40,200\n",
    );
    desk.write("own/when and how much.csv", crate::support::DEMAND);
    let said = desk.run("check own", 2).err;
    desk.write("own/flags.txt", said.split_once("beside the tables:").unwrap().1);
    assert_has(&desk.run("check own", 0).out, "flags.txt (flags)");
    assert_eq!(desk.json("solve own", 0)["cost"], 5200.0);

    // At this price, the 50 MWh that gas would give go unserved.
    desk.run("convert own --shed-cost 20 --out clean", 0);
    assert_eq!(desk.json("solve clean", 0)["cost"], 4000.0);
    assert_eq!(desk.json("solve clean --shed-cost none", 0)["cost"], 5200.0);
    desk.refuses("solve clean --report clean/flags.txt", "also reads");
}
