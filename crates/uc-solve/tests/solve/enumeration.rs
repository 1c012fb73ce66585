//! Small random cases, against the dispatch of every commitment.

use uc_model::form::{Formulation, MatrixForm};
use uc_model::{Case, PriceKind, Status};

use crate::reference::random::{Dice, congested_case, small_case, twins_case};
use crate::reference::{agree, constraints, for_seeds, noise, oracle, rules};
use crate::support::{exact, proven, solve_with};

/// The optimum of the whole matrix form, as the engine alone finds it.
fn form_optimum(case: &Case, formulation: Formulation) -> f64 {
    let form = MatrixForm::new(case, formulation).unwrap();
    let (m, n) = (form.q.len(), form.c.len());
    let mut problem = mbqp::Problem::new(form.c);
    let (starts, columns, values) = form.m.disassemble();
    problem.rows = sprs::CsMat::new((m, n), starts, columns, values);
    let (starts, columns, values) = form.quadratic.disassemble();
    problem.quadratic = sprs::CsMat::new((n, n), starts, columns, values);
    problem.row_lower = form.q.iter().zip(&form.slack_max).map(|(q, slack)| q - slack).collect();
    (problem.row_upper, problem.constant) = (form.q, form.constant);
    (problem.lower, problem.upper, problem.binary) = (form.lower, form.upper, form.binary);
    let mut settings = mbqp::Settings::default();
    (settings.gap, settings.absolute_gap) = (1e-7, 1e-5);
    let solution = mbqp::solve(&problem, &settings).unwrap();
    let is_proven = matches!(solution.status, mbqp::Status::Optimal | mbqp::Status::Infeasible);
    assert!(
        is_proven,
        "the form is {}: {:?} {:?}",
        solution.status, solution.objective, solution.bound
    );
    solution.objective.unwrap_or(f64::INFINITY)
}

pub(crate) fn confirm(seed: u64, case: &Case, optimum: f64, formulation: Formulation) {
    let mut options = exact();
    options.formulation = formulation;
    let cost = proven(&solve_with(case, &options));
    assert!(agree(cost, optimum), "seed {seed}: solved to {cost}, not {optimum}");
    let cost = form_optimum(case, formulation);
    assert!(agree(cost, optimum), "seed {seed}: the form gives {cost}, not {optimum}");

    // A wide gap ends the search early, so the bound is not merely the cost.
    (options.gap, options.prices) = (0.3, PriceKind::ConvexHull);
    let rough = solve_with(case, &options);
    assert_eq!(proven(&rough).is_finite(), optimum.is_finite(), "seed {seed}");
    if optimum.is_finite() {
        let bound = rough.bound.unwrap();
        assert!(bound <= optimum || agree(bound, optimum), "seed {seed}: {bound} > {optimum}");
    }
}

#[test]
fn the_solver_and_the_whole_form_find_the_optimum() {
    for_seeds(100, |seed| {
        let case = small_case(seed, false);
        confirm(seed, &case, oracle::optimum(&case), Formulation::Tight);
    });
}

#[test]
fn congested_grids_are_solved_to_the_optimum() {
    for_seeds(100, |seed| {
        let case = congested_case(seed);
        confirm(seed, &case, oracle::optimum(&case), Formulation::Tight);
    });
}

#[test]
fn near_twins_are_solved_to_the_optimum() {
    for_seeds(40, |seed| {
        let case = twins_case(seed);
        confirm(seed, &case, oracle::optimum(&case), Formulation::Tight);
    });
}

#[test]
fn random_constraints_are_kept_at_the_least_cost() {
    let (mut feasible, mut changed) = (0, 0);
    for_seeds(120, |seed| {
        let mut case = small_case(seed, false);
        let free = solve_with(&case, &exact()).cost;
        constraints::add(&mut case, seed);
        let optimum = oracle::optimum(&case);
        confirm(seed, &case, optimum, Formulation::Tight);
        feasible += usize::from(optimum.is_finite());
        changed +=
            usize::from(optimum.is_finite() && free.is_some_and(|cost| !agree(cost, optimum)));
    });
    assert!(4 * changed > feasible, "constraints bind in only {changed} of {feasible} cases");
}

#[test]
fn noise_within_the_tolerance_changes_nothing() {
    for_seeds(150, |seed| {
        let clean = small_case(seed, false);
        let (optimum, (case, allowance)) = (oracle::optimum(&clean), noise::add(&clean, seed));
        let mut options = exact();
        options.gap = 1e-6;
        let solution = solve_with(&case, &options);
        let cost = proven(&solution);
        let is_near = |cost: f64| (cost - optimum).abs() <= allowance + 2e-6 * optimum.abs();
        let is_right = if optimum.is_finite() { is_near(cost) } else { cost == optimum };
        assert!(is_right, "seed {seed}: solved to {cost}, not {optimum}");
        assert!(solution.bound.is_none_or(is_near), "seed {seed}: {:?}", solution.bound);
    });
}

#[test]
fn both_formulations_find_the_optimum_where_both_apply() {
    for_seeds(60, |seed| {
        let case = small_case(seed, true);
        let optimum = oracle::optimum(&case);
        confirm(seed, &case, optimum, Formulation::Tight);
        confirm(seed, &case, optimum, Formulation::Thesis);
    });
}

/// Dispatches random states, most of which keep each unit's own rules.
pub(crate) fn confirm_dispatch(seed: u64, case: &Case) {
    let mut dice = Dice::new(!seed);
    let mut on = Vec::new();
    for unit in &case.generators {
        let mut legal = rules::patterns(case, unit);
        dice.0.shuffle(&mut legal);
        on.push(match legal.pop() {
            Some((states, _)) if dice.chance(0.9) => states,
            _ => (0..case.periods()).map(|_| dice.chance(0.7)).collect(),
        });
    }
    let solution = uc_solve::dispatch(case, &on, &exact()).unwrap();
    let (cost, least) = (solution.cost.unwrap_or(f64::INFINITY), oracle::cost(case, &on));
    assert!(agree(cost, least), "seed {seed}: {cost}, not {least}");
    let status = if least.is_finite() { Status::Feasible } else { Status::Infeasible };
    assert_eq!((solution.status, solution.bound), (status, None), "seed {seed}");
}

#[test]
fn a_given_commitment_is_dispatched_at_its_least_cost() {
    for_seeds(400, |seed| confirm_dispatch(seed, &small_case(seed, false)));
}
