//! The text for a terminal.

use insta::assert_snapshot;
use uc_model::{Case, PenaltyReport, Solution, Status};
use uc_report::table::{TableOptions, UnitFilter, render};
use unicode_width::UnicodeWidthStr;

use crate::cases::{self, dated, fleet, unit};
use crate::merit::solve;

pub(crate) fn show(
    case: &Case,
    solution: &Solution,
    set: impl FnOnce(&mut TableOptions),
) -> String {
    let mut options = TableOptions::default();
    options.width = 80;
    set(&mut options);
    render(case, solution, &options)
}

#[test]
fn a_day_at_80_and_100_columns() {
    let case = fleet(24);
    assert_snapshot!("day_80", show(&case, &solve(&case), |_| {}));
    assert_snapshot!("day_100", show(&case, &solve(&case), |o| o.width = 100));
}

#[test]
fn every_feature() {
    let (case, solution) = cases::everything();
    assert_snapshot!(show(&case, &solution, |o| (o.width, o.settlement) = (100, true)));
}

#[test]
fn a_stopped_run_shows_its_windows_and_the_reason() {
    let (case, solution) = cases::stopped();
    assert_snapshot!(show(&case, &solution, |o| o.ascii = true));
}

#[test]
fn no_schedule() {
    let mut solution = Solution::new(Status::Infeasible);
    solution.explanation = Some(cases::explanation());
    let mut report = PenaltyReport::default();
    (report.i_res, report.qp1_res, report.it1) = (0.25, 1e-7, 41);
    solution.penalty_report = Some(report);
    assert_snapshot!(show(&fleet(24), &solution, |_| {}));
}

#[test]
fn a_thousand_units_are_abridged_unless_all_are_asked_for() {
    let case = cases::crowd(1000);
    let solution = solve(&case);
    assert_snapshot!("thousand_units", show(&case, &solution, |o| o.width = 120));
    assert!(show(&case, &solution, |_| {}).lines().count() < 80);
    let all = show(&case, &solution, |o| o.all = true);
    let words: std::collections::HashSet<_> = all.split([' ', ',', '\n']).collect();
    assert!(case.generators.iter().all(|unit| words.contains(unit.name.as_str())));
    assert!(!all.contains("--all"));
}

#[test]
fn a_year_is_an_overview_unless_all_is_asked_for() {
    let (case, solution) = cases::year();
    assert_snapshot!("year", show(&case, &solution, |_| {}));
    assert_eq!(show(&case, &solution, |o| o.all = true).matches("\nU400-1 ").count(), 365);
}

#[test]
fn blocks_break_at_midnight_and_split_a_long_day_evenly() {
    let titles = |case: &Case| -> Vec<String> {
        let text = show(case, &solve(case), |_| {});
        text.lines().filter(|line| line.starts_with("2026")).map(str::to_owned).collect()
    };
    let mut case = dated(fleet(48));
    case.times = dated(fleet(54)).times.map(|times| times[6..].to_vec());
    let days =
        ["2026-01-01 06:00 to 23:00", "2026-01-02 00:00 to 23:00", "2026-01-03 00:00 to 05:00"];
    assert_eq!(titles(&case), days);
    let mut case = fleet(96);
    case.step_minutes = 15.0;
    assert_eq!(titles(&dated(case)), ["2026-01-01 00:00 to 11:45", "2026-01-01 12:00 to 23:45"]);
}

#[test]
fn no_line_is_wider_than_the_page() {
    let solved = cases::awkward().into_iter().map(|case| (solve(&case), case));
    for (case, solution) in
        solved.map(|(s, c)| (c, s)).chain([cases::everything(), cases::stopped()])
    {
        for width in [0, 20, 21, 33, 47, 80, 250] {
            for all in [false, true] {
                let text = show(&case, &solution, |o| {
                    (o.width, o.all, o.ascii, o.settlement) = (width, all, !all, true);
                });
                assert!(text.lines().all(|line| line.width() <= width.max(20)), "{width}\n{text}");
                assert!(text.contains("Demand") && !text.contains("NaN"), "{text}");
            }
        }
    }
}

#[test]
fn colour_adds_only_escape_codes() {
    let (case, solution) = cases::everything();
    let colored = show(&case, &solution, |o| o.color = true);
    let mut parts = colored.split('\x1b');
    let first = parts.next().unwrap().to_owned();
    let stripped = parts.fold(first, |text, part| text + part.split_once('m').unwrap().1);
    assert_ne!(colored, stripped);
    assert_eq!(stripped, show(&case, &solution, |_| {}));
}

#[test]
fn names_stay_text() {
    let (case, solution) = cases::named("é\x1b[2J\u{202e}\n\u{9b}");
    let text = show(&case, &solution, |o| o.settlement = true);
    assert!(text.contains(r"é\u{1b}[2J\u{202e}\n\u{9b}"));
    assert!(!text.contains(['\x1b', '\u{202e}', '\u{9b}']));
    assert!(show(&case, &solution, |o| (o.ascii, o.settlement) = (true, true)).is_ascii());
}

#[test]
fn wide_names_keep_the_columns_in_line() {
    let units = vec![unit("発電所一号", 0.0, 10.0, 1.0), unit("e\u{301}", 0.0, 10.0, 2.0)];
    let case = Case::new(units, vec![20.0]);
    let text = show(&case, &solve(&case), |_| {});
    let rows = text.lines().filter_map(|line| line.split_once("▲▇"));
    assert_eq!(rows.map(|(name, _)| name.width()).collect::<Vec<_>>(), [11, 11]);
}

#[test]
fn the_filter_picks_rows_by_pattern() {
    let case = fleet(24);
    let filter = UnitFilter::new("U4*, U?0-1", &case).unwrap();
    let text = show(&case, &solve(&case), |o| o.units = Some(filter));
    let rows: Vec<_> = text.lines().filter(|line| line.starts_with('U')).map(|l| &l[..6]).collect();
    assert_eq!(rows, ["U400-1", "U400-2"]);
    assert!(text.contains("Never on (1): U20-1\nThe filter picks 3 of 26 units"));
}

#[test]
fn a_pattern_that_matches_nothing_names_the_nearest_unit() {
    let error = UnitFilter::new("U12-1,u350*", &fleet(1)).unwrap_err();
    assert_eq!(error.to_string(), r#"no unit matches "u350*"; the nearest name is "U350-1""#);
    assert!(UnitFilter::new("", &fleet(1)).is_err());
    let (case, _) = cases::named("Drax, unit 1");
    assert!(UnitFilter::new("Drax, unit 1", &case).unwrap().contains("Drax, unit 1"));
}

#[test]
fn prices_can_be_left_out() {
    let case = fleet(24);
    assert!(!show(&case, &solve(&case), |o| o.prices = false).to_lowercase().contains("price"));
}

#[test]
fn a_result_of_another_shape_is_named_as_such() {
    let text = show(&fleet(23), &solve(&fleet(24)), |o| o.width = 200);
    let why =
        "The schedule does not fit the case: the number of periods is 24, where the case has 23.";
    assert!(text.contains(why), "{text}");

    let case = fleet(24);
    let mut solution = solve(&case);
    solution.pricing.as_mut().unwrap().scenarios[0].energy.pop();
    let text = show(&case, &solution, |_| {});
    assert!(text.contains("The prices do not fit") && text.contains("U400-1"), "{text}");
}
