//! Choices that must not change the answer.

use uc_model::{Balance, Case, Generator, Solution};
use uc_solve::{Options, Stage};

use crate::reference::mixed::medium_mixed_case;
use crate::reference::random::{Dice, medium_case, small_case};
use crate::reference::{agree, for_seeds};
use crate::support::{exact, proven, solve, solve_with};

/// The solution to this gap, which must be the same on three threads.
fn alike_on_any_threads(case: &Case, gap: f64, seed: u64) -> Solution {
    let mut options = exact();
    options.gap = gap;
    let alone = solve_with(case, &options);
    options.threads = Some(3);
    assert!(solve_with(case, &options) == alone, "seed {seed}");
    alone
}

#[test]
fn threads_do_not_change_the_solution() {
    for_seeds(12, |seed| _ = alike_on_any_threads(&medium_case(seed), 5e-3, seed));
}

#[test]
fn larger_mixed_systems_are_proven_alike_on_any_threads() {
    for_seeds(4, |seed| _ = proven(&alike_on_any_threads(&medium_mixed_case(seed), 5e-3, seed)));
}

#[test]
fn many_scenarios_and_long_horizons_are_proven_alike_on_any_threads() {
    for_seeds(6, |seed| {
        let mut dice = Dice::new(seed);
        let (periods, scenarios) = if seed % 3 == 0 { (620, 1) } else { (12, 20) };
        let mut case = dice.fleet(5, periods, true);
        dice.spread(&mut case, scenarios);
        (case.rules.balance, case.rules.shed_cost) = (Balance::AtLeast, Some(150.0));
        proven(&alike_on_any_threads(&case, 1e-2, seed));
    });
}

#[test]
fn scenarios_whose_first_schedule_proves_the_gap_are_polished_without_a_core() {
    let units = [("coal", 10.0), ("gas", 40.0)].map(|(name, cost)| {
        let mut unit = Generator::new(name, 10.0, 100.0);
        (unit.linear_cost, unit.no_load_cost) = (cost, 1.0);
        unit
    });
    let mut case = Case::new(units.to_vec(), vec![150.0; 12]);
    Dice::new(0).spread(&mut case, 20);
    proven(&solve_with(&case, &Options::default()));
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
