//! What a result from another solver may leave out, and what it may not.

use uc_io::result::ResultFile;

use crate::market::market;
use crate::{csv, json, load, refuses};

const JSON: &str = r#"{
  "generators": {
    "C": {"on": [1, 1], "power_mw": [40, 30]},
    "W": {"power_mw": [27, 10]},
    "X": {"on": [0, 0], "power_mw": [0, 0]}},
  "storage": {"dam": {"charge_mw": [0, 0], "discharge_mw": [5, 10]}},
  "links": {"dc": {"flow_mw": [12, 0]}},
  "bids": {"smelter": {"power_mw": [9, 0]}},
  "reserves": {
    "spin": {"held_mw": {"C": [10, 15], "X": [0, 0]}},
    "=fast": {"held_mw": {"dam": [5, 5]}}}}"#;

const CSV: &str = "period,kind,name,on,power_mw,flow_mw,product,held_mw
1,,C,1,40,,,
2,,C,1,30,,,
1,,W,,27,,,
2,,W,,10,,,
1,,X,0,0,,,
2,,X,0,0,,,
1,,dam,,5,,,
2,,dam,,10,,,
1,,dc,,,12,,
2,,dc,,,0,,
1,,smelter,,-9,,,
1,reserve,C,,,,spin,10
2,reserve,C,,,,spin,15
2,reserve,X,,,,spin,0
1,reserve,dam,,,,=fast,5
2,reserve,dam,,,,=fast,5
";

#[test]
fn overloads_and_stored_energy_are_worked_out() {
    let (case, ours) = market();
    for text in [JSON, CSV] {
        let loaded = load(text, &case).unwrap();
        assert_eq!(loaded.warnings, []);
        assert!((loaded.solution.cost.unwrap() - 2564.0).abs() < 1e-6);
        let schedule = loaded.solution.schedule.unwrap();
        assert_eq!(
            schedule.dispatch[0].storage,
            ours.schedule.as_ref().unwrap().dispatch[0].storage
        );
        assert_eq!(uc_model::check::check(&case, &schedule).unwrap(), []);
    }
}

#[test]
fn a_store_loses_its_share_and_spills_only_what_does_not_fit() {
    let mut case = market().0;
    (case.step_minutes, case.storage[0].loss_per_h) = (120.0, 0.5);
    case.storage[0].inflow_by_period = vec![Some(20.0), Some(11.0)];
    let schedule = load(JSON, &case).unwrap().solution.schedule.unwrap();
    // A quarter is left after two hours: 2.5 + 40 − 10 is too much, and then 2.5 + 22 − 20.
    assert_eq!(schedule.dispatch[0].storage[0].energy_mwh, [10.0, 4.5]);
    assert_eq!(schedule.spill_mw(&case, 0), [[11.25, 0.0]]);
}

#[test]
fn a_cyclic_store_needs_its_energies() {
    let mut sample = market();
    sample.0.storage[0].cyclic = true;
    for text in [JSON, CSV] {
        let message = load(text, &sample.0).unwrap_err();
        assert!(message.contains("\"dam\"") && message.contains("cyclic store"), "{message}");
    }
    assert!(load(&json(&sample), &sample.0).is_ok() && load(&csv(&sample), &sample.0).is_ok());
}

#[test]
fn missing_holdings_and_bids_are_zero() {
    let cut = |text: &'static str, at: &str| text.split_once(at).unwrap().0.to_owned();
    for text in [cut(JSON, ",\n  \"bids\"") + "}", cut(CSV, "1,,smelter")] {
        let schedule = load(&text, &market().0).unwrap().solution.schedule.unwrap();
        assert_eq!(schedule.dispatch[0].bid_mw, [[0.0; 2]]);
        assert_eq!(schedule.shortfall_mw(&market().0, 0), [[20.0; 2], [5.0; 2]]);
    }
}

#[test]
fn a_plan_need_not_list_what_has_no_choice() {
    let plans = [
        "period,C,X\n1,1,0\n2,1,0\n",
        "period,C,W,X\n1,1,,0\n2,1,,0\n",
        r#"{"generators": {"C": {"on": [1, 1]}, "X": {"on": [0, 0]}}}"#,
    ];
    for text in plans {
        let on = ResultFile::from_text("plan", text).commitment(&market().0).unwrap();
        assert_eq!(on, [[true; 2], [true; 2], [false; 2]], "{text}");
    }
}

#[test]
fn faults_are_located() {
    let case = market().0;
    let edits = [
        ("\"links\"", "\"lynx\"", "links: is missing"),
        ("\"dc\"", "\"dcc\"", "Did you mean \"dc\"?"),
        ("[12, 0]", "[12]", "links.dc.flow_mw: has 1 values"),
        ("\"smelter\"", "\"smelt\"", "no such bid"),
        ("\"spin\"", "\"spinn\"", "no such reserve product"),
        ("\"C\": [10", "\"CC\": [10", "Did you mean \"C\"?"),
        ("\"X\": [0, 0]", "\"X\": [0, 1]", "holds a product that it has no offer for"),
        ("\"X\": [0, 0]", "\"C\": [0, 1]", "reserves.spin.held_mw.C: appears twice"),
        ("[10, 15]", "[10]", "reserves.spin.held_mw.C: has 1 values"),
        ("\"on\": [1, 1], ", "", "generators.C.on: is missing"),
    ];
    refuses(JSON, &case, &edits);
    let edits = [
        ("2,,dc,,,0,,\n", "", "no row for link dc in period 2"),
        ("dc,,,12", "dc,,12,", "line 10, column flow_mw"),
        ("flow_mw", "flw", "needs the column flow_mw"),
        ("-9", "9", "with a minus sign"),
        ("spin,10", "spinn,10", "line 13, column product"),
        ("spin,0", "spin,1", "line 15, column name, value \"X\": holds a product"),
        ("2,reserve,C", "1,reserve,C", "already on line 13"),
        ("C,1,40", "C,,40", "neither on nor off"),
    ];
    refuses(CSV, &case, &edits);
}

#[test]
fn a_budget_that_the_case_lacks_only_earns_a_warning() {
    let mut sample = market();
    let text = json(&sample);
    sample.0.budgets[0].name = "caps".into();
    let loaded = load(&text, &sample.0).unwrap();
    assert!(loaded.warnings[0].to_string().contains("no such budget, so it is not checked"));
}
