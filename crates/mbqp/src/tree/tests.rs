//! Each raw bound against enumeration, before any check of the result could drop or replace it.

use std::ops::ControlFlow;

use super::*;
use crate::convexify::convexify;
use crate::ipm::Goal;
use crate::random::{self, Curvature};
use crate::{Problem, convex, extended, oracle};

fn watch() -> Watch<'static> {
    Watch::new(&|_| ControlFlow::Continue(()), None)
}

fn limits() -> Limits {
    Limits::new(&Settings::default())
}

fn minimum(problem: &Problem) -> f64 {
    oracle::optimum(problem).unwrap_or(f64::INFINITY)
}

#[track_caller]
fn assert_below(bound: f64, minimum: f64, seed: u64) {
    assert!(bound <= minimum + 1e-8 * minimum.abs().max(1.0), "seed {seed}: {bound} > {minimum}");
}

fn convexified(problem: &Problem) -> Qp {
    let mut qp = Qp::new(problem);
    convexify(&mut qp);
    qp
}

fn with_fixing(problem: &Problem, j: usize, one: bool) -> Problem {
    let (mut fixed, value) = (problem.clone(), f64::from(u8::from(one)));
    (fixed.lower[j], fixed.upper[j]) = (value, value);
    fixed
}

fn small_problems(count: u64) -> impl Iterator<Item = (u64, Problem)> {
    let curvature = [Curvature::Convex, Curvature::IndefiniteInBinaries];
    (0..count).map(move |seed| (seed, random::mixed(seed, curvature[seed as usize % 2])))
}

#[test]
fn continuous_bounds_hold_and_are_tight_in_both_precisions() {
    for seed in 0..200 {
        let (problem, minimum) = random::convex(seed);
        let (qp, goal) = (Qp::new(&problem), Goal::new(1e-9, 1e-9));
        let bounds = (&qp.lower[..], &qp.upper[..]);
        let extended = extended::solve(&qp, bounds, goal, f64::INFINITY, &watch()).unwrap();
        for solved in [convex::solve(&qp, bounds, goal, &watch()), extended] {
            assert_below(solved.bound, minimum, seed);
            assert!(solved.bound >= minimum - 1e-6 * minimum.abs().max(1.0), "seed {seed}");
        }
    }
}

#[test]
fn node_bounds_and_reduced_cost_bounds_hold_along_a_dive() {
    let (mut nodes, mut fixings) = (0, 0);
    for (seed, mut problem) in small_problems(150) {
        let (qp, mut coin) = (convexified(&problem), fastrand::Rng::with_seed(seed));
        let node_goal = Incumbent::new(limits(), &mut |_| ()).node_goal();
        let (mut worker, mut parent) = (Worker::new(&qp, false), None);
        let mut is_open = worker.domain.propagate_all().is_ok();
        while is_open {
            let node = worker.relax(node_goal, parent.as_ref(), &watch());
            assert_below(node.bound, minimum(&problem), seed);
            for &((j, one), bound) in &node.reduced_cost_bounds {
                assert_below(bound, minimum(&with_fixing(&problem, j as usize, !one)), seed);
            }
            (nodes, fixings) = (nodes + 1, fixings + node.reduced_cost_bounds.len());
            let Some(j) = worker.free_binaries().next() else { break };
            let one = coin.bool();
            (problem, parent) = (with_fixing(&problem, j, one), Some(node));
            is_open = worker.domain.try_fix(j, one).is_ok();
        }
        assert!(is_open || oracle::optimum(&problem).is_none(), "seed {seed}: propagation");
    }
    assert!(nodes > 300 && fixings > 300, "{nodes} nodes, {fixings} fixings");
}

#[test]
fn no_cut_removes_a_point() {
    let mut count = 0;
    for (seed, problem) in small_problems(400) {
        let (qp, mut random) = (Qp::new(&problem), fastrand::Rng::with_seed(seed));
        let separator = cuts::Separator::new(&qp);
        for _ in 0..3 {
            let inside = |j: usize| qp.lower[j] + random.f64() * (qp.upper[j] - qp.lower[j]);
            for cut in separator.separate(&qp, &(0..qp.n()).map(inside).collect::<Vec<_>>()) {
                // The least slack that any point leaves in the cut.
                let mut slack = Problem { constant: cut.limit, ..problem.clone() };
                random::set_quadratic(&mut slack, &[]);
                slack.linear.fill(0.0);
                cut.terms.iter().for_each(|&(j, a)| slack.linear[j] = -a);
                assert_below(0.0, minimum(&slack), seed);
                count += 1;
            }
        }
    }
    assert!(count > 200, "{count} cuts");
}

/// A wide gap ends the search at a poor point, so that a bound has room to be wrong below it.
#[test]
fn every_bound_of_a_search_holds_at_any_gap_and_node_limit() {
    let small = small_problems(100).map(|(seed, problem)| (seed, (minimum(&problem), problem)));
    let large = (0..6).flat_map(|seed| {
        [random::knapsack(seed), random::fixed_charge(seed)]
            .map(|(p, minimum)| (seed, (minimum, p)))
    });
    for (seed, (minimum, problem)) in small.chain(large) {
        let qp = convexified(&problem);
        for (gap, nodes) in
            [(1e-6, usize::MAX), (3e-3, usize::MAX), (0.1, usize::MAX), (0.0, 0), (0.0, 8)]
        {
            let context = Context { watch: &watch(), effort: &Effort::default() };
            let mut check = |news: News| {
                if let News::Bound(bound) = news {
                    assert_below(bound, minimum, seed);
                }
            };
            let limits = Limits { gap, nodes, ..limits() };
            let bound = search(&qp, (&qp.lower, &qp.upper), limits, context, &mut check);
            assert_below(bound.ok().unwrap(), minimum, seed);
        }
    }
}
