//! Problems large enough for cuts, restarts, neighbourhoods and the block factorisation.

use mbqp::{Problem, Solution, Status};

use crate::continuous::assert_kkt;
use crate::{assert_proves, random, seeds, slack, solve};

fn with_linking_rows(mut problem: Problem, count: usize) -> Problem {
    problem.linking_rows = (problem.row_lower.len() - count..problem.row_lower.len()).collect();
    problem
}

fn assert_all_proven(draw: impl Fn(u64) -> (Problem, f64)) {
    let mut nodes = 0;
    for seed in seeds(10) {
        let (problem, optimum) = draw(seed);
        let solution = solve(&problem);
        assert_proves(&problem, &solution, Some(optimum), seed);
        nodes += solution.nodes;
    }
    assert!(nodes > 0, "none of the problems needs the tree");
}

#[test]
fn knapsacks_match_dynamic_programming() {
    assert_all_proven(random::knapsack);
}

#[test]
fn fixed_charge_problems_match_dynamic_programming() {
    assert_all_proven(random::fixed_charge);
}

#[test]
fn fixed_charge_problems_match_it_with_a_linking_row() {
    assert_all_proven(|seed| {
        let (problem, optimum) = random::fixed_charge(seed);
        (with_linking_rows(problem, 1), optimum)
    });
}

#[test]
fn linking_rows_change_neither_the_optimum_nor_the_duals_worth() {
    for (seed, (sites, periods)) in (0..).zip([(3, 4), (20, 17), (90, 20)]) {
        let problem = random::blocks(seed, sites, periods);
        let plain = solve(&problem);
        assert_eq!(plain.status, Status::Optimal);
        // The hint may name too few rows, the right ones, or too many.
        for count in [periods / 2, periods, periods + 5] {
            let hinted = with_linking_rows(problem.clone(), count);
            let solution = solve(&hinted);
            let (objective, optimum) = (solution.objective.unwrap(), plain.objective.unwrap());
            assert!((objective - optimum).abs() <= 0.01 * slack(optimum), "{sites}, {count}");
            assert_kkt(&hinted, &solution, seed);
        }
    }
}

#[test]
fn the_result_is_the_same_on_one_thread_and_on_four() {
    let solve_on = |threads: usize, problem: &Problem| -> Solution {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solve(problem))
    };
    let problems = [
        random::knapsack(1).0,
        with_linking_rows(random::fixed_charge(2).0, 1),
        with_linking_rows(random::blocks(3, 400, 24), 24),
    ];
    for problem in &problems {
        let alone = solve_on(1, problem);
        assert_eq!(alone.status, Status::Optimal);
        assert!(alone == solve_on(4, problem));
    }
}
