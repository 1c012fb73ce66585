use uc_model::check::{CheckError, Rule, check, flows};
use uc_model::{Bid, Bus, Case, Generator, Line, Link, Network, Schedule, Security};

use crate::{expect, sentence};

/// A link from `a` to `c` loses a fifth. A line joins `c` to `b`, and `a` and `b` each take 40 MW.
fn zones([at_a, at_b]: [f64; 2], sent: f64) -> (Case, Schedule) {
    let mut units = ["a", "b"].map(|name| Generator::new(name.to_uppercase(), 0.0, 200.0));
    units.iter_mut().for_each(|unit| unit.bus = Some(unit.name.to_lowercase()));
    let buses = vec![Bus::new("a", 1.0), Bus::new("b", 1.0), Bus::new("c", 0.0)];
    let mut network = Network::new(buses, vec![Line::new("cb", "c", "b", 0.1)]);
    let mut link = Link::new("dc", "a", "c", 50.0);
    (link.efficiency, link.reverse_mw) = (0.8, Some(10.0));
    network.links.push(link);
    let mut case = Case::new(units.to_vec(), vec![80.0]);
    case.network = Some(network);
    let mut schedule = Schedule::idle(&case);
    schedule.on = vec![vec![true]; 2];
    schedule.dispatch[0].power_mw = vec![vec![at_a], vec![at_b]];
    schedule.dispatch[0].link_mw[0][0] = sent;
    (case, schedule)
}

#[test]
fn each_island_has_its_own_balance() {
    let (case, schedule) = zones([45.0, 35.0], 0.0);
    expect(&case, &schedule, &[(Rule::Surplus, 0, 5.0), (Rule::Shortfall, 0, 5.0)]);
    assert!(
        sentence(&case, &schedule).starts_with("a, period 1: supply on this bus's island is 45")
    );
}

#[test]
fn a_link_loses_power_either_way_and_has_two_limits() {
    for (power, sent, flow, expected) in [
        ([90.0, 0.0], 50.0, 40.0, &[][..]),
        ([32.0, 50.0], -10.0, -10.0, &[]),
        ([24.0, 60.0], -20.0, -20.0, &[(Rule::LinkLimit, 0, 10.0)]),
        ([60.0, 20.0], 20.0, 16.0, &[(Rule::Shortfall, 0, 4.0)]),
    ] {
        let (case, schedule) = zones(power, sent);
        expect(&case, &schedule, expected);
        assert!((flows(&case, &schedule).unwrap()[0][0][0] - flow).abs() < 1e-9);
    }
    let (mut case, schedule) = zones([90.0, 0.0], 50.0);
    case.network.as_mut().unwrap().links[0].max_by_period = vec![Some(45.0)];
    expect(&case, &schedule, &[(Rule::LinkLimit, 0, 5.0)]);
}

#[test]
fn a_bid_draws_power_to_its_bus() {
    let (mut case, mut schedule) = zones([40.0, 47.0], 0.0);
    case.bids.push(Bid::new("pump", 10.0, 5.0));
    case.bids[0].bus = Some("c".into());
    case.network.as_mut().unwrap().lines[0].limit_mw = Some(5.0);
    let error = check(&case, &schedule).unwrap_err();
    assert!(matches!(error, CheckError::Shape { found: 0, expected: 1, .. }), "{error}");
    schedule.dispatch[0].bid_mw = vec![vec![7.0]];
    expect(&case, &schedule, &[(Rule::LineLimit, 0, 2.0)]);
}

#[test]
fn zones_need_no_lines() {
    let (mut case, schedule) = zones([90.0, 0.0], 50.0);
    let network = case.network.as_mut().unwrap();
    (network.lines, network.links[0].to_bus) = (Vec::new(), "b".into());
    case.rules.security = Security::NMinus1;
    expect(&case, &schedule, &[]);
    assert!(flows(&case, &schedule).unwrap()[0].is_empty());
}
