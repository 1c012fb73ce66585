//! The user's own constraints, from their files to every output.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Desk, assert_has, assert_near, untimed};

/// Coal may give 150 MWh in two hours, against the 160 and 140 that it would like. Gas makes up
/// 10 MWh at 30 more, so the day costs 5,500.
const BUDGET: &str = "name,max,every_h\nfuel,150,2\n";
const COAL: &str = "constraint,name,of\nfuel,coal,output\n";

fn desk(constraints: &str, terms: &str) -> Desk {
    let desk = Desk::new();
    desk.write("day/constraints.csv", constraints);
    desk.write("day/constraint_terms.csv", terms);
    desk
}

#[track_caller]
fn assert_series(found: &Value, expected: &[f64]) {
    assert_eq!(found.as_array().map(Vec::len), Some(expected.len()), "{found}");
    expected.iter().enumerate().for_each(|(at, value)| assert_near(&found[at], *value));
}

/// The words of the first line that starts with this one, with single spaces between them.
#[track_caller]
fn line(text: &str, first: &str) -> String {
    let found = text.lines().find(|line| line.starts_with(first)).expect(text);
    found.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_budget_has_a_value_and_a_price_for_each_block() {
    let desk = desk(BUDGET, COAL);
    let result = desk.json("solve day --out day", 0);
    assert_near(&result["cost"], 5500.0);
    let fuel = &result["constraints"]["fuel"];
    assert_eq!(fuel["first_period"], json!([1, 3]));
    assert_series(&fuel["value"], &[150.0, 140.0]);
    assert_series(&fuel["price"], &[30.0, 0.0]);
    assert_eq!((fuel.get("violation"), result["costs"].get("violation")), (None, None));

    let table = desk.read("day/constraint_values.csv");
    assert_has(&table, "period,time,constraint,periods,min,max,value,violation,price\n");
    assert_has(&table, "\n3,2026-03-02 00:00,fuel,2,,150,");
    assert_eq!(desk.run("check day day", 0).err, "");
    assert_has(&desk.run("check day", 0).out, "2 units, 1 constraint, 4 periods");
    let printed = desk.run("solve day", 0).out;
    assert_eq!(line(&printed, "fuel"), "fuel 2 h - 150 140 to 150 1 of 2 0.00 to 30.00");
    assert!(!printed.contains("Violated"));
}

#[test]
fn a_violation_is_paid_for_and_shown_under_its_own_name() {
    let name = "=<b>\x1b";
    let desk = desk(
        &format!("name,max,violation_cost\n{name},90,5\n"),
        &format!("constraint,name,of\n{name},coal,output\n"),
    );
    let result = desk.json("solve day --out r --report r.html", 0);
    assert_near(&result["cost"], 5300.0);
    assert_near(&result["costs"]["violation"], 100.0);
    assert_series(&result["constraints"][name]["violation"], &[0.0, 10.0, 10.0, 0.0]);
    assert_eq!(result["generators"]["coal"]["costs"].get("violation"), None);
    assert_has(&desk.run("check day r/schedule.csv", 0).out, "Recomputed cost: 5300.00");
    assert_has(&desk.read("r/constraint_values.csv"), r",'=<b>\u{1b},");

    let printed = desk.run("solve day", 0).out;
    assert_has(printed.lines().nth(2).unwrap(), r"1 constraint (=<b>\u{1b} by 20 in 2026-03-01 23");
    assert_has(&printed, "violations 100.00");
    let page = desk.read("r.html");
    assert_has(&page, "<div class=\"alarm\"><dt>Violated</dt>");
    assert_has(&page, r"<tr><td>=&lt;b&gt;\u{1b}</td><td>period</td>");
    assert!(!page.contains("=<b>"));
    desk.run("report day r --out again.html", 0);
    assert_eq!(desk.read("again.html"), page);
}

#[test]
fn a_schedule_is_checked_against_the_constraints_that_the_case_has_now() {
    let desk = desk(BUDGET, COAL);
    desk.run("solve day --out r", 0);
    desk.write("day/constraints.csv", "name,max,every_h\nfuel,280,4\n");
    let printed = desk.run("check day r", 1);
    assert_has(&printed.out, "above its limit of 280");
    assert_has(&printed.err, "constraints.fuel.price: has 2 values");
    fs::remove_file(desk.path("day/constraint_terms.csv")).unwrap();
    assert_has(&desk.run("check day r", 0).err, "no such constraint, so it is not checked");
    desk.run("solve day --out r", 0);
    assert!(!desk.path("r/constraint_values.csv").exists());
}

#[test]
fn each_scenario_has_its_own_values_and_prices() {
    let desk = desk("name,max,violation_cost\nfuel,60,5\n", COAL);
    fs::remove_file(desk.path("day/demand.csv")).unwrap();
    desk.write("day/scenarios.csv", "scenario,probability,demand_mw\nlo,0.75,50\nhi,0.25,80\n");
    let result = desk.json("solve day --out r", 0);
    for (name, value, price, paid) in [("lo", 50.0, 0.0, 0.0), ("hi", 80.0, 5.0, 100.0)] {
        let scenario = &result["scenarios"][name];
        assert_series(&scenario["constraints"]["fuel"]["value"], &[value]);
        assert_series(&scenario["constraints"]["fuel"]["price"], &[price]);
        assert_near(&scenario["costs"]["violation"], paid);
    }
    assert_near(&result["costs"]["violation"], 25.0);
    assert_eq!(desk.run("check day r", 0).err, "");
    let printed = desk.run("solve day", 0).out;
    assert_eq!(line(&printed, "fuel"), "fuel period - 60 50 to 80 1 of 1 5 1.25");
}

#[test]
fn a_converted_case_and_an_exported_model_have_the_same_optimum() {
    // Each hour that gas is off costs 250, and running it at 10 MW costs 300. That pays only in
    // period 1, where it also gives the 10 MWh that the budget needs.
    let desk = desk(
        "name,min,max,every_h,violation_cost\nfuel,,150,2,\nwarm up,4,,4,250\n",
        "constraint,name,of\nfuel,coal,output\nwarm up,gas,on\n",
    );
    let result = desk.json("solve day", 0);
    assert_near(&result["cost"], 5750.0);
    desk.run("convert day --out copy", 0);
    assert_eq!(desk.json("solve copy", 0), result);
    desk.run("export day --out day.mps", 0);
    assert_has(&desk.read("day.mps"), "warm_up");
    assert_near(&desk.json("qp day.mps", 0)["objective"], 5750.0);
}

#[test]
fn a_stretch_keeps_the_blocks_of_the_whole_case() {
    let desk = desk(BUDGET, COAL);
    let result = desk.json("solve day --from 2 --to 3 --out r", 0);
    assert_eq!(result["constraints"]["fuel"]["first_period"], json!([2, 3]));
    assert_series(&result["constraints"]["fuel"]["value"], &[75.0, 75.0]);
    desk.run("check day r", 0);
}

#[test]
fn a_rolling_run_resumes_inside_a_block() {
    const ROLL: &str = "solve day --horizon 1 --lookahead 1 --out r --resume";
    let desk = desk(BUDGET, COAL);
    let whole = desk.json(ROLL, 0);
    assert_near(&whole["constraints"]["fuel"]["value"][0], 150.0);
    assert_series(&whole["constraints"]["fuel"]["price"], &[30.0, 0.0]);
    fs::remove_file(desk.path("r/checkpoint/window-00004.json")).unwrap();
    let printed = desk.run(&format!("{ROLL} --format json"), 0);
    assert_has(&printed.err, "Resuming with 3 of 4 windows");
    assert_eq!(untimed(serde_json::from_str(&printed.out).unwrap()), untimed(whole));
    assert_eq!(desk.run("check day r", 0).err, "");

    let changed = "the case or its initial state has changed";
    desk.write("day/constraints.csv", BUDGET.replace("150", "151"));
    desk.refuses(ROLL, changed);
    desk.write("day/constraints.csv", BUDGET);
    desk.write("day/constraint_terms.csv", COAL.replace("coal", "gas"));
    desk.refuses(ROLL, changed);
}

#[test]
fn a_run_that_stopped_early_owes_nothing_for_its_unfinished_block() {
    // The first window must take 180 MWh of coal, which is more than its share.
    let desk = desk("name,max,every_h\nfuel,200,4\n", COAL);
    desk.write("day/demand.csv", "demand_mw\n170\n170\n170\n170\n");
    let result = desk.json("solve day --horizon 2 --out r", 1);
    assert_eq!(result["periods"], 2);
    assert_eq!(result["constraints"]["fuel"]["value"], json!([]));
    let printed = desk.run("check day r", 0);
    assert_has(&printed.out, "a run that stopped early");
    assert_eq!(printed.err, "");
    assert_eq!(desk.run("report day r --out r.html", 0).err, "");
}

#[test]
fn faults_in_both_tables_are_listed_together() {
    let desk = desk("name,max,every_h\nfuel,150,1.5\n", &COAL.replace("coal", "cole"));
    desk.refuses("solve day", "constraints.csv, line 2, column every_h, value \"1.5\"");
    desk.refuses("solve day", "constraint_terms.csv, line 2, column name, value \"cole\"");
    desk.write("day/constraints.csv", "name,max\nfuel,10\n");
    desk.write("day/constraint_terms.csv", COAL);
    assert_has(desk.json("solve day", 1)["explanation"].as_str().unwrap(), "fuel");
}

#[test]
fn a_block_that_is_cut_short_is_named_with_its_limits() {
    let desk = Desk::new();
    desk.write("day/constraints.csv", "name,max,every_h\nfuel,400,4\nonce,1,4\n");
    desk.write("day/constraint_terms.csv", format!("{COAL}once,gas,start\n"));
    let words = "\"once\" has max 0.75 of 1 in periods 1 to 3, which is less than one start; \
                 \"fuel\" has max 300 of 400 in periods 1 to 3.";
    assert_has(&desk.run("solve day --to 3", 1).err, words);
    assert_has(&desk.run("check day --from 4", 0).err, "max 100 of 400 in period 4.");
    assert!(!desk.run("solve day", 0).err.contains("cut short"));
}

#[test]
fn limits_on_a_line_out_of_service_apply_to_a_flow_of_0() {
    let desk = Desk::new();
    desk.write("grid/generators.csv", "name,bus,p_max_mw,linear_cost\nfar,n,90,10\n");
    desk.write("grid/demand.csv", "period,bus:s\n1,60\n");
    desk.write("grid/lines.csv", "from,to,x,in_service\nn,s,0.1,no\nn,s,0.1,yes\n");
    desk.write("grid/constraint_terms.csv", "constraint,name\ntie,L1\n");
    for (limits, cost) in [(",20,", 600.0), ("5,,3", 615.0)] {
        desk.write("grid/constraints.csv", format!("name,min,max,violation_cost\ntie,{limits}\n"));
        assert_near(&desk.json("solve grid", 0)["cost"], cost);
    }
    desk.write("grid/constraints.csv", "name,min\ntie,5\n");
    assert_eq!(desk.json("solve grid", 1)["status"], "infeasible");
}
