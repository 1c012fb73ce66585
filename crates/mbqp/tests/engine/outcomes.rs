//! Problems without an optimum, and problems that make no sense.

use mbqp::{Method, Problem, ProblemError, Settings, Status, StopReason};

use crate::{INF, assert_proves, oracle, random, seeds, set_quadratic, settings, solve, solve_by};

#[track_caller]
fn assert_ends(problem: &Problem, status: Status, seed: u64) {
    let solution = solve(problem);
    assert_eq!(solution.stop_reason, StopReason::Proven, "seed {seed}");
    assert_eq!((solution.status, solution.x, solution.bound), (status, None, None), "seed {seed}");
}

/// Appends variables `≥ 0` that are in no row.
fn widen(problem: &Problem, costs: &[f64]) -> Problem {
    let mut wider = Problem::new([&problem.linear, costs].concat());
    let n = problem.linear.len();
    wider.lower[..n].copy_from_slice(&problem.lower);
    wider.upper[..n].copy_from_slice(&problem.upper);
    wider.binary[..n].copy_from_slice(&problem.binary);
    for (i, row) in problem.rows.outer_iterator().enumerate() {
        let terms: Vec<_> = row.iter().map(|(j, &a)| (j, a)).collect();
        wider.add_row(problem.row_lower[i], &terms, problem.row_upper[i]).unwrap();
    }
    let triangle = problem.quadratic.iter().filter(|(_, (i, j))| i <= j);
    set_quadratic(&mut wider, &triangle.map(|(&q, (i, j))| (i, j, q)).collect::<Vec<_>>());
    wider
}

/// Adds two variables that can rise together for ever, and gain by it.
fn with_ray(problem: &Problem) -> Problem {
    let (n, mut wider) = (problem.linear.len(), widen(problem, &[-3.0, 1.0]));
    wider.add_row(-INF, &[(0, 1.0), (n, 1.0), (n + 1, -2.0)], 4.0).unwrap();
    wider
}

#[test]
fn a_row_that_contradicts_a_sum_of_others_is_infeasible() {
    // In the last few, the iterates run away until every breach is small beside them.
    for seed in seeds(150).chain([529, 942, 1614, 3142]) {
        let (mut problem, _) = random::convex(seed);
        let (mut sum, mut most) = (Vec::new(), 0.0);
        for limit in oracle::limits(&problem).iter().filter(|limit| limit.upper.is_finite()) {
            sum.extend(limit.coefficients.iter().copied().enumerate());
            most += limit.upper;
        }
        problem.add_row(most + 1.0, &sum, INF).unwrap();
        assert_ends(&problem, Status::Infeasible, seed);
        assert_eq!(solve_by(&problem, Method::FixedPenalty(1.0)).x, None, "seed {seed}");
        // A ray is no reason to call it unbounded, and a binary none to give up.
        let mut wider = with_ray(&widen(&problem, &[1.0]));
        assert_ends(&wider, Status::Infeasible, seed);
        wider.binary[problem.linear.len()] = true;
        assert_ends(&wider, Status::Infeasible, seed);
    }
}

#[test]
fn lps_and_qps_with_a_ray_are_unbounded() {
    // In the last few, the iterates stall before they point along the ray.
    for seed in seeds(150).chain([345, 1498, 3167, 5210]) {
        assert_ends(&with_ray(&random::convex(seed).0), Status::Unbounded, seed);
    }
}

#[test]
fn a_ray_makes_a_mixed_problem_unbounded_only_if_it_has_a_point() {
    for seed in seeds(100) {
        let problem = random::mixed(seed, random::Curvature::Convex);
        let status = oracle::optimum(&problem).map_or(Status::Infeasible, |_| Status::Unbounded);
        assert_ends(&with_ray(&problem), status, seed);
    }
}

#[test]
fn parity_makes_a_feasible_relaxation_infeasible() {
    let mut problem = Problem::new(vec![1.0; 7]);
    problem.binary.fill(true);
    problem.add_row(7.0, &(0..7).map(|j| (j, 2.0)).collect::<Vec<_>>(), 7.0).unwrap();
    assert_ends(&problem, Status::Infeasible, 0);
}

#[test]
fn bounds_that_leave_no_value_are_infeasible() {
    for (binary, lower, upper) in [(false, 2.0, 1.0), (true, 0.2, 0.8), (true, 2.0, 3.0)] {
        let mut problem = Problem::new(vec![1.0]);
        (problem.binary[0], problem.lower[0], problem.upper[0]) = (binary, lower, upper);
        assert_ends(&problem, Status::Infeasible, 0);
    }
}

#[test]
fn an_objective_that_curves_down_for_ever_is_unbounded() {
    let mut problem = Problem::new(vec![1.0, 1.0]);
    problem.add_row(-1.0, &[(0, 1.0), (1, -1.0)], 1.0).unwrap();
    set_quadratic(&mut problem, &[(0, 1, -1.0)]);
    assert_ends(&problem, Status::Unbounded, 0);
}

#[test]
fn an_indefinite_objective_with_a_straight_ray_is_unbounded() {
    let mut problem = Problem::new(vec![0.0]);
    problem.upper[0] = 1.0;
    set_quadratic(&mut problem, &[(0, 0, -1.0)]);
    assert_ends(&with_ray(&problem), Status::Unbounded, 0);
}

#[test]
fn a_problem_without_variables_has_its_constant_as_optimum() {
    let mut problem = Problem::new(Vec::new());
    problem.constant = 4.0;
    assert_proves(&problem, &solve(&problem), Some(4.0), 0);
    problem.add_row(1.0, &[], 2.0).unwrap();
    assert_ends(&problem, Status::Infeasible, 0);
}

#[test]
fn a_malformed_problem_is_refused_by_field() {
    use ProblemError::{Asymmetric, Shape, Value};
    type Damage = fn(&mut Problem);
    let faults: [(Damage, ProblemError); 12] = [
        (|p| p.linear.push(1.0), Shape("quadratic")),
        (|p| p.lower.clear(), Shape("lower")),
        (|p| p.binary.push(true), Shape("binary")),
        (|p| p.row_upper.clear(), Shape("row_upper")),
        (|p| p.linking_rows.push(1), Shape("linking_rows")),
        (|p| p.linear[0] = f64::NAN, Value("linear")),
        (|p| p.constant = INF, Value("constant")),
        (|p| p.lower[0] = INF, Value("lower")),
        (|p| p.row_upper[0] = f64::NAN, Value("row_upper")),
        (|p| p.rows.data_mut()[0] = INF, Value("rows")),
        (|p| p.quadratic.insert(0, 0, f64::NAN), Value("quadratic")),
        (|p| p.quadratic.insert(0, 1, 1.0), Asymmetric),
    ];
    for (damage, error) in faults {
        let mut problem = Problem::new(vec![1.0, 2.0]);
        problem.add_row(1.0, &[(0, 1.0), (1, 1.0)], 2.0).unwrap();
        damage(&mut problem);
        assert_eq!(mbqp::solve(&problem, &Settings::default()), Err(error));
    }
    assert_eq!(Problem::new(vec![1.0]).add_row(0.0, &[(1, 1.0)], 1.0), Err(Shape("rows")));
}

#[test]
fn senseless_settings_are_refused_by_field() {
    let faults = [
        (settings(|s| s.method = Method::FixedPenalty(0.0)), "method"),
        (settings(|s| s.method = Method::IncreasingPenalty(INF)), "method"),
        (settings(|s| s.gap = -1.0), "gap"),
        (settings(|s| s.absolute_gap = f64::NAN), "absolute_gap"),
        (settings(|s| s.tolerance = 0.0), "tolerance"),
        (settings(|s| s.cutoff = Some(f64::NAN)), "cutoff"),
    ];
    for (settings, field) in faults {
        let result = mbqp::solve(&Problem::new(vec![1.0]), &settings);
        assert_eq!(result, Err(ProblemError::Value(field)));
    }
}
