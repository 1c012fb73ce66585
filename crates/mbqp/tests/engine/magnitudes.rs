//! Very large and very small numbers must not turn into false proofs.

use mbqp::{Problem, ProblemError, Settings, Status};

use crate::{INF, solve};

#[track_caller]
fn assert_minimum(problem: &Problem, minimum: f64) {
    let solution = solve(problem);
    assert_eq!(solution.status, Status::Optimal);
    assert!((solution.objective.unwrap() / minimum - 1.0).abs() < 1e-6, "{solution:?}");
}

#[test]
fn a_point_far_from_the_origin_is_no_proof_of_infeasibility() {
    let mut problem = Problem::new(vec![1.0, 2.0]);
    problem.add_row(5e8, &[(0, 1.0), (1, 1.0)], INF).unwrap();
    assert_minimum(&problem, 5e8);

    let mut doubling = Problem::new(vec![1.0; 32]);
    doubling.lower[0] = 1.0;
    (1..32).for_each(|j| doubling.add_row(0.0, &[(j, 1.0), (j - 1, -2.0)], 0.0).unwrap());
    assert_minimum(&doubling, 2.0_f64.powi(32) - 1.0);

    let mut big_m = Problem::new(vec![1.0, 0.0, 0.0]);
    big_m.binary[2] = true;
    big_m.add_row(0.0, &[(0, 1.0), (1, -1.0)], INF).unwrap();
    big_m.add_row(0.0, &[(1, 1.0), (2, -1e9)], INF).unwrap();
    big_m.add_row(1.0, &[(0, 1e-12), (2, 1.0)], INF).unwrap();
    assert_minimum(&big_m, 1e9);
}

#[test]
fn a_row_is_judged_by_the_variables_that_are_left_in_it() {
    let mut huge = Problem::new(vec![-1.0, -1.0, 0.0]);
    (huge.lower[2], huge.upper) = (1.0, vec![10.0, 10.0, 1.0]);
    huge.add_row(-INF, &[(0, 1.0), (1, 1.0), (2, 1e12)], 1e12 + 5.0).unwrap();
    assert_minimum(&huge, -5.0);

    for upper in [1.0, 100.0] {
        let mut tiny = Problem::new(vec![-1.0, -1.0]);
        tiny.upper.fill(upper);
        tiny.add_row(-INF, &[(0, 1e-12), (1, 1e-12)], 1e-12).unwrap();
        assert_minimum(&tiny, -1.0);
    }
}

#[test]
fn coefficients_that_would_overflow_are_refused() {
    let mut problem = Problem::new(vec![1.0]);
    problem.add_row(0.0, &[(0, 1e300)], 1.0).unwrap();
    assert_eq!(mbqp::solve(&problem, &Settings::default()), Err(ProblemError::Value("rows")));
}
