//! Cutoffs, limits and the observer.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use mbqp::{Event, Method, Settings, Status, StopReason};

use crate::random::{self, Curvature};
use crate::{assert_proves, assert_sound, oracle, seeds, settings, slack};

#[test]
fn a_cutoff_hides_the_optimum_only_from_below() {
    for seed in seeds(60) {
        let mixed = random::mixed(seed, Curvature::IndefiniteInBinaries);
        let mixed = oracle::optimum(&mixed).map(|optimum| (mixed, optimum));
        for (problem, optimum) in mixed.into_iter().chain([random::convex(seed)]) {
            let below = |cutoff| mbqp::solve(&problem, &settings(|s| s.cutoff = Some(cutoff)));
            assert_proves(&problem, &below(optimum + 0.1).unwrap(), Some(optimum), seed);
            // The search stops within the gap of the cutoff, as it would of a point.
            let (cutoff, none) = (optimum - 0.1, below(optimum - 0.1).unwrap());
            let near = none.bound.is_some_and(|bound| (bound - cutoff).abs() <= slack(cutoff));
            assert!(
                none.bound.is_some_and(|bound| bound <= optimum + slack(optimum)),
                "seed {seed}"
            );
            assert!(none.x.is_none() && (none.status == Status::Infeasible || near), "seed {seed}");
        }
    }
}

#[test]
fn a_node_limit_leaves_a_point_and_a_true_bound() {
    let mut unproven = 0;
    for seed in seeds(5) {
        let (problem, optimum) = random::fixed_charge(seed);
        for limit in [0, 6] {
            let solution =
                mbqp::solve(&problem, &settings(|s| s.node_limit = Some(limit))).unwrap();
            assert_sound(&problem, &solution, Some(optimum), seed);
            assert!(solution.bound.is_some(), "seed {seed}");
            // The node that reaches the limit finishes its trial branchings.
            assert!(solution.nodes <= 3 * limit, "seed {seed}: {} nodes", solution.nodes);
            let is_open = solution.status == Status::Feasible;
            let reason = if is_open { StopReason::NodeLimit } else { StopReason::GapReached };
            assert_eq!(solution.stop_reason, reason, "seed {seed}");
            assert!(solution.x.is_some(), "seed {seed}");
            unproven += usize::from(is_open);
        }
    }
    assert!(unproven > 0);
}

#[test]
fn a_wide_gap_is_proven_as_asked() {
    for seed in seeds(5) {
        let (problem, optimum) = random::fixed_charge(seed);
        let solution = mbqp::solve(&problem, &settings(|s| s.gap = 0.01)).unwrap();
        assert_sound(&problem, &solution, Some(optimum), seed);
        assert_eq!(solution.status, Status::Optimal, "seed {seed}");
        assert!(solution.bound.unwrap() >= 0.99 * solution.objective.unwrap(), "seed {seed}");
    }
}

#[test]
fn a_stop_at_any_moment_claims_nothing_false() {
    for seed in seeds(3) {
        let (problem, optimum) = random::fixed_charge(seed);
        for method in [Method::Auto, Method::FixedPenalty(1e3)] {
            for last in [0, 3, 10, 30, 100, 300, 1000] {
                let events = AtomicUsize::new(0);
                let observer = |_: Event| match events.fetch_add(1, Ordering::Relaxed) {
                    seen if seen == last => ControlFlow::Break(()),
                    _ => ControlFlow::Continue(()),
                };
                let settings = settings(|s| s.method = method);
                let solution = mbqp::solve_with(&problem, &settings, observer).unwrap();
                assert_sound(&problem, &solution, Some(optimum), seed);
                let events = events.into_inner();
                assert!(events <= last + 10, "seed {seed}: went on after {last}");
                if solution.status != Status::Optimal {
                    let reason = if events > last {
                        StopReason::Interrupted
                    } else {
                        StopReason::MethodEnded
                    };
                    assert_eq!(solution.stop_reason, reason, "seed {seed}: {method:?}, {last}");
                }
            }
        }
    }
}

#[test]
fn no_time_means_no_iteration_and_no_verdict() {
    let (problem, _) = random::fixed_charge(0);
    for method in [Method::Auto, Method::Relaxation, Method::IncreasingPenalty(1.0)] {
        let settings = settings(|s| (s.method, s.time_limit) = (method, Some(Duration::ZERO)));
        let solution = mbqp::solve(&problem, &settings).unwrap();
        assert_eq!((solution.status, solution.iterations), (Status::Unknown, 0), "{method:?}");
        assert_eq!((solution.penalty_report, solution.stop_reason), (None, StopReason::TimeLimit));
    }
}

#[test]
fn reported_points_fall_and_reported_bounds_rise_to_the_optimum() {
    for seed in seeds(4) {
        let (problem, optimum) = random::fixed_charge(seed);
        let (points, bounds) = (Mutex::new(Vec::new()), Mutex::new(Vec::new()));
        let observer = |event: Event| {
            match event {
                Event::Point { objective, .. } => points.lock().unwrap().push(objective),
                Event::Bound(bound) => bounds.lock().unwrap().push(bound),
                _ => {}
            }
            ControlFlow::Continue(())
        };
        let solution = mbqp::solve_with(&problem, &Settings::default(), observer).unwrap();
        let (points, bounds) = (points.into_inner().unwrap(), bounds.into_inner().unwrap());
        assert!(points.is_sorted_by(|a, b| a > b) && bounds.is_sorted(), "seed {seed}");
        assert_eq!(points.last().copied(), solution.objective, "seed {seed}");
        assert!(bounds.iter().all(|&bound| bound <= optimum + 1e-4), "seed {seed}");
        assert!(solution.nodes == 0 || !bounds.is_empty(), "seed {seed}");
    }
}
