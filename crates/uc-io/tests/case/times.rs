//! Dates, clock times and the step.

use uc_io::case::DateOrder;

use crate::support::*;

fn demand(header: &str, times: &[&str]) -> String {
    times.iter().fold(format!("{header};load\n"), |text, time| format!("{text}{time};10\n"))
}

#[test]
fn spellings_give_the_time_and_the_step() {
    let cases: &[(&str, [&str; 2], &str, f64)] = &[
        ("time", ["2026-03-14T13:00:00Z", "2026-03-14T13:15:00Z"], "2026-03-14 13:00+00:00", 15.0),
        ("time", ["14.03.2026 13:00", "14.03.2026 14:00"], "2026-03-14 13:00", 60.0),
        ("time", ["3/14/2026 12:00 AM", "3/14/2026 12:30 AM"], "2026-03-14 00:00", 30.0),
        ("time", ["14 Mar 2026 23:00", "14 Mar 2026 24:00"], "2026-03-14 23:00", 60.0),
        ("time", ["46095.5", "46095.541667"], "2026-03-14 12:00", 60.0),
        (
            "time",
            ["2026-03-29 01:00+01:00", "2026-03-29 03:00+0200"],
            "2026-03-29 01:00+01:00",
            60.0,
        ),
        ("Hour", ["23:00", "1:00"], "23:00", 120.0),
        ("time", ["00:00-01:00", "01:00-02:00"], "00:00", 60.0),
        ("", ["2026-03-14 00:00", "2026-03-14 00:05"], "2026-03-14 00:00", 5.0),
        ("date;time", ["2026/03/14;9:00", "2026/03/14;10:00"], "2026-03-14 09:00", 60.0),
        ("date;hour", ["2026-03-14;24", "2026-03-15;1"], "2026-03-14 23:00", 60.0),
        ("year;month;day;period", ["2026;3;14;48", "2026;3;15;1"], "2026-03-14 23:30", 30.0),
    ];
    for (header, times, first, step) in cases {
        let case = one("demand.csv", demand(header, times));
        assert_eq!((&*case.times.unwrap()[0].to_string(), case.step_minutes), (*first, *step));
    }
}

#[test]
fn day_and_month_are_never_guessed() {
    let text = demand("time", &["01/02/2026 00:00", "01/02/2026 01:00"]);
    refused("demand.csv", &text, &["line 2", "--date-order"]);
    let found =
        read_with(&[("demand.csv", text)], |o, _| o.date_order = Some(DateOrder::MonthFirst));
    assert_eq!(found.unwrap().case.times.unwrap()[0].to_string(), "2026-01-02 00:00");
}

#[test]
fn an_hour_may_be_skipped_or_repeated_only_when_clocks_change() {
    for (day, hours) in [("2026-03-29", [0, 1, 3, 4]), ("2026-10-25", [1, 2, 2, 3])] {
        let times = hours.map(|hour| format!("{day} {hour}:00"));
        let text = demand("time", &times.each_ref().map(String::as_str));
        let found = loaded(&[("demand.csv", &text)]);
        assert_eq!((found.case.periods(), found.case.step_minutes), (4, 60.0));
        says(&found.warnings[0], &["line 4", "daylight-saving"]);
        refused("demand.csv", text.replace(day, "2026-06-10"), &["line 4", "one row"]);
    }
}

#[test]
fn periods_must_be_complete_and_shared() {
    refused(
        "demand.csv",
        demand("period", &["1", "3", "3"]),
        &["period 2 is missing", "3 is repeated"],
    );
    refused("renewables.csv", "wind\n1", &["has 1 periods, and the demand has 2"]);
    refused("renewables.csv", "period,wind\n2,5\n3,5", &["starts at period 2"]);
    refused(
        "demand.csv",
        "time,load (MWh)\n0:00,1\n0:15,1",
        &["unclear with periods of 15 minutes"],
    );
}

#[test]
fn numbered_hours_run_to_23_or_25_when_clocks_change() {
    for (day, hours, next) in [("2026-03-08", 23, "2026-03-09"), ("2026-11-01", 25, "2026-11-02")] {
        let rows: String = (1..=hours).map(|hour| format!("{day},{hour},10\n")).collect();
        let case = one("demand.csv", format!("date,hour,load\n{rows}{next},1,10\n{next},2,10"));
        assert_eq!((case.periods(), case.step_minutes), (hours + 2, 60.0));
        crate::writing::round_trip(&case);
    }
}

/// The first time and the step.
fn start(header: &str, times: &[&str]) -> (String, f64) {
    let case = one("demand.csv", demand(header, times));
    (case.times.map(|times| times[0].to_string()).unwrap_or_default(), case.step_minutes)
}

#[test]
fn times_are_found_under_any_heading() {
    let cases: &[(&str, [&str; 2], &str, f64)] = &[
        ("Zeit", ["2026-05-04 08:00", "2026-05-04 08:15"], "2026-05-04 08:00", 15.0),
        ("period;Begins", ["1;08:00", "2;09:00"], "08:00", 60.0),
        (
            "End;Start;date",
            ["9:00;8:00;2026-05-04", "10:00;9:00;2026-05-04"],
            "2026-05-04 08:00",
            60.0,
        ),
        ("date;Hour beginning", ["2026-05-04;0", "2026-05-04;1"], "2026-05-04 00:00", 60.0),
        ("date;hour;minute", ["2026-05-04;0;15", "2026-05-04;0;30"], "2026-05-04 00:15", 15.0),
        ("hour;minute", ["0;0", "0;20"], "", 20.0),
        ("Trade date;Begins", ["2026-05-04;8:00", "2026-05-04;8:15"], "2026-05-04 08:00", 15.0),
        ("Delivery date;HE", ["2026-05-04;1", "2026-05-04;2"], "2026-05-04 00:00", 60.0),
        ("date;HE", ["2026-05-04;0100", "2026-05-04;0200"], "2026-05-04 00:00", 60.0),
        ("time", ["30", "100"], "00:30", 30.0),
        ("period", ["100", "101"], "", 60.0),
        ("minutes", ["0", "5"], "", 5.0),
        ("issued", ["2026-05-04 08:00", "2026-05-04 08:00"], "", 60.0),
    ];
    for (header, times, first, step) in cases {
        assert_eq!(start(header, times), (first.to_string(), *step), "{header}");
    }
    refused("demand.csv", demand("time", &["0", "120", "240"]), &["is missing"]);
    assert_eq!(start("hour;interval", &["1;1", "1;2", "2;1"]).1, 30.0);
    let halves = ["2026-05-04;1;1", "2026-05-04;1;2", "2026-05-04;2;1"];
    assert_eq!(start("date;hour;interval", &halves), ("2026-05-04 00:00".to_owned(), 30.0));
    says(warnings(&[("renewables.csv", "time,pv\n0:00,2\n0:15,3")]), &["--step-minutes 15"]);
    let case = one("renewables.csv", "Hour beginning,Hourly wind\n0,1\n1,2");
    assert_eq!(Vec::from_iter(case.renewables.iter().map(|it| &it.name)), ["Hourly wind"]);
}

#[test]
fn times_under_another_heading_refuse_nothing() {
    let uneven = [("demand.csv", demand("Zeit", &["0:00", "0:15", "0:30", "2:00"]))];
    assert_eq!(loaded(&uneven).case.step_minutes, 15.0);
    says(warnings(&uneven), &["holds times that cannot be read (line 5", "15 minutes apart"]);
    let unclear = [("demand.csv", demand("Zeit", &["1/2/2026 0:00", "1/2/2026 0:15"]))];
    says(warnings(&unclear), &["the day or with the month", "60 minutes apart"]);
    says(warnings(&[("demand.csv", "Zeit,load (MWh)\n0:00,1\n0:15,1")]), &["read as MW"]);
    let mixed = [
        ("demand.csv", "Interval end,load\n1:00,5\n2:00,5"),
        ("renewables.csv", "time,pv\n1:00,2\n2:00,2"),
    ];
    says(warnings(&mixed), &["has 01:00 where the demand has 00:00", "taken in order"]);
}

#[test]
fn the_end_of_a_period_gives_its_beginning() {
    let cases: &[(&str, [&str; 2], &str, f64)] = &[
        ("date;HE", ["2026-05-04;24:00", "2026-05-05;01:00"], "2026-05-04 23:00", 60.0),
        ("date;Hour ending", ["2026-05-04;23:00", "2026-05-04;00:00"], "2026-05-04 22:00", 60.0),
        ("Time (period end)", ["2026-05-04 00:00", "2026-05-04 00:30"], "2026-05-03 23:30", 30.0),
        (
            "interval_end_utc",
            ["2026-05-04T00:05Z", "2026-05-04T00:10Z"],
            "2026-05-04 00:00+00:00",
            5.0,
        ),
        ("Hour ending", ["00:00-01:00", "01:00-02:00"], "00:00", 60.0),
        ("date;time", ["2026-05-04;12:00", "2026-05-04;24:00"], "2026-05-04 00:00", 720.0),
        ("date;time", ["2026-05-04;01:00", "2026-05-04;02:00"], "2026-05-04 01:00", 60.0),
    ];
    for (header, times, first, step) in cases {
        assert_eq!(start(header, times), (first.to_string(), *step), "{header}");
    }
}

#[test]
fn zone_letters_give_the_offset() {
    for (times, first) in [
        (["2026-10-25 02:00 CEST", "2026-10-25 02:00 CET"], "2026-10-25 02:00+02:00"),
        (["3/8/2026 1:00 AM (CST)", "3/8/2026 3:00 AM (CDT)"], "2026-03-08 01:00-06:00"),
        (["2026-05-04 08:00 CST", "2026-05-04 09:00 CST"], "2026-05-04 08:00"),
        (["2026-05-04 08:00 ET", "2026-05-04 09:00 ET"], "2026-05-04 08:00"),
        (
            ["2026-05-04T08:00+02:00[Europe/Oslo]", "2026-05-04T09:00+02:00"],
            "2026-05-04 08:00+02:00",
        ),
    ] {
        let files = [("demand.csv", demand("time", &times))];
        let case =
            read_with(&files, |o, _| o.date_order = Some(DateOrder::MonthFirst)).unwrap().case;
        assert_eq!((&*case.times.unwrap()[0].to_string(), case.step_minutes), (first, 60.0));
    }
    refused("demand.csv", demand("time", &["08:00 XYZ"]), &["is not a date or a time"]);
}

#[test]
fn a_guessed_column_never_changes_the_step_of_numbered_rows() {
    let cases: &[(&str, &[&str])] = &[
        ("hour;saved", &["1;2026-05-04 09:00:00", "2;2026-05-04 09:00:05"]),
        ("period;dusk_time", &["1;18:10", "2;18:12"]),
        ("period;dusk", &["1;18:10", "2;18:12", "3;18:14", "4;18:16", "5;18:30"]),
        ("period;like", &["1;2024-05-04", "2;2024-05-05"]),
        ("hour;like", &["1;2024-05-04", "2;2024-05-05"]),
        ("time;like", &["0:00;2024-05-04", "1:00;2024-05-05"]),
    ];
    for (header, rows) in cases {
        assert_eq!(start(header, rows).1, 60.0, "{header}");
        let said = warnings(&[("demand.csv", demand(header, rows))]);
        says(said, &["holds times but is not read", "60 minutes apart"]);
    }
    refused("demand.csv", demand("hour;saved", &["1;9:00", "3;9:01"]), &["period 2 is missing"]);
    let timed = [("demand.csv", demand("period;Begins", &["1;8:00", "2;8:30"]))];
    let case = read_with(&timed, |o, _| o.step_minutes = Some(30.0)).unwrap().case;
    assert_eq!(case.times.unwrap()[1].to_string(), "08:30");
}

#[test]
fn a_guessed_column_comes_with_the_step_taken() {
    for header in ["Start", "Zeit", "Interval end"] {
        let said = warnings(&[("demand.csv", demand(header, &["8:00", "8:20"]))]);
        says(said, &[header, "20 minutes apart"]);
    }
    says(warnings(&[("demand.csv", demand("minutes", &["0", "10"]))]), &["10 minutes apart"]);
}

#[test]
fn one_day_of_settlement_periods_gives_their_length() {
    let rows: Vec<String> = (1..=48).map(|period| format!("2026-05-04;{period}")).collect();
    let rows: Vec<&str> = rows.iter().map(String::as_str).collect();
    assert_eq!(start("Settlement date;period", &rows), ("2026-05-04 00:00".to_owned(), 30.0));
    assert_eq!(start("issued;period", &rows), (String::new(), 60.0));
}

#[test]
fn whole_days_that_stop_at_midnight_may_be_ends() {
    let day = ["2026-05-04 08:00", "2026-05-04 16:00", "2026-05-05 00:00"];
    says(warnings(&[("demand.csv", demand("time", &day))]), &["as the ends of periods do"]);
    for (header, first) in [("time (start)", day[0]), ("time (end)", "2026-05-04 00:00")] {
        assert_eq!(start(header, &day).0, first);
        assert_eq!(warnings(&[("demand.csv", demand(header, &day))]), "");
    }
}

#[test]
fn a_resolution_in_words_is_not_dropped_quietly() {
    let said = warnings(&[("demand.csv", demand("period;Resolution", &["1;PT30M", "2;PT30M"]))]);
    says(said, &["column Resolution", "--step-minutes"]);
}
