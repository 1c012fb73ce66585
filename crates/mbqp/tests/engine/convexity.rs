//! Objectives that only just fail to be convex.

use mbqp::{Problem, Status, StopReason};

use crate::{INF, assert_proves, assert_sound, set_quadratic, solve};

/// `scale·(½(x − y)² − dip·xy) + slope·(x + y)`, with both from 0 to `reach`. Its least values are
/// at the two ends of the diagonal.
fn valley(scale: f64, dip: f64, reach: f64) -> (Problem, f64) {
    let fall = scale * dip * reach * reach;
    let mut problem = Problem::new(vec![0.125 * fall / reach; 2]);
    problem.upper.fill(reach);
    set_quadratic(&mut problem, &[(0, 0, scale), (1, 1, scale), (0, 1, -scale * (1.0 + dip))]);
    (problem, -0.75 * fall)
}

#[test]
fn a_slight_concavity_is_paid_for_in_the_bound() {
    for power in [24, 27, 30, 33] {
        let (problem, minimum) = valley(1.0, 0.5_f64.powi(power), 1_048_576.0);
        let solution = solve(&problem);
        assert_sound(&problem, &solution, Some(minimum), power as u64);
        assert!((solution.objective.unwrap() / minimum - 1.0).abs() < 1e-5, "{solution:?}");
        assert!((solution.bound.unwrap() / minimum - 1.0).abs() < 1e-4, "{solution:?}");
    }
}

#[test]
fn small_entries_do_not_pass_for_convex() {
    let (problem, minimum) = valley(1e-15, 1.0, 1e9);
    assert_sound(&problem, &solve(&problem), Some(minimum), 0);
}

#[test]
fn bounds_that_rows_imply_are_enough_to_pay() {
    // Shares that sum to 1, with a singular covariance that was printed to nine digits.
    let mut problem = Problem::new(vec![1.0, 2.0]);
    problem.add_row(1.0, &[(0, 1.0), (1, 1.0)], 1.0).unwrap();
    set_quadratic(&mut problem, &[(0, 0, 1.0), (1, 1, 0.444_444_444), (0, 1, 0.666_666_667)]);
    assert_proves(&problem, &solve(&problem), Some(1.5), 0);
}

#[test]
fn without_a_range_to_pay_over_there_is_no_bound() {
    let (mut problem, _) = valley(1.0, 1e-10, 1e6);
    problem.upper.fill(INF);
    let solution = solve(&problem);
    assert_eq!(solution.bound, None);
    let ending = (solution.status, solution.stop_reason);
    let true_endings =
        [(Status::Feasible, StopReason::MethodEnded), (Status::Unbounded, StopReason::Proven)];
    assert!(true_endings.contains(&ending), "{ending:?}");
}
