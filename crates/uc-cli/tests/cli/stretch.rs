//! `--from` and `--to`.

use crate::support::{Desk, assert_has, assert_near};

/// What `uc check` says that the case covers, from this period on.
fn covered(desk: &Desk, from: &str) -> String {
    let output = desk.command("check day --from").arg(from).output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn a_period_is_named_as_a_table_would_name_it() {
    let desk = Desk::new();
    for from in ["2", "23:00", "23:00:00", "2026-03-01t23:00", "11 PM", "1 Mar 2026 23:00"] {
        assert_has(&covered(&desk, from), "It covers period 2 (2026-03-01 23:00) to");
    }
    for from in ["2026-03-02", "02.03.2026", "20260302", "3/2/2026"] {
        assert_has(&covered(&desk, from), "It covers period 3 (2026-03-02 00:00) to");
    }
    for from in ["23:30", "2026-03-01 24:00", "23:00Z", "soon"] {
        assert_has(&covered(&desk, from), "is not when a period begins");
    }
}

#[test]
fn an_offset_tells_a_repeated_hour_apart() {
    let desk = Desk::new();
    let rows = "2026-10-25 02:00+02:00,50\n2026-10-25 02:00+01:00,50\n2026-10-25 03:00+01:00,50";
    desk.write("day/demand.csv", format!("time,load\n{rows}"));
    for from in
        ["02:00+01:00", "2026-10-25T02:00:00+01:00", "2026-10-25 02:00 CET", "2026-10-25T01:00Z"]
    {
        assert_has(&covered(&desk, from), "It covers period 2 ");
    }
    assert_has(&covered(&desk, "2026-10-25 02:00"), "could be period 1");
}

#[test]
fn day_and_month_are_never_guessed() {
    let desk = Desk::new();
    let days = "2026-01-02,50\n2026-01-17,50\n2026-02-01,50";
    desk.write("day/demand.csv", format!("date,load\n{days}"));
    desk.refuses("check day --from 01/02/2026", "could be period 3");
    assert_has(&desk.run("check day --from 01/02/2026 --date-order dmy", 0).out, "covers period 3");
}

#[test]
fn one_of_several_separate_days_is_solved_and_checked() {
    let desk = Desk::new();
    let rows = "2026-02-02,01:00,40\n2026-02-02,02:00,40\n2026-07-06,01:00,70\n2026-07-06,02:00,80";
    desk.write("day/demand.csv", format!("Date,Hour Ending,Load\n{rows}"));
    assert_near(&desk.json("solve day --from 2026-07-06 --out r", 0)["cost"], 1500.0);
    desk.run("check day r", 0);
    desk.refuses("solve day", "--from and --to");
    desk.refuses("solve day --from 2026-07-07", "is not when a period begins");
}
