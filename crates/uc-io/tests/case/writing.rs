//! Every table, and the way back from a case to its files.

use uc_io::case::{self, ReadOptions, Source};
use uc_model::{Case, Generator, Renewable};

use crate::support::*;

#[track_caller]
pub(crate) fn round_trip(case: &Case) {
    let dir = tempfile::tempdir().unwrap();
    case::write(case, dir.path()).unwrap();
    assert_eq!(&case::open(dir.path()).unwrap_or_else(|error| panic!("{error}")), case);
    let book = dir.path().join("case.xlsx");
    case::write_workbook(case, &book).unwrap();
    assert_eq!(&case::open(book).unwrap_or_else(|error| panic!("{error}")), case);
}

#[test]
fn every_table_is_read_and_written() {
    let case = loaded(FULL).case;
    assert_eq!((case.step_minutes, case.scenarios[1].probability), (30.0, 0.6));
    assert_eq!(case.scenarios[1].demand_mw, [70.0, 72.0]);
    assert_eq!(case.scenarios[1].renewable_mw, [[3.0, 4.0], [5.0, 6.0]]);
    assert_eq!(case.renewables[1].must_take_mw, Some(vec![2.0, 0.0]));
    assert_eq!(case.generators[0].availability_mw, Some(vec![0.0, 100.0]));
    assert_eq!(case.generators[1].hourly_cost(150.0), 2005.0);
    assert_eq!(case.storage[0].charge_efficiency, 0.9);
    round_trip(&case);
}

#[test]
fn built_in_cases_are_clean() {
    for (name, units) in
        [("ieee24", 26), ("ieee24-network", 26), ("kazarlis10", 10), ("showcase", 7)]
    {
        let found = case::read(&Source::from_arg(name).unwrap(), &ReadOptions::default()).unwrap();
        assert_eq!((found.case.generators.len(), found.case.periods()), (units, 24));
        assert_eq!(found.warnings, []);
        round_trip(&found.case);
    }
}

#[test]
fn awkward_names_and_steps_survive() {
    let names = "=1+1|a,\"b\"| x |#c|Total|'q|\u{1b}[0m\n|time|wind_kw|w (MW)|mw:x|index|7|MW|name|a\\u{41}|-|1,5";
    for names in names.split('|').map(|name| vec![name]).chain([names.split('|').collect()]) {
        let mut case = Case::new(Vec::new(), vec![1.125, 2.0]);
        (case.step_minutes, case.first_period) = (7.5, 25);
        for name in names {
            let mut unit = Generator::new(name, 0.0, 0.1 + 0.2);
            unit.availability_mw = Some(vec![1e-9, 3.0]);
            case.generators.push(unit);
            case.add_renewable(Renewable::new(name), vec![2.0, 3.0]);
        }
        round_trip(&case);
        case.scenarios[0].name = case.generators[0].name.clone();
        round_trip(&case);
    }
}

#[test]
fn older_files_are_set_aside_and_formulas_stay_text() {
    let dir = folder(FULL);
    let case = Case::new(vec![Generator::new("=1+1", 0.0, 5.0)], vec![3.0]);
    let written = case::write(&case, dir.path()).unwrap();
    assert_eq!(case::open(dir.path()).unwrap(), case);
    assert!(written.set_aside.contains(&dir.path().join("storage.csv.bak")));
    let text = || std::fs::read_to_string(&written.files[0]).unwrap();
    assert_eq!(text(), "name,p_min_mw,p_max_mw,linear_cost\n'=1+1,0,5,0\n");
    assert!(case::write(&Case::new(Vec::new(), vec![3.0]), dir.path()).is_err());
    says(text(), &["'=1+1"]);
}

#[test]
fn a_state_is_handed_on_without_moving_the_storage_target() {
    let mut later = loaded(FULL).case;
    (later.generators[0].initial_h, later.generators[0].initial_mw) = (Some(-2.0), None);
    let unit = &mut later.generators[1];
    (unit.initial_h, unit.initial_mw, unit.initial_reserve_mw) = (Some(9.0), Some(0.0), 4.0);
    (later.storage[0].initial_mwh, later.storage[0].final_mwh) = (30.0, Some(8.0));
    let found = read_with(FULL, |options, dir| {
        case::write_initial_state(&later, dir.join("state")).unwrap();
        options.initial_state = Some(dir.join("state"));
    });
    assert_eq!(found.unwrap().case, later);

    let files = [("state", "name,initial_h,initial_mw\nA,1,5\nZ,1,")];
    let error = read_with(&files, |options, dir| options.initial_state = Some(dir.join("state")));
    says(error.unwrap_err(), &["state, line 2, column initial_mw", "no generator of this name"]);
}
