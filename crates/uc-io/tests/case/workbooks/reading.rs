//! Sheets as people lay them out, and as other programs save them.

use uc_io::case::{self, ReadOptions, Source};

use super::{LOAD, UNITS, book, edited, read, sample, warnings};
use crate::support::{folder, read_with, says};

fn times(demand: &str) -> Vec<String> {
    let case = read(&book(&[UNITS, ("demand", demand)])).unwrap_or_else(|it| panic!("{it}")).case;
    case.times.unwrap().iter().map(ToString::to_string).collect()
}

#[test]
fn every_format_gives_the_same_values() {
    for name in ["libreoffice.xlsx", "libreoffice.xls", "libreoffice.ods"] {
        let found = read(&sample(name)).unwrap_or_else(|error| panic!("{name}: {error}"));
        let (case, [a, b]) = (&found.case, &found.case.generators[..]) else { panic!("{name}") };
        assert_eq!([&a.name, &b.name], ["007", "101"], "{name}");
        assert_eq!([a.kind.as_deref(), b.kind.as_deref()], [Some("coal"); 2], "{name}");
        assert_eq!([a.p_max_mw, b.p_max_mw, b.p_min_mw], [1.234, 1234.0, 92.55], "{name}");
        assert_eq!([a.linear_cost, b.linear_cost], [12.5, 0.1234567890123], "{name}");
        assert_eq!([a.min_up_h, b.min_up_h], [36.0, 1.5], "{name}");
        assert_eq!([a.startup_cost, b.startup_cost], [0.0, 8.0], "{name}");
        assert_eq!([a.must_run, b.must_run], [true, false], "{name}");
        assert_eq!(case.scenarios[0].demand_mw, [600.0, 700.125, 701.125], "{name}");
        assert_eq!(case.scenarios[0].renewable_mw, [[0.5, 1.5, 2.5]], "{name}");
        assert_eq!(case.times.as_ref().unwrap()[1].to_string(), "2026-02-02 00:00", "{name}");
        let said = ["names: \"Read me\"", "\"renewables\": is hidden", "cell M9, value \"ask"];
        says(warnings(&found), &said);
        assert_eq!(found.warnings.len(), 3, "{name}: {}", warnings(&found));
    }
}

#[test]
fn a_formula_with_no_stored_value_takes_no_default() {
    let zeros = book(&[("generators", "name|p_max_mw|linear_cost\nA|100|=B2/10@0"), LOAD]);
    let stored = r#" office:value-type="float" office:value="8" calcext:value-type="float"><text:p>8</text:p>"#;
    let ods = edited(&sample("libreoffice.ods"), "content.xml", stored, ">");
    let files =
        [(sample("openpyxl.xlsx"), "J4"), (sample("xlwt.xls"), "D2"), (zeros, "C2"), (ods, "J5")];
    for (bytes, cell) in files {
        let error = read(&bytes).unwrap_err();
        assert_eq!(error.faults[0].cell.as_deref(), Some(cell), "{error}");
        assert!(error.faults.iter().all(|it| it.problem.contains("not stored")), "{error}");
    }
    let computed = "name|p_max_mw|linear_cost\nA|=2*50@100|=0*5@0";
    assert_eq!(
        read(&book(&[("generators", computed), LOAD])).unwrap().case.generators[0].p_max_mw,
        100.0
    );
}

#[test]
fn errors_count_only_where_they_are_read() {
    let units = |rows: &str| {
        read(&book(&[
            ("generators", &format!("\n|name|type|p_max_mw|linear_cost|remark\n{rows}")),
            LOAD,
        ]))
    };
    for (rows, cell) in [("|A|=1/0@#DIV/0!|9|1", "C3"), ("|A|x|9|=1/0@#DIV/0!", "E3")] {
        let found = units(rows).unwrap_err();
        assert_eq!(found.faults.len(), 1, "{found}");
        says(
            found,
            &[&format!("case.xlsx, sheet \"generators\", cell {cell}"), "#DIV/0!", "is an error"],
        );
    }
    assert!(units("|A|x|9|1|=1/0@#DIV/0!").is_ok());
    says(
        read(&book(&[("renewables", "period|wind\n1|=1/0@#N/A\n2|"), UNITS, LOAD])).unwrap_err(),
        &["cell B2"],
    );
}

#[test]
fn a_flaw_is_not_lost_with_the_column_that_it_is_in() {
    let units = ("generators", "name|p_max_mw|linear_cost|cost_start\nA|100|10|=5*5@0");
    says(read(&book(&[units, LOAD])).unwrap_err(), &["cell D2", "not stored"]);
    let units = ("generators", "name|p_max_mw|linear_cost|cost_start\nA|100|10|=1/0@#DIV/0!");
    says(warnings(&read(&book(&[units, LOAD])).unwrap()), &["cell D2", "is an error"]);
    let long = ("renewables", "hour|name|mw\n1|w|1\n2|w|2\n1|=X1@#REF!|1\n2|=X1@#REF!|2");
    says(read(&book(&[UNITS, LOAD, long])).unwrap_err(), &["cell B4", "is an error"]);
    let newer = edited(&book(&[units, LOAD]), "sheet1.xml", "#DIV/0!", "#SPILL!");
    says(read(&newer).unwrap_err(), &["#SPILL!", "the cell after C2 is an error"]);
}

#[test]
fn a_cell_with_no_type_has_the_text_that_it_shows() {
    let typed = r#" office:value-type="string" calcext:value-type="string"><text:p>12,5"#;
    let bare = "><office:annotation><text:p>9</text:p></office:annotation><text:p>1&#50;,5";
    let found = read(&edited(&sample("libreoffice.ods"), "content.xml", typed, bare)).unwrap();
    assert_eq!(found.case.generators[0].linear_cost, 12.5);
}

#[test]
fn demand_needs_no_header_below_a_title() {
    assert_eq!(times("Our load\n|0.5@h:mm|5\n|0.75@h:mm|6"), ["12:00", "18:00"]);
}

#[test]
fn times_lose_their_noise_and_keep_their_seconds() {
    let with = |format: &str, days: &[f64]| {
        times(
            &days
                .iter()
                .fold("time|demand_mw".to_owned(), |all, day| format!("{all}\n{day}@{format}|5")),
        )
    };
    let (day, hour, second) = (46054.0, 1.0 / 24.0, 1.0 / 86400.0);
    let drifted = [day - 20.4 * second, day + hour - 20.405 * second];
    assert_eq!(with("d/m/yy h:mm", &drifted), ["2026-02-01 00:00", "2026-02-01 01:00"]);
    assert_eq!(with("m/d/yy", &[day, day + 1.0])[1], "2026-02-02 00:00");
    assert_eq!(with("h:mm:ss", &[0.5, 0.5 + 89.999 * second]), ["12:00", "12:01:30"]);
    assert_eq!(with("h:mm", &[23.0 * hour, 1.0, 1.0 + hour]), ["23:00", "00:00", "01:00"]);
}

#[test]
fn only_text_is_subject_to_the_decimal_mark() {
    let demand = |cells: &str| read(&book(&[UNITS, ("demand", &format!("demand_mw\n{cells}"))]));
    let values = |cells: &str| demand(cells).unwrap().case.scenarios.remove(0).demand_mw;
    assert_eq!(values("1.125\n'2,5\n'1.000\n90@0\"%\""), [1.125, 2.5, 1000.0, 90.0]);
    assert_eq!(values("0.30000000000000004\n1e-9"), [0.1 + 0.2, 1e-9]);
    let error = demand("1.125\n'1,200").unwrap_err();
    assert_eq!(error.faults.len(), 1);
    says(error, &["cell A3", "could be 1200 or 1.2"]);
}

#[test]
fn sheets_are_found_by_name_or_by_flag() {
    let found = read(&book(&[("Units", UNITS.1), ("Load data", LOAD.1), ("storge", "x")])).unwrap();
    says(warnings(&found), &["\"Units\": is read as generators", "If it is meant as storage"]);
    let flags = ("Flags", "table|demand=Next Monday\n--shed-cost 900");
    let found = read(&book(&[UNITS, ("Next Monday", "Load\n7"), flags])).unwrap();
    assert_eq!((found.case.rules.shed_cost, found.case.periods()), (Some(900.0), 1));
    assert_eq!(found.warnings, []);
    says(read(&book(&[UNITS, ("Sheet2", LOAD.1)])).unwrap_err(), &["has no sheet demand"]);
    says(read(&book(&[UNITS, LOAD, ("Demand.csv", LOAD.1)])).unwrap_err(), &["are all named"]);
    says(read(&book(&[UNITS, ("Next Mon", LOAD.1), flags])).unwrap_err(), &["mean \"Next Mon\"?"]);
    let misspelt = book(&[UNITS, LOAD, ("flags", "\n--shed-cots 5")]);
    says(read(&misspelt).unwrap_err(), &["sheet \"flags\", row 2", "--shed-cost?"]);
}

#[test]
fn a_workbook_serves_as_one_table() {
    let state = ("Initial state", "name|initial_h\nA|-3");
    let dir = folder(&[
        ("all.xlsx", book(&[("notes", "x"), UNITS, state])),
        ("load.xlsx", book(&[("Sheet1", LOAD.1), ("Sheet2", "")])),
    ]);
    let (all, load) = (dir.path().join("all.xlsx"), dir.path().join("load.xlsx"));
    let mut options = ReadOptions::default();
    options.initial_state = Some(all.clone());
    let case = case::read(&Source::files(&all, load), &options).unwrap().case;
    assert_eq!((case.generators[0].initial_h, case.periods()), (Some(-3.0), 2));
    says(case::read(&Source::files(&all, &all), &options).unwrap_err(), &["none is named demand"]);
}

#[test]
fn workbooks_in_a_folder_count_only_if_it_needs_them() {
    let stores = book(&[("Sheet1", "name|energy_mwh|charge_mw|discharge_mw\nS|9|1|1")]);
    let files = [("Generators.xlsx", book(&[UNITS])), ("storage.xlsx", stores)];
    let whole = read_with(&files, |_, _| ()).unwrap();
    assert_eq!((whole.case.generators.len(), whole.case.storage.len()), (2, 0));
    says(warnings(&whole), &["storage.xlsx: is not read"]);
    let without =
        read_with(&files, |_, dir| std::fs::remove_file(dir.join("generators.csv")).unwrap());
    let case = without.unwrap().case;
    assert_eq!((case.generators.len(), case.storage.len()), (1, 1));
}
