//! Small problems with binaries, against enumeration.

use mbqp::{Status, StopReason};

use crate::random::{self, Curvature};
use crate::{assert_proves, assert_sound, oracle, seeds, slack, solve};

fn assert_all_proven(curvature: Curvature) {
    let mut infeasible = 0;
    for seed in seeds(200) {
        let problem = random::mixed(seed, curvature);
        let optimum = oracle::optimum(&problem);
        assert_proves(&problem, &solve(&problem), optimum, seed);
        infeasible += u64::from(optimum.is_none());
    }
    assert!((5..seeds(100).end).contains(&infeasible), "{infeasible} have no point");
}

#[test]
fn convex_problems_are_proven_optimal_or_infeasible() {
    assert_all_proven(Curvature::Convex);
}

#[test]
fn problems_indefinite_in_binaries_are_proven_optimal_or_infeasible() {
    assert_all_proven(Curvature::IndefiniteInBinaries);
}

#[test]
fn problems_indefinite_in_continuous_variables_get_a_good_point_and_no_bound() {
    let mut missed = 0;
    for seed in seeds(60) {
        let problem = random::mixed(seed, Curvature::Indefinite);
        let (solution, optimum) = (solve(&problem), oracle::optimum(&problem));
        assert_sound(&problem, &solution, optimum, seed);
        let status = if optimum.is_some() { Status::Feasible } else { Status::Infeasible };
        assert_eq!((solution.status, solution.bound), (status, None), "seed {seed}");
        let reason = optimum.map_or(StopReason::Proven, |_| StopReason::MethodEnded);
        assert_eq!(solution.stop_reason, reason, "seed {seed}");
        missed += u64::from(solution.objective > optimum.map(|value| value + 100.0 * slack(value)));
    }
    assert!(missed <= seeds(3).end, "{missed} miss the global minimum");
}
