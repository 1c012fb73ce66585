use serde_json::{Value, json as value};
use uc_io::result::{ResultFile, write_json};
use uc_model::{Explanation, Finding, Solution, Status, Storage};

use crate::{json, load, plain, refuses, rich};

const MINIMAL: &str = r#"{"cost": 5, "bound": null, "generators": {
  "B": {"on": [false, 0.0], "power_mw": [0, 0]},
  "A": {"on": [true, 0.9999999], "power_mw": [50, 60.5]}}}"#;

#[test]
fn our_own_result_reads_back_exactly() {
    for sample in [plain(), rich()] {
        let loaded = load(&json(&sample), &sample.0).unwrap();
        assert_eq!(loaded.solution, sample.1);
        assert_eq!((loaded.claimed_cost, loaded.warnings), (sample.1.cost, vec![]));
    }
}

#[test]
fn the_keys_are_those_of_the_interface_and_a_series_is_one_line() {
    let text = json(&plain());
    assert!(
        text.contains("\n      \"on\": [1, 1],\n      \"power_mw\": [50.0, 60.5],\n"),
        "{text}"
    );
    assert!(!text.contains("-0.0"));
    let result: Value = serde_json::from_str(&text).unwrap();
    assert_eq!([&result["format_version"], &result["status"]], [&value!(1), &value!("feasible")]);
    assert_eq!([&result["cost"], &result["costs"]["startup"]], [2300.0, 90.0]);
    assert_eq!([result.get("bound"), result.get("gap")], [Some(&Value::Null); 2]);
}

#[test]
fn scenarios_hold_their_own_dispatch_and_prices() {
    let sample = rich();
    let result: Value = serde_json::from_str(&json(&sample)).unwrap();
    let (unit, high) = (&sample.0.generators[1].name, &result["scenarios"]["-high"]);
    let dispatch = &sample.1.schedule.as_ref().unwrap().dispatch[1];
    assert_eq!(result["generators"][unit]["starts"], value!([25, 27]));
    assert_eq!(high["generators"][unit]["power_mw"], value!(dispatch.power_mw[1]));
    assert_eq!(high["lines"]["tie"]["flow_mw"], value!(dispatch.flow_mw[0]));
    assert_eq!(high["shed_mwh"], dispatch.shed_mw[1].iter().sum::<f64>() / 2.0);
    assert!(high["prices"]["buses"]["south"].is_array());
    assert_eq!(result["settlements"][unit]["uplift"], 4.0);
}

#[test]
fn a_result_without_a_schedule_explains_itself() {
    let (mut explanation, mut finding) = (Explanation::default(), Finding::new("Short."));
    (finding.period, finding.short_mw, finding.names) = (Some(1), Some(50.0), vec!["A".into()]);
    (explanation.findings, explanation.remedies) = (vec![finding], vec!["Shed.".into()]);
    let mut sample = (rich().0, Solution::new(Status::Infeasible));
    sample.1.explanation = Some(explanation);
    let text = json(&sample);
    assert!(text.contains(r#""cost": null"#) && text.contains(r#""explanation": "Short.\nShed.""#));
    assert!(text.contains(r#""period": 26"#));
    assert_eq!(load(&text, &sample.0).unwrap().solution, sample.1);
}

#[test]
fn another_solver_may_give_little_and_its_cost_is_only_a_claim() {
    let (mut case, solution) = plain();
    let loaded = load(MINIMAL, &case).unwrap();
    assert_eq!((loaded.solution, loaded.claimed_cost), (solution, Some(5.0)));
    case.storage.push(Storage::new("S", 9.0, 5.0, 5.0));
    let text = MINIMAL.replace(
        "\"cost\": 5",
        r#""storage": {"S": {"charge_mw": [4, 0], "discharge_mw": [0, 3]}}"#,
    );
    let schedule = load(&text, &case).unwrap().solution.schedule.unwrap();
    assert_eq!(schedule.dispatch[0].storage[0].energy_mwh, [4.0, 1.0]);
}

#[test]
fn a_misspelt_key_gives_a_warning() {
    let loaded =
        load(&MINIMAL.replace("[0, 0]", "[0, 0], \"reserve_MW\": [1, 1]"), &plain().0).unwrap();
    assert_eq!(loaded.warnings[0].column.as_deref(), Some("generators.B.reserve_MW"));
}

#[test]
fn settings_can_be_seen_before_the_case() {
    let sample = rich();
    let recorded = ResultFile::from_text("result", json(&sample)).recorded().unwrap();
    assert_eq!((recorded.rules, recorded.step_minutes), (Some(sample.0.rules), Some(30.0)));
    assert_eq!((recorded.first_period, recorded.periods), (Some(25), Some(3)));
    assert_eq!(ResultFile::from_text("result", MINIMAL).recorded().unwrap(), Default::default());
}

#[test]
fn faults_are_located() {
    let edits = [
        ("\"cost\": 5", "\"format_version\": 2, \"cost\": {}", "format_version: is 2"),
        ("\"B\"", "\"BB\"", "Did you mean \"B\"?"),
        ("\"B\"", "\"A\"", "generators.A: appears twice"),
        ("[0, 0]", "[0]", "generators.B.power_mw: has 1 values, but the case has 2"),
        ("power_mw", "power", "generators.B.power_mw: is missing"),
        ("0.9999999", "0.5", "generators.A.on[1]"),
        ("60.5", "NaN", "line 3"),
        ("}}}", "}", "cut short"),
        ("generators", "units", "generators: is missing"),
    ];
    refuses(MINIMAL, &plain().0, &edits);
}

#[test]
fn a_schedule_of_another_case_is_not_written() {
    let error = write_json(&mut Vec::new(), &rich().0, &plain().1).unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::InvalidInput);
}
