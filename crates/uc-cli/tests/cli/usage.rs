//! Help, completions, and flags that make no sense.

use crate::support::{Desk, assert_has};

#[test]
fn senseless_flags_are_refused() {
    let desk = Desk::new();
    for (flags, words) in [
        ("--rho 5", "--rho needs --method"),
        ("--objective-cuts 2", "--objective-cuts needs --method"),
        ("--method fixed-penalty --without bundle", "--without needs --method auto"),
        ("--method fixed-penalty --rho 0", "a number above 0"),
        ("--lookahead 2", "--horizon"),
        ("--horizon 2 --resume", "--out"),
        ("--out r --resume", "--horizon"),
        ("--horizon 1.5", "not a whole number of periods"),
        ("--horizon 2 --lookahead 0.5", "look-ahead of 0.5 h"),
        ("--horizon -1", "a number above 0"),
        ("--commitment plan.csv --horizon 2", "cannot be used with"),
        ("--gap 5", "a fraction from 0 to 1"),
        ("--gap nan", "a fraction from 0 to 1"),
        ("--time-limit -1", "a number of seconds"),
        ("--threads 0", "1 or more"),
        ("--shed-cost -3", "0 or more"),
        ("--format json --units coal", "needs --format table"),
        ("--units col", "the nearest name is \"coal\""),
        ("--from 5", "--from 5 is not a period"),
        ("--from 3 --to 2", "is after --to"),
        ("--to 2026-03-01T22:30", "is not when a period begins"),
        ("--generators g.csv", "g.csv: cannot be read"),
        ("--table prices.csv", "TABLE=FILE"),
    ] {
        desk.refuses(&format!("solve day {flags}"), words);
    }
    assert!(!desk.path("r").exists());
    desk.refuses("solve", "no case is given");
    desk.refuses("solve --generators day/generators.csv", "--demand");
    desk.refuses("solve ieee42", "ieee24");
    desk.refuses("report day --out r.html", "no result is given");
    desk.refuses("", "Usage: uc");
}

#[test]
fn every_command_has_examples() {
    let desk = Desk::new();
    for command in ["solve", "check", "export", "convert", "report", "qp", "completions"] {
        assert_has(&desk.run(&format!("{command} --help"), 0).out, &format!("\n  uc {command} "));
    }
    assert_has(&desk.run("solve --help", 0).out, "--without");
    assert!(!desk.run("solve -h", 0).out.contains("--without"));
    assert_eq!(desk.run("--version", 0).out, format!("uc {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn completions_know_the_flags() {
    let desk = Desk::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert_has(&desk.run(&format!("completions {shell}"), 0).out, "lookahead");
    }
}
