//! The engine through its public interface, against enumeration and the KKT conditions.
//!
//! `MBQP_SEEDS=50 cargo test -p mbqp` runs 50 times as many random problems.

mod allocation;
mod conditioning;
mod continuous;
mod convexity;
mod limits;
mod magnitudes;
mod mixed;
mod oracle;
mod outcomes;
mod penalties;
mod random;
mod structured;
mod thesis;

use mbqp::{Method, Problem, Settings, Solution, Status, StopReason};
use random::set_quadratic;

const INF: f64 = f64::INFINITY;

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("MBQP_SEEDS").ok().and_then(|times| times.parse().ok()).unwrap_or(1)
}

fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

fn solve(problem: &Problem) -> Solution {
    solve_by(problem, Method::Auto)
}

fn solve_by(problem: &Problem, method: Method) -> Solution {
    mbqp::solve(problem, &settings(|s| s.method = method)).unwrap()
}

fn slack(value: f64) -> f64 {
    3e-6 * value.abs().max(1.0)
}

/// Whatever the solution claims agrees with the optimum, which is `None` if there is no point.
#[track_caller]
fn assert_sound(problem: &Problem, solution: &Solution, optimum: Option<f64>, seed: u64) {
    let context = format!("seed {seed}: optimum {optimum:?}, {solution:?}");
    assert_ne!(solution.stop_reason, StopReason::BoundDropped, "{context}");
    let Some(optimum) = optimum else {
        return assert!(solution.x.is_none(), "{context}");
    };
    assert!(!matches!(solution.status, Status::Infeasible | Status::Unbounded), "{context}");
    assert!(
        solution.bound.is_none_or(|bound| bound <= optimum + 0.1 * slack(optimum)),
        "{context}"
    );
    assert_eq!(solution.x.is_some(), solution.status != Status::Unknown, "{context}");
    if let Some(x) = &solution.x {
        assert!(oracle::holds(problem, x, 1e-6), "{context}");
        let terms = oracle::gradient(problem, x).into_iter().zip(&problem.linear).zip(x);
        let value: f64 = terms.map(|((slope, c), x)| 0.5 * (slope + c) * x).sum();
        let error = solution.objective.unwrap() - problem.constant - value;
        assert!(error.abs() <= slack(optimum), "{context}");
        assert!(problem.objective(x) >= optimum - slack(optimum), "{context}");
    }
}

/// The solution proves this optimum, or proves that there is no point.
#[track_caller]
fn assert_proves(problem: &Problem, solution: &Solution, optimum: Option<f64>, seed: u64) {
    assert_sound(problem, solution, optimum, seed);
    let context = format!("seed {seed}: optimum {optimum:?}, {solution:?}");
    let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
    let reason = if optimum.is_some() { StopReason::GapReached } else { StopReason::Proven };
    assert_eq!((solution.status, solution.stop_reason), (status, reason), "{context}");
    if let Some(optimum) = optimum {
        assert!(solution.objective.unwrap() <= optimum + slack(optimum), "{context}");
        assert!(solution.bound.unwrap() >= optimum - slack(optimum), "{context}");
    }
}
