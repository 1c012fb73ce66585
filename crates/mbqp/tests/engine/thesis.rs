//! The thesis's schemes.

mod quality;

use std::ops::ControlFlow;
use std::sync::Mutex;

use mbqp::{Event, Iteration, Method, Problem, Solution, Status};

use crate::random::{self, Curvature};
use crate::{INF, assert_sound, oracle, seeds, set_quadratic, settings, slack, solve_by};

const SCHEMES: [Method; 3] = [
    Method::FixedPenalty(999_999.0),
    Method::IncreasingPenalty(1.0),
    Method::IncreasingPenalty(99_999.0),
];

fn trace(problem: &Problem, method: Method) -> (Solution, Vec<Iteration>) {
    let iterations = Mutex::new(Vec::new());
    let observer = |event: Event| {
        if let Event::Iteration(iteration) = event {
            iterations.lock().unwrap().push(iteration);
        }
        ControlFlow::Continue(())
    };
    let solution = mbqp::solve_with(problem, &settings(|s| s.method = method), observer).unwrap();
    (solution, iterations.into_inner().unwrap())
}

/// Two units alike, of which exactly one must run.
fn twins() -> Problem {
    let mut problem = Problem::new(vec![500.0, 500.0, 20.0, 20.0]);
    problem.binary[..2].fill(true);
    problem.add_row(1.0, &[(0, 1.0), (1, 1.0)], 1.0).unwrap();
    problem.add_row(60.0, &[(2, 1.0), (3, 1.0)], INF).unwrap();
    problem.add_row(-INF, &[(2, 1.0), (0, -100.0)], 0.0).unwrap();
    problem.add_row(-INF, &[(3, 1.0), (1, -100.0)], 0.0).unwrap();
    problem
}

/// One binary, whose cost is 1000·(y − 0.3)² less a constant.
fn bowl() -> Problem {
    let mut problem = Problem::new(vec![-600.0]);
    problem.binary[0] = true;
    set_quadratic(&mut problem, &[(0, 0, 2000.0)]);
    problem
}

#[test]
fn algorithm_1_alone_solves_a_convex_qp() {
    for seed in seeds(300) {
        let (problem, optimum) = random::convex(seed);
        let solution = solve_by(&problem, SCHEMES[0]);
        assert_sound(&problem, &solution, Some(optimum), seed);
        assert_eq!((solution.status, solution.bound), (Status::Feasible, None), "seed {seed}");
        assert!(solution.objective.unwrap() <= optimum + slack(optimum), "seed {seed}");
        let report = solution.penalty_report.unwrap();
        assert_eq!((report.it1, report.i_res, report.it2), (0, 0.0, solution.iterations));
        assert!(report.qp2_res.unwrap() < 1e-3, "seed {seed}: {report:?}");
    }
}

#[test]
fn the_schemes_claim_only_points_that_hold_for_any_q() {
    let (mut feasible, mut found) = (0, 0);
    for curvature in [Curvature::Convex, Curvature::IndefiniteInBinaries, Curvature::Indefinite] {
        for seed in seeds(40) {
            let problem = random::mixed(seed, curvature);
            let optimum = oracle::optimum(&problem);
            for method in SCHEMES {
                let solution = solve_by(&problem, method);
                assert_sound(&problem, &solution, optimum, seed);
                assert!(solution.status != Status::Optimal && solution.bound.is_none());
                let has_residual = solution.penalty_report.map(|report| report.qp2_res.is_some());
                let has_run = solution.status != Status::Infeasible;
                assert_eq!(has_residual, has_run.then_some(solution.x.is_some()), "seed {seed}");
                feasible += usize::from(optimum.is_some());
                found += usize::from(solution.x.is_some());
            }
        }
    }
    assert!(4 * found >= 3 * feasible, "{found} points for {feasible} feasible problems");
}

#[test]
fn the_continuous_variables_are_optimal_for_the_rounded_binaries() {
    let mut checked = 0;
    for seed in seeds(100) {
        let mut problem = random::mixed(seed, Curvature::IndefiniteInBinaries);
        let solution = solve_by(&problem, SCHEMES[1]);
        let Some(x) = &solution.x else { continue };
        for j in (0..x.len()).filter(|&j| problem.binary[j]) {
            (problem.lower[j], problem.upper[j]) = (x[j], x[j]);
        }
        let optimum = oracle::optimum(&problem).unwrap();
        assert!((solution.objective.unwrap() - optimum).abs() <= slack(optimum), "seed {seed}");
        checked += 1;
    }
    assert!(2 * checked >= seeds(100).end, "only {checked} problems had a point");
}

#[test]
fn identical_units_leave_the_symmetric_point() {
    for method in SCHEMES {
        let solution = solve_by(&twins(), method);
        assert!((solution.objective.unwrap() - 1700.0).abs() < 1e-4, "{method:?}");
        assert!(solution.penalty_report.unwrap().i_res < 1e-6, "{method:?}");
    }
}

#[test]
fn algorithm_1_leaves_a_maximum() {
    let mut problem = Problem::new(vec![0.0]);
    (problem.lower[0], problem.upper[0]) = (-1.0, 1.0);
    set_quadratic(&mut problem, &[(0, 0, -2.0)]);
    assert!((solve_by(&problem, SCHEMES[0]).objective.unwrap() + 1.0).abs() < 1e-6);
}

#[test]
fn algorithm_2_stops_after_501_iterations() {
    // The penalty starts too small to grow to any effect in that time.
    let report = solve_by(&bowl(), Method::IncreasingPenalty(1e-300)).penalty_report.unwrap();
    assert!(report.it1 == 501 && (report.i_res - 0.3).abs() < 1e-6, "{report:?}");
}

#[test]
fn the_penalty_is_in_the_problems_own_units() {
    // 1000·(y − 0.3)² + 200·y(1 − y) is least at y = 0.25.
    let i_res = |method| solve_by(&bowl(), method).penalty_report.unwrap().i_res;
    assert!((i_res(Method::FixedPenalty(200.0)) - 0.25).abs() < 1e-6);
    assert!(i_res(Method::IncreasingPenalty(200.0)) < 1e-6);
}

#[test]
fn an_infeasible_rounding_is_reported_as_such() {
    // The cost holds y at 0.1, where the penalty has a local minimum, and 0 leaves no supply.
    let mut problem = Problem::new(vec![1000.0, 1.0, 2.0]);
    problem.binary[0] = true;
    problem.add_row(10.0, &[(1, 1.0), (2, 1.0)], INF).unwrap();
    problem.add_row(-INF, &[(1, 1.0), (2, 1.0), (0, -100.0)], 0.0).unwrap();
    let solution = solve_by(&problem, Method::FixedPenalty(1.0));
    let report = solution.penalty_report.unwrap();
    assert_eq!((solution.status, solution.x, report.qp2_res), (Status::Unknown, None, None));
    assert!((report.i_res - 0.1).abs() < 1e-6 && report.qp1_res < 1e-6, "{report:?}");
}

#[test]
fn a_row_that_cannot_be_met_is_infeasible_before_any_iteration() {
    let mut problem = twins();
    problem.add_row(3.0, &[(0, 1.0), (1, 1.0)], INF).unwrap();
    let solution = solve_by(&problem, SCHEMES[0]);
    assert_eq!((solution.status, solution.iterations), (Status::Infeasible, 0));
}

#[test]
fn the_trace_shows_shrinking_barriers_and_a_fixed_penalty() {
    // With linear costs, presolve would leave Algorithm 1 nothing to do.
    let mut problem = twins();
    set_quadratic(&mut problem, &[(2, 2, 0.1), (3, 3, 0.1)]);
    let (solution, iterations) = trace(&problem, SCHEMES[0]);
    let report = solution.penalty_report.unwrap();
    assert_eq!(iterations.len(), report.it1 + report.it2);
    let (smoothed, rest) = iterations.split_at(report.it1);
    assert!(smoothed.len() > 1 && !rest.is_empty(), "{report:?}");
    for pair in smoothed.windows(2) {
        assert!((pair[1].mu / pair[0].mu - 0.9).abs() < 1e-12);
        assert!((pair[1].eta / pair[0].eta - 0.9).abs() < 1e-12);
    }
    assert!(smoothed.iter().all(|now| now.rho == 999_999.0 && now.step > 0.0 && now.step <= 1.0));
    assert_eq!(smoothed.last().unwrap().integrality_residual, Some(report.i_res));
    assert!(rest.iter().all(|now| now.rho == 0.0 && now.integrality_residual.is_none()));
}

#[test]
fn an_increasing_penalty_grows_only_when_the_integrality_residual_stalls() {
    let (solution, iterations) = trace(&twins(), SCHEMES[1]);
    let smoothed = &iterations[..solution.penalty_report.unwrap().it1];
    assert!(smoothed[0].rho == 1.0 && smoothed.last().unwrap().rho > 1.0);
    assert!(smoothed.windows(2).any(|pair| pair[1].rho == pair[0].rho));
    for three in smoothed.windows(3) {
        let [before, after] = [0, 1].map(|k| three[k].integrality_residual.unwrap());
        assert_eq!(three[2].rho > three[1].rho, after > 0.95 * before);
    }
}

#[test]
fn objective_cuts_improve_some_points_and_spoil_none() {
    let mut improved = 0;
    for seed in seeds(40) {
        let problem = random::mixed(seed, Curvature::IndefiniteInBinaries);
        let plain = solve_by(&problem, SCHEMES[0]);
        let with_cuts = settings(|s| (s.method, s.objective_cuts) = (SCHEMES[0], 5));
        let cut = mbqp::solve(&problem, &with_cuts).unwrap();
        assert_sound(&problem, &cut, oracle::optimum(&problem), seed);
        assert!(cut.status == plain.status && cut.objective <= plain.objective, "seed {seed}");
        improved += usize::from(cut.objective < plain.objective);
    }
    assert!(improved > 0);
}

#[test]
fn a_point_above_the_cutoff_is_not_returned() {
    for (cutoff, status) in [(1600.0, Status::Unknown), (1800.0, Status::Feasible)] {
        let settings = settings(|s| (s.method, s.cutoff) = (SCHEMES[0], Some(cutoff)));
        let solution = mbqp::solve(&twins(), &settings).unwrap();
        assert_eq!((solution.status, solution.x.is_some()), (status, status == Status::Feasible));
    }
}

#[test]
fn extreme_penalties_end_without_a_false_claim() {
    for rho in [f64::MIN_POSITIVE, 1e-30, 1e30, f64::MAX] {
        for method in [Method::FixedPenalty(rho), Method::IncreasingPenalty(rho)] {
            assert_sound(&twins(), &solve_by(&twins(), method), Some(1700.0), 0);
        }
    }
}
