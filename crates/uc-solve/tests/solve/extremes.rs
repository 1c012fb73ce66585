//! Huge, tiny and zero values.

use uc_model::{Case, Generator, PriceKind, StartupTier};

use crate::reference::for_seeds;
use crate::reference::random::small_case;
use crate::support::{assert_near, assert_optimum, exact, pair, proven, solve, solve_with};

fn penny(a: &mut Generator) {
    a.linear_cost = 0.01;
}

#[test]
fn a_penalty_of_a_billion_costs_nothing_until_it_is_paid() {
    let mut case = pair(&[50.0, 100.0, 80.0], penny);
    case.generators[1].linear_cost = 1e9;
    assert_optimum(&case, 2.3);
    case.scenarios[0].demand_mw[1] = 101.0;
    assert_optimum(&case, 1e9 + 2.3);

    let mut case = pair(&[50.0, 100.0, 80.0], penny);
    case.rules.shed_cost = Some(1e9);
    let prices = assert_optimum(&case, 2.3).pricing.unwrap();
    assert_near(&prices.scenarios[0].energy[..1], &[0.01]);
    case.scenarios[0].demand_mw[1] = 302.0;
    assert_optimum(&case, 2e9 + 20_002.3);

    assert_optimum(&pair(&[50.0, 60.0], |a| a.startup_cost = 1e9), 11_000.0);
    assert_optimum(&pair(&[50.0, 260.0], |a| a.startup_cost = 1e9), 1e9 + 17_500.0);
}

#[test]
fn a_shed_cost_of_a_billion_changes_no_feasible_case() {
    for_seeds(60, |seed| {
        let mut case = small_case(seed, false);
        case.rules.shed_cost = None;
        let served = proven(&solve(&case));
        case.rules.shed_cost = Some(1e9);
        let mut options = exact();
        options.gap = 1e-5;
        let cost = proven(&solve_with(&case, &options));
        assert!(
            if served.is_finite() {
                (cost - served).abs() <= 1e-3 + 1e-5 * served.abs()
            } else {
                cost > 1e6
            },
            "seed {seed}: {cost}, not {served}"
        );
    });
}

#[test]
fn prices_under_a_huge_shed_cost_are_those_of_that_cost() {
    // A gives 100 MW or nothing, so a mix of its two plans serves any demand up to that.
    let mut case = Case::new(vec![Generator::new("A", 100.0, 100.0)], vec![100.0, 150.0]);
    (case.generators[0].linear_cost, case.rules.shed_cost) = (20.0, Some(1e8));
    let mut options = exact();
    options.prices = PriceKind::ConvexHull;
    let solution = solve_with(&case, &options);
    assert_near(&[proven(&solution)], &[4000.0 + 50.0 * 1e8]);
    let price = solution.pricing.unwrap().scenarios[0].energy[1];
    assert!((price - 1e8).abs() < 1e3, "{price}");
}

#[test]
fn a_billion_hours_is_for_ever() {
    assert_optimum(&pair(&[50.0, 0.0, 50.0], |a| a.min_up_h = 1e9), 5500.0);
    assert_optimum(&pair(&[60.0, 0.0, 50.0], |a| a.min_down_h = 1e9), 5600.0);
    let never_cold = |a: &mut Generator| {
        a.initial_h = Some(-1e8);
        a.startup_tiers.push(StartupTier { after_h: 1e9, cost: 1e6 });
    };
    assert_optimum(&pair(&[60.0, 0.0, 50.0], never_cold), 1100.0);
}

#[test]
fn zero_demand_and_zero_costs_are_solved() {
    let solution = assert_optimum(&pair(&[0.0; 3], |_| ()), 0.0);
    assert_eq!(solution.schedule.unwrap().on[0], [false; 3]);
    let units = vec![Generator::new("A", 60.0, 100.0), Generator::new("B", 20.0, 30.0)];
    let solution = assert_optimum(&Case::new(units, vec![25.0, 70.0, 125.0]), 0.0);
    assert_eq!(solution.schedule.unwrap().on, [[false, true, true], [true, false, true]]);
}

#[test]
fn the_size_of_the_units_does_not_matter() {
    for scale in [1e-3, 1e4] {
        let mut case = pair(&[20.0, 150.0, 60.0].map(|mw| mw * scale), |a| {
            a.ramp_up_mw_per_h = Some(50.0 * scale)
        });
        for unit in &mut case.generators {
            (unit.p_min_mw, unit.p_max_mw) = (unit.p_min_mw * scale, unit.p_max_mw * scale);
        }
        assert_optimum(&case, 10_400.0 * scale);
    }
}

#[test]
fn too_long_a_horizon_is_refused_with_a_remedy() {
    let unit = |number: usize| uc_model::Generator::new(number.to_string(), 0.0, 1.0);
    let case = uc_model::Case::new((0..600).map(unit).collect(), vec![1.0; 8760]);
    let error = uc_solve::solve(&case, &exact()).map(drop).unwrap_err().to_string();
    assert!(error.contains("5256000") && error.contains("--horizon"), "{error}");

    let shorter = uc_model::Case::new(case.generators[..200].to_vec(), vec![1.0; 8760]);
    let form = uc_model::form::MatrixForm::new(&shorter, Default::default());
    assert!(matches!(form, Err(uc_model::form::FormError::TooLong(1_752_000))));
}
