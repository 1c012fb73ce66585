//! The HTML report.

use std::path::Path;

use uc_model::{Case, Scenario, Solution, Status};
use uc_report::html::{HtmlOptions, render};

use crate::cases::{self, dated, fleet};
use crate::merit::solve;

const MOST_BYTES: usize = 5_000_000;

pub(crate) fn report(case: &Case, solution: &Solution) -> String {
    render(case, solution, &HtmlOptions::default())
}

/// Leaves the report in cargo's `tmp` folder, to be looked at in a browser.
pub(crate) fn kept(name: &str, html: String) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(folder.join(format!("report-{name}.html")), &html).unwrap();
    html
}

/// Every text that lies between `open` and the next `close`.
pub(crate) fn between<'a>(html: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    html.split(open).skip(1).map(|rest| rest.split_once(close).unwrap().0).collect()
}

pub(crate) fn sections(html: &str) -> String {
    between(html, "<h2>", "</h2>").join(" ")
}

#[test]
fn a_day_has_its_cost_starts_and_hover_details() {
    let case = fleet(24);
    let solution = solve(&case);
    let html = kept("day", report(&case, &solution));
    assert_eq!(sections(&html), "Summary Commitment Dispatch Reserve Prices Units");
    assert!(html.contains("<dt>Cost</dt><dd>677,221.82 "));
    assert!(html.contains("<title>U197-2\nperiod 10\n49.2 of 197 MW (25%)\n1 start</title>"));
    let starts: usize = solution.timelines.iter().map(|unit| unit.starts.len()).sum();
    assert_eq!(html.matches("<use ").count(), starts + 1, "one more for the legend");
}

#[test]
fn every_feature_has_a_section_and_nothing_is_fetched() {
    let (case, solution) = cases::everything();
    let html = kept("everything", report(&case, &solution));
    let all =
        "Summary Commitment Dispatch Reserve Prices Storage Congestion Scenarios Units Windows";
    assert_eq!(sections(&html), all);
    assert!(html.contains(">06:00</text>") && html.contains(">1 Jan 2026</text>"));
    assert!(html.contains(r#"<line class="window" x1="50.000%""#));
    assert!(!html.contains("://") && !html.contains("src="));
    let links = between(&html, "href=\"", "\"").into_iter().chain(between(&html, "url(", ")"));
    for link in links.filter(|link| *link != "data:,") {
        assert!(html.contains(&format!("id=\"{}\"", link.strip_prefix('#').unwrap())), "{link}");
    }
}

#[test]
fn the_stack_reaches_the_demand_line() {
    let units = vec![cases::unit("a", 0.0, 60.0, 1.0), cases::unit("b", 0.0, 60.0, 2.0)];
    let case = Case::new(units, vec![50.0, 100.0]);
    let html = report(&case, &solve(&case));
    let paths = between(between(&html, "id=\"dispatch\"", "</section>")[0], " d=\"", "\"");
    let expected = [
        "M0 140.0H500V112.0H1000V280.0H500V280.0H0z",
        "M0 140.0H500V0.0H1000V112.0H500V140.0H0z",
        "M0 140.0H500V0.0H1000",
    ];
    assert_eq!(paths[3..], expected, "the first three are the legend's");
}

#[test]
fn another_solvers_result_needs_no_prices_bound_or_flows() {
    let (case, ours) = cases::everything();
    let mut solution = Solution::new(Status::Feasible);
    let schedule = solution.schedule.insert(ours.schedule.unwrap());
    schedule.dispatch.iter_mut().for_each(|dispatch| dispatch.flow_mw.clear());
    let html = report(&case, &solution);
    assert_eq!(sections(&html), "Summary Commitment Dispatch Reserve Storage Scenarios Units");
    assert!(html.contains("<dd>80,723.88 ") && html.contains("the result has no lower bound"));
}

#[test]
fn a_thousand_units_are_grouped_and_each_is_listed() {
    let case = dated(cases::crowd(1000));
    let html = kept("thousand-units", report(&case, &solve(&case)));
    assert!(html.len() < MOST_BYTES, "{}", html.len());
    assert!(html.contains("The 792 units that run are grouped"));
    assert_eq!(between(&html, "id=\"units\"", "</section>")[0].matches("<td>GEN").count(), 792);
}

#[test]
fn a_year_is_shown_by_days() {
    let (case, solution) = cases::year();
    let html = kept("year", report(&case, &solution));
    assert!(html.len() < MOST_BYTES, "{}", html.len());
    assert!(html.contains("Each column is the mean of 24 periods (1 day)."));
    assert!(html.contains(">Jul</text>") && html.contains("Peak demand: 2,670 MW"));
}

#[test]
fn the_fullest_year_stays_small() {
    let unit = |i: usize| cases::unit(&format!("{i} {}", "long name ".repeat(9)), 1.0, 10.0, 5.0);
    let mut case = dated(Case::new((0..32).map(unit).collect(), vec![0.0; 8760]));
    let scenario =
        |i: u8| Scenario::new(format!("s{i}"), 1.0 / 6.0, vec![315.0 + f64::from(i); 8760]);
    case.scenarios = (0..6).map(scenario).collect();
    let html = report(&case, &solve(&case));
    assert!(html.len() < MOST_BYTES, "{}", html.len());
    assert!(html.contains("Lowest to highest scenario: 315 to 320 MW"));
}

#[test]
fn names_are_escaped_everywhere() {
    let name = "<b x=\"'&\u{202e}";
    let (case, solution) = cases::named(name);
    let mut options = HtmlOptions::default();
    options.title = name.to_owned();
    let html = render(&case, &solution, &options);
    let escaped = html.matches(r"&lt;b x=&quot;&#39;&amp;\u{202e}").count();
    assert!(escaped > 10);
    assert_eq!(html.matches("b x=").count(), escaped);
}

#[test]
fn awkward_cases_draw_finite_shapes() {
    for case in cases::awkward() {
        let html = report(&case, &solve(&case));
        assert!(sections(&html).starts_with("Summary Commitment Dispatch"));
        assert!(!html.contains("NaN") && !html.contains("inf"), "{html}");
    }
}

#[test]
fn failures_are_explained() {
    let (case, mut solution) = cases::stopped();
    let html = kept("stopped", report(&case, &solution));
    assert!(html.contains("<li>A longer look-ahead may help.</li>"));
    assert!(html.contains("<td>7-9</td><td>infeasible</td>") && html.contains("id=\"dispatch\""));

    assert!(
        report(&fleet(6), &solution)
            .contains("the number of generators is 1, where the case has 26")
    );
    solution.schedule = None;
    assert_eq!(sections(&report(&case, &solution)), "Summary Windows");
}
