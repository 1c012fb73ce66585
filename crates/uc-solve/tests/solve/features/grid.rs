//! Links, islands, soft limits, lists of outages, phase shifts and bids.
//!
//! In the `triangle`, line `ac` carries ⅔ of what `A` gives at 10, and ⅓ of what `B` gives at 30.

use uc_model::{
    Bid, Bus, Case, Constraint, Line, Link, Network, Quantity, Security, Solution, Status, Term,
};

use super::{assert_cleared, assert_roughly, hull_pricing, merit_order, prices};
use crate::support::{assert_near, assert_optimum, solve, triangle, unit};

/// `A` is in zone `a`. `B` and all demand are in zone `b`. The link loses a tenth, and costs 1.
fn zones(demand: &[f64], mut link: Link) -> Case {
    let mut case = merit_order(demand);
    (case.generators[0].bus, case.generators[1].bus) = (Some("a".into()), Some("b".into()));
    let mut network = Network::new(vec![Bus::new("a", 0.0), Bus::new("b", 1.0)], Vec::new());
    (link.efficiency, link.cost) = (0.9, 1.0);
    network.links.push(link);
    case.network = Some(network);
    case
}

fn line_ac(case: &mut Case) -> &mut Line {
    &mut case.network.as_mut().unwrap().lines[2]
}

/// Confirms the optimum, and the prices by bus and then period.
#[track_caller]
fn assert_priced(case: &Case, cost: f64, buses: &[f64]) -> Solution {
    let solution = assert_optimum(case, cost);
    assert_near(&prices(&solution).buses.concat(), buses);
    solution
}

#[test]
fn zones_differ_by_the_loss_and_the_cost_until_the_link_is_full() {
    // 45 MW take 50 at 10 + 1. Of 90 MW the link brings 54, and then 18.
    let mut link = Link::new("ab", "a", "b", 60.0);
    link.max_by_period = vec![None, None, Some(20.0)];
    let case = zones(&[45.0, 90.0, 90.0], link);
    let expected = [10.0, 10.0, 10.0, 11.0 / 0.9, 30.0, 30.0];
    let solution = assert_priced(&case, 130.0 * 11.0 + (36.0 + 72.0) * 30.0, &expected);
    assert_near(&solution.schedule.unwrap().dispatch[0].link_mw[0], &[50.0, 60.0, 20.0]);
    assert_roughly(&hull_pricing(&case).scenarios[0].buses.concat(), &expected);
}

#[test]
fn a_link_has_its_own_limit_and_the_same_loss_in_reverse() {
    let mut link = Link::new("ba", "b", "a", 200.0);
    link.reverse_mw = Some(60.0);
    let mut case = zones(&[90.0], link);
    let solution = assert_priced(&case, 60.0 * 11.0 + 36.0 * 30.0, &[10.0, 30.0]);
    assert_near(&solution.schedule.unwrap().dispatch[0].link_mw[0], &[-60.0]);

    // A MW less that is sent saves 11, and costs 0.9·30.
    let mut limit = Constraint::new("limit", vec![Term::new("ba", Quantity::Flow, 1.0)]);
    limit.min = Some(-50.0);
    case.constraints.push(limit);
    let solution = assert_priced(&case, 50.0 * 11.0 + 45.0 * 30.0, &[10.0, 30.0]);
    assert_near(&prices(&solution).constraints[0], &[16.0]);
}

#[test]
fn a_link_wastes_no_energy_even_when_that_would_pay() {
    // A is paid 50 for each MWh, and gives only the 50 MW that bring 45.
    let mut case = zones(&[45.0], Link::new("ab", "a", "b", 100.0));
    case.generators[0].linear_cost = -50.0;
    assert_priced(&case, 50.0 * -49.0, &[-50.0, -49.0 / 0.9]);
}

#[test]
fn an_island_has_a_price_of_its_own() {
    // D sends 15 MW. For the other 135, the limit of 80 MW on `ac` allows A 105.
    let mut case = triangle(150.0, 80.0);
    case.generators.push(unit("D", (0.0, 200.0), 20.0, |d| d.bus = Some("d".into())));
    let network = case.network.as_mut().unwrap();
    network.buses.push(Bus::new("d", 0.0));
    network.links.push(Link::new("dc", "d", "c", 15.0));
    assert_priced(&case, 1050.0 + 900.0 + 300.0, &[10.0, 30.0, 50.0, 20.0]);
}

#[test]
fn one_overload_covers_the_intact_grid_and_every_outage() {
    // Relief by B would cost 60 a MW. So A gives all, and `ac` carries 100 MW.
    let mut case = triangle(150.0, 80.0);
    line_ac(&mut case).overload_cost = Some(15.0);
    assert_priced(&case, 1500.0 + 20.0 * 15.0, &[10.0, 15.0, 20.0]);

    // Without either other line it carries 150 MW, which is 50 above its emergency limit.
    (case.rules.security, line_ac(&mut case).emergency_limit_mw) = (Security::NMinus1, Some(100.0));
    let solution = assert_cleared(&case, 1500.0 + 50.0 * 15.0, &[25.0]);
    assert_near(&solution.schedule.unwrap().dispatch[0].overload_mw.concat(), &[0.0, 0.0, 50.0]);
}

#[test]
fn only_the_listed_outages_are_studied() {
    // Without `bc`, all 150 MW would pass `ac`. Without `ab`, only what A gives.
    let mut case = triangle(150.0, 120.0);
    case.rules.security = Security::NMinus1;
    assert_eq!(solve(&case).status, Status::Infeasible);
    case.network.as_mut().unwrap().contingencies = Some(vec!["ab".to_owned()]);
    assert_priced(&case, 1200.0 + 900.0, &[10.0, 30.0, 30.0]);
}

#[test]
fn a_phase_shift_relieves_a_line_as_a_higher_limit_would() {
    // 0.03 rad drive 100·0.03/0.3 = 10 MW round the loop, against `ac`. So A may give 120, not 90.
    let mut case = triangle(150.0, 80.0);
    line_ac(&mut case).phase_shift_deg = 0.03_f64.to_degrees();
    let solution = assert_priced(&case, 1200.0 + 900.0, &[10.0, 30.0, 50.0]);
    assert_near(&solution.schedule.unwrap().dispatch[0].flow_mw.concat(), &[40.0, 70.0, 80.0]);
}

#[test]
fn a_line_limit_varies_in_time() {
    // At 80 MW A gives 90, and at 110 MW all 150.
    let mut case = triangle(150.0, 80.0);
    case.scenarios = Case::new(Vec::new(), vec![150.0; 2]).scenarios;
    line_ac(&mut case).limit_by_period = vec![None, Some(110.0)];
    assert_priced(&case, 2700.0 + 1500.0, &[10.0, 10.0, 30.0, 10.0, 50.0, 10.0]);
}

#[test]
fn a_bid_is_served_as_far_as_it_pays() {
    // At 20 it takes A's spare 50 MW and sets the price. At 40 it takes all 80 MW, at 5 nothing, and
    // at last the 20 MW that it still wants.
    let (mut case, mut bid) = (merit_order(&[50.0; 4]), Bid::new("smelter", 80.0, 20.0));
    bid.value_by_period = vec![None, Some(40.0), Some(5.0), None];
    bid.max_by_period = vec![None, None, None, Some(20.0)];
    case.bids.push(bid);
    let cost = (1000.0 - 1000.0) + (1900.0 - 3200.0) + 500.0 + (700.0 - 400.0);
    let solution = assert_cleared(&case, cost, &[20.0, 30.0, 10.0, 10.0]);
    assert_near(&solution.schedule.unwrap().dispatch[0].bid_mw[0], &[50.0, 80.0, 0.0, 20.0]);
}
