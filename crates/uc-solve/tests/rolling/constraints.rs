//! Constraints whose blocks are longer than a window, or end inside one.

use fastrand::Rng;
use uc_solve::model::{Case, Constraint, Quantity, Status, Term};

use crate::{assert_near, fleets, options, roll, unit};

/// A cheap unit that may give 120 MWh in every four hours, and a dear one of 50 MW.
fn budgeted(demand: &[f64]) -> Case {
    let units = vec![unit("A", 0.0, 100.0, 10.0), unit("B", 0.0, 50.0, 100.0)];
    let mut case = Case::new(units, demand.to_vec());
    let mut budget = Constraint::new("water", vec![Term::new("A", Quantity::Output, 1.0)]);
    (budget.max, budget.every_h) = (Some(120.0), Some(4.0));
    case.constraints.push(budget);
    case
}

fn assert_output(demand: &[f64], expected: &[f64]) {
    let solution = roll(&budgeted(demand), 1, 0).solution;
    assert_eq!(solution.timelines[0].power_mw.len(), expected.len());
    let output = solution.timelines[0].power_mw.iter().zip(expected);
    output.for_each(|(found, expected)| assert_near(*found, *expected));
}

#[test]
fn a_window_gets_its_share_of_a_block_and_what_earlier_ones_left() {
    assert_output(&[10.0, 70.0, 70.0, 70.0, 70.0], &[10.0, 50.0, 30.0, 30.0, 30.0]);
}

#[test]
fn the_share_gives_way_if_the_window_needs_more() {
    assert_output(&[100.0, 20.0, 10.0, 10.0], &[100.0, 20.0, 0.0, 0.0]);
}

#[test]
fn rolled_constraints_hold_in_the_whole_case_and_are_paid_for_once() {
    let mut complete = 0;
    for seed in 4000..4080 {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let mut case = fleets::case(&mut rng);
        let (of, size) = [(Quantity::Output, 15.0), (Quantity::On, 0.5)][rng.usize(..2)];
        let mut constraint = Constraint::new("C", vec![Term::new("A", of, 1.0)]);
        let hours = f64::from(rng.u8(1..=6)) * case.step_h();
        let limit = if rng.bool() { &mut constraint.max } else { &mut constraint.min };
        *limit = Some(size * hours);
        (constraint.every_h, constraint.violation_cost) = (Some(hours), rng.bool().then_some(20.0));
        case.constraints.push(constraint);

        let plain = uc_solve::solve(&case, &options()).unwrap();
        let far = roll(&case, rng.usize(1..=3), case.periods()).solution;
        assert_eq!(far.cost.is_some(), plain.cost.is_some());
        assert!((far.cost.unwrap_or(0.0) - plain.cost.unwrap_or(0.0)).abs() < 0.05);

        let outcome = roll(&case, rng.usize(1..case.periods()), rng.usize(0..=2));
        let rolled = &outcome.solution;
        assert!(rolled.status != Status::Infeasible || plain.status == Status::Infeasible);
        let Some(cost) = rolled.cost else { continue };
        assert_near(rolled.horizons.iter().map(|window| window.kept_cost.unwrap()).sum(), cost);
        let prices = &rolled.pricing.as_ref().unwrap().scenarios[0].constraints[0];
        assert_eq!(prices.len(), case.constraints[0].blocks(&case).len());
        complete += 1;
    }
    assert!(complete >= 30, "only {complete} runs reached the end");
}

#[test]
fn a_share_of_one_start_allows_that_start() {
    let mut case = budgeted(&[50.0; 4]);
    case.constraints[0].terms[0].of = Quantity::Start;
    case.constraints[0].max = Some(1.0);
    assert_near(roll(&case, 1, 0).solution.cost.unwrap(), 2000.0);
}
