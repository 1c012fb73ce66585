//! Both renderers on cases with types, and with the rest of a real system.

use insta::assert_snapshot;
use uc_model::{Case, Scenario, Solution, Status};
use uc_report::table::UnitFilter;
use unicode_width::UnicodeWidthStr;

use crate::cases::{self, dated};
use crate::html::{between, kept, report, sections};
use crate::market::market;
use crate::merit::solve;
use crate::table::show;

fn section<'a>(html: &'a str, id: &str) -> &'a str {
    between(html, &format!("<section id=\"{id}\""), "</section>")[0]
}

/// The words of the line that begins with `label`, after that label.
fn words<'a>(text: &'a str, label: &str) -> Vec<&'a str> {
    let rest = text.lines().find_map(|line| line.strip_prefix(label));
    rest.unwrap_or_else(|| panic!("no {label} in {text}")).split_whitespace().collect()
}

#[test]
fn the_text_groups_by_type_and_shows_every_price() {
    let (case, solution) = market("");
    let text = show(&case, &solution, |o| o.width = 110);
    let top = text.split_once("\nCost ").unwrap().0;
    assert!(top.contains("(spin by 80 MWh in 2026-01-01 19:00 to 20:00)"), "{top}");
    assert!(top.contains("(tie by 30 MWh in 2026-01-01 18:00)") && top.contains("(cap by "));
    // 6 hours at 100 MW and 18 at 150, from an inflow of 150.
    assert_eq!((words(&text, "hydro")[2], words(&text, "Spilled")[0]), ("3,300", "300"));
    assert_snapshot!("market", text);
}

#[test]
fn the_page_stacks_types_in_the_usual_order() {
    let (case, solution) = market("");
    let html = kept("market", report(&case, &solution));
    let all = "Summary Commitment Dispatch Types Reserve Prices Storage Congestion Links Bids \
               Budgets Constraints Units";
    assert_eq!(sections(&html), all);
    let legend = between(section(&html, "dispatch"), "<ul class=\"legend\">", "</ul>")[0];
    let stack = "Nuclear, coal, Gas CC, OCGT, engine, Other units, hydro, wind, solar, battery, \
                 battery charging, Bids served, Link losses, Demand";
    assert_eq!(between(legend, "</svg>", "</li>").join(", "), stack);
    assert_eq!(html.matches("<div class=\"alarm\">").count(), 3);
    assert!(section(&html, "congestion").contains("480 of 450 MW (107%)\noverloaded"));
    for link in between(&html, "url(#", ")") {
        assert!(html.contains(&format!("id=\"{link}\"")), "{link}");
    }
}

#[test]
fn the_kinds_of_cost_add_up() {
    let (case, solution) = market("");
    let html = report(&case, &solution);
    let rows = between(between(&html, "class=\"kinds\"", "</table>")[0], "<tr>", "</tr>");
    let cost =
        |row: &&str| between(row, "<td>", "</td>")[1].replace(',', "").parse::<f64>().unwrap();
    assert!((rows.iter().map(cost).sum::<f64>() - solution.cost.unwrap()).abs() < 0.1);
}

#[test]
fn a_source_without_a_choice_is_not_counted_as_a_unit_that_is_on() {
    let (case, solution) = market("");
    let html = report(&case, &solution);
    assert!(html.contains("No on/off choice (1): W1.") && !html.contains("<title>W1"));
    assert!(html.contains("<td>W1</td><td>wind</td><td>500</td><td>-</td><td>-</td>"));

    let mut case = Case::new(vec![cases::unit("imports", 0.0, 10.0, 5.0)], vec![5.0, 0.0]);
    case.generators[0].committable = false;
    let solution = solve(&case);
    let text = show(&case, &solution, |_| {});
    assert!(text.contains("no unit has an on/off choice") && !text.contains("\nOn"), "{text}");
    assert_eq!(words(&text, "Non-com."), ["5.00", "0.00"]);
    assert!(!report(&case, &solution).contains("id=\"reserve\""));
}

#[test]
fn a_shortfall_in_one_scenario_is_reported_in_expectation() {
    let (mut case, ours) = market("");
    let mut solution = Solution::new(Status::Feasible);
    let schedule = solution.schedule.insert(ours.schedule.unwrap());
    schedule.dispatch.push(schedule.dispatch[0].clone());
    schedule.dispatch[1].held_mw[0][0] = vec![90.0; 24];
    let named = |(name, probability): (&str, f64)| {
        let mut scenario: Scenario = case.scenarios[0].clone();
        (scenario.name, scenario.probability) = (name.to_owned(), probability);
        scenario
    };
    case.scenarios = [("tight", 0.25), ("easy", 0.75)].map(named).to_vec();
    assert!(report(&case, &solution).contains("spin by 20 MWh in 2026-01-01 19:00 to 20:00"));
    assert!(!show(&case, &solution, |_| {}).to_lowercase().contains("price"));
}

#[test]
fn names_and_types_stay_text_and_fit_the_page() {
    let (case, solution) = market(&format!(" <b x=\"'&\u{202e}\x1b[2J{}", "発電".repeat(20)));
    let html = kept("market-names", report(&case, &solution));
    assert!(
        html.contains("&lt;b x=&quot;") && !html.contains("<b x") && !html.contains('\u{202e}')
    );
    for width in [20, 33, 80, 250] {
        let text = show(&case, &solution, |o| {
            (o.width, o.ascii, o.settlement) = (width, width == 33, true)
        });
        assert!(text.lines().all(|line| line.width() <= width), "{width}\n{text}");
        assert!(!text.contains(['\x1b', '\u{202e}']) && (width != 33 || text.is_ascii()));
    }
}

#[test]
fn a_large_fleet_shares_rows_within_each_type() {
    let mut case = dated(cases::crowd(600));
    for (i, unit) in case.generators.iter_mut().enumerate() {
        unit.kind = Some(["lignite", "oil", "CCGT"][i % 3].to_owned());
    }
    let text = show(&case, &solve(&case), |o| o.width = 200);
    let headings = text.lines().filter(|line| line.contains(" ───") && !line.starts_with(' '));
    assert_eq!(headings.map(|line| &line[..3]).collect::<Vec<_>>(), ["lig", "CCG", "oil"]);
    assert_eq!(text.matches(" cycling").count(), 3);
    let html = kept("typed-crowd", report(&case, &solve(&case)));
    assert_eq!(html.matches("<div class=\"type\"").count(), 3);

    case.generators.iter_mut().for_each(|unit| unit.kind = Some(unit.name.clone()));
    let text = show(&case, &solve(&case), |_| {});
    assert_eq!(words(&text, "571 other types")[0], "571");
}

#[test]
fn the_filter_picks_a_type_and_prices_can_be_left_out() {
    let (case, solution) = market("");
    let filter = UnitFilter::new("Gas*,W1", &case).unwrap();
    assert_eq!(
        ["CC1", "CC2", "W1", "GT1"].map(|it| filter.contains(it)),
        [true, true, true, false]
    );
    let text = show(&case, &solution, |o| (o.units, o.prices) = (Some(filter), false));
    assert!(text.contains("\nCC2 ") && !text.contains("\nCoal1 "));
    assert!(!text.to_lowercase().contains("price"), "{text}");
}

#[test]
fn holdings_of_another_shape_are_named_as_such() {
    let (case, mut solution) = market("");
    solution.schedule.as_mut().unwrap().dispatch[0].held_mw[0].pop();
    assert!(report(&case, &solution).contains("series of reserve held is 1, where the case has 2"));
}
