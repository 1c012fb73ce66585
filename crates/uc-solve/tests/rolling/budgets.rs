//! What windows ask of budgets, and hand on of them.

use uc_solve::model::{Budget, Case, Commodity};

use crate::{assert_near, roll, unit};

/// Coal at 10 under a budget for the whole case, and up to 100 MW of gas at 30.
fn case(demand_mw: &[f64], max: f64) -> Case {
    let units = vec![unit("coal", 0.0, 100.0, 10.0), unit("gas", 0.0, 100.0, 30.0)];
    let (mut case, mut budget) =
        (Case::new(units, demand_mw.to_vec()), Budget::new("B", Commodity::Energy));
    (budget.members, budget.max) = (vec!["coal".to_owned()], Some(max));
    case.budgets.push(budget);
    case
}

fn coal_mw(case: &Case) -> Vec<f64> {
    roll(case, 1, 0).solution.schedule.unwrap().dispatch.remove(0).power_mw.remove(0)
}

#[test]
fn a_window_gets_its_share_of_what_is_left() {
    assert_eq!(coal_mw(&case(&[90.0; 4], 160.0)), [40.0; 4]);
    assert_eq!(coal_mw(&case(&[10.0, 90.0, 90.0, 90.0], 160.0)), [10.0, 50.0, 50.0, 50.0]);
}

#[test]
fn each_block_begins_anew() {
    let mut case = case(&[10.0, 90.0, 90.0, 90.0, 90.0], 80.0);
    case.budgets[0].every_h = Some(2.0);
    assert_eq!(coal_mw(&case), [10.0, 70.0, 40.0, 40.0, 40.0]);
}

#[test]
fn a_stretch_gets_its_share_of_a_budget_for_the_whole_case() {
    let stretch = case(&[90.0, 10.0, 90.0, 90.0], 160.0).window(1..3).unwrap();
    assert_eq!(coal_mw(&stretch), [10.0, 70.0]);
}

/// The first window needs 50 MW of coal. It would like 100, which would leave the second too little.
#[test]
fn a_share_gives_way_hardly_further_than_it_must() {
    for shed_cost in [None, Some(1000.0)] {
        let mut case = case(&[150.0, 120.0, 50.0, 50.0], 110.0);
        case.rules.shed_cost = shed_cost;
        let coal = coal_mw(&case);
        assert!((50.0..=50.0 + (100.0 - 27.5) / 16.0).contains(&coal[0]), "{coal:?}");
        assert_near(coal.iter().sum(), 110.0);
    }
}

#[test]
fn an_overrun_is_paid_once_and_only_where_it_pays() {
    for (overrun_cost, cost) in [(5.0, 3600.0 + 200.0 * 5.0), (25.0, 1600.0 + 200.0 * 30.0)] {
        let mut case = case(&[90.0; 4], 160.0);
        case.budgets[0].overrun_cost = Some(overrun_cost);
        let solution = roll(&case, 1, 1).solution;
        assert_near(solution.cost.unwrap(), cost);
        assert_near(solution.horizons.iter().map(|it| it.kept_cost.unwrap()).sum(), cost);
    }
}

#[test]
fn a_least_use_is_spread_over_the_windows() {
    let mut case = case(&[90.0; 4], 400.0);
    (case.generators[0].linear_cost, case.budgets[0].min) = (50.0, Some(120.0));
    assert_eq!(coal_mw(&case), [30.0; 4]);
}
