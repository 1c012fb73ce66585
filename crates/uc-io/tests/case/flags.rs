//! The flags file, and the flags that `uc check` suggests for it.

use std::fs;

use uc_io::case::{self, ReadOptions, Source};
use uc_model::{Balance, Security};

use crate::support::*;

#[test]
fn a_file_of_flags_is_read_as_a_command_line_is() {
    let generators = "Unit,Owner's max,Price #1\nA,1200,\"1,200\"\n";
    let flags = "\u{feff}# Ours\r\n\r\n--map p_max_mw=Owner's max  # no quotes\r\n\
                 --map=\"linear_cost=Price #1\" --decimal comma \\\r\nshed-cost = 900\r\n";
    let found = loaded(&[("generators.csv", generators), ("Flags.TXT", flags)]);
    let unit = &found.case.generators[0];
    assert_eq!((unit.p_max_mw, unit.linear_cost), (1200.0, 1.2));
    assert_eq!(found.case.rules.shed_cost, Some(900.0));
    assert!(found.warnings.is_empty(), "{:?}", found.warnings);
    says(&found.files[0], &["Flags.TXT (flags)", "--shed-cost 900", "applied"]);
}

#[test]
fn the_callers_options_win() {
    let files = [
        ("generators.csv", "name,summer,winter,linear_cost\nA,1100,1300,5\n"),
        (
            "flags.txt",
            "--map p_max_mw=summer\n--shed-cost 900\n--step-minutes 30\n--balance at-least",
        ),
    ];
    let case = read_with(&files, |options, _| {
        options.maps.push("p_max_mw=winter".parse().unwrap());
        (options.step_minutes, options.stated_rules.shed_cost) = (Some(15.0), true);
    });
    let case = case.unwrap().case;
    assert_eq!((case.generators[0].p_max_mw, case.step_minutes), (1300.0, 15.0));
    assert_eq!((case.rules.shed_cost, case.rules.balance), (None, Balance::AtLeast));
}

#[test]
fn a_fault_has_its_line_value_and_remedy() {
    for (line, parts) in [
        ("--shed-cots 5", ["\"--shed-cots 5\"", "Did you mean --shed-cost?"]),
        ("--out results", ["\"--out results\"", "Give it on the command line"]),
        ("--carbon-price -4", ["-4", "not negative"]),
        ("--security", ["has no value", "same line"]),
        ("--balance exact", ["given twice", "Remove one"]),
        ("--map \"name=Unit", ["never closes", "Close it"]),
        ("--fuels absent.csv", ["absent.csv", "Name a file that exists"]),
        ("--table feuls=demand.csv", ["\"feuls\"", "Did you mean \"fuels\"?"]),
        ("--map p_max_mw=Nameplate", ["\"Nameplate\"", "no table has this column"]),
        ("--drop-rows name=C", ["\"C\"", "no row has this"]),
        ("--encoding klingon", ["\"klingon\"", "no such encoding"]),
    ] {
        let text = format!("--balance exact\n{line}\n");
        let error = read_with(&[("flags.txt", text)], |_, _| ()).unwrap_err();
        says(&error, &parts);
        says(&error, &["flags.txt, line 2"]);
    }
}

#[test]
fn another_programs_flags_change_nothing() {
    for text in [&b"-O2\n--std=c++17\n"[..], b"map of the \"site\nbalance is due", b"PK\x03\x04"] {
        let found = loaded(&[("flags.txt", text)]);
        assert_eq!(found.case, one("demand.csv", DEMAND));
        says(&found.warnings[0], &["flags.txt"]);
    }
}

#[test]
fn rules_are_written_and_older_flags_set_aside() {
    let (mut case, dir) = (loaded(FULL).case, tempfile::tempdir().unwrap());
    let text_of = |name: &str| fs::read_to_string(dir.path().join(name)).unwrap();
    fs::write(dir.path().join("flags.txt"), "--map name=Old\n").unwrap();
    (case.rules.shed_cost, case.rules.carbon_price) = (Some(0.1 + 0.2), 25.0);
    case.rules.security = Security::NMinus1;
    case::write_with_rules(&case, dir.path()).unwrap();
    assert_eq!(case::open(dir.path()).unwrap(), case);
    assert_eq!(text_of("flags.txt.bak"), "--map name=Old\n");
    assert!(case::write_with_rules(&case, dir.path()).unwrap().set_aside.is_empty());
    case::write(&case, dir.path()).unwrap();
    assert_eq!(case::open(dir.path()).unwrap().rules, Default::default());
    says(text_of("flags.txt.bak.bak"), &["--security n-1\n"]);
}

#[test]
fn following_the_suggestions_gives_the_case_that_was_meant() {
    let dir = tempfile::tempdir().unwrap();
    for (name, text) in [
        (
            "Our park.csv",
            "P_ID,Resource,Existing_MW,num_units,Min_power,Min_Cap_MW,Ramp_Up_percentage,Fuel,Heat rate\n\
             1,peaker,100,2,0.4,0,3,gas,10\n2,peaker,30,1,0.5,0,0.5,gas,12\n3,wind,60,1,0,0,1,None,9\n",
        ),
        ("what we pay.csv", "Fuel,Price\ngas,3\n"),
        ("load.csv", "Hour,Coast,Hills,Temp\n1,40,50,12\n2,70,75,14\n"),
    ] {
        fs::write(dir.path().join(name), text).unwrap();
    }
    let (source, options) = (Source::from_arg(dir.path()).unwrap(), ReadOptions::default());
    let lines = case::suggest_flags(&source, &options).join("\n");
    fs::write(dir.path().join("flags.txt"), &lines).unwrap();
    let case = case::open(dir.path()).unwrap_or_else(|error| panic!("{lines}\n{error}"));
    let figures = |it: &uc_model::Generator| (it.p_min_mw, it.p_max_mw, it.ramp_up_mw_per_h);
    let (large, small) = ((20.0, 50.0, Some(150.0)), (15.0, 30.0, Some(15.0)));
    assert_eq!(Vec::from_iter(case.generators.iter().map(figures)), [large, large, small]);
    assert_eq!(cost_per_mwh(&case, 2), 36.0);
    assert_eq!(case.scenarios[0].demand_mw, [90.0, 145.0]);
    assert!(case.rules.shed_cost.is_some(), "{lines}");
    assert_eq!(case::suggest_flags(&source, &options), [""; 0]);
}
