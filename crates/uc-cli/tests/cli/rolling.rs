//! Rolling runs, their saved windows, and chains of runs.

use std::fs;

use serde_json::{Value, json};

use crate::support::{DEMAND, Desk, GENERATORS, assert_has, assert_near, untimed};

const ROLL: &str = "solve day --horizon 1 --lookahead 1 --out r";

#[test]
fn windows_are_listed_and_bound_nothing() {
    let desk = Desk::new();
    let result = desk.json("solve day --horizon 3 --out r", 0);
    assert_near(&result["cost"], 5200.0);
    assert_eq!(result["bound"], Value::Null);
    assert_near(&result["horizons"][1]["kept_cost"], 400.0);
    desk.run("check day r", 0);
    assert_eq!(desk.json("solve day --horizon 4", 0), desk.json("solve day", 0));
}

#[test]
fn resuming_solves_only_what_is_missing() {
    let desk = Desk::new();
    desk.write(
        "day/storage.csv",
        "name,energy_mwh,charge_mw,discharge_mw,initial_mwh\nS,20,9,9,7\n",
    );
    let whole = desk.json(&format!("{ROLL} --resume"), 0);
    fs::remove_file(desk.path("r/checkpoint/window-00003.json")).unwrap();
    let printed =
        desk.run(&format!("{ROLL} --resume --threads 1 --time-limit 500 --format json"), 0);
    assert_has(&printed.err, "Resuming with 2 of 4 windows");
    let resumed: Value = serde_json::from_str(&printed.out).unwrap();
    assert_eq!(resumed["horizons"][1], whole["horizons"][1]);
    assert_eq!(desk.json(&format!("{ROLL} --resume"), 0), resumed);
    assert_eq!(untimed(resumed), untimed(whole));
}

/// Adds a budget for the whole case, a cyclic reservoir, and a product that both it and coal hold.
fn furnish(desk: &Desk) {
    desk.write("day/budgets.csv", "name,of,members,max\nmine,energy,coal,240\n");
    desk.write(
        "day/storage.csv",
        "name,energy_mwh,charge_mw,discharge_mw,initial_mwh,min_mwh,inflow_mw,cyclic\n\
         lake,90,0,20,40,10,5,yes\n",
    );
    desk.write("day/reserves.csv", "name,amount_mw\nspin,25\n");
    desk.write("day/reserve_offers.csv", "reserve,name,cost\nspin,coal,1\nspin,lake,0\n");
}

#[test]
fn budgets_cycles_and_products_are_resumed_and_checked() {
    let desk = Desk::new();
    furnish(&desk);
    let whole = desk.json(ROLL, 0);
    let used = whole["budgets"]["mine"]["used"][0].as_f64().unwrap();
    assert!(200.0 < used && used <= 240.0, "{used}");
    desk.run("check day r", 0);
    fs::remove_file(desk.path("r/checkpoint/window-00003.json")).unwrap();
    desk.refuses(&format!("{ROLL} --resume --carbon-price 5"), "--carbon-price has changed");
    assert_eq!(untimed(desk.json(&format!("{ROLL} --resume"), 0)), untimed(whole));

    desk.write("day/demand.csv", DEMAND.replace("01:00,40", "01:00,900"));
    assert_has(&desk.run(ROLL, 1).out, "Window 3");
    desk.run("check day r", 0);
}

#[test]
fn a_stretch_says_what_it_gets_of_a_budget_and_hands_on_its_holdings() {
    let desk = Desk::new();
    furnish(&desk);
    let first = desk.run("solve day --to 2 --final-state state.csv --out a", 0);
    assert_has(&first.err, "\"mine\" has max 120 of 240 in periods 1 to 2");
    desk.run("check day a", 0);
    let state = desk.read("state.csv");
    assert!(state.lines().any(|row| row.starts_with("coal,2,") && !row.contains(",0,")), "{state}");
    desk.run("solve day --from 3 --initial-state state.csv --horizon 1 --out b", 0);
    desk.run("check day b --initial-state state.csv", 0);
}

#[test]
fn a_window_that_cannot_be_saved_stops_the_run_and_loses_nothing() {
    let desk = Desk::new();
    let whole = desk.json("solve day --horizon 1 --lookahead 1", 0);
    desk.write("r/checkpoint", "in the way");
    let printed = desk.run(ROLL, 2);
    assert_has(&printed.err, "cannot write r");
    assert_has(&printed.out, "the run stopped early");
    fs::remove_file(desk.path("r/checkpoint")).unwrap();
    assert_eq!(untimed(desk.json(&format!("{ROLL} --resume"), 0)), untimed(whole));
}

#[test]
fn resuming_another_run_is_refused() {
    let desk = Desk::new();
    desk.run(ROLL, 0);
    let saved = desk.read("r/result.json");
    for flag in ["--gap 0.01", "--shed-cost 99", "--prices convex-hull", "--time-limit 0"] {
        let name = flag.split(' ').next().unwrap();
        desk.refuses(&format!("{ROLL} --resume {flag}"), &format!("{name} has changed"));
    }
    desk.refuses("solve day --horizon 2 --lookahead 1 --out r --resume", "--horizon has changed");
    desk.write("r/checkpoint/window-00002.json", "{");
    desk.refuses(&format!("{ROLL} --resume"), "window-00002.json");
    desk.write("day/demand.csv", DEMAND.replace(",40", ",41"));
    desk.refuses(&format!("{ROLL} --resume"), "the case or its initial state has changed");
    assert_eq!(desk.read("r/result.json"), saved);

    desk.run("solve day --horizon 2 --out r", 0);
    assert!(!desk.path("r/checkpoint/window-00003.json").exists());
}

#[test]
fn an_infeasible_window_keeps_the_earlier_ones() {
    let desk = Desk::new();
    desk.write(
        "day/generators.csv",
        "name,p_min_mw,p_max_mw,linear_cost,min_up_h\nA,50,99,1,4\nB,0,200,9,\n",
    );
    desk.write("day/storage.csv", "name,energy_mwh,charge_mw,discharge_mw,final_mwh\nS,4,1,1,4\n");
    let result = desk.json("solve day --horizon 2 --out r --final-state s.csv --report r.html", 1);
    assert_eq!((&result["status"], &result["cost"]), (&json!("unknown"), &Value::Null));
    assert_eq!(result["generators"]["A"]["on"], json!([1, 1]));
    let why = result["explanation"].as_str().unwrap();
    assert_has(why, "Window 2, period 3 (2026-03-02 00:00) to period 4 (2026-03-02 01:00)");
    assert_has(why, "--lookahead");
    assert!(!desk.path("s.csv").exists());
    assert_has(&desk.run("check day r", 0).out, "a run that stopped early");
    desk.run("solve day --horizon 2 --lookahead 2", 0);
}

#[test]
fn a_chain_of_runs_hands_the_state_on() {
    let desk = Desk::new();
    desk.write("day/generators.csv", GENERATORS.replace("coal", "=coal"));
    let first = desk.json("solve day --to 2 --final-state s.csv", 0);
    assert_eq!(desk.read("s.csv").lines().last(), Some("gas,1,30,0"));
    let second = desk.json("solve day --from 3 --initial-state s.csv --out r", 0);
    assert_near(&first["cost"], 3000.0);
    assert_near(&second["cost"], 2200.0);
    assert_eq!(desk.run("check day r --initial-state s.csv", 0).err, "");
}

#[test]
fn scenarios_have_no_one_state_to_hand_on() {
    let desk = Desk::new();
    fs::remove_file(desk.path("day/demand.csv")).unwrap();
    let rows =
        "scenario,probability,period,demand_mw\na,0.5,1,50\na,0.5,2,50\nb,0.5,1,70\nb,0.5,2,70\n";
    desk.write("day/scenarios.csv", rows);
    assert_near(&desk.json("solve day", 0)["cost"], 1200.0);
    desk.refuses("solve day --horizon 1", "scenarios cannot be rolled");
    desk.refuses("solve day --final-state s.csv", "without scenarios");
}
