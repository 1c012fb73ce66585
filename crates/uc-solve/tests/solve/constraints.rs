//! The user's own constraints, in cases that can be worked out by hand.

use uc_model::check::{Rule, check};
use uc_model::form::Formulation;
use uc_model::{Case, Constraint, Quantity, Renewable, Solution, Status, Term};

use crate::support::{assert_near, assert_optimum, exact, pair, solve, triangle, unit};

fn constrained(
    mut case: Case,
    terms: &[(&str, Quantity, f64)],
    edit: impl FnOnce(&mut Constraint),
) -> Case {
    let terms = terms.iter().map(|&(name, of, coefficient)| Term::new(name, of, coefficient));
    let mut constraint = Constraint::new("rule", terms.collect());
    edit(&mut constraint);
    case.constraints.push(constraint);
    case
}

fn prices(solution: &Solution) -> &[f64] {
    &solution.pricing.as_ref().unwrap().scenarios[0].constraints[0]
}

#[test]
fn a_cap_on_output_is_priced_at_the_saving_that_it_prevents() {
    let terms = [("A", Quantity::Output, 2.0)];
    let case = constrained(pair(&[40.0, 90.0], |_| ()), &terms, |it| it.max = Some(120.0));
    let solution = assert_optimum(&case, 400.0 + 600.0 + 3000.0);
    assert_near(prices(&solution), &[0.0, 45.0]);
}

#[test]
fn a_violation_cost_is_paid_when_that_is_cheaper() {
    let soft = |it: &mut Constraint| (it.max, it.violation_cost) = (Some(60.0), Some(25.0));
    let case = constrained(pair(&[90.0], |_| ()), &[("A", Quantity::Output, 1.0)], soft);
    let solution = assert_optimum(&case, 900.0 + 750.0);
    assert_near(prices(&solution), &[25.0]);
    assert_near(&[solution.schedule.unwrap().costs(&case).violation], &[750.0]);
}

#[test]
fn a_block_sums_energy_and_one_cut_short_gets_its_share() {
    let mut case = pair(&[100.0; 6], |a| a.p_min_mw = 0.0);
    case.step_minutes = 30.0;
    let budget = |it: &mut Constraint| (it.max, it.every_h) = (Some(120.0), Some(2.0));
    let case = constrained(case, &[("A", Quantity::Output, 1.0)], budget);
    let solution = assert_optimum(&case, 180.0 * 10.0 + 120.0 * 100.0);
    assert_near(prices(&solution), &[90.0, 90.0]);
    let values = solution.schedule.unwrap().constraint_values(&case, 0).remove(0);
    assert_near(&values.iter().map(|it| it.1).collect::<Vec<_>>(), &[120.0, 60.0]);
}

#[test]
fn twins_that_a_constraint_tells_apart_do_not_answer_alike() {
    let twin = |name| unit(name, (10.0, 60.0), 10.0, |unit| unit.no_load_cost = 100.0);
    let units = vec![twin("A1"), twin("A2"), unit("B", (0.0, 200.0), 100.0, |_| ())];
    let case = Case::new(units, vec![50.0, 100.0]);
    let inertia = constrained(case.clone(), &[("A2", Quantity::On, 4.0)], |it| it.min = Some(3.0));
    assert_eq!(assert_optimum(&inertia, 1800.0).schedule.unwrap().on[0], [false, true]);
    let both = [("A1", Quantity::On, 1.0), ("A2", Quantity::On, 1.0)];
    assert_optimum(&constrained(case, &both, |it| it.max = Some(1.0)), 600.0 + 700.0 + 4000.0);
}

#[test]
fn one_crew_starts_one_unit_at_a_time() {
    let twin = |name| unit(name, (10.0, 60.0), 10.0, |unit| unit.no_load_cost = 100.0);
    let case = Case::new(vec![twin("A1"), twin("A2")], vec![20.0, 0.0, 20.0, 120.0]);
    let starts = [("A1", Quantity::Start, 1.0), ("A2", Quantity::Start, 1.0)];
    assert_optimum(&constrained(case.clone(), &starts, |it| it.max = Some(1.0)), 2000.0);
    let in_all = |it: &mut Constraint| (it.max, it.every_h) = (Some(2.0), Some(4.0));
    assert_eq!(solve(&constrained(case, &starts, in_all)).status, Status::Infeasible);
}

#[test]
fn an_interface_limit_splits_the_prices() {
    let terms = [("ab", Quantity::Flow, 1.0), ("ac", Quantity::Flow, 1.0)];
    let case = constrained(triangle(150.0, 500.0), &terms, |it| it.max = Some(100.0));
    let solution = assert_optimum(&case, 1000.0 + 1500.0);
    assert_near(prices(&solution), &[20.0]);
    assert_near(&solution.pricing.unwrap().scenarios[0].buses.concat(), &[10.0, 30.0, 30.0]);
}

#[test]
fn one_of_two_sources_at_a_bus_can_be_limited() {
    let mut case = pair(&[100.0], |a| a.p_min_mw = 0.0);
    ["wind", "sun"].into_iter().for_each(|it| case.add_renewable(Renewable::new(it), vec![50.0]));
    let case = constrained(case, &[("wind", Quantity::Output, 1.0)], |it| it.max = Some(20.0));
    let schedule = assert_optimum(&case, 300.0).schedule.unwrap();
    assert_near(&schedule.dispatch[0].renewable_mw.concat(), &[20.0, 50.0]);
}

#[test]
fn the_checker_and_the_explanation_name_the_constraint() {
    let free = pair(&[250.0], |_| ());
    let case =
        constrained(free.clone(), &[("B", Quantity::Output, 1.0)], |it| it.max = Some(140.0));
    let broken = check(&case, &solve(&free).schedule.unwrap()).unwrap();
    assert_eq!((broken[0].rule, broken[0].amount), (Rule::Constraint, 10.0));
    let text = solve(&case).explanation.unwrap().to_string();
    assert!(text.starts_with("period 1: constraint rule is 10 above its maximum."), "{text}");
    assert!(text.contains("violation_cost"), "{text}");

    let out = pair(&[50.0], |a| a.availability_mw = Some(vec![0.0]));
    let case = constrained(out, &[("A", Quantity::On, 1.0)], |it| it.min = Some(1.0));
    let text = solve(&case).explanation.unwrap().to_string();
    assert!(text.contains("is 1 below its minimum. A is on outage."), "{text}");
}

#[test]
fn an_explanation_says_when_a_limit_is_a_share() {
    let daily = |it: &mut Constraint| (it.max, it.every_h) = (Some(1.0), Some(4.0));
    let case = constrained(pair(&[250.0], |_| ()), &[("A", Quantity::Start, 1.0)], daily);
    let text = solve(&case).explanation.unwrap().to_string();
    assert!(text.contains("That is 0.25 and not 1, because only part of its block"), "{text}");
}

#[test]
fn the_thesis_formulation_refuses_constraints() {
    let case =
        constrained(pair(&[50.0], |_| ()), &[("A", Quantity::Start, 1.0)], |it| it.min = Some(1.0));
    let mut options = exact();
    options.formulation = Formulation::Thesis;
    assert!(uc_solve::solve(&case, &options).unwrap_err().to_string().contains("constraints"));
}
