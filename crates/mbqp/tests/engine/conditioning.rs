//! Problems that double precision alone gets wrong, or cannot finish.

use fastrand::Rng;
use mbqp::{Problem, Status};

use crate::{INF, assert_proves, oracle, random, seeds, set_quadratic, solve};

/// `x − y ≥ 1` and `x − (1 + angle)·y ≤ 0` meet at `y = 1/angle`. A third variable is in no row.
fn wedge(angle: f64, cost: f64, binary: bool) -> Problem {
    let mut problem = Problem::new(vec![0.0, cost, 1.0]);
    problem.lower[..2].fill(-INF);
    problem.binary[2] = binary;
    problem.add_row(1.0, &[(0, 1.0), (1, -1.0)], INF).unwrap();
    problem.add_row(-INF, &[(0, 1.0), (1, -1.0 - angle)], 0.0).unwrap();
    problem
}

#[test]
fn nearly_parallel_rows_meet_far_away() {
    for (power, binary) in (16..=36).step_by(4).flat_map(|power| [(power, false), (power, true)]) {
        let angle = 0.5_f64.powi(power);
        // The wedge opens at that point, or with a negative angle closes there.
        for (problem, minimum) in
            [(wedge(angle, 1.0, binary), 1.0), (wedge(-angle, -1.0, binary), 1.0)]
        {
            assert_proves(&problem, &solve(&problem), Some(minimum / angle), power as u64);
        }
    }
}

#[test]
fn nearly_parallel_rows_stop_a_ray() {
    for (power, binary) in (16..=36).step_by(4).flat_map(|power| [(power, false), (power, true)]) {
        let angle = 0.5_f64.powi(power);
        let mut problem = Problem::new(vec![0.0, -1.0, 1.0]);
        problem.binary[2] = binary;
        problem.add_row(0.0, &[(0, 1.0), (1, -1.0)], INF).unwrap();
        problem.add_row(-INF, &[(0, 1.0 + angle), (1, -1.0)], 1.0).unwrap();
        assert_proves(&problem, &solve(&problem), Some(-1.0 / angle), power as u64);
    }
}

#[test]
fn parallel_rows_never_meet() {
    let problem = wedge(0.0, 1.0, false);
    assert_proves(&problem, &solve(&problem), None, 0);
}

/// The problem with each row and each variable in units from 1e-3 to 1e3.
fn in_other_units(mut problem: Problem, seed: u64) -> Problem {
    let mut random = Rng::with_seed(seed);
    let mut unit = || 10.0_f64.powi(random.i32(-3..=3));
    let columns: Vec<f64> = problem.linear.iter().map(|_| unit()).collect();
    for (i, mut row) in problem.rows.outer_iterator_mut().enumerate() {
        let unit = unit();
        row.iter_mut().for_each(|(j, a)| *a *= unit * columns[j]);
        problem.row_lower[i] *= unit;
        problem.row_upper[i] *= unit;
    }
    for (i, mut row) in problem.quadratic.outer_iterator_mut().enumerate() {
        row.iter_mut().for_each(|(j, q)| *q *= columns[i] * columns[j]);
        problem.linear[i] *= columns[i];
        problem.lower[i] /= columns[i];
        problem.upper[i] /= columns[i];
    }
    problem
}

#[test]
fn badly_scaled_problems_with_no_interior_are_solved() {
    // These have forcing and repeated rows, and rounding leaves some of them just infeasible.
    for seed in seeds(300) {
        let (mut problem, optimum) = random::convex(seed);
        problem.constant += 1000.0 - optimum;
        let problem = in_other_units(problem, seed);
        assert_proves(&problem, &solve(&problem), Some(1000.0), seed);
    }
}

#[test]
fn badly_scaled_problems_that_just_miss_are_infeasible() {
    for seed in seeds(200) {
        let (mut problem, _) = random::convex(seed);
        let (mut sum, mut most) = (Vec::new(), 0.0);
        for limit in oracle::limits(&problem).iter().filter(|limit| limit.upper.is_finite()) {
            sum.extend(limit.coefficients.iter().copied().enumerate());
            most += limit.upper;
        }
        problem.add_row(most + 0.01, &sum, INF).unwrap();
        assert_eq!(solve(&in_other_units(problem, seed)).status, Status::Infeasible, "seed {seed}");
    }
}

#[test]
fn a_miss_that_is_small_only_beside_its_terms_is_infeasible() {
    for binary in [false, true] {
        let mut problem = Problem::new(vec![1.0, 2.0, -1.0, -1.0]);
        (problem.upper, problem.binary[3]) = (vec![9e3, 9e3, 9e3, 1.0], binary);
        problem.add_row(-INF, &[(0, 1.0), (1, -1.0)], 0.0).unwrap();
        problem.add_row(-INF, &[(1, 1.0), (2, -1.0)], 0.0).unwrap();
        problem.add_row(2e-5, &[(0, 1.0), (2, -1.0)], INF).unwrap();
        problem.add_row(5e3, &[(0, 1.0), (1, 1.0), (3, -3.0)], INF).unwrap();
        assert_proves(&problem, &solve(&problem), None, u64::from(binary));
    }
}

#[test]
fn a_long_chain_of_second_differences_is_solved() {
    // The convex sequence nearest to a concave, symmetric one is its mean.
    let n = 1200;
    let data: Vec<f64> = (0..n).map(|j| j as f64 / (n - 1) as f64).map(|t| t * (1.0 - t)).collect();
    let mut problem = Problem::new(data.iter().map(|value| -value).collect());
    problem.lower.fill(-INF);
    problem.constant = data.iter().map(|value| 0.5 * value * value).sum();
    set_quadratic(&mut problem, &(0..n).map(|j| (j, j, 1.0)).collect::<Vec<_>>());
    for j in 2..n {
        problem.add_row(0.0, &[(j - 2, 1.0), (j - 1, -2.0), (j, 1.0)], INF).unwrap();
    }
    let mean = data.iter().sum::<f64>() / n as f64;
    let minimum = data.iter().map(|value| 0.5 * (value - mean).powi(2)).sum();
    assert_proves(&problem, &solve(&problem), Some(minimum), 0);
}
