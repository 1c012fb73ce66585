//! Iterations allocate nothing: a solve that takes more of them makes no more allocations.

use mbqp::{Method, Problem};

use crate::{random, settings};

fn assert_iterations_are_free(problem: &Problem, method: Method) {
    // The counter sees one thread, so all the work must be on it.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let run = |tolerance: f64| {
        let settings = settings(|s| (s.method, s.tolerance) = (method, tolerance));
        let mut iterations = 0;
        let solve = || iterations = mbqp::solve(problem, &settings).unwrap().iterations;
        let allocations = allocation_counter::measure(solve).count_total;
        (iterations, allocations)
    };
    // The first solve also sets up what lasts for the whole process.
    let [_, short, long] = pool.install(|| [1e-4, 1e-4, 1e-9].map(run));
    assert!(long.0 > short.0, "{short:?} and {long:?}");
    assert_eq!(long.1, short.1);
}

#[test]
fn in_a_convex_solve() {
    let mut problem = random::blocks(0, 90, 20);
    assert_iterations_are_free(&problem, Method::Auto);
    problem.linking_rows = (problem.row_lower.len() - 20..problem.row_lower.len()).collect();
    assert_iterations_are_free(&problem, Method::Auto);
}

#[test]
fn in_the_thesis_schemes() {
    assert_iterations_are_free(&random::fixed_charge(0).0, Method::FixedPenalty(1e3));
}
