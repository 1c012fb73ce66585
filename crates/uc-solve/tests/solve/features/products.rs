//! Reserve products that running units hold.
//!
//! At 150 MW, `A` is full and `B` sets the price at 30, for 2,500 in all. Each MW that `A` must hold
//! back then costs 20.

use uc_model::{Case, Direction, Reserve, ReserveOffer, Solution, Status};

use super::{assert_cleared, assert_roughly, hull_pricing, merit_order, prices};
use crate::support::{assert_near, solve};

/// Adds a product that these may hold for free, and returns it.
pub(super) fn product<'a>(case: &'a mut Case, mw: f64, providers: &[&str]) -> &'a mut Reserve {
    let mut product = Reserve::new(format!("P{}", case.reserves.len()), mw);
    product.offers = providers.iter().copied().map(ReserveOffer::new).collect();
    case.reserves.push(product);
    case.reserves.last_mut().unwrap()
}

/// Confirms the optimum of one period, and the prices of energy and of each product.
#[track_caller]
pub(super) fn assert_priced(case: &Case, cost: f64, energy: f64, products: &[f64]) -> Solution {
    let solution = assert_cleared(case, cost, &[energy]);
    assert_near(&prices(&solution).products.concat(), products);
    solution
}

#[test]
fn upward_reserve_is_paid_the_profit_that_it_forgoes() {
    let mut case = merit_order(&[150.0]);
    product(&mut case, 20.0, &["A"]);
    let solution = assert_priced(&case, 2500.0 + 20.0 * 20.0, 30.0, &[20.0]);
    let a = solution.pricing.unwrap().settlements[0];
    assert_near(&[a.revenue, a.cost, a.lost_opportunity], &[80.0 * 30.0 + 400.0, 800.0, 0.0]);
}

#[test]
fn downward_reserve_keeps_a_dear_unit_above_its_minimum() {
    // B gives its minimum of 10 MW and the 25 MW that it could shed. A gives the other 45.
    let mut case = merit_order(&[80.0]);
    case.generators[1].p_min_mw = 10.0;
    product(&mut case, 25.0, &["B"]).direction = Direction::Down;
    assert_priced(&case, 45.0 * 10.0 + 35.0 * 30.0, 10.0, &[20.0]);
}

#[test]
fn a_response_time_limits_a_slow_unit_to_its_ramp() {
    // B ramps 1 MW a minute, so it holds 10 MW in 10 minutes. A holds the other 20.
    let mut case = merit_order(&[150.0]);
    case.generators[1].ramp_up_mw_per_h = Some(60.0);
    product(&mut case, 30.0, &[]).response_min = Some(10.0);
    assert_priced(&case, 2500.0 + 20.0 * 20.0, 30.0, &[20.0]);

    // B holds 5 MW of a five-minute product, and has room for all 2 MW of the slower one.
    case.reserves[0].amount_mw = 2.0;
    product(&mut case, 15.0, &[]).response_min = Some(5.0);
    assert_priced(&case, 2500.0 + 10.0 * 20.0, 30.0, &[0.0, 20.0]);
    // Of 12 + 15 MW, it holds 10 in all.
    case.reserves[0].amount_mw = 12.0;
    assert_priced(&case, 2500.0 + 17.0 * 20.0, 30.0, &[20.0, 20.0]);
}

#[test]
fn only_reserve_without_a_response_time_takes_from_the_ramp() {
    // A can reach 70 MW. With 15 MW held within that, it gives 55.
    let mut case = merit_order(&[100.0]);
    (case.generators[0].initial_mw, case.generators[0].ramp_up_mw_per_h) = (Some(50.0), Some(20.0));
    product(&mut case, 15.0, &["A"]);
    assert_priced(&case, 55.0 * 10.0 + 45.0 * 30.0, 30.0, &[20.0]);
    case.reserves[0].response_min = Some(60.0);
    assert_priced(&case, 70.0 * 10.0 + 30.0 * 30.0, 30.0, &[0.0]);
}

#[test]
fn products_share_the_start_up_limit_with_the_plain_reserve() {
    // A starts with 60 MW for its output and the product. That leaves B 40 MW of plain reserve.
    let mut case = merit_order(&[100.0]);
    (case.generators[0].initial_h, case.generators[0].startup_limit_mw) = (None, Some(60.0));
    product(&mut case, 20.0, &["A"]).response_min = Some(10.0);
    case.scenarios[0].reserve_mw = vec![30.0];
    assert_priced(&case, 40.0 * 10.0 + 60.0 * 30.0, 30.0, &[20.0]);
    case.scenarios[0].reserve_mw = vec![41.0];
    assert_eq!(solve(&case).status, Status::Infeasible);
}

#[test]
fn a_product_that_counts_towards_another_earns_both_prices() {
    // B holds 30 MW of spinning reserve at 2, and 10 MW of regulation at 5.
    let mut case = merit_order(&[150.0]);
    product(&mut case, 30.0, &["B"]).offers[0].cost = 2.0;
    product(&mut case, 10.0, &["B"]).offers[0].cost = 5.0;
    assert_priced(&case, 2500.0 + 60.0 + 50.0, 30.0, &[2.0, 5.0]);
    // Now 20 MW of spinning reserve are enough. Regulation's 5 is that price of 2, and 3 of its own.
    case.reserves[1].counts_towards = Some("P0".to_owned());
    let solution = assert_priced(&case, 2500.0 + 40.0 + 50.0, 30.0, &[2.0, 5.0]);
    let b = solution.pricing.unwrap().settlements[1];
    assert_near(&[b.revenue, b.cost, b.lost_opportunity], &[1590.0, 1590.0, 0.0]);
}

#[test]
fn a_shortfall_cost_caps_the_price_whatever_the_step() {
    let mut case = merit_order(&[150.0]);
    product(&mut case, 20.0, &["A"]).shortfall_cost = Some(12.0);
    for hours in [1.0, 0.25] {
        case.step_minutes = 60.0 * hours;
        let solution = assert_priced(&case, hours * (2500.0 + 20.0 * 12.0), 30.0, &[12.0]);
        assert_near(&solution.schedule.unwrap().shortfall_mw(&case, 0)[0], &[20.0]);
    }
}

#[test]
fn an_amount_varies_in_time() {
    // B offers 20 MW, so A holds nothing of 10 MW, and 15 of 35 MW.
    let mut case = merit_order(&[150.0, 150.0]);
    let spinning = product(&mut case, 10.0, &["A", "B"]);
    (spinning.amount_by_period, spinning.offers[1].max_mw) = (vec![None, Some(35.0)], Some(20.0));
    let solution = assert_cleared(&case, 5000.0 + 15.0 * 20.0, &[30.0, 30.0]);
    assert_near(&prices(&solution).products[0], &[0.0, 20.0]);
}

#[test]
fn the_convex_hull_price_of_reserve_includes_the_cost_of_being_on() {
    // B is on only to hold 20 MW, at 200 an hour. At the margin that reserve is free.
    let mut case = merit_order(&[50.0]);
    let b = &mut case.generators[1];
    (b.must_run, b.p_max_mw, b.no_load_cost) = (false, 50.0, 200.0);
    product(&mut case, 20.0, &["B"]);
    let solution = assert_priced(&case, 500.0 + 200.0, 10.0, &[0.0]);
    assert_near(&[solution.pricing.unwrap().settlements[1].uplift()], &[200.0]);

    // At 200/50 = 4 it would break even by holding all that it has. It earns 80, and lacks 120.
    let hull = hull_pricing(&case);
    assert_roughly(&[hull.scenarios[0].energy[0], hull.scenarios[0].products[0][0]], &[10.0, 4.0]);
    assert_roughly(
        &[hull.settlements[1].revenue, hull.settlements[1].lost_opportunity],
        &[80.0, 120.0],
    );
}
