//! Prices and settlement.

use uc_model::{Case, PriceKind, Prices, Scenario, Solution};

use crate::reference::random::{Dice, small_case};
use crate::reference::{for_seeds, oracle};
use crate::support::{
    assert_near, assert_optimum, exact, pair, running, solve, solve_with, triangle, unit,
};

fn prices(solution: Solution) -> Prices {
    solution.pricing.unwrap().scenarios.remove(0)
}

#[test]
fn a_ramp_makes_a_price_negative() {
    let case = pair(&[50.0, 100.0], |a| {
        running(a, 5.0, 50.0);
        a.ramp_up_mw_per_h = Some(10.0);
    });
    let on = [vec![true, true], vec![false, true]];
    assert_eq!(prices(uc_solve::dispatch(&case, &on, &exact()).unwrap()).energy, [-80.0, 100.0]);
    assert_eq!(prices(assert_optimum(&case, 5100.0)).energy, [-80.0, 100.0]);
}

#[test]
fn quadratic_costs_split_demand_at_one_marginal_cost() {
    let twin = |name| unit(name, (0.0, 100.0), 10.0, |unit| unit.quadratic_cost = 0.1);
    let mut case = Case::new(vec![twin("A1"), twin("A2")], vec![100.0]);
    for minutes in [60.0, 5.0, 240.0] {
        case.step_minutes = minutes;
        assert_eq!(prices(assert_optimum(&case, 25.0 * minutes)).energy, [20.0]);
    }
}

#[test]
fn a_congested_triangle_has_three_prices() {
    let solution = assert_optimum(&triangle(150.0, 80.0), 2700.0);
    let flows = solution.schedule.as_ref().unwrap().dispatch[0].flow_mw.concat();
    assert_near(&flows, &[10.0, 70.0, 80.0]);
    let prices = prices(solution);
    assert_near(&prices.buses.concat(), &[10.0, 30.0, 50.0]);
    assert_near(&prices.energy, &[50.0]);
}

#[test]
fn a_price_that_is_not_unique_is_one_of_those_that_clear() {
    let on = [vec![true], vec![true]];
    for (demand, least, most) in [(100.0, 10.0, 100.0), (30.0, 0.0, 10.0), (300.0, 100.0, 1000.0)] {
        let price =
            prices(uc_solve::dispatch(&pair(&[demand], |_| ()), &on, &exact()).unwrap()).energy[0];
        assert!(least - 1e-4 <= price && price <= most + 1e-4, "{price} at {demand} MW");
    }
}

#[test]
fn convex_hull_prices_include_the_cost_of_commitment() {
    let mut case = pair(&[150.0], |_| ());
    case.generators[1] = unit("B", (20.0, 100.0), 20.0, |b| b.startup_cost = 1000.0);
    let marginal = assert_optimum(&case, 3000.0).pricing.unwrap();
    let [a, b] = marginal.settlements[..] else { panic!("there are two units") };
    assert_near(
        &[marginal.scenarios[0].energy[0], a.profit(), b.uplift()],
        &[20.0, 1000.0, 1000.0],
    );

    // B breaks even at full output at 30, where the Lagrangian peaks at 2,500.
    let mut options = exact();
    options.prices = PriceKind::ConvexHull;
    let hull = solve_with(&case, &options).pricing.unwrap();
    let lost: Vec<f64> = hull.settlements.iter().map(|account| account.lost_opportunity).collect();
    assert!((hull.scenarios[0].energy[0] - 30.0).abs() < 1e-3, "{hull:?}");
    assert!(lost[0] < 0.01 && (lost[1] - 500.0).abs() < 0.01, "{hull:?}");
    assert!(hull.kind == PriceKind::ConvexHull && hull.accuracy.unwrap() < 1e-6, "{hull:?}");
}

/// Confirms that the price lies between the slopes of the cost on each side. The cost is convex, so
/// this holds for any step, and pins the price down wherever the two slopes agree.
fn assert_between_slopes(
    case: &Case,
    on: &[Vec<bool>],
    s: usize,
    price: f64,
    shift: impl Fn(&mut Scenario, f64),
) -> bool {
    const STEP_MW: f64 = 0.05;
    let cost = |mw: f64| {
        let mut case = case.clone();
        shift(&mut case.scenarios[s], mw);
        oracle::cost(&case, on) / (STEP_MW * case.step_h() * case.scenarios[s].probability)
    };
    let (below, above) = (cost(0.0) - cost(-STEP_MW), cost(STEP_MW) - cost(0.0));
    assert!(below - 0.05 <= price && price <= above + 0.05, "{price} is not in {below}..{above}");
    above - below < 0.1
}

#[test]
fn prices_are_the_slopes_of_the_dispatch_cost() {
    let mut unique = 0;
    for_seeds(150, |seed| {
        let (mut case, mut dice) = (small_case(seed, false), Dice::new(!seed));
        // A store's choice of direction is not convex, and demand is also the limit on shedding.
        case.storage.retain(|store| store.charge_efficiency * store.discharge_efficiency == 1.0);
        case.rules.shed_cost = case.rules.shed_cost.filter(|_| case.network.is_none());
        let solution = solve(&case);
        let Some((schedule, pricing)) = solution.schedule.zip(solution.pricing) else { return };
        let (s, t) = (dice.0.usize(..case.scenarios.len()), dice.0.usize(..case.periods()));
        let (prices, on) = (&pricing.scenarios[s], &schedule.on);
        if schedule.dispatch[s].shed_mw[0][t] < case.scenarios[s].demand_mw[t] - 1.0 {
            let more = |scenario: &mut Scenario, mw: f64| scenario.demand_mw[t] += mw;
            unique += usize::from(assert_between_slopes(&case, on, s, prices.energy[t], more));
        }
        assert_between_slopes(&case, on, s, prices.reserve[t], |scenario, mw| {
            scenario.reserve_mw[t] += mw
        });
        let by_bus = case.demand_by_bus(&case.scenarios[s]);
        for (bus, series) in prices.buses.iter().enumerate() {
            assert_between_slopes(&case, on, s, series[t], |scenario, mw| {
                scenario.bus_demand_mw.insert(by_bus.clone())[bus][t] += mw;
            });
        }
    });
    assert!(unique > 20, "only {unique} prices were unique");
}
