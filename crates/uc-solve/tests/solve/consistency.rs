//! Choices that must not change the answer.

use uc_solve::Stage;

use crate::reference::random::{medium_case, small_case};
use crate::reference::{agree, for_seeds};
use crate::support::{exact, proven, solve, solve_with};

#[test]
fn threads_do_not_change_the_solution() {
    for_seeds(12, |seed| {
        let (case, mut options) = (medium_case(seed), exact());
        options.gap = 1e-4;
        let alone = solve_with(&case, &options);
        options.threads = Some(3);
        assert!(solve_with(&case, &options) == alone, "seed {seed}");
    });
}

#[test]
fn any_stage_can_be_left_out() {
    use Stage::{Annealing, Branching, Bundle, Continuation, Neighbourhoods};
    for_seeds(12, |seed| {
        let (case, mut options) = (medium_case(seed), exact());
        let optimum = proven(&solve(&case));
        for stage in [Bundle, Continuation, Annealing, Neighbourhoods] {
            options.without = vec![stage];
            let cost = proven(&solve_with(&case, &options));
            assert!(agree(cost, optimum), "seed {seed} without {stage:?}: {cost}, not {optimum}");
        }
        // With nothing to close the gap, the optimum can only be bracketed.
        options.without = vec![Branching, Neighbourhoods];
        let solution = solve_with(&case, &options);
        let (cost, bound) = (solution.cost.unwrap_or(optimum), solution.bound.unwrap_or(optimum));
        assert_eq!(solution.cost.is_some(), optimum.is_finite(), "seed {seed}");
        assert!(
            agree(cost.min(optimum), optimum) && agree(bound.max(optimum), optimum),
            "seed {seed}"
        );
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
