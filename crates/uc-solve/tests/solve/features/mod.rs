//! The cost and the prices of each feature, in cases that are worked out by hand.

mod budgets;
mod fuels;
mod grid;
mod products;
mod providers;
mod reservoirs;
mod thesis;
mod units;

use uc_model::{Case, Fuel, Generator, PriceKind, Prices, Pricing, Solution};

use crate::support::{assert_near, assert_optimum, exact, solve_with, unit};

/// `A` costs 10 and `B` costs 30. Each gives up to 100 MW, and is always on.
fn merit_order(demand: &[f64]) -> Case {
    let on = |unit: &mut Generator| (unit.must_run, unit.initial_h) = (true, Some(1.0));
    let units = vec![unit("A", (0.0, 100.0), 10.0, on), unit("B", (0.0, 100.0), 30.0, on)];
    Case::new(units, demand.to_vec())
}

/// Two units of 100 MW. A MWh from `steam` costs 3 + 10·2 = 23 and emits 1 t. One from `turbine`
/// costs 2 + 7·4 = 30 and emits 0.35 t.
fn coal_and_gas(demand: &[f64]) -> Case {
    let mut case = Case::new(Vec::new(), demand.to_vec());
    for (name, om_cost, heat_rate, fuel, price, co2_t) in
        [("steam", 3.0, 10.0, "coal", 2.0, 0.1), ("turbine", 2.0, 7.0, "gas", 4.0, 0.05)]
    {
        case.generators.push(unit(name, (0.0, 100.0), om_cost, |unit| {
            (unit.fuel.name, unit.fuel.heat_rate) = (Some(fuel.to_owned()), heat_rate);
        }));
        let mut fuel = Fuel::new(fuel, price);
        fuel.co2_t = co2_t;
        case.fuels.push(fuel);
    }
    case
}

fn prices(solution: &Solution) -> &Prices {
    &solution.pricing.as_ref().unwrap().scenarios[0]
}

/// Confirms the optimum and the price of energy.
#[track_caller]
fn assert_cleared(case: &Case, cost: f64, energy: &[f64]) -> Solution {
    let solution = assert_optimum(case, cost);
    assert_near(&prices(&solution).energy, energy);
    solution
}

fn hull_pricing(case: &Case) -> Pricing {
    let mut options = exact();
    options.prices = PriceKind::ConvexHull;
    solve_with(case, &options).pricing.unwrap()
}

/// For convex-hull prices, which are found by iteration.
#[track_caller]
fn assert_roughly(found: &[f64], expected: &[f64]) {
    let near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 0.01);
    assert!(near && found.len() == expected.len(), "{found:?}, not {expected:?}");
}
