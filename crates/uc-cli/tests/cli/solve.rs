//! `uc solve` on one horizon.

use serde_json::{Value, json};

use crate::support::{DEMAND, Desk, GENERATORS, assert_has, assert_near};

#[test]
fn the_table_is_plain_in_a_pipe_and_fits_the_width() {
    let desk = Desk::new();
    let printed = desk.run("solve day --gap 0.0001%", 0);
    assert_has(&printed.out, "5,200.00");
    assert_eq!((printed.err.as_str(), printed.out.contains('\x1b')), ("", false));
    assert_has(&desk.run("solve day --color always", 0).out, "\x1b[");
    assert_has(&desk.run("solve day --settlement", 0).out, "Uplift");
    assert!(!desk.run("solve day --units g*", 0).out.contains("coal"));

    let narrow = desk.run("solve ieee24 --gap 1% --ascii --width 60", 0).out;
    assert!(narrow.is_ascii() && narrow.lines().all(|line| line.len() <= 60), "{narrow}");
    assert_has(&narrow, "U400-1");
}

#[test]
fn json_and_csv_hold_the_schedule() {
    let desk = Desk::new();
    let result = desk.json("solve --generators day/generators.csv --demand day/demand.csv", 0);
    assert_eq!(result["status"], "optimal");
    assert_near(&result["cost"], 5200.0);
    assert_eq!(result["generators"]["gas"]["on"], json!([0, 1, 1, 0]));
    assert_near(&result["prices"]["energy"][1], 40.0);
    assert_has(
        &desk.run("solve day --format csv", 0).out,
        "2,2026-03-01 23:00,generator,gas,1,30,",
    );
}

#[test]
fn flags_change_the_rules_and_the_prices() {
    let desk = Desk::new();
    assert_near(&desk.json("solve day --shed-cost 20", 0)["cost"], 4000.0);
    assert_near(&desk.json("solve day --formulation thesis", 0)["cost"], 5200.0);
    assert_near(&desk.json("solve day --without bundle,annealing --threads 1", 0)["cost"], 5200.0);
    assert_eq!(desk.json("solve day --prices convex-hull", 0)["pricing"]["kind"], "convex-hull");
    desk.write("day/demand.csv", "demand_mw\n5\n");
    assert_near(&desk.json("solve day --balance at-least", 0)["cost"], 300.0);
    assert_near(&desk.json("solve day --balance at-least --step-minutes 30", 0)["cost"], 150.0);
}

#[test]
fn no_schedule_is_status_1_in_every_format() {
    let desk = Desk::new();
    desk.write("day/demand.csv", DEMAND.replace("130", "999"));
    let result = desk.json("solve day", 1);
    assert_eq!((&result["status"], &result["cost"]), (&json!("infeasible"), &Value::Null));
    assert_has(&desk.run("solve day", 1).out, "infeasible");
    assert_has(&desk.run("solve day --format csv", 1).err, "Status: infeasible");
}

#[test]
fn a_given_commitment_is_dispatched() {
    let desk = Desk::new();
    desk.write("plan.csv", "coal,gas\n1,1\n1,1\n1,1\n1,0\n");
    let result = desk.json("solve day --commitment plan.csv", 0);
    assert_near(&result["cost"], 5500.0);
    assert_eq!(result["bound"], Value::Null);
    desk.write("plan.csv", "coal,gas\n1,0\n1,0\n1,1\n1,0\n");
    assert_eq!(desk.json("solve day --commitment plan.csv", 1)["status"], "infeasible");
}

#[test]
fn a_stretch_is_chosen_by_number_time_or_date() {
    let desk = Desk::new();
    for (flags, first, periods) in [
        ("--from 2 --to 3", 2, 2),
        ("--from 2026-03-01T23:00:00 --to 2026-03-02T00:00", 2, 2),
        ("--from 2026-03-02", 3, 2),
        ("--to 2026-03-01", 1, 2),
        ("--from 01:00", 4, 1),
    ] {
        let result = desk.json(&format!("solve day {flags}"), 0);
        assert_eq!([&result["first_period"], &result["periods"]], [first, periods], "{flags}");
    }
    assert_has(&desk.run("solve day --from 2", 0).err, "the case's own initial state");
    assert_eq!(desk.run("solve day --to 2", 0).err, "");
}

#[test]
fn reading_flags_reach_the_reader() {
    let desk = Desk::new();
    desk.write("day/generators.csv", b"name;Size;linear_cost\n\xc0;1,200;10\n");
    desk.write("day/demand.csv", "time,demand_mw\n01/02/2026 00:00,1\n");
    let flags = "--map p_max_mw=Size --decimal comma --date-order dmy --encoding windows-1251";
    let result = desk.json(&format!("solve day {flags}"), 0);
    assert_eq!(result["times"], json!(["2026-02-01 00:00"]));
    assert_near(&result["generators"]["\u{410}"]["power_mw"][0], 1.0);
}

#[test]
fn the_progress_log_ends_with_the_result() {
    let desk = Desk::new();
    let result = desk.json("solve day --progress-log log.jsonl", 0);
    let log = desk.read("log.jsonl");
    let lines: Vec<Value> = log.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(lines.is_sorted_by_key(|line| line["seconds"].as_f64().unwrap()));
    let last = lines.last().unwrap();
    assert_eq!([&lines[0]["phase"], &last["phase"]], ["relax", "done"]);
    assert_eq!([&last["cost"], &last["bound"]], [&result["cost"], &result["bound"]]);
}

#[test]
fn a_penalty_scheme_traces_its_own_rho() {
    let desk = Desk::new();
    for (flags, rho) in [("fixed-penalty", "1.000e6"), ("increasing-penalty --rho 7", "7.000e0")] {
        let output = desk.command(&format!("solve day --trace --method {flags}")).output().unwrap();
        let trace = String::from_utf8(output.stderr).unwrap();
        let mut rows = trace.lines().filter(|line| !line.starts_with('#'));
        let mut third = || rows.next().unwrap().split_whitespace().nth(3).unwrap();
        assert_eq!([third(), third()], ["rho", rho], "{trace}");
        assert_has(&String::from_utf8(output.stdout).unwrap(), "qp1_res");
    }
}

#[test]
fn control_codes_never_reach_the_terminal() {
    let desk = Desk::new();
    desk.write("day/generators.csv", GENERATORS.replace("gas", "g\x1b[2Jas"));
    desk.write("bad.csv", desk.run("solve day --format csv", 0).out.replace(",1,30,", ",1,99,"));
    for (args, status) in [
        ("solve day", 0),
        ("solve day --units g\x1b[2J", 2),
        ("solve day --gap \x1b[2J", 2),
        ("solve day --from \x1b[2J", 2),
        ("solve \x1b[2J", 2),
        ("qp \x1b[2J", 2),
        ("check day bad.csv", 1),
    ] {
        let printed = desk.run(args, status);
        assert!(!(printed.out + &printed.err).contains('\x1b'), "{args:?}");
    }
}
