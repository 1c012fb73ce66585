//! The files of UnitCommitment.jl.

use serde_json::{Value, json};
use uc_io::case::{self, Loaded, ReadError, ReadOptions, Source, StatedRules};
use uc_model::{Case, Security, StartupTier};

use crate::mutations::{is_accepted, mutate};
use crate::support::*;

/// Half-hour steps, and one of everything.
fn sample() -> Value {
    json!({
        "Parameters": {"Version": "0.4", "Time horizon (min)": 90, "Time step (min)": 30,
            "Power balance penalty ($/MW)": 800},
        "Buses": {"n": {"Load (MW)": [50, 60, 70]}, "s": {"Load (MW)": 5}},
        "Generators": {
            "coal": {"Bus": "n", "Type": "Thermal", "Production cost curve (MW)": [20, 50, 100],
                "Production cost curve ($)": [100, 250, 600], "Startup delays (h)": [2, 5],
                "Startup costs ($)": [30, 90], "Minimum downtime (h)": 2, "Ramp up limit (MW)": 15,
                "Initial status (h)": 3, "Initial power (MW)": 40, "Reserve eligibility": ["spin"]},
            "gas": {"Bus": "s", "Type": "Thermal", "Production cost curve (MW)": [0, 60],
                "Production cost curve ($)": [0, 900], "Initial status (h)": -1,
                "Initial power (MW)": 0, "Commitment status": [null, true, false]},
            "wind": {"Bus": "s", "Type": "Profiled", "Cost ($/MW)": 0,
                "Minimum power (MW)": [1, 0, 0], "Maximum power (MW)": [8, 9, 0]},
            "import": {"Bus": "n", "Type": "Profiled", "Cost ($/MW)": [7, 8, 9],
                "Maximum power (MW)": 12}
        },
        "Storage units": {"cell": {"Bus": "n", "Maximum level (MWh)": 40, "Loss factor": 0.1,
            "Charge cost ($/MW)": 1, "Discharge cost ($/MW)": 2, "Initial level (MWh)": 30,
            "Maximum charge rate (MW)": 10, "Maximum discharge rate (MW)": [9, 9, 9],
            "Last period maximum level (MWh)": 25}},
        "Price-sensitive loads": {"mill": {"Bus": "s", "Revenue ($/MW)": 11, "Demand (MW)": 6}},
        "Reserves": {"spin": {"Type": "Spinning", "Amount (MW)": [3, 4, 5],
            "Shortfall penalty ($/MW)": 100}},
        "Transmission lines": {
            "a": {"Source bus": "n", "Target bus": "s", "Susceptance (S)": 4,
                "Normal flow limit (MW)": 30},
            "b": {"Source bus": "n", "Target bus": "s", "Susceptance (S)": -20,
                "Emergency flow limit (MW)": [40, 41, 42], "Flow limit penalty ($/MW)": 7}
        },
        "Contingencies": {"c": {"Affected lines": ["a"]}}
    })
}

/// The sample with values set at some paths, whose keys `|` separates.
fn edited(edits: &[(&str, Value)]) -> Value {
    let mut file = sample();
    for (path, value) in edits {
        *path.split('|').fold(&mut file, |place, key| &mut place[key]) = value.clone();
    }
    file
}

fn read_texts(texts: &[String], options: &ReadOptions) -> Result<Loaded, ReadError> {
    let dir = tempfile::tempdir().unwrap();
    let paths: Vec<_> = (1..=texts.len()).map(|k| dir.path().join(format!("{k}.json"))).collect();
    paths.iter().zip(texts).for_each(|(path, text)| std::fs::write(path, text).unwrap());
    match &paths[..] {
        [only] => case::read(&Source::from_arg(only)?, options),
        _ => case::read(&Source::Scenarios(paths), options),
    }
}

fn read(files: &[Value]) -> Result<Loaded, ReadError> {
    read_texts(&Vec::from_iter(files.iter().map(Value::to_string)), &ReadOptions::default())
}

/// The case, which must also read back from its folder with its rules.
#[track_caller]
fn open(files: &[Value]) -> Case {
    let (case, dir) = (read(files).unwrap().case, tempfile::tempdir().unwrap());
    case::write_with_rules(&case, dir.path()).unwrap();
    assert!(case::open(dir.path()).unwrap() == case, "it reads back as another case");
    case
}

#[test]
fn figures_for_a_step_become_figures_for_an_hour() {
    let case = open(&[sample()]);
    assert_eq!((case.step_minutes, case.rules.shed_cost), (30.0, Some(1600.0)));
    assert_eq!(case.scenarios[0].demand_mw, [55.0, 65.0, 75.0]);
    let [coal, gas, import] = &case.generators[..] else { panic!() };
    assert_eq!((coal.hourly_cost(50.0), coal.ramp_up_mw_per_h), (500.0, Some(30.0)));
    assert_eq!((coal.startup_cost, coal.min_up_h, coal.ramp_down_mw_per_h), (30.0, 1.0, None));
    assert_eq!(coal.startup_tiers, [StartupTier { after_h: 5.0, cost: 90.0 }]);
    assert_eq!(gas.by_period.on, [None, Some(true), Some(false)]);
    assert_eq!((import.committable, import.by_period.linear_cost[2]), (false, Some(18.0)));
    assert_eq!(case.renewables[0].must_take_mw, Some(vec![1.0, 0.0, 0.0]));
    let cell = &case.storage[0];
    assert!((cell.loss_per_h - 0.19).abs() < 1e-12 && cell.simultaneous);
    assert_eq!(
        (cell.discharge_cost, cell.final_mwh, cell.final_max_mwh),
        (4.0, Some(0.0), Some(25.0))
    );
    assert_eq!((case.bids[0].value, case.reserves[0].shortfall_cost), (22.0, Some(200.0)));
    assert_eq!(
        Vec::from_iter(case.reserves[0].providers(&case).iter().map(|it| it.name)),
        ["coal"]
    );
}

#[test]
fn limits_are_soft_and_apart_and_only_listed_outages_count() {
    let case = open(&[sample()]);
    let [a, b] = case.lines() else { panic!() };
    assert_eq!((a.reactance_pu, a.overload_cost, b.overload_cost), (0.25, Some(1e4), Some(14.0)));
    assert!(a.emergency_limit_in(0).unwrap() >= 1e7);
    assert_eq!((b.limit_in(1), b.emergency_limit_in(1)), (None, Some(41.0)));
    assert_eq!(case.network.unwrap().contingencies.unwrap(), ["a"]);
    assert_eq!(case.rules.security, Security::NMinus1);

    let mut options = ReadOptions::default();
    options.stated_rules = StatedRules::ALL;
    assert_eq!(read_texts(&[sample().to_string()], &options).unwrap().case.rules, options.rules);
    let plate =
        open(&[edited(&[("Transmission lines", json!({})), ("Contingencies", Value::Null)])]);
    assert_eq!((plate.network, plate.rules.security), (None, Security::Intact));
}

#[test]
fn in_an_older_file_a_unit_holds_reserve_unless_it_says_otherwise() {
    let mut edits = vec![
        ("Parameters", json!({"Time (h)": 3})),
        ("Reserves", json!({"Spinning (MW)": [3, 4, 5]})),
        ("Generators|coal|Reserve eligibility", Value::Null),
        ("Generators|coal|Type", Value::Null),
    ];
    let case = open(&[edited(&edits)]);
    assert_eq!((&case.scenarios[0].reserve_mw[..], case.reserves.len()), (&[3.0, 4.0, 5.0][..], 0));
    edits.push(("Generators|coal|Provides spinning reserves?", json!(false)));
    let case = open(&[edited(&edits)]);
    assert_eq!(Vec::from_iter(case.reserves[0].providers(&case).iter().map(|it| it.name)), ["gas"]);
    let nobody = open(&[edited(&[("Generators|coal|Reserve eligibility", json!([]))])]);
    assert!(nobody.reserves[0].providers(&nobody).iter().all(|it| it.max_mw == 0.0));
}

#[test]
fn starts_and_stops_keep_their_meaning() {
    let low = read(&[edited(&[("Generators|coal|Shutdown limit (MW)", json!(19))])]).unwrap();
    assert!(!low.case.generators[0].can_stop);
    says(&low.warnings[0], &["Shutdown limit (MW)", "\"coal\"", "cannot stop"]);
    let early = open(&[edited(&[("Generators|coal|Minimum downtime (h)", json!(1))])]);
    assert_eq!(
        (early.generators[0].startup_cost, early.generators[0].startup_tiers[0].cost),
        (90.0, 30.0)
    );
    let partly = open(&[edited(&[("Generators|coal|Must run?", json!([false, true, false]))])]);
    assert_eq!(partly.generators[0].by_period.on, [None, Some(true), None]);
}

#[test]
fn a_curve_may_shift_or_scale_in_time() {
    let [outputs, costs] =
        ["MW", "$"].map(|it| format!("Generators|coal|Production cost curve ({it})"));
    let shifted = open(&[edited(&[
        (&outputs, json!([[20, 30, 20], 50, [100, 100, 80]])),
        (&costs, json!([[100, 180, 100], [250, 300, 250], [600, 700, 460]])),
    ])]);
    let coal = &shifted.generators[0];
    assert_eq!(
        (coal.by_period.p_min_mw[1], coal.availability_mw.as_ref().unwrap()[2]),
        (Some(30.0), 80.0)
    );
    assert!((coal.by_period.linear_cost[1].unwrap() - 2.0).abs() < 1e-9);
    let scaled =
        open(&[edited(&[(&costs, json!([[100, 200, 100], [250, 500, 250], [600, 1200, 600]]))])]);
    assert_eq!(scaled.fuels[0].price_in(1) * scaled.generators[0].fuel.curve[1].fuel_per_h, 1000.0);
    let bent = edited(&[(&costs, json!([100, [250, 200, 250], 600]))]);
    says(read(&[bent]).unwrap_err(), &["a cost curve whose shape varies in time"]);
}

#[test]
fn faults_and_refusals_name_their_place() {
    for (path, value, message) in [
        ("Reserves|spin|Type", json!("flexiramp"), "cannot model UnitCommitment.jl's flexiramp"),
        ("Reserves|spin|Type", json!("spining"), "Did you mean \"spinning\"?"),
        ("Generators|gas|Investment cost ($)", json!(5), "cannot model investment"),
        ("Storage units|cell|Minimum charge rate (MW)", json!(2), "minimum charge rate"),
        ("Storage units|cell|Loss factor", json!([0, 0.1, 0]), "that varies in time"),
        ("Storage units|cell|Last period minimum level (MWh)", json!(26), "is below the 26 MWh"),
        ("Contingencies|c|Affected generators", json!(["gas"]), "a generator contingency"),
        ("Contingencies|c|Affected lines", json!(["a", "b"]), "several lines at once"),
        ("Contingencies|c|Affected lines", json!(["z"]), "no such line"),
        ("Generators|gas|Ramp up limit", json!(5), "Did you mean \"Ramp up limit (MW)\"?"),
        ("Generators|gas|Bus", json!("t"), "gas.Bus, value \"t\": the file has no such bus"),
        ("Generators|gas|Must run?", json!(true), "Commitment status[2]"),
        (
            "Generators|coal|Initial power (MW)",
            json!(101),
            "coal.Initial power (MW), value \"101\"",
        ),
        ("Generators|coal|Reserve eligibility", json!(["spun"]), "Did you mean \"spin\"?"),
        ("Generators|coal|Ramp up limit (MW)", json!(-5), "limit (MW) × 2, value \"-10\""),
        (
            "Generators",
            json!({"wind": sample()["Generators"]["wind"]}),
            "only units are free profiles",
        ),
        ("Buses|n|Load (MW)", json!([1, 2]), "has 2 values, where 3"),
        ("Parameters|Version", json!("0.9"), "newer than uc knows"),
        ("Parameters|Time horizon (min)", json!(100), "not a whole number of steps"),
        ("Parameters|Time horizon (min)", json!(3e12), "past the limit"),
    ] {
        let error = read(&[edited(&[(path, value)])]).unwrap_err();
        assert_eq!(error.faults.len(), 1, "{error}");
        says(error, &[message]);
    }
    let (text, options) = (sample().to_string(), ReadOptions::default());
    says(
        &read_texts(&[format!("{text}\n}}\n")], &options).unwrap().warnings[0],
        &["line 2", "brace"],
    );
    says(read_texts(&[format!("{text}{text}")], &options).unwrap_err(), &["trailing characters"]);
    says(
        read_texts(&[text[..300].to_owned()], &options).unwrap_err(),
        &["column 300", "ends too soon"],
    );
    says(read_texts(&["{\n".to_owned()], &options).unwrap_err(), &["line 2, column 1: cannot"]);
    says(read_texts(&[text.replace("800", "Infinity")], &options).unwrap_err(), &["no Infinity"]);
}

#[test]
fn an_empty_list_is_an_empty_section() {
    assert!(open(&[edited(&[("Storage units", json!([]))])]).storage.is_empty());
}

#[test]
fn several_files_are_scenarios() {
    let hard = [
        ("Reserves|spin|Shortfall penalty ($/MW)", json!(-1)),
        ("Generators|gas|Reserve eligibility", json!(["spin"])),
    ];
    let own = [
        ("Parameters|Scenario weight", json!(3)),
        ("Parameters|Scenario name", json!("calm")),
        ("Buses|s|Load (MW)", json!(9)),
        ("Generators|wind|Minimum power (MW)", json!([0.5, 0, 0])),
        ("Generators|wind|Maximum power (MW)", json!([0.5, 2, 3])),
        ("Reserves|spin|Amount (MW)", json!(7)),
    ];
    let case = open(&[edited(&hard), edited(&[&hard[..], &own].concat())]);
    let [first, calm] = &case.scenarios[..] else { panic!() };
    assert_eq!(
        (&*first.name, first.probability, &*calm.name, calm.probability),
        ("s1", 0.25, "calm", 0.75)
    );
    assert_eq!((calm.demand_mw[0], calm.reserve_mw[0], calm.renewable_mw[0][1]), (59.0, 7.0, 2.0));
    assert_eq!(case.renewables[0].must_take_mw, Some(vec![1.0, 0.0, 0.0]));
    for (path, value, message) in [
        (
            "Generators|coal|Minimum uptime (h)",
            json!(4),
            "2.json, at Generators.coal: differs from",
        ),
        ("Reserves|spin|Amount (MW)", json!(7), "at Reserves.spin: differs"),
        ("Generators|wind|Minimum power (MW)", json!(0), "a minimum power that differs"),
        (
            "Generators|gas|Minimum uptime (h)",
            json!(-1),
            "2.json, at Generators.gas.Minimum uptime",
        ),
        ("Parameters|Scenario name", json!("s1"), "another file has this name"),
    ] {
        says(read(&[sample(), edited(&[(path, value)])]).unwrap_err(), &[message]);
    }
}

/// Puts something else in the place of one value, somewhere in the file.
fn replace_one(value: &mut Value, random: &mut fastrand::Rng) {
    let others = [
        json!(null),
        json!([]),
        json!({}),
        json!(-1),
        json!(0),
        json!(1e300),
        json!("n"),
        json!([0, 2, 1]),
    ];
    let mut children: Vec<&mut Value> = match value {
        Value::Object(map) => map.values_mut().collect(),
        Value::Array(list) => list.iter_mut().collect(),
        _ => Vec::new(),
    };
    match children.is_empty() || random.u8(..10) == 0 {
        true => *value = others[random.usize(..others.len())].clone(),
        false => replace_one(children.swap_remove(random.usize(..children.len())), random),
    }
}

#[test]
fn damaged_files_are_read_or_refused() {
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(3), 0);
    for round in 0..1500 {
        let mut file = sample();
        (0..round % 3).for_each(|_| replace_one(&mut file, &mut random));
        let bytes = if round % 3 == 0 {
            mutate(&file.to_string(), &mut random)
        } else {
            file.to_string().into()
        };
        let mut texts = vec![String::from_utf8_lossy(&bytes).into_owned()];
        texts.extend((round % 4 == 0).then(|| sample().to_string()));
        accepted += usize::from(is_accepted(read_texts(&texts, &ReadOptions::default())));
    }
    assert!(accepted > 50, "only {accepted} damaged files got past the reader");
}
