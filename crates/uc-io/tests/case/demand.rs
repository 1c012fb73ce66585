//! Demand with no header, by zone, and with gaps outside the periods asked for.

use std::ops::Range;

use uc_io::case::{self, Loaded, ReadError, ReadOptions, Source};

use crate::support::*;

#[test]
fn a_time_and_a_value_need_no_header() {
    for (text, step) in [
        ("2026-05-04 08:00,40.5\n2026-05-04 08:30,60", 30.0),
        ("04.05.2026 08:00;40,5\n04.05.2026 08:15;60", 15.0),
        ("08:00\t40.5\n10:00\t60", 120.0),
        ("2026-05-04,08:00,40.5\n2026-05-04,08:30,60", 30.0),
        ("2026-05-04,1,40.5\n2026-05-04,2,60", 60.0),
        ("Site 4\n\n08:00,40.5\n08:30,60", 30.0),
        ("1;40,5\n2;60", 60.0),
        ("1,40.5\n2,60", 60.0),
    ] {
        let case = one("demand.csv", text);
        assert_eq!(
            (&case.scenarios[0].demand_mw[..], case.step_minutes),
            (&[40.5, 60.0][..], step)
        );
    }
    refused("demand.csv", "08:00,n/a\n09:00,60", &["line 1", "is not a number"]);
    let day: String = (1..=24).map(|hour| format!("{hour},70\n")).collect();
    assert_eq!(one("demand.csv", day).scenarios[0].demand_mw, [70.0; 24]);
    refused("demand.csv", "2026-05-04 08:00,40,7\n2026-05-04 09:00,60,9", &["has no header"]);
}

#[test]
fn numbered_zones_are_added_up() {
    for headings in ["load1,load2", "Zone A (MW),Zone B (MW)", "area_1_demand,area_2_demand"] {
        let files = [("demand.csv", format!("hour,{headings}\n1,25,35\n2,5,6"))];
        assert_eq!(loaded(&files).case.scenarios[0].demand_mw, [60.0, 11.0]);
        says(warnings(&files), &["the demand is the sum of"]);
    }
}

#[test]
fn no_hint_takes_one_column_of_several_for_the_demand() {
    for headings in ["coast,hills", "load_2025,load_2026", "1,2", "Load (N),Load (S)", "load1,temp"]
    {
        let error = read_with(&[("demand.csv", format!("hour,{headings}\n1,25,35"))], |_, _| ());
        let error = error.unwrap_err();
        let said = format!("{error} {:?}", error.warnings);
        says(&said, &["add them up"]);
        assert!(!said.contains("demand_mw=\\\"") && !said.contains("demand_mw=\""), "{said}");
    }
    let files = [("demand.csv", "hour,north,south\n1,25,35")];
    let mapped = read_with(&files, |o, _| o.maps.push("demand_mw=north".parse().unwrap()));
    says(&mapped.unwrap().warnings[0], &["\"north\" alone, and it leaves out \"south\""]);
    says(warnings(&[("demand.csv", "load,load.1\n25,35")]), &["leaves out \"load.1\""]);
    assert!(!warnings(&[("demand.csv", "load,load_n,load_s\n60,25,35")]).contains("alone"));
}

fn part(files: &[(&str, &str)], periods: Range<usize>) -> Result<Loaded, ReadError> {
    let dir = folder(files);
    case::read_part(&Source::from_arg(dir.path())?, &ReadOptions::default(), |_| periods)
}

#[test]
fn a_gap_matters_only_inside_the_periods_asked_for() {
    let text =
        "time,load\n2026-02-02 00:00,1\n2026-02-02 01:00,2\n2026-07-06 00:00,3\n2026-07-06 01:00,4";
    let days = [("demand.csv", text)];
    for (periods, demand) in [(0..2, [1.0, 2.0]), (2..4, [3.0, 4.0])] {
        let case = part(&days, periods.clone()).unwrap().case;
        assert_eq!((&case.scenarios[0].demand_mw[..], case.step_minutes), (&demand[..], 60.0));
        assert_eq!(case.first_period, periods.start + 1);
    }
    says(part(&days, 1..3).unwrap_err(), &["line 4", "--from and --to"]);
    refused("demand.csv", text, &["line 4"]);

    let numbered = [("demand.csv", "period,load\n1,1\n2,2\n5,3\n6,4")];
    assert_eq!(part(&numbered, 0..2).unwrap().case.periods(), 2);
    says(part(&numbered, 2..4).unwrap_err(), &["period 3 is missing"]);
    let by_zone = [("demand.csv", "hour,load\n1,1\n1,2")];
    says(part(&by_zone, 0..1).unwrap_err(), &["Add up any rows"]);
}

#[test]
fn a_missing_value_matters_only_inside_the_periods_asked_for() {
    let files = [
        ("demand.csv", "t,load\n1,\n2,20\n3,30\n4,-1"),
        ("renewables.csv", "t,pv\n1,1\n2,2\n3,n/a\n4,4"),
    ];
    let scenario = &part(&files, 1..2).unwrap().case.scenarios[0];
    assert_eq!((&scenario.demand_mw[..], &scenario.renewable_mw[0][..]), (&[20.0][..], &[2.0][..]));
    says(part(&files, 0..2).unwrap_err(), &["demand.csv, line 2", "is empty"]);
    says(part(&files, 1..3).unwrap_err(), &["renewables.csv, line 4", "not a number"]);
    says(part(&files, 3..4).unwrap_err(), &["demand.csv, line 5"]);
}

#[test]
fn the_step_is_that_of_the_periods_asked_for() {
    let clocks = [
        "02 00:00", "02 01:00", "09 00:00", "09 00:15", "09 00:30", "09 00:45", "09 01:45",
        "09 02:45",
    ];
    let rows: String = clocks.iter().map(|clock| format!("2026-02-{clock},5\n")).collect();
    let quarters = "2026-02-20 00:00,5\n2026-02-20 00:15,5\n";
    let text = format!("time,load\n{rows}{quarters}");
    let files = [("demand.csv", &*text)];
    for (periods, step) in [(0..2, 60.0), (2..5, 15.0), (5..8, 60.0)] {
        assert_eq!(part(&files, periods).unwrap().case.step_minutes, step);
    }
    says(&part(&files, 0..2).unwrap().warnings[0], &["more than one step", "60 minutes"]);
    says(part(&files, 3..7).unwrap_err(), &["line 8", "the step is 15 minutes"]);
}

#[test]
fn a_total_beside_its_parts_is_pointed_at() {
    for (total, mw) in [("Total (MW)", 62), ("Land", 60)] {
        let files = [("demand.csv", format!("hour,Zone 1,{total},Zone 2\n1,25,{mw},35"))];
        let said = read_with(&files, |_, _| ()).unwrap_err().to_string();
        says(&said, &[&format!("--map demand_mw=\"{total}\"")]);
        assert!(!said.contains("add them"), "{said}");
        let map = format!("demand_mw={total}").parse().unwrap();
        let case = read_with(&files, |o, _| o.maps.push(map)).unwrap().case;
        assert_eq!(case.scenarios[0].demand_mw, [f64::from(mw)]);
    }
}
