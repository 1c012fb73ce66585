//! Lines, links and islands that keep supply from demand.

use uc_model::{Bid, Bus, Case, Line, Link, Network, Security};

use super::assert_finds;
use crate::support::{assert_optimum, pair, triangle, unit};

#[test]
fn a_line_limit_intact_and_after_an_outage() {
    let mut case = triangle(300.0, 100.0);
    let words = ["line ac is 33.333 MW over its limit of 100 MW", "B would relieve it"];
    assert_finds(&case, (0, Some(-33.333)), &["ac", "B"], &words);
    case = triangle(120.0, 100.0);
    case.rules.security = Security::NMinus1;
    let words = ["with line bc out, line ac is 20 MW over its emergency limit", "--security"];
    assert_finds(&case, (0, Some(-20.0)), &["ac", "bc"], &words);
}

/// `A` is at bus `a`, and `B` with all the demand at `b`. The link between them loses a fifth.
fn zones(demand: f64, link_mw: Option<f64>) -> Case {
    let mut case = pair(&[demand], |a| a.bus = Some("a".into()));
    case.generators[1].bus = Some("b".into());
    let mut network = Network::new(vec![Bus::new("a", 0.0), Bus::new("b", 1.0)], Vec::new());
    network.links.extend(link_mw.map(|mw| Link::new("dc", "a", "b", mw)));
    network.links.iter_mut().for_each(|link| link.efficiency = 0.8);
    case.network = Some(network);
    case
}

#[test]
fn a_zone_behind_a_link() {
    assert_optimum(&zones(240.0, Some(50.0)), 20_500.0);
    let words = "period 1: 10 MW short at bus b. Demand is 250 MW; B can give 200 MW. Link dc can \
                 bring only 40 MW.";
    assert_finds(&zones(250.0, Some(50.0)), (0, Some(10.0)), &["b", "B", "dc"], &[words, "max_mw"]);
    let words = ["Link dc brings 80 MW, and is not full."];
    assert_finds(&zones(290.0, Some(500.0)), (0, Some(10.0)), &["b", "B", "dc"], &words);
}

#[test]
fn an_island_that_nothing_joins() {
    let mut case = zones(210.0, None);
    let network = case.network.as_mut().unwrap();
    network.buses.push(Bus::new("c", 0.0));
    network.lines.push(Line::new("bc", "b", "c", 0.1));
    let words =
        ["10 MW short on the island of bus b", "No line or link joins it", "its own balance"];
    assert_finds(&case, (0, Some(10.0)), &["b", "B"], &words);
}

#[test]
fn links_and_bids_take_a_surplus_as_far_as_they_can() {
    let mut case = zones(100.0, Some(20.0));
    case.generators[0].must_run = true;
    case.bids.push(Bid::new("pump", 4.0, 0.0));
    case.bids[0].bus = Some("a".into());
    let words = ["6 MW too much at bus a", "Link dc can take only 20 MW", "bids take at most 4 MW"];
    assert_finds(&case, (0, Some(-6.0)), &["a", "A", "dc"], &words);
    case.bids[0].max_mw = 10.0;
    assert_optimum(&case, 300.0 + 8400.0);
}

#[test]
fn a_unit_on_another_island_cannot_relieve_a_line() {
    let mut case = triangle(300.0, 100.0);
    case.generators.push(unit("C", (0.0, 50.0), 1.0, |c| {
        (c.bus, c.availability_mw) = (Some("far".into()), Some(vec![0.0]));
    }));
    case.network.as_mut().unwrap().buses.push(Bus::new("far", 0.0));
    assert_finds(&case, (0, Some(-33.333)), &["ac", "B"], &["overload_cost"]);
}
