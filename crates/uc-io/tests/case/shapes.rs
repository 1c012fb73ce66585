//! Series in other shapes than a row for each period and a column for each name.

use uc_io::case;

use crate::support::*;

/// A row for each of these days, whose values count on from 100.
pub(crate) fn by_day(first: &str, days: &[&str], headings: &[String]) -> String {
    let row = |(day, label): (usize, &&str)| {
        let values = (0..headings.len()).map(|at| (100 + day * headings.len() + at).to_string());
        format!("{label},{}\n", Vec::from_iter(values).join(","))
    };
    format!("{first},{}\n", headings.join(","))
        + &String::from_iter(days.iter().enumerate().map(row))
}

pub(crate) fn hours(heading: impl Fn(usize) -> String) -> Vec<String> {
    (0..24).map(heading).collect()
}

fn counting(from: u32, values: u32) -> Vec<f64> {
    (from..from + values).map(f64::from).collect()
}

#[track_caller]
fn demand(table: &str, flags: &str) -> Vec<f64> {
    loaded(&[("demand.csv", table), ("flags.txt", flags)]).case.scenarios[0].demand_mw.clone()
}

#[test]
fn zones_add_up_when_headings_or_a_flag_say_so() {
    for (table, flags) in [
        ("hour,North,South East\n1,10,20\n2,30,40\n", ""),
        ("hour,Load_MW_z1,Load_MW_z2\n1,10,20\n2,30,40\n", ""),
        ("hour,Coast,Hills (kW),Temp\n1,10,20000,5\n2,30,40000,6\n", "--map demand_mw=Coast+Hills"),
        ("Coast,Hills\n10,20\n30,40\n", "--map demand_mw=Coast --map demand_mw=Hills"),
        ("hour,a,b,a+b\n1,1,2,30\n2,3,4,70\n", "--map demand_mw=a+b"),
    ] {
        assert_eq!(demand(table, flags), [30.0, 70.0], "{table}");
    }
    let with_total = "hour,Coast,Hills,Grid\n1,1,2,3\n2,3,4,7\n3,5,1,6\n4,2,2,4\n";
    assert_eq!(demand(with_total, ""), [3.0, 7.0, 6.0, 4.0]);
    let shares = "hour,Coast,Hills,Plain\n1,1,1,2\n2,3,3,6\n3,5,5,10\n4,2,2,4\n";
    refused("demand.csv", shares, &["has no column demand_mw"]);
    assert_eq!(demand(&with_total.replace("Coast,Hills,Grid", "load1,load2,load3"), "")[1], 14.0);
    let files = [("demand.csv", "hour,a,b\n1,1,2\n"), ("flags.txt", "--map demand_mw=a+c")];
    has_one_fault(&files, &["\"c\"", "no table has this column"]);
}

#[test]
fn columns_of_dates_are_not_offered_as_zones() {
    let table = "hour,2026-03-01,2026-03-02\n1,10,20\n2,30,40\n";
    refused("demand.csv", table, &["give each day a row"]);
    let dir = folder(&[("demand.csv", table)]);
    let source = case::Source::from_arg(dir.path()).unwrap();
    assert_eq!(case::suggest_flags(&source, &case::ReadOptions::default()), [""; 0]);
}

#[test]
fn days_by_hours_keep_their_unit() {
    let (plain, days) = (hours(|h| h.to_string()), ["2026-03-01", "2026-03-02"]);
    let with_units = |second| by_day("Date,Unit", &["2026-03-01,GW", second], &plain);
    for (table, flags) in [
        (with_units("2026-03-02,GW"), ""),
        (by_day("Date", &days, &hours(|h| format!("Hour {h} (GW)"))), ""),
        (by_day("Date", &days, &plain), "--table demand (GW)=demand.csv"),
    ] {
        let expected = Vec::from_iter(counting(100, 48).iter().map(|gw| gw * 1e3));
        assert_eq!(demand(&table, flags), expected, "{table}");
    }
    refused("demand.csv", with_units("2026-03-02,MW"), &["line 3", "Give every row one unit"]);
}

#[test]
fn long_form_keeps_its_unit() {
    for (headings, cell) in [("load,Units", "GW"), ("load,UOM", "GW"), ("load (GW),unit", "")] {
        let rows = ["1,N,1", "1,S,2", "2,N,3", "2,S,4"].map(|row| format!("{row},{cell}\n"));
        assert_eq!(demand(&format!("hour,zone,{headings}\n{}", rows.concat()), ""), [3e3, 7e3]);
    }
}

#[test]
fn long_form_has_one_reserve_for_each_period() {
    let table = "hour,zone,load,reserve\n1,N,10,\n1,S,20,5\n2,N,30,6\n2,S,40,6.0\n";
    assert_eq!(one("demand.csv", table).scenarios[0].reserve_mw, [5.0, 6.0]);
    refused("demand.csv", table.replace("6.0", "7"), &["line 5", "\"6\" on line 4"]);
}

#[test]
fn a_series_that_pandas_did_not_name_is_the_demand() {
    assert_eq!(demand(",0\n2026-03-01 00:00,30\n2026-03-01 01:00,70\n", ""), [30.0, 70.0]);
}

#[test]
fn days_by_hours_run_on() {
    let spellings: [fn(usize) -> String; 9] = [
        |h| format!("{}.0", h + 1),
        |h| format!("{}:00", (h + 1) % 24),
        |h| h.to_string(),
        |h| (h + 1).to_string(),
        |h| format!("HE{:02}", h + 1),
        |h| format!("Hour {} (MW)", h + 1),
        |h| format!("{h}:00"),
        |h| format!("{:02}:00", h + 1),
        |h| format!("{h:02}:00-{:02}:00", h + 1),
    ];
    let labels = [
        ("Date", ["2026-02-28", "2026-03-01"]),
        ("Datum", ["28.02.2026", "01.03.2026"]),
        ("", ["2026-02-28", "2026-03-01"]),
        ("Year,Month,Day", ["2026,2,28", "2026,3,1"]),
        ("Day", ["1", "2"]),
        ("Weekday", ["Sat", "Sun"]),
    ];
    for (spelling, (first, days)) in spellings.iter().flat_map(|it| labels.map(|label| (it, label)))
    {
        let table = by_day(first, &days, &hours(spelling));
        let case = one("demand.csv", &table);
        assert_eq!(case.scenarios[0].demand_mw, counting(100, 48), "{table}");
        let second_day = case.times.unwrap()[24];
        assert_eq!((case.step_minutes, second_day.second_of_day), (60.0, 0), "{table}");
        assert_eq!(second_day.date.map(|it| it.month), days[0].contains("2026").then_some(3));
    }
    let halves = Vec::from_iter((1..=48).map(|it| it.to_string()));
    assert_eq!(one("demand.csv", by_day("date", &["2026-01-05"], &halves)).step_minutes, 30.0);
}

#[test]
fn a_fault_among_days_is_at_its_own_cell() {
    let headings = hours(|h| format!("H{}", h + 1));
    let table = by_day("day", &["1", "2"], &headings);
    let fault = |table: &str, parts: &[&str]| has_one_fault(&[("demand.csv", table)], parts);
    fault(&table.replace("130", "n/a"), &["line 3, column H7, value \"n/a\""]);
    fault(&table.replace("130", "-4"), &["line 3, column H7, value \"-4\""]);
    fault(&table.replace("\n2,", "\n3,"), &["line 3", "does not follow"]);
    fault(&table.replace("H7,", "H8,"), &["do not make one whole day"]);
    fault(&by_day("date", &["2026-01-05", "2026-01-07"], &headings), &["line 3", "the step is 60"]);
}

#[test]
fn other_series_may_have_days_or_names_in_rows() {
    let headings = hours(|h| (h + 1).to_string());
    let demand = by_day("date", &["2026-01-05", "2026-01-06"], &headings);
    let sites = ["2026-01-05,sun", "2026-01-06,sun", "2026-01-05,wind", "2026-01-06,wind"];
    let sources = by_day("date,site", &sites, &headings);
    let case = loaded(&[("demand.csv", &demand), ("renewables.csv", &sources)]).case;
    assert_eq!(case.renewables[1].name, "wind");
    assert_eq!(case.scenarios[0].renewable_mw, [counting(100, 48), counting(148, 48)]);
    let dir = tempfile::tempdir().unwrap();
    case::write(&case, dir.path()).unwrap();
    assert_eq!(case::open(dir.path()).unwrap(), case);

    let flags = "--table renewables (kW)=farm.csv --table renewables=roof.csv".to_owned();
    let case = loaded(&[
        ("demand.csv", &demand),
        ("farm.csv", &demand),
        ("roof.csv", &demand),
        ("flags.txt", &flags),
    ])
    .case;
    assert_eq!((&*case.renewables[0].name, case.scenarios[0].renewable_mw[0][0]), ("farm", 0.1));
    assert_eq!(case.scenarios[0].renewable_mw[1], counting(100, 48));
    let case = one("availability.csv", "unit,1,2\nB,5,6\nA,1150,\n");
    assert_eq!(case.generators[0].availability_mw, Some(vec![1150.0, 1200.0]));
}

#[test]
fn long_form_gives_a_column_for_each_name() {
    for (table, flags) in [
        ("period,name,value\n1,sun,1\n1,wind,3\n2,WIND,4\n2,sun,2\n", ""),
        ("site,hour,output_kw\nsun,1,1000\nsun,2,2000\nwind,1,3000\nwind,2,4000\n", ""),
        ("t,name,unit,value\n1,sun,MW,1\n2,sun,MW,2\n1,wind,kW,3000\n2,wind,kW,4000\n", ""),
        ("t,site,low,high\n1,sun,0,1\n2,sun,0,2\n1,wind,0,3\n2,wind,0,4\n", "--map value=high"),
    ] {
        let case = loaded(&[("renewables.csv", table), ("flags.txt", flags)]).case;
        assert_eq!(Vec::from_iter(case.renewables.iter().map(|it| &it.name)), ["sun", "wind"]);
        assert_eq!(case.scenarios[0].renewable_mw, [[1.0, 2.0], [3.0, 4.0]], "{table}");
    }
    let case = one("availability.csv", "period,unit,value (pu)\n2,B,0.5\n1,A,1\n2,A,0.75\n");
    assert_eq!(case.generators[0].availability_mw, Some(vec![1200.0, 900.0]));
    assert_eq!(case.generators[1].availability_mw, Some(vec![200.0, 100.0]));
    let case = one("generators-on.csv", "period,name,value\n1,A,yes\n2,A,no\n");
    assert_eq!(case.generators[0].by_period.on, [Some(true), Some(false)]);
}

#[test]
fn demand_in_long_form_adds_up_only_over_places() {
    let table = "time,zone,load\n0:00,a,10\n0:00,b,20\n1:00,a,30\n1:00,b,40\n";
    assert_eq!(demand(table, ""), [30.0, 70.0]);
    let variables = "ts,variable,value\n0:00,load,10\n0:00,wind,2\n1:00,load,30\n1:00,wind,4\n";
    assert_eq!(demand(variables, ""), [10.0, 30.0]);
    let versions = table.replace("zone", "version");
    refused("demand.csv", &versions, &["has no column demand_mw", "A+B"]);
    assert_eq!(demand(&versions, "--keep-rows version=b"), [20.0, 40.0]);
    assert_eq!(demand(&versions, "--map demand_mw=a+b"), [30.0, 70.0]);
    refused("demand.csv", table.replace(",b,", ",Total,"), &["looks like a total"]);
    let lacking = table.replace("1:00,b,40\n", "");
    has_one_fault(&[("demand.csv", &lacking)], &["line 4", "\"b\" has no row"]);
    refused("demand.csv", format!("{table}1:00,b,41\n"), &["line 6", "is repeated"]);
}

#[test]
fn hours_that_start_again_beside_a_word_are_not_long_form() {
    let row = |t: usize| format!("{},{},{}\n", ["Mon", "Tue"][t / 24], t % 24 + 1, 100 + t);
    let table = format!("weekday,hour,load\n{}", String::from_iter((0..48).map(row)));
    assert_eq!(demand(&table, ""), counting(100, 48));
}

#[test]
fn hours_are_taken_in_their_own_order() {
    let table = by_day("day", &["1"], &hours(|h| (24 - h).to_string()));
    assert_eq!(demand(&table, ""), Vec::from_iter(counting(100, 24).into_iter().rev()));
    let from_morning = by_day("day", &["1"], &hours(|h| ((h + 6) % 24 + 1).to_string()));
    refused("demand.csv", from_morning, &["from midnight"]);
}

#[test]
fn numbers_that_are_also_buses_are_hours_only_by_a_flag() {
    let table = by_day("date", &["2026-01-05", "2026-01-06"], &hours(|h| (h + 1).to_string()));
    let read = |flags: &[&str]| {
        let mut options = case::ReadOptions::default();
        let dir = folder(&[("days.csv", &table)]);
        let path = dir.path().join("days.csv");
        options.tables.extend(flags.iter().map(|it| case::TableFile::new(*it, &path)));
        case::read(&case::Source::from_arg("ieee24-network").unwrap(), &options).unwrap()
    };
    says(format!("{:?}", read(&["demand"]).warnings), &["read as buses", "by day"]);
    assert_eq!(read(&["demand (by day)"]).case.scenarios[0].demand_mw, counting(100, 48));
}
