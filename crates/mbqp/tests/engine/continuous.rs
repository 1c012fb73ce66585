//! Convex QPs without binaries.

use mbqp::{Method, Problem, Solution};

use crate::random::{self, Curvature};
use crate::{assert_proves, oracle, seeds, slack, solve, solve_by};

/// Every multiplier presses on a bound that exists, and that the point has reached.
#[track_caller]
pub(crate) fn assert_kkt(problem: &Problem, solution: &Solution, seed: u64) {
    let (x, duals) = (solution.x.as_ref().unwrap(), solution.duals.as_ref().unwrap());
    let mut reduced = oracle::gradient(problem, x);
    problem.rows.iter().for_each(|(a, (i, j))| reduced[j] -= a * duals[i]);
    let limits = oracle::limits(problem);
    assert_eq!(duals.len() + reduced.len(), limits.len());
    for (k, (limit, multiplier)) in limits.iter().zip(duals.iter().chain(&reduced)).enumerate() {
        let pressed = if *multiplier > 0.0 { limit.lower } else { limit.upper };
        let distance = (limit.value(x) - pressed).abs().min(1.0);
        assert!(
            multiplier.abs() * distance <= 10.0 * slack(solution.objective.unwrap()),
            "seed {seed}: limit {k} has the multiplier {multiplier} at a distance of {distance}"
        );
    }
}

#[test]
fn convex_problems_reach_their_optimum_with_duals_that_prove_it() {
    for seed in seeds(400) {
        let (problem, optimum) = random::convex(seed);
        let solution = solve(&problem);
        assert_proves(&problem, &solution, Some(optimum), seed);
        assert_kkt(&problem, &solution, seed);
    }
}

#[test]
fn the_units_of_rows_and_costs_do_not_matter() {
    for seed in seeds(200) {
        let (mut problem, optimum) = random::convex(seed);
        let mut random = fastrand::Rng::with_seed(seed);
        for (i, mut row) in problem.rows.outer_iterator_mut().enumerate() {
            let factor = 10.0_f64.powi(random.i32(-2..=4));
            row.map_inplace(|a| a * factor);
            problem.row_lower[i] *= factor;
            problem.row_upper[i] *= factor;
        }
        problem.quadratic.scale(1e4);
        problem.linear.iter_mut().for_each(|c| *c *= 1e4);
        // An optimum of 0 would ask for an absolute accuracy that these costs do not allow.
        problem.constant = 1e4 * (problem.constant - optimum + 100.0);
        assert_proves(&problem, &solve(&problem), Some(1e6), seed);
    }
}

#[test]
fn a_relaxation_is_the_problem_without_integrality() {
    for seed in seeds(100) {
        let problem = random::mixed(seed, Curvature::Convex);
        if problem.linear.len() <= 5 {
            let mut relaxed = problem.clone();
            relaxed.binary.fill(false);
            let solution = solve_by(&problem, Method::Relaxation);
            assert_proves(&relaxed, &solution, oracle::optimum(&relaxed), seed);
        }
    }
}

#[test]
fn matrices_may_be_stored_by_columns() {
    let (mut problem, _) = random::convex(1);
    let by_rows = solve(&problem);
    (problem.rows, problem.quadratic) = (problem.rows.to_csc(), problem.quadratic.to_csc());
    assert_eq!(solve(&problem).x, by_rows.x);
}
