//! Choices that must not change the answer.

use uc_model::Solution;
use uc_solve::Stage;

use crate::reference::mixed::medium_mixed_case;
use crate::reference::random::{medium_case, small_case};
use crate::reference::{agree, for_seeds};
use crate::support::{exact, proven, solve, solve_with};

#[test]
fn threads_do_not_change_the_solution() {
    for_seeds(12, |seed| {
        let (case, mut options) = (medium_case(seed), exact());
        options.gap = 5e-3;
        let alone = solve_with(&case, &options);
        options.threads = Some(3);
        assert!(solve_with(&case, &options) == alone, "seed {seed}");
    });
}

#[test]
fn larger_mixed_systems_are_proven_alike_on_any_threads() {
    for_seeds(4, |seed| {
        let (case, mut options) = (medium_mixed_case(seed), exact());
        options.gap = 5e-3;
        let alone = solve_with(&case, &options);
        proven(&alone);
        options.threads = Some(3);
        assert!(solve_with(&case, &options) == alone, "seed {seed}");
    });
}

#[test]
fn any_stage_can_be_left_out() {
    use Stage::{Annealing, Branching, Bundle, Continuation, Counts, Cuts, Dives, Neighbourhoods};
    for_seeds(30, |seed| {
        // Some medium cases take long to close, so they are given a gap.
        let (medium, mut options) = (seed % 5 == 1, exact());
        let case = if medium { medium_case(seed) } else { small_case(seed, false) };
        options.gap = if medium { 5e-3 } else { options.gap };
        let full = solve_with(&case, &options);
        let at_most = |a: f64, b: f64| a <= b || agree(a, b);
        let range = |solution: &Solution| {
            let cost = solution.cost.unwrap_or(f64::INFINITY);
            (solution.bound.unwrap_or(cost), cost)
        };
        let stages = [
            &[Bundle][..],
            &[Continuation],
            &[Annealing],
            &[Neighbourhoods],
            &[Counts, Cuts],
            &[Dives],
            &[Branching, Neighbourhoods, Annealing],
        ];
        for without in stages {
            options.without = without.to_vec();
            let part = solve_with(&case, &options);
            let (a, b) = (range(&full), range(&part));
            assert!(
                at_most(a.0, b.1) && at_most(b.0, a.1),
                "seed {seed} without {without:?}: {b:?}, not {a:?}"
            );
            // Without branching, the optimum can only be bracketed.
            if !without.contains(&Branching) {
                assert_eq!(proven(&part).is_finite(), proven(&full).is_finite(), "seed {seed}");
            }
        }
    });
}

#[test]
fn one_scenario_is_the_plain_case_and_so_are_two_equal_ones() {
    for_seeds(60, |seed| {
        let mut case = small_case(seed, false);
        case.scenarios.truncate(1);
        (case.scenarios[0].name, case.scenarios[0].probability) = (String::new(), 1.0);
        let plain = solve(&case);
        case.scenarios[0].name = "only".to_owned();
        let named = solve(&case);
        assert!(
            (&named.schedule, &named.pricing) == (&plain.schedule, &plain.pricing),
            "seed {seed}"
        );

        let mut copy = case.scenarios[0].clone();
        (copy.name, copy.probability, case.scenarios[0].probability) =
            ("copy".to_owned(), 0.25, 0.75);
        case.scenarios.push(copy);
        assert!(agree(proven(&solve(&case)), proven(&plain)), "seed {seed}");
    });
}
